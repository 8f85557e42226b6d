//! From documents to an output.

pub(crate) mod piece;
mod share_rows;
pub(crate) mod writer;
