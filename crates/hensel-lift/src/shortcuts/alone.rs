//! Stopping at a polynomial that leaves no room for another.
//!
//! Any other polynomial is g + p^v·h, with h not zero mod p. It agrees with the word only where the
//! error of g has valuation exactly v, and on the at most ⌊(k − 1)/m⌋ blocks where h vanishes mod p.
//! If that is too few for every v, then g is the only polynomial that can be close.

use crate::fit::Miss;
use hensel_code::Code;

/// The most misses of one valuation that leave no room.
#[inline]
pub(super) fn decisive_misses(code: &Code, agreement: usize) -> usize {
    agreement - code.dimension().div_ceil(code.fold())
}

/// Whether a fit with these misses is the only polynomial that can agree on `agreement` of its blocks.
#[inline]
pub(crate) fn is_alone(code: &Code, misses: &[Miss], agreement: usize) -> bool {
    let most = decisive_misses(code, agreement);
    misses.len() <= most || {
        let mut valuations = Vec::from_iter(misses.iter().map(|miss| miss.valuation));
        valuations.sort_unstable();
        valuations
            .chunk_by(u32::eq)
            .all(|equal| equal.len() <= most)
    }
}
