//! The order in which the methods run, and the share of the effort that each gets.

use crate::costs::{Costs, Unit};
use crate::elementary::{exp, ln};
use crate::judge::Judge;
use crate::plan::{Method, Plan};
use crate::{bit_sets, chase, combinations, erasing, information_sets, ties};
use hensel_code::Error;
use hensel_code::plan::Positions;

/// A word whose hard decisions decode, but not convincingly, gets this fraction of the trials.
const SECOND_OPINION: u64 = 256;
/// A small code has few words that could change the answer. Each gets this many trials.
const TRIALS_PER_CANDIDATE: f64 = 16.0;

/// The codeword to give for a word, as a block of bytes.
pub(crate) fn search(plan: &Plan, costs: &Costs) -> Result<Option<Vec<u8>>, Error> {
    let mut judge = Judge::new(plan, costs);
    ties::resolve(&mut judge);
    if !judge.is_done() {
        decode_hard(&mut judge);
    }
    let mut trials = useful_trials(&judge);
    if combinations::search(&mut judge, trials) {
        return judge.verdict();
    }
    if trials > 0 && matches!(costs.unit, Unit::Bit(_)) {
        let guesses = match plan.method {
            Method::Chase => trials / 3,
            Method::InformationSets => trials,
        };
        // On bits this finds the most. The searches on symbols add the words with confident errors.
        if bit_sets::search(&mut judge, guesses) {
            trials = trials.div_ceil(4);
        }
    }
    if trials > 0 && !judge.is_done() {
        erasing::search(&mut judge, trials);
    }
    if trials > 0 && !judge.is_done() {
        match plan.method {
            Method::Chase => chase::search(&mut judge, trials),
            Method::InformationSets => information_sets::search(&mut judge, trials),
        }
    }
    judge.verdict()
}

/// Decodes the hard decisions. Their codeword needs no small chance, unless it rests on the zeros that
/// stand in for blank positions: otherwise silence would decode to the zero codeword.
fn decode_hard(judge: &mut Judge<'_>) {
    let Some(codeword) = judge.decode(judge.costs.hard.clone(), &Positions::default()) else {
        return;
    };
    let blanks = ties::blanks(judge);
    let errors = Positions::from(judge.costs.errors(&codeword)).difference(&blanks);
    match 2 * errors.len() + blanks.len() <= judge.plan.code.parity() {
        true => judge.presume(codeword),
        false => judge.offer(codeword),
    }
}

/// The user's trials, or fewer if fewer could already find every codeword that matters.
fn useful_trials(judge: &Judge<'_>) -> u64 {
    let (plan, limit) = (judge.plan, judge.relevant_chance());
    if judge.is_done() || plan.code.parity() == 0 {
        return 0;
    }
    // At most e^this words are cheap enough to have a chance within the limit.
    let ln_candidates = ln(limit) - judge.chance.ln_least();
    if ln_candidates < 0.0 && limit < 1.0 {
        return 0;
    }
    let ln_codewords = plan.code.dimension() as f64 * plan.alphabet.ln_size;
    let useful = TRIALS_PER_CANDIDATE * exp(ln_candidates.min(ln_codewords).clamp(4.0, 50.0));
    let trials = match judge.has_answer() {
        true => plan.trials.div_ceil(SECOND_OPINION),
        false => plan.trials,
    };
    trials.min(useful as u64)
}
