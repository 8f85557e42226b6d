//! The library that users start from.

mod bytes;
mod cancelling;
mod lists;
