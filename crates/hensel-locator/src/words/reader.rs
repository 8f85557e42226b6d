//! What the search for common errors asks of the words.

use hensel_arith::Buf;
use hensel_code::plan::{Budget, Estimate, Evidence, Positions};
use hensel_code::{Code, Error, Vector};
use std::ops::Range;

/// Words of one code, with the same blocks alive.
pub(crate) trait Reader: Sync {
    /// The number of words.
    fn count(&self) -> usize;
    /// The time to read or to check one.
    fn nanos(&self) -> f64;
    /// Adds these words to the evidence, each as a row that determines its syndromes.
    fn gather(&self, words: Range<usize>, alive: &Positions, evidence: &mut Evidence<'_>);
    /// The syndromes that belong to such rows, or to combinations of them.
    fn syndromes(&self, rows: &[Buf], alive: &Positions) -> Vec<Buf>;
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

/// Refuses a list of `entries` entries that does not fit the budget. Each has a message for each of
/// `words` words, and a message takes `nanos` to find.
pub(crate) fn admit_entries(
    budget: &Budget,
    code: &Code,
    entries: usize,
    words: usize,
    nanos: f64,
) -> Result<(), Error> {
    let messages = entries as f64 * words as f64;
    let bytes = size_of::<Vector>() + code.dimension() * code.ops().width();
    let cost = Estimate {
        nanos: messages * nanos,
        bytes: messages * bytes as f64,
    };
    match budget.allows(cost) {
        true => Ok(()),
        false => budget.admit_as(&format!("a list of {entries}"), cost),
    }
}
