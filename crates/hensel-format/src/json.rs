//! JSON and JSON Lines.
//!
//! The parser is the crate's own because integers must stay exact at any size, values of unknown
//! keys must pass through as written, and a word of millions of numbers must not cost an allocation
//! for each.

pub(crate) mod nested;
pub(crate) mod print;
pub(crate) mod scan;
pub(crate) mod split;
pub(crate) mod values;
