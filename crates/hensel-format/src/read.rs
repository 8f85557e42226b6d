//! From an input to its documents.

mod binary;
mod detect;
mod flags;
#[cfg(feature = "plain")]
pub(crate) mod hex_bytes;
mod json;
#[cfg_attr(not(feature = "plain"), path = "read/without_plain.rs")]
mod plain;
pub(crate) mod reader;
pub(crate) mod record;
pub(crate) mod records;
pub(crate) mod share_files;
#[cfg(feature = "plain")]
mod shares;
