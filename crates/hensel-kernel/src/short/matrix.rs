//! A fixed matrix, stored for the faster way to add up multiples of its rows.

use super::buckets::Buckets;
use super::strips::Strips;
use super::symbols::{Symbol, Symbols};
use crate::Isa;
use crate::sums::Sums;

/// The least rows for which buckets beat scalar products, and the byte shuffles of two-byte symbols.
/// They never beat GFNI.
const BUCKETS_BEAT_SCALARS: usize = 16;
const BUCKETS_BEAT_SHUFFLES: usize = 96;

pub(super) enum Matrix<W> {
    Strips(Strips<W>),
    Buckets(Buckets),
}

/// The symbols in a register.
pub(super) fn lanes<W>(isa: Isa) -> usize {
    match isa == Isa::portable() {
        true => 1,
        false => isa.register_bytes() / size_of::<W>(),
    }
}

impl<W: Symbol> Matrix<W> {
    /// From its entries, row after row.
    pub(super) fn new(isa: Isa, modulus: u32, entries: &[W], columns: usize) -> Self {
        let least = match (lanes::<W>(isa), size_of::<W>()) {
            (1, _) => BUCKETS_BEAT_SCALARS,
            (_, 1) => usize::MAX,
            _ if isa.has_bit_matrices() => usize::MAX,
            _ => BUCKETS_BEAT_SHUFFLES,
        };
        match entries.len() / columns >= least {
            true => Self::Buckets(Buckets::new(isa, modulus, entries, columns)),
            false => Self::Strips(Strips::new(lanes::<W>(isa), entries, columns)),
        }
    }

    /// Overwrites the start of `sums` with the sum of the rows, each times its symbol. The rest may
    /// be cleared.
    #[inline(always)]
    pub(super) fn product<L>(&self, lanes: L, symbols: Symbols<'_, W>, sums: &mut [W])
    where
        L: Sums<Word = W>,
    {
        match self {
            Self::Strips(strips) => strips.product(lanes, symbols, 0, sums),
            Self::Buckets(buckets) => buckets.product(symbols, sums),
        }
    }
}
