//! The key equation of one short word over GF(2^ℓ), ℓ ≤ 16, solved by [`ShortCode`]'s tables.
//!
//! The kernel reads symbols as the user holds them, with the code's multipliers and basis. It finds
//! the values of the errors as well as their positions.

use hensel_arith::Span;
use hensel_code::plan::{Positions, Syndromes, Values};
use hensel_code::{Code, Vector};
use hensel_kernel::{ByteOrder, Corrections, Outcome, ShortCode};

/// A short code with its tables.
#[derive(Clone, Copy)]
pub struct Tables<'a> {
    code: &'a Code,
    pub(crate) kernel: &'a ShortCode,
}

impl<'a> Tables<'a> {
    /// The tables, if the code has them.
    #[inline]
    pub fn of(code: &'a Code) -> Option<Self> {
        let kernel = code.short_tables()?;
        Some(Self { code, kernel })
    }

    /// The `alive` positions at which n values are wrong, if there are at most `most`, which is
    /// below half the distance. If there are more, `found` keeps the [`syndromes`](Self::syndromes).
    pub fn locate(
        self,
        values: Values<'_>,
        alive: &Positions,
        most: usize,
        found: &mut Corrections,
    ) -> Option<Positions> {
        let symbols = self.code.symbols_of(values.to_buf());
        let erasures = alive.complement(self.code.length());
        let bytes = symbols.span().bytes();
        let outcome = (self.kernel).locate(bytes, ByteOrder::Little, &erasures, most, found);
        (outcome == Outcome::Found).then(|| errors(found, &erasures))
    }

    /// The syndromes on the `alive` positions, of a word for which the search has failed.
    pub fn syndromes(self, found: &Corrections, alive: &Positions) -> Syndromes {
        let mut all = self.code.ops().zeros(self.code.parity());
        all.bytes_mut().copy_from_slice(found.syndromes());
        Syndromes(all).on(self.code, alive)
    }

    /// The message of n values that are those of a codeword at the `good` positions, k or more. The
    /// other symbols are filled in as erasures, which needs no plan for an interpolation.
    pub fn message_on(self, values: Values<'_>, good: &Positions) -> Vector {
        let (symbols, mut found) = (
            self.code.symbols_of(values.to_buf()),
            Corrections::default(),
        );
        let (bytes, others) = (symbols.span().bytes(), good.complement(self.code.length()));
        let outcome = (self.kernel).locate(bytes, ByteOrder::Little, &others, 0, &mut found);
        assert_eq!(outcome, Outcome::Found, "it is a codeword there");
        self.message(symbols.span(), &found)
    }

    /// The message of the codeword that `found` makes of n symbols.
    #[inline]
    pub(crate) fn message(self, symbols: Span<'_>, found: &Corrections) -> Vector {
        let positions = self.code.message_positions();
        let mut start = symbols.slice(..positions.end).to_buf();
        let width = self.code.ops().width();
        found.apply(start.bytes_mut(), width, ByteOrder::Little);
        if positions.start > 0 {
            start = start.slice(positions).to_buf();
        }
        self.code.message_through(start)
    }
}

/// Overwrites `errors` with the corrected positions that are not among the `erasures`, which ascend.
#[inline]
pub(crate) fn write_errors(found: &Corrections, erasures: &[usize], errors: &mut Vec<usize>) {
    errors.clear();
    errors.extend(found.positions());
    if !erasures.is_empty() {
        errors.retain(|position| erasures.binary_search(position).is_err());
    }
}

/// The same positions in a new set.
#[inline]
pub(crate) fn errors(found: &Corrections, erasures: &[usize]) -> Positions {
    let mut errors = Vec::with_capacity(found.positions().len());
    write_errors(found, erasures, &mut errors);
    errors.into()
}
