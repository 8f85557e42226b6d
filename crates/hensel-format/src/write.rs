//! From documents to an output.

pub(crate) mod piece;
pub(crate) mod writer;
