//! One document, and its ways in from JSON and binary records and out again.

pub(crate) mod content;
mod joint;
pub(crate) mod listing;
pub(crate) mod members;
pub(crate) mod print;
mod sharing;
pub(crate) mod stored;
mod vectors;
