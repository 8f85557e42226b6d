//! The documents that the `hensel` command line reads and writes.
//!
//! A [`Document`] holds a code with messages, words, shares or a decoded list, and any keys of the
//! user's own. A [`Reader`] takes JSON, JSON Lines, the binary format, a printed list, a table or a
//! hex dump, and tells them apart by content.
//! A [`Writer`] produces JSON Lines or the binary format.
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

// Each module uses only those before it: `input` (bytes and lines), `json` and `binary`, `printed`,
// `code`, `document`, and then `read` and `write`.
mod binary;
mod code;
mod document;
mod error;
mod input;
mod json;
mod key;
mod notes;
mod options;
mod printed;
mod read;
mod shares;
mod subject;
mod write;

use hensel_value::{self as value, buffer, limits, quoting};

pub use document::content::Document;
pub use document::sharing::ShareFile;
pub use document::soft::SoftValues;
pub use error::{Error, ErrorKind};
pub use hensel_code::{Candidates, Code, CostList, JointList, Limits, List, Radius, Word};
pub use hensel_ring::{GaloisRing, Natural, Vector};
pub use hensel_share::{Recovered, Share};
pub use options::{Input, ReadOptions};
pub use read::hex_bytes::HexBytes;
pub use read::reader::Reader;
pub use read::share_files::ShareFiles;
pub use subject::Subject;
pub use write::piece::Format;
pub use write::writer::Writer;

/// Reading and printing a batch on several threads.
///
/// One thread finds the [`Records`](batch::Records) of an input. Any thread parses some of them and
/// prints its answers into a [`Piece`](batch::Piece), and a [`Writer`] takes the pieces in order.
///
/// ```
/// use hensel_format::batch::{Piece, Records};
/// use hensel_format::{Format, ReadOptions, Subject, Writer};
///
/// let options = ReadOptions::new(Subject::Word).code_key("ring", "GF(7)")?.code_key("k", "1")?;
/// let mut writer = Writer::new(Vec::new(), Format::Json);
/// for record in Records::new(&b"1 1 1\n2 2 5\n"[..], options) {
///     let mut piece = Piece::new(Format::Json, Vec::new());
///     piece.push(&record.parse()?);
///     writer.write_piece(&piece)?;
/// }
/// assert!(writer.finish()?.ends_with(b"\"word\":[2,2,5]}\n"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub mod batch {
    pub use crate::read::record::Record;
    pub use crate::read::records::Records;
    pub use crate::write::piece::Piece;
}

/// What the `hensel` binary needs to print its summaries. Not a stable API.
#[doc(hidden)]
pub mod internal {
    pub use crate::json::print::elements_as_json;
    pub use crate::quoting::printable;
}
