//! The one error type, which carries a cause and a place.

use std::fmt;

use crate::quoting::printable;
pub(crate) use crate::value::fault::Fault;
use crate::value::fault::Problem;

/// Why a document, or the rest of an input, could not be read or written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    place: Option<Place>,
    cause: String,
    /// The error record as an earlier command wrote it, to be passed on unchanged.
    record: Option<String>,
}

/// How far the harm of an [`Error`] reaches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// One document is bad. Those after it can still be read.
    Document,
    /// The input holds an error record, which an earlier command wrote in place of a document.
    Upstream,
    /// The input is damaged from here on, and reading has stopped.
    Stream,
    /// The operating system failed to read the input, and reading has stopped.
    Io,
}

/// Where a document starts, counting from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    Line(u64),
    Record(u64),
}

impl Place {
    pub fn number(self) -> u64 {
        let (Self::Line(number) | Self::Record(number)) = self;
        number
    }
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, place: Option<Place>, cause: impl fmt::Display) -> Self {
        Self(Box::new(Details {
            kind,
            place,
            cause: cause.to_string(),
            record: None,
        }))
    }

    pub(crate) fn at(place: Place, cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Document, Some(place), cause)
    }

    pub(crate) fn unplaced(cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Document, None, cause)
    }

    /// An error of kind [`Stream`](ErrorKind::Stream), for a caller that cuts an input itself.
    pub fn stream(cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Stream, None, cause)
    }

    /// The same error, with advice after its cause.
    pub(crate) fn advising(mut self, advice: &str) -> Self {
        self.0.cause = format!("{}; {advice}", self.0.cause);
        self
    }

    pub(crate) fn on_line(line: u64, cause: impl fmt::Display) -> Self {
        Self::at(Place::Line(line), cause)
    }

    pub(crate) fn upstream(line: u64, cause: String, record: String) -> Self {
        let mut error = Self::new(ErrorKind::Upstream, Some(Place::Line(line)), cause);
        error.0.record = Some(record);
        error
    }

    pub(crate) fn io(error: std::io::Error) -> Self {
        Self::new(
            ErrorKind::Io,
            None,
            format_args!("cannot read the input: {error}"),
        )
    }

    pub(crate) fn upstream_record(&self) -> Option<&str> {
        self.0.record.as_deref()
    }

    /// How far the harm reaches.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The line of the fault, from 1. In binary input this is the number of the document.
    pub fn line(&self) -> Option<u64> {
        self.0.place.map(Place::number)
    }

    /// The cause, without the line.
    pub fn cause(&self) -> &str {
        &self.0.cause
    }
}

/// Control characters from the input are escaped, so the text is safe to show on a terminal.
impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.place {
            Some(Place::Line(line)) => write!(f, "line {line}: ")?,
            Some(Place::Record(record)) => write!(f, "record {record}: ")?,
            None => {}
        }
        f.write_str(&printable(&self.0.cause))
    }
}

impl std::error::Error for Error {}

impl From<Problem> for Error {
    fn from(problem: Problem) -> Self {
        Self::new(
            ErrorKind::Document,
            problem.line.map(Place::Line),
            problem.cause,
        )
    }
}
