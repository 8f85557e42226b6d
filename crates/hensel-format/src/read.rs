//! From an input to its documents.

mod binary;
mod detect;
mod flags;
pub(crate) mod hex_bytes;
mod json;
mod plain;
pub(crate) mod reader;
pub(crate) mod record;
pub(crate) mod records;
pub(crate) mod share_files;
mod shares;
