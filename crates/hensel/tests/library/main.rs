//! The library that users start from.

mod bytes;
mod cancelling;
mod candidates;
mod first_programs;
mod lines;
mod lists;
