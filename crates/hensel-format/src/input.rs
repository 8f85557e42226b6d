//! From a stream of bytes to lines of text.

pub(crate) mod lines;
pub(crate) mod source;
