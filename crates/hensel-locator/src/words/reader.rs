//! What the search for common errors asks of the words.

use hensel_arith::Buf;
use hensel_code::Vector;
use hensel_code::plan::Positions;
use std::ops::Range;

/// Words of one code, with the same blocks alive.
pub(crate) trait Reader: Sync {
    /// The number of words.
    fn count(&self) -> usize;
    /// The time to read or to check one.
    fn nanos(&self) -> f64;
    /// Rows that span the same module as the syndromes of these words.
    fn syndromes(&self, words: Range<usize>, alive: &Positions) -> Vec<Buf>;
    /// The first word from `start` on that is no codeword on the `good` blocks.
    fn first_miss(&self, start: usize, good: &Positions) -> Option<usize>;
}

/// Words whose messages are wanted too.
pub(crate) trait WordReader: Reader {
    /// The time to check a word and to find its message.
    fn message_nanos(&self) -> f64;
    /// The messages of words that are codewords on the `good` blocks.
    fn messages(&self, good: &Positions) -> Vec<Vector>;
}
