//! Choosing the k symbols to interpolate through, without an interpolation for each digit.
//!
//! The lifting is exact for any k symbols of a class. But it ends at once only if they are all
//! right, and an error that is a multiple of p hides among them. The lowest digit of the syndromes
//! over the ring is the syndrome of a word over the field, so unique decoding finds such errors.
//!
//! Blocks are dropped only on a verdict from all the syndromes, which holds for every close
//! polynomial. Verdicts from fewer only choose the symbols, and the fit is kept only if it is alone.

use super::alone::is_alone;
use super::unique::{Verdict, judge};
use crate::fit::Fit;
use crate::task::{Class, Layer, Task};
use hensel_arith::Span;
use hensel_code::plan::{Positions, Syndromes, Values};
use hensel_runtime::checkpoint;

/// Up to this number of blocks, a word that is fitted from a table has too few layers to be worth peeling.
const MAX_UNPEELED: usize = 32;
/// Syndromes beyond one for each error, which a guess needs to locate the last digit's.
const SPARE_SYNDROMES: usize = 16;
/// The number of errors for which a guess takes one further spare syndrome.
const ERRORS_PER_SPARE: usize = 16;
/// A guess that needs more than this share of the syndromes saves too little.
const MAX_GUESS_SHARE: f64 = 0.75;
/// Syndromes on which a guess takes several digits at a time.
const WINDOW: usize = 384;

/// A fit on those blocks of a class that hold all the agreements of its close polynomials, or
/// `None` if it turns out that there are none.
pub(crate) fn best_fit(task: &Task<'_>, layer: &Layer<'_>, class: Class) -> Option<Fit> {
    let Task { code, fitter, .. } = task;
    let Class { blocks, residue } = class;
    let word = layer.values;
    if code.ring().is_field() {
        let polynomial = residue.unwrap_or_else(|| fitter.interpolate(word, &blocks).polynomial);
        return Some(Fit::exact(polynomial, blocks));
    }
    let first = match fitter.comparing_table() {
        // Few errors hide, so one more layer is likely to be the last, and cheaper than syndromes.
        Some(newton) if layer.place == 0 || blocks.len() <= MAX_UNPEELED => {
            return Some(newton.fit(code, word, blocks));
        }
        Some(newton) => Some(newton.fit(code, word, blocks.clone())),
        None => fitter.likely_fit(word, &blocks, fitter.interpolate(word, &blocks)),
    };
    if first
        .as_ref()
        .is_some_and(|fit| is_alone(code, &fit.misses, task.agreement))
    {
        return first;
    }
    guess(task, word, &blocks).or_else(|| {
        let peeled = peel(task, Syndromes::new(code, Values(word), &blocks), blocks)?;
        let first = first.filter(|fit| fit.blocks == peeled);
        Some(first.unwrap_or_else(|| fitter.fit(word, &peeled, &peeled)))
    })
}

/// Drops wrong blocks, digit by digit, for as long as unique decoding is sure of them. It gives
/// `None` if no polynomial is close.
fn peel(task: &Task<'_>, mut syndromes: Syndromes, mut blocks: Positions) -> Option<Positions> {
    loop {
        match judge_lowest_digit(task, &syndromes, &blocks) {
            Verdict::Empty => return None,
            Verdict::Only(errors) if !errors.is_empty() => {
                syndromes = syndromes.without(task.code, &errors);
                blocks = blocks.difference(&errors);
            }
            Verdict::Only(_) | Verdict::Undecided => return Some(blocks),
        }
    }
}

/// The verdict on the lowest digit of the syndromes that is not zero. If all are, nothing is wrong.
fn judge_lowest_digit(task: &Task<'_>, syndromes: &Syndromes, blocks: &Positions) -> Verdict {
    checkpoint();
    let ops = task.code.ops();
    let place = ops.valuation(syndromes.span());
    if place == task.code.ring().precision() {
        return Verdict::Only(Positions::default());
    }
    let digits = Syndromes(ops.digit(syndromes.span(), place));
    judge(task.code.residue_code(), &digits, blocks, task.agreement)
}

/// A fit that is alone, if one is found with just enough syndromes for a close polynomial's errors.
fn guess(task: &Task<'_>, word: Span<'_>, blocks: &Positions) -> Option<Fit> {
    let code = task.code;
    let errors = (blocks.len() - task.agreement) * code.fold();
    let count = errors + errors / ERRORS_PER_SPARE + SPARE_SYNDROMES;
    if count as f64 > MAX_GUESS_SHARE * (blocks.len() * code.fold() - code.dimension()) as f64 {
        return None;
    }
    let mut syndromes = Syndromes::first(code, Values(word), blocks, count);
    let mut left = blocks.clone();
    while syndromes.len() > 2 * WINDOW {
        let window = Syndromes(syndromes.span().slice(..WINDOW).to_buf());
        let errors = errors_in_window(task, window, &left);
        if errors.is_empty() {
            break;
        }
        syndromes = syndromes.without(code, &errors);
        left = left.difference(&errors);
    }
    let fit = task.fitter.fit(word, blocks, &peel(task, syndromes, left)?);
    is_alone(code, &fit.misses, task.agreement).then_some(fit)
}

/// The blocks that a few syndromes show to be wrong, digit by digit. Cancelling them all at once
/// from a long list is cheaper than doing so for each digit.
fn errors_in_window(task: &Task<'_>, mut window: Syndromes, blocks: &Positions) -> Positions {
    let mut left = blocks.clone();
    // Very few syndromes would fit some errors by chance.
    while window.len() > 2 * SPARE_SYNDROMES
        && let Verdict::Only(errors) = judge_lowest_digit(task, &window, &left)
        && !errors.is_empty()
    {
        window = window.without(task.code, &errors);
        left = left.difference(&errors);
    }
    blocks.difference(&left)
}
