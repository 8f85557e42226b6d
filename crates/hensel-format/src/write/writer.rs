//! Writing documents in order.

use std::fmt;
use std::io::{self, Write};
use std::sync::Arc;

use super::piece::{Format, Piece, is_same};
use crate::binary::payload::{FIRST_VERSION, Payload, header};
use crate::code::setting::Setting;
use crate::document::content::Document;
use crate::error::Error;

/// Writes documents to `W`, each as soon as it is given.
///
/// Binary output is in version 1 up to the first document that needs a later version.
pub struct Writer<W: Write> {
    out: W,
    format: Format,
    /// The version of a binary stream that has its header.
    version: Option<u32>,
    setting: Option<Arc<Setting>>,
    count: u64,
}

impl<W: Write> Writer<W> {
    /// A writer that has written nothing yet.
    pub fn new(out: W, format: Format) -> Self {
        Self {
            out,
            format,
            version: None,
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
            let mut end = self.marks(FIRST_VERSION);
            Payload::End(self.count).write(&mut end);
            self.out.write_all(&end)?;
        }
        self.out.flush()?;
        Ok(self.out)
    }

    /// Writes documents that were printed elsewhere.
    ///
    /// # Errors
    /// Those of `W`.
    pub fn write_piece(&mut self, piece: &Piece) -> io::Result<()> {
        if self.format != Format::Binary || piece.bytes.is_empty() {
            return self.out.write_all(&piece.bytes);
        }
        let setting = piece.first_setting.as_ref();
        let setting = setting.filter(|(_, first)| !is_same(self.setting.as_ref(), first));
        // The piece is cut wherever a record that depends on earlier pieces may have to go.
        let cuts = [Some(0), setting.map(|(offset, _)| *offset)];
        let mut cuts: Vec<_> = cuts
            .into_iter()
            .flatten()
            .chain(piece.upgrades.iter().map(|(offset, _)| *offset))
            .chain([piece.bytes.len()])
            .collect();
        cuts.dedup();
        for (&start, &end) in cuts.iter().zip(&cuts[1..]) {
            let upgrade = piece.upgrades.iter().find(|(offset, _)| *offset == start);
            let mut before = self.marks(upgrade.map_or(FIRST_VERSION, |upgrade| upgrade.1));
            if let Some((_, first)) = setting.filter(|(offset, _)| *offset == start) {
                Payload::Setting(first.json(false)).write(&mut before);
            }
            self.out.write_all(&before)?;
            self.out.write_all(&piece.bytes[start..end])?;
        }
        self.setting = piece.last_setting.clone().or(self.setting.take());
        self.count += piece.count;
        Ok(())
    }

    /// What must come before a record of `version`: the header, a version record, or nothing.
    fn marks(&mut self, version: u32) -> Vec<u8> {
        let mut marks = Vec::new();
        match self.version {
            None => marks = header(version),
            Some(current) if current < version => Payload::Version(version).write(&mut marks),
            Some(_) => return marks,
        }
        self.version = Some(version);
        marks
    }
}

/// It leaves out `W`, which may hold shares.
impl<W: fmt::Debug + Write> fmt::Debug for Writer<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Writer")
            .field("format", &self.format)
            .finish_non_exhaustive()
    }
}
