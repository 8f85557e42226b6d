//! Walking through the records of one input.

use std::fmt;
use std::io::Read;

use super::binary::BinaryRecords;
use super::detect::{Detected, detect};
use super::json::JsonRecords;
use super::plain::PlainRecords;
use super::record::Record;
use crate::binary::frames::{Frames, is_binary};
use crate::code::settings::Settings;
use crate::error::Error;
use crate::input::lines::Lines;
use crate::input::source::Source;
use crate::options::{Input, ReadOptions};

/// The part of reading that must go in order: finding each document and its code.
///
/// It gives what a [`Reader`](crate::Reader) gives, with the elements still to be parsed.
pub struct Records<'a> {
    state: State<'a>,
    settings: Settings,
}

enum State<'a> {
    Unopened(Source<'a>),
    Json(JsonRecords<'a>),
    Plain(PlainRecords<'a>),
    Binary(BinaryRecords<'a>),
    Ended,
}

impl<'a> Records<'a> {
    /// The records of `input`. Nothing is read until the first is asked for.
    pub fn new(input: impl Read + Send + 'a, options: ReadOptions) -> Self {
        Self {
            state: State::Unopened(Source::new(input, options.subject.privacy())),
            settings: Settings::new(options),
        }
    }

    /// Whether the next record has arrived. If not, asking for it may wait for input.
    pub fn is_ready(&self) -> bool {
        match &self.state {
            State::Json(records) => records.is_ready(),
            State::Plain(records) => records.is_ready(),
            State::Binary(records) => records.is_ready(),
            State::Unopened(_) | State::Ended => false,
        }
    }

    /// See [`Reader::take_notes`](crate::Reader::take_notes).
    pub fn take_notes(&mut self) -> Vec<String> {
        self.settings.notes.take()
    }

    fn advance(&mut self) -> Result<Option<Record>, Error> {
        let settings = &mut self.settings;
        match &mut self.state {
            State::Json(records) => records.next(settings),
            State::Plain(records) => records.next(&settings.options),
            State::Binary(records) => records.next(settings),
            State::Ended => Ok(None),
            State::Unopened(_) => {
                if let State::Unopened(source) = std::mem::replace(&mut self.state, State::Ended) {
                    self.state = open(source, settings)?;
                }
                self.advance()
            }
        }
    }
}

impl Iterator for Records<'_> {
    type Item = Record;

    fn next(&mut self) -> Option<Record> {
        let record = self
            .advance()
            .unwrap_or_else(|error| Some(Record::of(Err(error))));
        if record.as_ref().is_none_or(Record::is_last) {
            self.state = State::Ended;
        }
        record
    }
}

impl fmt::Debug for Records<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Records")
            .field("options", &self.settings.options)
            .finish_non_exhaustive()
    }
}

/// Looks at the start of the input to learn its format.
fn open<'a>(mut source: Source<'a>, settings: &mut Settings) -> Result<State<'a>, Error> {
    let Settings { options, notes, .. } = settings;
    if options.input == Some(Input::Bytes) {
        return PlainRecords::of_bytes(source, options, notes).map(State::Plain);
    }
    source.fill(4)?;
    if is_binary(source.unread()) {
        let frames = Frames::new(source, options.document_limit());
        return Ok(State::Binary(BinaryRecords::new(frames)));
    }
    let mut lines = Lines::new(source, options.encoding, options.document_limit())?;
    Ok(match detect(&mut lines, options)? {
        Detected::JsonLines(first) => State::Json(JsonRecords::lines(lines, first)),
        Detected::Spanning => State::Json(JsonRecords::spanning(lines)),
        Detected::Plain => State::Plain(PlainRecords::of_text(lines, options, notes)?),
    })
}
