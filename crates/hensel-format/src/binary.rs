//! The binary format: its stored types, and the frames around them.

pub(crate) mod frames;
pub(crate) mod payload;
