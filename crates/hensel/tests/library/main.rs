//! The library that users start from.

mod bytes;
mod cancelling;
mod candidates;
mod lines;
mod lists;
