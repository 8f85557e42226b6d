//! Going through every codeword that has one of some given symbols at each of k positions.

use crate::costs::Unit;
use crate::judge::Judge;
use hensel_code::plan::Positions;
use hensel_runtime::checkpoint;

/// Making and weighing one codeword counts as this many trials.
const CODEWORD_TRIALS: u64 = 8;

/// A position, and the columns of `scores` to try there.
pub(crate) type Choices = (usize, Vec<usize>);

/// Offers every codeword, for `scores` of a code so small that the `trials` allow it. The other searches
/// look only at the first two choices of a position. Returns whether it ran.
pub(crate) fn search(judge: &mut Judge<'_>, trials: u64) -> bool {
    let (Unit::Choice(size), k) = (judge.costs.unit, judge.plan.code.dimension()) else {
        return false;
    };
    let count = (size as u64).saturating_pow(k as u32);
    let is_small = count <= trials / CODEWORD_TRIALS;
    if is_small {
        let choices = Vec::from_iter((0..k).map(|position| (position, Vec::from_iter(0..size))));
        for_each(judge, &choices, Judge::offer);
    }
    is_small
}

/// The number of codewords for these choices.
pub(crate) fn count(choices: &[Choices]) -> usize {
    (choices.iter()).fold(1, |count, (_, symbols)| count.saturating_mul(symbols.len()))
}

/// Visits the codeword of each combination of `choices` at k positions, until the judge is done.
pub(crate) fn for_each<'a>(
    judge: &mut Judge<'a>,
    choices: &[Choices],
    mut visit: impl FnMut(&mut Judge<'a>, Vec<u8>),
) {
    let (costs, width) = (judge.costs, judge.costs.alphabet.width);
    let chosen = Positions::from_iter(choices.iter().map(|&(position, _)| position));
    let erasures = chosen.complement(costs.length());
    for mut number in 0..count(choices) {
        if judge.is_done() {
            return;
        }
        checkpoint();
        let mut block = costs.hard.clone();
        for (position, symbols) in choices {
            let symbol = &mut block[position * width..][..width];
            costs.change(symbols[number % symbols.len()], symbol);
            number /= symbols.len();
        }
        if let Some(codeword) = judge.decode(block, &erasures) {
            visit(judge, codeword);
        }
    }
}
