//! The documents that the `hensel` command line reads and writes.
//!
//! A [`Document`] holds a code with a message, a word or a decoded list, and any keys of the user's
//! own. A [`Reader`] takes JSON, JSON Lines, the binary format, a printed list or a table, and tells
//! them apart by content. A [`Writer`] produces JSON Lines or the binary format.
//!
//! ```
//! use hensel_format::{Format, ReadOptions, Reader, Subject, Writer};
//!
//! let input = r#"{"id": 7, "code": {"ring": "GF(7)", "n": 3, "k": 2}, "message": [1, -1]}"#;
//! let mut writer = Writer::new(Vec::new(), Format::Json);
//! for document in Reader::new(input.as_bytes(), ReadOptions::new(Subject::Message)) {
//!     let mut document = document?;
//!     let word = document.code()?.encode(&document.message()?)?;
//!     document.set_word(&word)?;
//!     writer.write(&document)?;
//! }
//! let output = String::from_utf8(writer.finish()?)?;
//! assert!(output.ends_with("\"message\":[1,6],\"word\":[0,5,6],\"id\":7}\n"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod binary;
mod code_keys;
mod document;
mod error;
mod integer;
mod json;
mod layout;
mod listing;
mod options;
mod plain;
mod reader;
mod record;
mod setting;
mod text;
mod writer;

pub use document::Document;
pub use error::{Error, ErrorKind};
pub use hensel_code::{Code, Limits, List, Radius, Word};
pub use hensel_ring::{GaloisRing, Vector};
pub use options::{ReadOptions, Subject};
pub use reader::Reader;
pub use writer::{Format, Writer};

/// What the `hensel` binary needs to parse and print a batch on several threads. Not a stable API.
#[doc(hidden)]
pub mod internal {
    pub use crate::json::write::elements_as_json;
    pub use crate::reader::Records;
    pub use crate::record::Record;
    pub use crate::text::printable;
    pub use crate::writer::Piece;
}
