//! What a plain input should hold, and what was found in it.

use crate::error::Error;
use crate::subject::Subject;
use crate::value::layout::Layout;
use crate::value::packed::Packed;

#[derive(Clone, Copy)]
pub(crate) struct Wanted<'a> {
    pub subject: Subject,
    pub layout: &'a Layout,
    pub memory: u64,
    /// n for a word and k for a message, if the flags give it.
    pub length: Option<usize>,
    /// Whether values are hex even if they have no letter.
    pub is_hex: bool,
    /// Whether the cells of each row were picked by the names of their columns.
    pub is_by_name: bool,
}

impl<'a> Wanted<'a> {
    pub fn new(subject: Subject, layout: &'a Layout, memory: u64) -> Self {
        Self {
            subject,
            layout,
            memory,
            length: None,
            is_hex: false,
            is_by_name: false,
        }
    }

    pub fn key(&self) -> &'static str {
        self.subject.key()
    }

    /// Whether a row with so many cells is one element.
    pub fn is_element_width(&self, width: usize) -> bool {
        width == 1 || width == self.layout.degree
    }

    pub fn count(&self, packed: &Packed) -> usize {
        packed.bytes.len() / self.layout.size
    }

    /// The cause for a word or a message with another number of elements than `length`.
    pub fn mismatch(&self, count: usize, length: usize) -> String {
        match self.subject {
            Subject::Word => word_length_mismatch(count, length),
            _ => format!("the message has {count} elements, but k = {length}"),
        }
    }
}

pub(crate) fn word_length_mismatch(count: usize, n: usize) -> String {
    format!("the word has {count} symbols, but n = {n}")
}

/// One vector of an input.
pub(crate) struct Found {
    /// The line on which it starts.
    pub line: u64,
    pub packed: Packed,
}

/// What reading an input in one form gave: its vectors, of which there is at least one.
pub(crate) type Reading = Result<Vec<Found>, Error>;

/// The reading of an input that holds one vector.
pub(crate) fn single(packed: Packed) -> Vec<Found> {
    vec![Found { line: 1, packed }]
}

/// The reading of `text` as vectors that start at these offsets, in ascending order.
pub(crate) fn placed(text: &str, vectors: Vec<(usize, Packed)>) -> Vec<Found> {
    let mut start = 0;
    let mut line = 1;
    let found = |(at, packed)| {
        line += line_at(&text[start..], at - start) - 1;
        start = at;
        Found { line, packed }
    };
    vectors.into_iter().map(found).collect()
}

/// The line of an offset in `text`, from 1.
pub(crate) fn line_at(text: &str, at: usize) -> u64 {
    1 + memchr::memchr_iter(b'\n', &text.as_bytes()[..at]).count() as u64
}

pub(crate) fn is_erasure_mark(text: &str) -> bool {
    text.len() <= 4
        && ["?", "??", "none", "null", "na", "#n/a"]
            .iter()
            .any(|mark| text.eq_ignore_ascii_case(mark))
}
