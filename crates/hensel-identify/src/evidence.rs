//! How strongly some words speak for a code.
//!
//! Evidence is counted in bits: b bits mean that noise fits so well with a probability of at most
//! 2^−b. Data that is not noise, such as text or padding, can fit a code by its regularity alone, so
//! codewords that show such regularity do not count.

use crate::flags::Flags;
use crate::work::Work;
use hensel_arith::overhead;
use hensel_code::Radius;
use hensel_decoder::Decoder;
use std::collections::{BTreeMap, BTreeSet};

/// A word with this much evidence counts however few of the others decode.
const STRONG_WORD_BITS: f64 = 32.0;
/// Weaker words count only if one word in this many decodes.
const LEAST_SHARE: usize = 8;

/// The evidence of one word with this many `errors`, over a field of `order` elements.
pub fn word_bits(order: usize, length: usize, parity: usize, errors: usize) -> f64 {
    // The words within `errors` of a codeword, as a multiple of those at exactly that distance.
    let (mut within, mut term, mut exactly_bits) = (1.0, 1.0, 0.0);
    for count in (1..=errors).rev() {
        let growth = ((length - count + 1) * (order - 1)) as f64 / count as f64;
        term /= growth;
        within += term;
        exactly_bits += growth.log2();
    }
    parity as f64 * (order as f64).log2() - exactly_bits - f64::log2(within)
}

/// The evidence of `words` words together, given that of each one that decoded.
pub fn joint_bits(mut decoded: Vec<f64>, words: usize) -> f64 {
    decoded.sort_by(|a, b| b.total_cmp(a));
    // Noise gives `count` words of b bits or more with a probability of at most
    // C(words, count)·2^(−b·count). The best count is chosen afterwards, from `words` possible ones.
    let (mut best, mut choices) = (0.0f64, (words as f64).log2());
    for (count, bits) in (1..).zip(decoded) {
        choices += ((words + 1 - count) as f64 / count as f64).log2();
        if bits >= STRONG_WORD_BITS || count * LEAST_SHARE >= words {
            best = best.max(count as f64 * bits - choices);
        }
    }
    best
}

/// What decoding some words has shown.
#[derive(Default)]
pub struct Evidence {
    /// Of all the words together.
    pub bits: f64,
    /// The bits for each symbol of the input. Of two codes that fit, the more specific has more.
    pub density: f64,
    pub decoded: usize,
    /// The different codewords that count, from the words with the fewest errors on.
    pub codewords: Vec<Vec<u16>>,
}

/// Decodes `words` under `flags`, over a field of `order` elements. A codeword does not count if
/// `is_regular` says so.
pub fn weigh(
    flags: &Flags,
    order: usize,
    words: &[Vec<u16>],
    is_regular: impl Fn(&[u16]) -> bool,
    work: &Work<'_>,
) -> Evidence {
    let mut decoders = BTreeMap::new();
    let mut found = Vec::new();
    let mut parity = 0;
    for word in words {
        let decoder = decoders.entry(word.len()).or_insert_with(|| {
            let code = flags.code(word.len()).ok()?;
            let table = (code.length() * code.parity()) as f64;
            work.spend(overhead::TRIAL_DECODER + table * overhead::TRIAL_DECODER_ENTRY);
            Decoder::new(&code, Radius::Unique).ok()
        });
        let Some(decoder) = decoder else { continue };
        parity = decoder.code().parity();
        work.spend((word.len() * (parity + 20)) as f64 * decoder.code().ops().costs().pointwise);
        if let Some((errors, codeword)) = correct(decoder, word) {
            found.push((word_bits(order, word.len(), parity, errors), codeword));
        }
    }
    let symbols = words.iter().map(Vec::len).sum::<usize>().max(1);
    let density = found.iter().map(|(bits, _)| bits).sum::<f64>() / symbols as f64;
    let decoded = found.len();

    found.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut seen = BTreeSet::new();
    found.retain(|(_, codeword)| {
        seen.insert(codeword.clone()) && !is_progression(codeword, order) && !is_regular(codeword)
    });
    let (bits, codewords): (Vec<f64>, Vec<_>) = found.into_iter().unzip();
    let counted = words.len() - decoded + codewords.len();
    Evidence {
        bits: match has_random_end(&codewords, parity, order) {
            true => joint_bits(bits, counted),
            false => 0.0,
        },
        density,
        decoded,
        codewords,
    }
}

/// The number of errors in a word, and its codeword.
fn correct(decoder: &Decoder, word: &[u16]) -> Option<(usize, Vec<u16>)> {
    let width = decoder.code().ring().element_bytes();
    let bytes = word
        .iter()
        .flat_map(|s| s.to_be_bytes().into_iter().skip(2 - width));
    let mut block = Vec::from_iter(bytes);
    let errors = decoder.correct(&mut block).ok()?;
    let symbol = |bytes: &[u8]| {
        bytes
            .iter()
            .fold(0, |high, &low| high << 8 | u16::from(low))
    };
    Some((errors, Vec::from_iter(block.chunks(width).map(symbol))))
}

/// Whether the symbols are constant, or count in equal steps. Many codes have such words.
fn is_progression(codeword: &[u16], order: usize) -> bool {
    let step = |pair: &[u16]| (order + usize::from(pair[1]) - usize::from(pair[0])) % order;
    let mut steps = codeword.windows(2).map(step);
    let first = steps.next();
    steps.all(|step| Some(step) == first)
}

/// Whether the `parity` symbols at one end of the codewords repeat no more than random ones do.
/// Real parity looks random whatever the messages are.
fn has_random_end(codewords: &[Vec<u16>], parity: usize, order: usize) -> bool {
    let is_random = |end: &dyn Fn(&[u16]) -> &[u16]| {
        let (mut counts, mut symbols, mut equal_pairs) = (vec![0u32; order], 0.0, 0.0);
        for &symbol in codewords.iter().flat_map(|codeword| end(codeword)) {
            equal_pairs += f64::from(counts[usize::from(symbol)]);
            counts[usize::from(symbol)] += 1;
            symbols += 1.0;
        }
        let expected: f64 = symbols * (symbols - 1.0) / 2.0 / order as f64;
        equal_pairs <= 2.0 * expected + 4.0 * expected.sqrt() + 3.0
    };
    is_random(&|word| &word[word.len() - parity..]) || is_random(&|word| &word[..parity])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_evidence_of_a_word_is_the_share_of_words_that_are_as_close() {
        // 1 + 7·7 + 21·49 of the 8^4 cosets have at most two errors.
        assert!((word_bits(8, 7, 4, 2) - f64::log2(4096.0 / 1079.0)).abs() < 1e-9);
        assert_eq!(word_bits(256, 255, 32, 0), 256.0);
    }

    #[test]
    fn a_few_weak_words_among_many_count_for_nothing() {
        assert_eq!(joint_bits(vec![16.0; 6], 128), 0.0);
        assert_eq!(joint_bits(vec![16.0; 4], 4), 62.0);
        assert_eq!(joint_bits(vec![100.0], 128), 86.0);
    }
}
