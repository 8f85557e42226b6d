//! The output for consecutive documents, printed on any thread and waiting for its turn.

use console::style;
use hensel_format::internal::Piece;
use hensel_format::{Document, Error};

use crate::arguments::OutputFormat;
use crate::status::Status;
use crate::summary;
use crate::view::{Answer, View};

/// What became of some documents.
#[derive(Default)]
pub struct Tally {
    pub status: Status,
    pub documents: u64,
    pub failed: u64,
    pub first_error: Option<Error>,
    pub last_error: Option<Error>,
}

impl Tally {
    fn count(&mut self, status: Status) {
        self.status = self.status.max(status);
        self.documents += 1;
    }

    fn count_error(&mut self, error: Error) {
        self.count(Status::Refused);
        self.failed += 1;
        self.first_error.get_or_insert_with(|| error.clone());
        self.last_error = Some(error);
    }

    pub fn append(&mut self, later: Self) {
        self.status = self.status.max(later.status);
        self.documents += later.documents;
        self.failed += later.failed;
        self.first_error = self.first_error.take().or(later.first_error);
        self.last_error = later.last_error.or(self.last_error.take());
    }
}

pub struct Printed {
    pub piece: Piece,
    pub tally: Tally,
    format: OutputFormat,
    is_batch: bool,
}

impl Printed {
    pub fn new(view: View, is_batch: bool, buffer: Vec<u8>) -> Self {
        Self {
            piece: Piece::new(view.stored_format(), buffer),
            tally: Tally::default(),
            format: view.format,
            is_batch,
        }
    }

    pub fn has_documents(&self) -> bool {
        self.tally.documents > 0
    }

    pub fn push_text(&mut self, text: &str) {
        self.piece.push_text(text);
    }

    pub fn push(&mut self, index: u64, document: &Document, answer: Answer) {
        self.tally.count(if answer.found {
            Status::Done
        } else {
            Status::Nothing
        });
        match self.format {
            OutputFormat::Text if self.is_batch => {
                self.push_text(&format!("{}\n{}\n", summary::heading(index), answer.text));
            }
            OutputFormat::Text | OutputFormat::Csv => self.push_text(&answer.text),
            OutputFormat::Json | OutputFormat::Binary => self.piece.push(document),
        }
    }

    pub fn push_error(&mut self, error: Error) {
        match self.format {
            OutputFormat::Json | OutputFormat::Binary => self.piece.push_error(&error),
            OutputFormat::Text => {
                self.push_text(&format!("{} {error}\n\n", style("error:").red().bold()));
            }
            // A table has no place for it. Standard error and the exit status tell of it.
            OutputFormat::Csv => {}
        }
        self.tally.count_error(error);
    }
}
