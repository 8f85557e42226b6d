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
    /// The symbols of some of them at a position.
    fn symbols(&self, position: usize, words: Range<usize>) -> Column<'_>;

    /// The ring elements that those symbols stand for.
    fn elements(&self, code: &Code, position: usize, words: Range<usize>) -> Column<'_> {
        let symbols = self.symbols(position, words);
        let elements = code.elements_of(symbols.span());
        elements.map_or(symbols, Column::Secret)
    }
}

/// One vector for each position.
impl Columns for [&Vector] {
    fn count(&self) -> usize {
        self[0].len()
    }

    fn symbols(&self, position: usize, words: Range<usize>) -> Column<'_> {
        Column::Borrowed(self[position].buf().slice(words))
    }
}

impl Columns for [Word] {
    fn count(&self) -> usize {
        self.len()
    }

    fn symbols(&self, position: usize, words: Range<usize>) -> Column<'_> {
        let mut column = arithmetic(self[0].symbols().ring()).zeros(words.len());
        let words = self[words].iter().map(|word| word.symbols().buf().span());
        column
            .span_mut()
            .pick_from(words.map(|word| (word, position)));
        Column::Owned(column)
    }
}
