//! Many words of a short code side by side, as a secret-sharing system sends them.
//!
//! These are the first steps of the lifting, which settle nearly every word: locate the errors mod p,
//! fit the other positions over the ring, and see that the fit is alone.

use crate::berlekamp_massey::locate;
use crate::fit::Fit;
use crate::newton::Newton;
use crate::unique::{count_decodes, decisive_errors};
use hensel_code::internal::{Received, domain, entry, list, residue_code};
use hensel_code::{Code, List};
use hensel_ring::internal::{Buf, prefetch};

/// Fewer words do not repay the tables of a group.
pub(crate) const MIN_WORDS: usize = 12;
/// The words of a group stay in the second-level cache, and those of one fit in the first.
const GROUP_BYTES: usize = 1 << 18;
const FIT_BYTES: usize = 1 << 14;

/// The number of words that is best taken together.
pub(crate) fn size(code: &Code) -> usize {
    (GROUP_BYTES / (code.length() * domain(code).ops().width())).clamp(64, 256) / 64 * 64
}

/// The lists of words that have the same erasures, or `None` for those that need more steps.
pub(crate) fn lists(
    code: &Code,
    newton: &Newton,
    words: &[Received<'_>],
    radius: usize,
) -> Vec<Option<List>> {
    let (alive, k) = (&*words[0].alive, code.dimension());
    let agreement = alive.len() - radius;
    let most = decisive_errors(code, alive.len() - k, alive.len(), agreement);
    let located = locate(
        residue_code(code),
        residues(code, words).span(),
        alive,
        most,
    );
    count_decodes(words.len());

    let unlocated =
        |wrong: &Option<u64>| (wrong.is_none() && most == radius).then(|| list(radius, Vec::new()));
    let mut lists = Vec::from_iter(located.iter().map(unlocated));
    let mut pending = Vec::from_iter(
        located
            .iter()
            .enumerate()
            .filter_map(|(word, wrong)| Some((word, (*wrong)?))),
    );
    pending.sort_unstable_by_key(|(_, wrong)| wrong.count_ones());
    // An error that is a multiple of p may hide among the first k positions. Then try the last k.
    for backwards in [false, true] {
        for equals in pending.chunk_by(|a, b| a.1.count_ones() == b.1.count_ones()) {
            let fits = fits(code, newton, words, equals, backwards);
            for (&(word, wrong), fit) in equals.iter().zip(fits) {
                if fit.is_alone(code, agreement) {
                    let wrong = fit
                        .misses
                        .iter()
                        .fold(wrong, |wrong, miss| wrong | 1 << miss.0);
                    let close = (wrong.count_ones() as usize <= radius)
                        .then(|| entry(code, fit.message, bits(wrong).collect()));
                    lists[word] = Some(list(radius, close.into_iter().collect()));
                }
            }
        }
        pending.retain(|&(word, _)| lists[word].is_none());
    }
    lists
}

/// The symbols mod p, in a row for each position that is not erased.
fn residues(code: &Code, words: &[Received<'_>]) -> Buf {
    let (ops, alive) = (domain(code).ops(), &*words[0].alive);
    let mut rows = ops.field().zeros(alive.len() * words.len());
    for (index, word) in words.iter().enumerate() {
        // A short word takes longer to fetch than to reduce.
        words
            .get(index + 3)
            .inspect(|later| prefetch(later.symbols().bytes()));
        let mut residues = ops.residue(word.symbols());
        if alive.len() < code.length() {
            residues = residues.span().gather(alive.iter().copied());
        }
        rows.span_mut()
            .scatter((index..).step_by(words.len()), residues.span());
    }
    rows
}

/// The fits of some words, each given with its wrong positions mod p. All have equally many.
fn fits<'a>(
    code: &'a Code,
    newton: &'a Newton,
    words: &'a [Received<'_>],
    located: &'a [(usize, u64)],
    backwards: bool,
) -> impl Iterator<Item = Fit> + 'a {
    let alive = words[0]
        .alive
        .iter()
        .fold(0, |bits, position| bits | 1 << position);
    // Over a field, the other positions are already known to agree.
    let count = match code.ring().is_field() {
        true => code.dimension(),
        false => words[0].alive.len() - located[0].1.count_ones() as usize,
    };
    let together = (FIT_BYTES / (count * domain(code).ops().width())).max(8) / 8 * 8;
    located.chunks(together).flat_map(move |located| {
        let mut positions = vec![0; count * located.len()];
        for (column, (_, wrong)) in located.iter().enumerate() {
            for (row, position) in bits(alive & !wrong).take(count).enumerate() {
                let row = if backwards { count - 1 - row } else { row };
                positions[row * located.len() + column] = position;
            }
        }
        let symbols = Vec::from_iter(located.iter().map(|&(word, _)| words[word].symbols()));
        newton.fit_all(code, &symbols, &positions)
    })
}

/// The places of the set bits, ascending.
fn bits(mut set: u64) -> impl ExactSizeIterator<Item = usize> {
    (0..set.count_ones()).map(move |_| {
        let lowest = set.trailing_zeros() as usize;
        set &= set - 1;
        lowest
    })
}
