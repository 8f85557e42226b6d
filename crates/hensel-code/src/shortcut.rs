//! Unique decoding of a short binary code from its tables, ahead of any strategy.
//!
//! It cannot change a list. A codeword with e errors is the only one within the radius if e plus the
//! radius is below the distance, and it is the nearest if 2e is. Every other word is left undecided.

use crate::code::Code;
use crate::list::{Entry, List};
use crate::positions::Positions;
use crate::word::WordView;
use hensel_arith::Span;
use hensel_kernel::{ByteOrder, Corrections, Outcome, ShortCode};
use hensel_ring::Vector;
use hensel_ring::internal::{Wraps, span, view_of};

/// What became of a block.
pub(crate) enum Verdict {
    /// It is its nearest codeword now, and had so many errors.
    Corrected(usize),
    /// No codeword is within the radius.
    Empty,
    Undecided,
}

/// A code with its tables.
#[derive(Clone, Copy)]
pub struct Shortcut<'a> {
    code: &'a Code,
    tables: &'a ShortCode,
}

impl Code {
    /// The tables, if this is a short code over a small binary field.
    #[doc(hidden)]
    #[inline]
    pub fn shortcut(&self) -> Option<Shortcut<'_>> {
        let tables = self.short()?;
        Some(Shortcut { code: self, tables })
    }
}

impl Shortcut<'_> {
    /// The message of n values that are those of a codeword at the `good` positions, k or more.
    pub fn message_on(self, values: Span<'_>, good: &Positions) -> Vector {
        let symbols = self.code.symbols_of(values.to_buf());
        let word = WordView {
            symbols: view_of(self.code.ring(), symbols.span()),
            erasures: &good.complement(self.code.length()),
        };
        let entry = self.list(word, 0).into_iter().flatten().next();
        entry.expect("it is a codeword there").into_message()
    }

    /// The `alive` positions at which n values are wrong, if there are at most `most`. That is within
    /// the unique radius.
    pub fn errors(self, values: Span<'_>, alive: &Positions, most: usize) -> Option<Positions> {
        let symbols = self.code.symbols_of(values.to_buf());
        let erasures = alive.complement(self.code.length());
        let (bytes, mut found) = (symbols.span().bytes(), Corrections::default());
        let outcome = (self.tables).locate(bytes, ByteOrder::Little, &erasures, most, &mut found);
        (outcome == Outcome::Found).then(|| errors(&found, &erasures))
    }

    /// The list of a word that fits the code, at a radius up to N − k, if it is settled.
    pub(crate) fn list(self, word: WordView<'_>, radius: usize) -> Option<List> {
        let (symbols, erasures) = (span(word.symbols), word.erasures);
        let most = radius.min(self.code.parity() - erasures.len() - radius);
        let mut found = Corrections::default();
        let bytes = symbols.bytes();
        if (self.tables).locate(bytes, ByteOrder::Little, erasures, most, &mut found)
            != Outcome::Found
        {
            return (most == radius).then(|| List::new(radius, Vec::new()));
        }
        let positions = self.code.message_positions();
        let mut start = symbols.slice(..positions.end).to_buf();
        found.apply(
            start.bytes_mut(),
            self.code.ops().width(),
            ByteOrder::Little,
        );
        if positions.start > 0 {
            start = start.slice(positions).to_buf();
        }
        let errors = errors(&found, erasures);
        let entry = match self.code.is_systematic() {
            true => Entry::new(Vector::wrap(self.code.ring(), start), errors),
            false => (self.code).entry(self.code.polynomial_through(start.span()), errors),
        };
        Some(List::new(radius, vec![entry]))
    }

    /// Corrects a block of the right length, whose erasures are distinct and leave k symbols.
    #[inline]
    pub(crate) fn correct(self, block: &mut [u8], erasures: &[usize], radius: usize) -> Verdict {
        let most = radius.min((self.code.parity() - erasures.len()) / 2);
        let mut found = Corrections::default();
        match (self.tables).locate(block, ByteOrder::Big, erasures, most, &mut found) {
            Outcome::Found => {
                found.apply(block, self.code.ops().width(), ByteOrder::Big);
                Verdict::Corrected(found.positions().len() - erasures.len())
            }
            Outcome::TooFar if most == radius => Verdict::Empty,
            Outcome::TooFar | Outcome::OutOfRange => Verdict::Undecided,
        }
    }
}

fn errors(found: &Corrections, erasures: &Positions) -> Positions {
    let mut errors = Vec::from_iter(found.positions());
    errors.retain(|&position| !erasures.contains(position));
    errors.into()
}
