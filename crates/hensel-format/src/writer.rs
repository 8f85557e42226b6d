//! Writing documents in order.

use std::io::{self, Write};
use std::sync::Arc;

use crate::binary::{self, MAGIC, Payload, VERSION};
use crate::document::Document;
use crate::error::Error;
use crate::json::write as json;
use crate::setting::Setting;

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

/// Writes documents to `W`, each as soon as it is given.
#[derive(Debug)]
pub struct Writer<W: Write> {
    out: W,
    format: Format,
    /// Whether a binary stream has its header.
    is_open: bool,
    setting: Option<Arc<Setting>>,
    count: u64,
}

impl<W: Write> Writer<W> {
    /// A writer that has written nothing yet.
    pub fn new(out: W, format: Format) -> Self {
        Self {
            out,
            format,
            is_open: false,
            setting: None,
            count: 0,
        }
    }

    /// Writes a document.
    ///
    /// # Errors
    /// Those of `W`.
    pub fn write(&mut self, document: &Document) -> io::Result<()> {
        let mut piece = Piece::new(self.format, Vec::new());
        piece.push(document);
        self.write_piece(&piece)
    }

    /// Writes the record that stands in a batch for a document that failed.
    ///
    /// # Errors
    /// Those of `W`.
    pub fn write_error(&mut self, error: &Error) -> io::Result<()> {
        let mut piece = Piece::new(self.format, Vec::new());
        piece.push_error(error);
        self.write_piece(&piece)
    }

    /// Ends the output and returns `W`. Binary output that is not finished reads as cut short.
    ///
    /// # Errors
    /// Those of `W`.
    pub fn finish(mut self) -> io::Result<W> {
        if self.format == Format::Binary {
            let mut end = self.header();
            Payload::End(self.count).write(&mut end);
            self.out.write_all(&end)?;
        }
        self.out.flush()?;
        Ok(self.out)
    }

    #[doc(hidden)]
    pub fn write_piece(&mut self, piece: &Piece) -> io::Result<()> {
        if self.format == Format::Binary {
            let mut before = self.header();
            let mut bytes = piece.bytes.as_slice();
            if let Some((offset, first)) = &piece.first_setting
                && !is_same(self.setting.as_ref(), first)
            {
                before.extend_from_slice(&bytes[..*offset]);
                bytes = &bytes[*offset..];
                Payload::Setting(first.json(false)).write(&mut before);
            }
            self.out.write_all(&before)?;
            self.setting = piece.last_setting.clone().or(self.setting.take());
            self.count += piece.count;
            return self.out.write_all(bytes);
        }
        self.out.write_all(&piece.bytes)
    }

    /// The magic number and the version, the first time only.
    fn header(&mut self) -> Vec<u8> {
        if std::mem::replace(&mut self.is_open, true) {
            Vec::new()
        } else {
            [&MAGIC[..], &VERSION.to_le_bytes()].concat()
        }
    }
}

/// Consecutive documents, printed on any thread and waiting for their turn at the [`Writer`].
///
/// The bytes written do not depend on where a batch was cut into pieces.
pub struct Piece {
    format: Format,
    bytes: Vec<u8>,
    count: u64,
    /// The first document's offset and setting. Only the writer knows whether that needs a record.
    first_setting: Option<(usize, Arc<Setting>)>,
    last_setting: Option<Arc<Setting>>,
}

impl Piece {
    /// An empty piece that prints into `buffer`.
    pub fn new(format: Format, mut buffer: Vec<u8>) -> Self {
        buffer.clear();
        Self {
            format,
            bytes: buffer,
            count: 0,
            first_setting: None,
            last_setting: None,
        }
    }

    /// Adds a document.
    pub fn push(&mut self, document: &Document) {
        self.count += 1;
        if self.format != Format::Binary {
            return json::document(&mut self.bytes, document, self.format == Format::JsonHex);
        }
        if !is_same(self.last_setting.as_ref(), &document.setting) {
            match self.last_setting.replace(document.setting.clone()) {
                None => self.first_setting = Some((self.bytes.len(), document.setting.clone())),
                Some(_) => Payload::Setting(document.setting.json(false)).write(&mut self.bytes),
            }
        }
        binary::write_document(&mut self.bytes, document);
    }

    /// Adds an error record.
    pub fn push_error(&mut self, error: &Error) {
        self.count += 1;
        let record = json::error_record(error);
        match self.format {
            Format::Binary => Payload::Failure(&record).write(&mut self.bytes),
            Format::Json | Format::JsonHex => self.push_text(&(record + "\n")),
        }
    }

    /// Adds text as it is, for output that is meant for people.
    pub fn push_text(&mut self, text: &str) {
        self.bytes.extend_from_slice(text.as_bytes());
    }

    /// The buffer, to print another piece into.
    pub fn into_buffer(self) -> Vec<u8> {
        self.bytes
    }
}

fn is_same(last: Option<&Arc<Setting>>, next: &Arc<Setting>) -> bool {
    last.is_some_and(|last| Arc::ptr_eq(last, next) || last.json(false) == next.json(false))
}
