//! Words seen position by position.

use hensel_arith::{Buf, Span};
use hensel_code::{Code, Vector, Word};
use hensel_ring::internal::{Wraps, arithmetic};
use std::ops::Range;

/// What some words hold at one position.
pub(crate) enum Column<'a> {
    Borrowed(Span<'a>),
    Owned(Buf),
    /// Is wiped when it is dropped.
    Secret(Buf),
}

impl Column<'_> {
    pub(super) fn span(&self) -> Span<'_> {
        match self {
            Self::Borrowed(span) => *span,
            Self::Owned(buf) | Self::Secret(buf) => buf.span(),
        }
    }
}

impl Drop for Column<'_> {
    fn drop(&mut self) {
        if let Self::Secret(buf) = self {
            buf.wipe();
        }
    }
}

/// Words that fit their code.
pub(crate) trait Columns: Sync {
    /// The number of words.
    fn count(&self) -> usize;
    /// The symbols of some of them at each of the positions.
    fn symbols(&self, positions: &[usize], words: Range<usize>) -> Vec<Column<'_>>;

    /// The ring elements that those symbols stand for.
    fn elements(&self, code: &Code, positions: &[usize], words: Range<usize>) -> Vec<Column<'_>> {
        let mut columns = self.symbols(positions, words);
        for column in &mut columns {
            if let Some(elements) = code.elements_of(column.span()) {
                *column = Column::Secret(elements);
            }
        }
        columns
    }
}

/// A range of other words.
pub(crate) struct Part<'a, C: ?Sized> {
    all: &'a C,
    words: Range<usize>,
}

impl<'a, C: ?Sized> Part<'a, C> {
    pub(crate) fn new(all: &'a C, words: Range<usize>) -> Self {
        Self { all, words }
    }
}

impl<C: Columns + ?Sized> Columns for Part<'_, C> {
    fn count(&self) -> usize {
        self.words.len()
    }

    fn symbols(&self, positions: &[usize], words: Range<usize>) -> Vec<Column<'_>> {
        let first = self.words.start;
        (self.all).symbols(positions, first + words.start..first + words.end)
    }
}

/// One vector for each position.
impl Columns for [&Vector] {
    fn count(&self) -> usize {
        self[0].len()
    }

    fn symbols(&self, positions: &[usize], words: Range<usize>) -> Vec<Column<'_>> {
        let column = |&position: &usize| self[position].buf().slice(words.clone());
        positions.iter().map(column).map(Column::Borrowed).collect()
    }
}

impl Columns for [Word] {
    fn count(&self) -> usize {
        self.len()
    }

    fn symbols(&self, positions: &[usize], words: Range<usize>) -> Vec<Column<'_>> {
        let ops = arithmetic(self[0].symbols().ring());
        let words = Vec::from_iter(self[words].iter().map(|word| word.symbols().buf().span()));
        let column = |&position: &usize| {
            let mut column = ops.zeros(words.len());
            (column.span_mut()).pick_from(words.iter().map(|&word| (word, position)));
            Column::Owned(column)
        };
        positions.iter().map(column).collect()
    }
}
