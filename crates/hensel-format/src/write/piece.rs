//! Printing documents, on any thread.

use std::fmt;
use std::sync::Arc;

use crate::binary::payload::{FIRST_VERSION, Payload};
use crate::buffer::Buffer;
use crate::code::setting::Setting;
use crate::document::content::Document;
use crate::document::{print, stored};
use crate::error::Error;
use crate::json::print::Printer;
use crate::quoting::Privacy;
use crate::shares::rows;

/// The formats that can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// JSON, one document a line.
    Json,
    /// JSON with the integers of elements as `0x` strings, for tools that round above 2^53.
    JsonHex,
    /// Checksummed binary records, for long words and large batches.
    Binary,
}

/// Consecutive documents, printed on any thread and waiting for their turn at the
/// [`Writer`](crate::Writer).
///
/// The bytes written do not depend on where a batch was cut into pieces. A piece that was given
/// secrets or shares wipes its memory.
pub struct Piece {
    format: Format,
    pub(super) bytes: Buffer,
    pub(super) count: u64,
    /// The first document's offset and setting. Only the writer knows whether that needs a record.
    pub(super) first_setting: Option<(usize, Arc<Setting>)>,
    pub(super) last_setting: Option<Arc<Setting>>,
    /// The offset and the version of each record that needs a later version of the binary format
    /// than all records before it.
    pub(super) upgrades: Vec<(usize, u32)>,
}

impl Piece {
    /// An empty piece that prints into `buffer`, in the format of the writer that will take it.
    pub fn new(format: Format, mut buffer: Vec<u8>) -> Self {
        buffer.clear();
        Self {
            format,
            bytes: Buffer::from_vec(buffer, Privacy::Open),
            count: 0,
            first_setting: None,
            last_setting: None,
            upgrades: Vec::new(),
        }
    }

    /// Adds a document.
    pub fn push(&mut self, document: &Document) {
        self.count += 1;
        let out = room_for(&mut self.bytes, document, Some(self.format));
        if self.format != Format::Binary {
            return print::document(out, document, self.format == Format::JsonHex);
        }
        let version = stored::version(document);
        if version > self.upgrades.last().map_or(FIRST_VERSION, |last| last.1) {
            self.upgrades.push((out.len(), version));
        }
        if !is_same(self.last_setting.as_ref(), &document.setting) {
            match self.last_setting.replace(document.setting.clone()) {
                None => self.first_setting = Some((out.len(), document.setting.clone())),
                Some(_) => Payload::Setting(document.setting.json(false)).write(out),
            }
        }
        stored::write(out, document);
    }

    /// Adds an error record.
    pub fn push_error(&mut self, error: &Error) {
        self.count += 1;
        let record = print::error_record(error);
        if self.format != Format::Binary {
            return self.push_text(&(record + "\n"));
        }
        let mut frame = Vec::new();
        Payload::Failure(&record).write(&mut frame);
        self.push_bytes(&frame);
    }

    /// Adds the shares of a document as rows that a reader takes back: in the layout of its preset
    /// if that has one, and otherwise as x and then the elements, spelled as its input was.
    ///
    /// # Errors
    /// If the document has no shares, or the layout has no room for an x.
    pub fn push_share_rows(&mut self, document: &Document) -> Result<(), Error> {
        let table = document.share_table()?;
        let setting = (document.scheme()?, &document.setting.layout);
        let style = document.style();
        let start = self.bytes.len();
        let out = room_for(&mut self.bytes, document, None);
        let hex = self.format == Format::JsonHex;
        rows::write(out, table, setting, &style, hex).map_err(|cause| {
            self.bytes.truncate(start);
            document.error(cause)
        })
    }

    /// Adds text as it is, for output that is meant for people.
    pub fn push_text(&mut self, text: &str) {
        self.push_bytes(text.as_bytes());
    }

    fn push_bytes(&mut self, bytes: &[u8]) {
        self.bytes.extend(bytes);
    }

    /// Makes the piece wipe its memory, for a caller that adds secrets as text.
    pub fn keep_secret(&mut self) {
        self.bytes.privacy = Privacy::Secret;
    }

    /// The emptied buffer, to print another piece into.
    pub fn into_buffer(self) -> Vec<u8> {
        self.bytes.into_spare()
    }
}

impl fmt::Debug for Piece {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Piece")
            .field("format", &self.format)
            .field("records", &self.count)
            .finish_non_exhaustive()
    }
}

/// The bytes to print `document` into. For secrets they have room, so that no copy is left behind.
/// Without a `format` the room is for rows of shares.
#[inline]
fn room_for<'a>(
    bytes: &'a mut Buffer,
    document: &Document,
    format: Option<Format>,
) -> &'a mut Vec<u8> {
    if document.sharing.is_some() {
        bytes.privacy = Privacy::Secret;
    }
    // Shares are most of such a document, and an allocator that wipes touches unused room too.
    let layout = &document.setting.layout;
    let share_bytes = |packed: usize| match format {
        Some(Format::Binary) => packed,
        // At most three digits for a byte, and a comma.
        Some(Format::Json) if layout.is_bare => 3 * packed + packed / layout.size,
        // A wide binary field: one digit and a comma for each bit, in brackets.
        Some(Format::Json) if layout.is_one_number() => 16 * packed + 2 * (packed / layout.size),
        // Rows spell such an element as one number.
        None if layout.is_one_number() => 3 * packed + 4 * (packed / layout.size),
        _ => Printer::bound(layout, packed),
    };
    bytes.with_room(print::secret_bound(document, share_bytes))
}

pub(super) fn is_same(last: Option<&Arc<Setting>>, next: &Arc<Setting>) -> bool {
    last.is_some_and(|last| Arc::ptr_eq(last, next) || last.json(false) == next.json(false))
}
