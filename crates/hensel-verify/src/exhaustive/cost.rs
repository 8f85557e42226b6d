//! The estimated cost of a search.

use super::cover::{Cover, binomial};
use hensel_arith::overhead;
use hensel_code::plan::Estimate;
use hensel_code::{Code, Reach};
use hensel_dense::product_cost;

/// Bytes that are copied in a nanosecond.
const COPY_SPEED: f64 = 8.0;
/// Copies of a word that each level of the stack holds.
const LEVEL_COPIES: f64 = 2.0;
/// The memory for one message of the list, apart from its elements.
const MESSAGE_BYTES: usize = 300;
/// Products that interpolate a message, beside those of its tree.
const MESSAGE_PRODUCTS: f64 = 6.0;

/// For so many words with common errors.
pub(super) fn search_cost(code: &Code, words: usize, reach: &Reach, radius: usize) -> Estimate {
    let costs = code.ops().costs();
    let cover = Cover::of(reach, radius);
    let symbols = (reach.blocks() * reach.fold()) as f64;
    let vector = symbols * code.ops().width() as f64;
    // Each word is scaled and corrected, and the vanishing polynomial takes one more factor.
    let words_and_pivot = words as f64 + 1.0;
    let each_symbol = overhead::EXHAUSTIVE_SYMBOL
        + words_and_pivot
            * (2.0 * costs.call + 2.0 * symbols * costs.scaled + vector / COPY_SPEED / 2.0)
        + symbols * (costs.pointwise - costs.scaled);
    let each_block = reach.fold().min(reach.dimension()) as f64 * each_symbol;
    // With exactly k agreeing symbols, every set is apt to give an entry of its own.
    let agreement = reach.blocks() - radius;
    let entries = match agreement * reach.fold() == reach.dimension() {
        true => binomial(reach.blocks(), agreement),
        false => 1.0,
    };
    let entry = entry_cost(code, words, reach);
    let levels = cover.sets().log2() + 2.0;
    Estimate {
        nanos: cover.prefixes() * (each_block + overhead::EXHAUSTIVE_BLOCK * reach.blocks() as f64)
            + entries * entry.nanos,
        bytes: LEVEL_COPIES * words_and_pivot * vector * levels + entries * entry.bytes,
    }
}

/// To interpolate and keep one entry.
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
