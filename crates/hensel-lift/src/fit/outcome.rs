//! A polynomial beside a word.

use hensel_arith::Buf;
use hensel_code::plan::{Coefficients, Positions};
use hensel_code::{Code, Entry};

/// A polynomial that has been compared with a word on some blocks.
pub(crate) struct Fit {
    pub(crate) polynomial: Buf,
    pub(crate) blocks: Positions,
    pub(crate) misses: Vec<Miss>,
}

/// A block on which they differ.
pub(crate) struct Miss {
    pub(crate) block: usize,
    /// The least among its errors.
    pub(crate) valuation: u32,
}

/// A polynomial that agrees with a word on enough blocks.
pub(crate) struct Close {
    pub(crate) polynomial: Buf,
    /// Exactly those blocks.
    pub(crate) blocks: Positions,
}

impl Fit {
    /// For a polynomial that is known to agree on all the blocks.
    pub(crate) fn exact(polynomial: Buf, blocks: Positions) -> Self {
        Self {
            polynomial,
            blocks,
            misses: Vec::new(),
        }
    }

    /// The greatest power of p that divides every error. There must be one.
    pub(crate) fn least_valuation(&self) -> u32 {
        let valuations = self.misses.iter().map(|miss| miss.valuation);
        valuations.min().expect("an exact fit is alone")
    }

    /// The polynomial, if it agrees on at least `agreement` blocks.
    #[inline]
    pub(crate) fn into_close(self, agreement: usize) -> Option<Close> {
        let blocks = match self.misses.is_empty() {
            true => self.blocks,
            false => self
                .blocks
                .difference(&self.misses.iter().map(|miss| miss.block).collect()),
        };
        let polynomial = self.polynomial;
        (blocks.len() >= agreement).then_some(Close { polynomial, blocks })
    }
}

impl Close {
    #[inline]
    pub(crate) fn into_entry(self, code: &Code, alive: &Positions) -> Entry {
        code.entry(
            Coefficients(self.polynomial),
            alive.difference(&self.blocks),
        )
    }
}
