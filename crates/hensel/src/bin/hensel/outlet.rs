//! Writing the answers of a run, and saying what went wrong.

mod tally;

use std::io::Write;

use anyhow::{Context, Result, bail};
use hensel::format::batch::Piece;
use hensel::format::{Error, ErrorKind, Writer};
use hensel::frame::Joiner;

pub use tally::Tally;

use crate::arguments::OutputFormat;
use crate::destination::Destination;
use crate::origin::Origin;
use crate::pipeline::Buffers;
use crate::progress;
use crate::status::{Status, say};
use crate::stream::Block;
use crate::view::View;
use crate::wipe::wipe;

/// Lost blocks that get a line of their own on standard error. Later ones are only counted.
const NAMED_LOSSES: usize = 10;

/// The output for consecutive documents or blocks, made on any thread and waiting for its turn.
pub struct Output {
    pub body: Body,
    pub tally: Tally,
    /// For standard error.
    pub notes: Vec<String>,
    /// One line for each block that was lost.
    pub losses: Vec<String>,
    /// What ends the run after this body. Bytes have no way to mark a gap, so they stop at one.
    pub stop: Option<Error>,
}

pub enum Body {
    Documents(Piece),
    /// Still to be joined into frames.
    Blocks(Vec<Block>),
    Bytes(Vec<u8>),
}

impl Output {
    pub fn new(body: Body) -> Self {
        Self {
            body,
            tally: Tally::default(),
            notes: Vec::new(),
            losses: Vec::new(),
            stop: None,
        }
    }
}

enum Sink {
    Documents(Writer<Destination>),
    Bytes(Destination, Option<Box<Joiner>>),
}

pub struct Outlet<'a> {
    sink: Sink,
    complaint: String,
    origin: &'a Origin,
    buffers: &'a Buffers,
    is_batch: bool,
    /// The failure of the first document. If that is the only one, it gives no output.
    withheld: Option<Output>,
    /// Of writing that, for which no caller was waiting.
    late_outcome: Result<()>,
    tally: Tally,
    is_empty: bool,
    is_secret: bool,
    /// The lost blocks so far.
    losses: usize,
}

impl<'a> Outlet<'a> {
    pub fn new(
        destination: Destination,
        view: View,
        joiner: Option<Joiner>,
        origin: &'a Origin,
        buffers: &'a Buffers,
    ) -> Self {
        Self {
            complaint: destination.complaint(),
            sink: match view.format {
                OutputFormat::Bytes => Sink::Bytes(destination, joiner.map(Box::new)),
                _ => Sink::Documents(Writer::new(destination, view.stored_format())),
            },
            origin,
            buffers,
            is_batch: false,
            withheld: None,
            late_outcome: Ok(()),
            is_empty: true,
            is_secret: view.is_secret,
            losses: 0,
            tally: Tally::default(),
        }
    }

    /// Notes that the input has a second document.
    pub fn begin_batch(&mut self) {
        self.is_batch = true;
        progress::begin_batch(if self.origin.is_stream {
            "blocks"
        } else {
            "documents"
        });
        if let Some(output) = self.withheld.take() {
            self.late_outcome = self.write(output);
        }
    }

    pub fn write(&mut self, output: Output) -> Result<()> {
        std::mem::replace(&mut self.late_outcome, Ok(()))?;
        let error = output.tally.first_error.as_ref();
        if !self.is_batch && error.is_some_and(|error| error.kind() != ErrorKind::Upstream) {
            self.withheld = Some(output);
            return Ok(());
        }
        self.write_body(output.body)?;
        output.notes.iter().for_each(|note| say(note));
        for loss in &output.losses {
            self.losses += 1;
            if self.losses <= NAMED_LOSSES {
                say(loss);
            } else if self.losses == NAMED_LOSSES + 1 {
                say("further blocks that are lost are only counted");
            }
        }
        self.tally.append(output.tally);
        match output.stop {
            Some(error) => bail!(self.origin.describe(&error)),
            None => Ok(()),
        }
    }

    fn write_body(&mut self, body: Body) -> Result<()> {
        let (written, mut buffer) = match (body, &mut self.sink) {
            (Body::Documents(piece), Sink::Documents(writer)) => {
                (writer.write_piece(&piece), piece.into_buffer())
            }
            (Body::Bytes(bytes), Sink::Bytes(destination, _)) => {
                (destination.write_all(&bytes), bytes)
            }
            (Body::Blocks(blocks), Sink::Bytes(destination, joiner)) => {
                let mut bytes = self.buffers.take();
                // Growing would leave a copy of a secret behind.
                bytes.reserve(blocks.iter().map(|block| block.bytes.len()).sum());
                for mut block in blocks {
                    match (&block.code, &mut *joiner) {
                        (Some(code), Some(joiner)) => {
                            joiner.push(code, std::mem::take(&mut block.bytes), &mut bytes)?;
                        }
                        _ => bytes.extend_from_slice(&block.bytes),
                    }
                }
                (destination.write_all(&bytes), bytes)
            }
            _ => unreachable!("bodies and the sink follow one view"),
        };
        self.is_empty &= buffer.is_empty();
        if self.is_secret {
            wipe(&mut buffer);
        }
        self.buffers.give_back(buffer);
        written.with_context(|| self.complaint.clone())
    }

    /// Ends the output, and puts it in place once `last_step` has succeeded. `of_input` is the
    /// status that the input as a whole gives the run.
    pub fn finish(
        self,
        of_input: Status,
        last_step: impl FnOnce() -> Result<()>,
    ) -> Result<Status> {
        self.late_outcome?;
        if let Some(error) = self.withheld.and_then(|output| output.tally.first_error) {
            bail!(self.origin.describe(&error));
        }
        let is_bytes = matches!(self.sink, Sink::Bytes(..));
        let mut is_empty = self.is_empty;
        let destination = match self.sink {
            Sink::Documents(writer) => writer.finish(),
            Sink::Bytes(mut destination, joiner) => {
                let mut bytes = Vec::new();
                joiner.map_or(Ok(()), |mut joiner| joiner.finish(&mut bytes))?;
                is_empty &= bytes.is_empty();
                destination.write_all(&bytes).map(|()| destination)
            }
        };
        let destination = destination.context(self.complaint)?;
        last_step()?;
        let status = self.tally.status.max(of_input);
        if is_bytes {
            self.tally
                .report_blocks(if self.is_secret { "secrets" } else { "blocks" });
        } else {
            self.tally.report_documents(self.origin);
        }
        // A secret that cannot be told has no bytes, and that must not cost the old file.
        if !(is_bytes && is_empty && status != Status::Done) {
            destination.commit_after(status)?;
        }
        Ok(status)
    }
}
