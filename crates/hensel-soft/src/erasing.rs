//! Forney's generalized minimum distance decoding: erase more and more of the most doubtful symbols.
//!
//! It takes few trials, and finds the words whose errors are a fade or a burst that the receiver has
//! noticed, however many bits those hit.

use crate::judge::Judge;
use hensel_code::plan::Positions;
use hensel_runtime::checkpoint;

/// Tries up to (n − k)/2 numbers of erasures, or an even spread of them if the `trials` are too few.
pub(crate) fn search(judge: &mut Judge<'_>, trials: u64) {
    let (doubts, parity) = (judge.costs.doubts(), judge.plan.code.parity());
    let affordable = (trials / judge.plan.decoding_trials()).clamp(8, 1 << 10) as usize;
    let stride = 2 * parity.div_ceil(2 * affordable).max(1);
    // Where the receiver's confidence jumps, the damage probably ends.
    let jump = |count: &usize| (doubts[*count].0 - doubts[count - 1].0).to_bits();
    let counts = (1..parity + 1).rev().step_by(stride).rev();
    for count in (1..=parity).max_by_key(jump).into_iter().chain(counts) {
        if judge.is_done() {
            return;
        }
        checkpoint();
        let erasures = Positions::from_iter(doubts[..count].iter().map(|&(_, position)| position));
        judge.attempt(judge.costs.hard.clone(), &erasures);
    }
}
