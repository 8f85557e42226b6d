//! Syndromes: the power sums of a word under the weights of the dual code.

use crate::code::Code;
use crate::positions::Positions;
use crate::roles::Values;
use hensel_arith::{Buf, Span};
use hensel_dense::product_window;

/// The first syndromes of a word on some of its blocks. They depend on its errors alone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Syndromes(pub Buf);

impl Syndromes {
    /// All those on the `alive` blocks of the n values of a word. The other blocks do not count.
    pub fn new(code: &Code, values: Values<'_>, alive: &Positions) -> Self {
        let count = alive.len() * code.fold() - code.dimension();
        Self::first(code, values, alive, count)
    }

    /// The first `count` of them.
    pub fn first(code: &Code, values: Values<'_>, alive: &Positions, count: usize) -> Self {
        let erased = code.length() - alive.len() * code.fold();
        let domain = code.domain();
        Self(domain.syndromes(code.all_points(), values.0, count + erased)).on(code, alive)
    }

    /// Turns the syndromes on all blocks into those on the `alive` ones.
    #[must_use]
    pub fn on(self, code: &Code, alive: &Positions) -> Self {
        match alive.len() == code.blocks() {
            true => self,
            false => self.without(code, &alive.complement(code.blocks())),
        }
    }

    /// Those of the same word without these blocks: their locator cancels their terms, and turns
    /// the other weights into those of the shorter code.
    #[must_use]
    pub fn without(&self, code: &Code, blocks: &Positions) -> Self {
        let locator = code.domain().vanishing(&blocks.symbols(code.fold()));
        let dropped = locator.len() - 1;
        let reversed = locator.span().reversed();
        let left = self.len() - dropped;
        Self(product_window(
            code.ops(),
            &reversed,
            &self.0,
            dropped,
            left,
        ))
    }

    /// Their number.
    #[inline]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are none.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The elements.
    #[inline]
    pub fn span(&self) -> Span<'_> {
        self.0.span()
    }
}
