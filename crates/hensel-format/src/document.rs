//! One document, and its ways in from JSON and binary records and out again.

mod candidates;
pub(crate) mod content;
mod details_key;
pub(crate) mod evidence;
mod footprint;
mod joint;
pub(crate) mod listing;
pub(crate) mod members;
pub(crate) mod print;
mod recovered;
pub(crate) mod sharing;
pub(crate) mod soft;
pub(crate) mod stored;
mod vectors;
