//! Printing the answers to consecutive documents.

use console::style;
use hensel::format::batch::Piece;
use hensel::format::{Document, Error};
use zeroize::Zeroizing;

use crate::arguments::OutputFormat;
use crate::outlet::{Body, Output};
use crate::pipeline::Buffers;
use crate::summary;
use crate::view::{Answer, View};

pub struct Printer<'a> {
    view: View,
    is_batch: bool,
    buffers: &'a Buffers,
    emit: &'a mut dyn FnMut(Output),
    output: Option<Output>,
}

impl<'a> Printer<'a> {
    pub fn new(
        view: View,
        is_batch: bool,
        buffers: &'a Buffers,
        emit: &'a mut dyn FnMut(Output),
    ) -> Self {
        Self {
            view,
            is_batch,
            buffers,
            emit,
            output: None,
        }
    }

    /// Hands on what has been printed, unless that is only a header.
    pub fn flush(&mut self) {
        let has_news = |output: &mut Output| output.tally.total > 0 || output.stop.is_some();
        if let Some(output) = self.output.take_if(has_news) {
            (self.emit)(output);
        }
    }

    fn output(&mut self) -> &mut Output {
        self.output.get_or_insert_with(|| {
            if self.view.is_bytes() {
                return Output::new(Body::Blocks(Vec::new()));
            }
            let mut piece = Piece::new(self.view.stored_format(), self.buffers.take());
            if self.view.is_secret {
                piece.keep_secret();
            }
            Output::new(Body::Documents(piece))
        })
    }

    pub fn push_text(&mut self, text: &str) {
        if let Body::Documents(piece) = &mut self.output().body {
            piece.push_text(text);
        }
    }

    pub fn push(&mut self, index: u64, document: &Document, answer: Answer) {
        let Self { view, is_batch, .. } = *self;
        let text = Zeroizing::new(answer.text);
        let output = self.output();
        match (&mut output.body, view.format) {
            (Body::Blocks(blocks), _) => blocks.extend(answer.blocks),
            (Body::Documents(piece), OutputFormat::Text | OutputFormat::Csv) => {
                let has_heading = is_batch && view.format == OutputFormat::Text;
                if has_heading {
                    piece.push_text(&format!("{}\n", summary::heading(index)));
                }
                piece.push_text(&text);
                if answer.is_share_rows
                    && let Err(error) = piece.push_share_rows(document)
                {
                    return self.push_error(error);
                }
                if has_heading {
                    piece.push_text("\n");
                }
            }
            (Body::Documents(piece), _) => piece.push(document),
            (Body::Bytes(_), _) => unreachable!("documents give blocks"),
        }
        match answer.refusal {
            Some(error) => output.tally.count_error(error),
            None => output.tally.count(answer.found),
        }
        output.notes.extend(answer.notes);
        output.losses.extend(answer.loss);
    }

    pub fn push_error(&mut self, error: Error) {
        let format = self.view.format;
        let output = self.output();
        let Body::Documents(piece) = &mut output.body else {
            output.stop = Some(error);
            return self.flush();
        };
        match format {
            OutputFormat::Text => {
                piece.push_text(&format!("{} {error}\n\n", style("error:").red().bold()));
            }
            // A table has no place for it. Standard error and the exit status tell of it.
            OutputFormat::Csv => {}
            _ => piece.push_error(&error),
        }
        output.tally.count_error(error);
    }
}
