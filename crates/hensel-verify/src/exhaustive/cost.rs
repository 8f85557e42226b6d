//! The estimated cost of a search.

use super::cover::{Cover, binomial};
use hensel_arith::overhead;
use hensel_code::plan::Estimate;
use hensel_code::{CandidateReach, Code, Reach};
use hensel_dense::product_cost;

/// Bytes that are copied in a nanosecond.
const COPY_SPEED: f64 = 8.0;
/// The copies of a word that each level of the search's stack holds.
const LEVEL_COPIES: f64 = 2.0;
/// The bytes for one message of the list, apart from its elements.
const MESSAGE_BYTES: usize = 300;
/// The polynomial products that interpolate a message, apart from those of its subproduct tree.
const MESSAGE_PRODUCTS: f64 = 6.0;

/// The cost of the search for `words` words with common errors.
pub(super) fn search_cost(code: &Code, words: usize, reach: &Reach, radius: usize) -> Estimate {
    let cover = Cover::of(reach, radius);
    let size = Size {
        words,
        columns: reach.blocks(),
        sets: cover.sets(),
        prefixes: cover.prefixes(),
    };
    size.cost(code, reach, reach.blocks() - radius)
}

/// The cost of the search for the polynomials that match candidates of total weight `score`.
pub(super) fn recovery_cost(code: &Code, reach: &CandidateReach, score: usize) -> Estimate {
    let (cover, lengths) = (Cover::of_candidates(reach, score), reach.list_lengths());
    // Among lists of a given total length, equally long ones have the most choices.
    let (mut sets, mut prefixes) = (0.0, 0.0);
    for group in cover.groups().map(|group| &lengths[group]) {
        let average = group.iter().sum::<usize>() as f64 / group.len() as f64;
        let choices = average.powf(cover.size() as f64);
        sets += choices * binomial(group.len(), cover.size());
        prefixes += choices * binomial(group.len() + 1, cover.size());
    }
    let size = Size {
        words: 1,
        columns: reach.candidates(),
        sets,
        prefixes,
    };
    size.cost(code, reach.of_blocks(), reach.least_matches(score))
}

/// What the cost of a search depends on.
struct Size {
    words: usize,
    columns: usize,
    sets: f64,
    prefixes: f64,
}

impl Size {
    fn cost(&self, code: &Code, reach: &Reach, agreement: usize) -> Estimate {
        let costs = code.ops().costs();
        let symbols = self.columns as f64 * reach.fold() as f64;
        let vector = symbols * code.ops().width() as f64;
        // Each word is scaled and corrected, and the vanishing polynomial takes one more factor.
        let words_and_pivot = self.words as f64 + 1.0;
        let each_symbol = overhead::EXHAUSTIVE_SYMBOL
            + words_and_pivot
                * (2.0 * costs.call + 2.0 * symbols * costs.scaled + vector / COPY_SPEED / 2.0)
            + symbols * (costs.pointwise - costs.scaled);
        let each_column = reach.fold().min(reach.dimension()) as f64 * each_symbol
            + overhead::EXHAUSTIVE_BLOCK * self.columns as f64;
        // With exactly k agreeing symbols, nearly every set gives an entry of its own.
        let entries = match agreement * reach.fold() == reach.dimension() {
            true => self.sets,
            false => 1.0,
        };
        let entry = entry_cost(code, self.words, reach);
        let levels = self.sets.log2() + 2.0;
        Estimate {
            nanos: self.prefixes * each_column + entries * entry.nanos,
            bytes: LEVEL_COPIES * words_and_pivot * vector * levels + entries * entry.bytes,
        }
    }
}

/// The cost of interpolating and storing one entry, which has a message for each of `words` words.
pub(super) fn entry_cost(code: &Code, words: usize, reach: &Reach) -> Estimate {
    let k = code.dimension();
    let products = MESSAGE_PRODUCTS + f64::from(k.ilog2());
    let message_bytes = (MESSAGE_BYTES + k * code.ops().width()) as f64;
    Estimate {
        nanos: words as f64
            * (overhead::EXHAUSTIVE_MESSAGE
                + products * product_cost(code.ops(), k, code.length())),
        bytes: words as f64 * message_bytes + (2 * size_of::<usize>() * reach.blocks()) as f64,
    }
}
