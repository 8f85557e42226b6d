//! Words with unknown bits, erasures or tied scores, which may be fixed by what is known for certain.
//!
//! This part is exact. It finds the codeword of cost 0 if there is just one, and it ends the search
//! with nothing if the unknowns leave several codewords that no evidence could tell apart.

use crate::bit_checks::Echelon;
use crate::combinations;
use crate::costs::Unit;
use crate::judge::Judge;
use hensel_code::Error;
use hensel_code::plan::Positions;

/// The most bit operations, about unknowns² × equations, of an elimination: some seconds.
const MAX_ELIMINATION: u128 = 1 << 42;
/// The most combinations of tied scores that are tried.
const MAX_COMBINATIONS: usize = 1 << 16;

/// Concludes the search if the ties decide it.
pub(crate) fn resolve(judge: &mut Judge<'_>) {
    let costs = judge.costs;
    let tied = costs.doubts().iter().take_while(|&&(cost, _)| cost == 0.0);
    let tied = Positions::from_iter(tied.map(|&(_, position)| position));
    if tied.is_empty() {
        return;
    }
    // Two codewords of cost 0 would differ only at these positions, which are too few for that.
    if tied.len() <= judge.plan.code.parity() {
        let found = judge.decode(costs.hard.clone(), &tied);
        if found.as_ref().is_some_and(|found| costs.of(found) == 0.0) {
            judge.conclude(found);
        }
        return;
    }
    match costs.unit {
        _ if blanks(judge).len() > judge.plan.code.parity() => judge.conclude(None),
        Unit::Bit(_) => solve_for_bits(judge),
        Unit::Choice(_) => try_combinations(judge),
        Unit::Position => {}
    }
}

/// The positions at which nothing was received, and the hard decision 0 is only a placeholder.
pub(crate) fn blanks(judge: &Judge<'_>) -> Positions {
    let costs = judge.costs;
    let is_blank = |&at: &usize| costs.is_unknown(at) && costs.symbol(at).iter().all(|&b| b == 0);
    (0..costs.length()).filter(is_blank).collect()
}

/// The parity checks are linear in the bits, so this works with more damaged symbols than parity.
fn solve_for_bits(judge: &mut Judge<'_>) {
    let (checks, costs) = (judge.plan.bit_checks(), &judge.costs.relative);
    let unknown = Vec::from_iter((0..costs.len()).filter(|&at| costs[at] == 0.0));
    let (count, rank) = (unknown.len(), checks.rank());
    if count > rank {
        return judge.conclude(None);
    }
    if (count as u128).pow(2) * rank as u128 > MAX_ELIMINATION {
        let most = (MAX_ELIMINATION / rank as u128).isqrt();
        let message = format!(
            "{count} unknown bits are too many to solve for: with this code the limit is {most}, unless they lie in at most {} symbols",
            judge.plan.code.parity()
        );
        return judge.fail(Error::too_costly(message, None));
    }
    let mut echelon = Echelon::new(checks);
    if !unknown.into_iter().all(|at| echelon.insert(at)) {
        return judge.conclude(None);
    }
    let syndromes = judge.syndromes(&Positions::default());
    if let Some(bits) = echelon.solve(&checks.pack(syndromes.span())) {
        judge.conclude(Some(judge.flipped(bits)));
    }
}

/// Tries every choice among the best symbols at the k positions that have the fewest.
fn try_combinations(judge: &mut Judge<'_>) {
    let (costs, k) = (judge.costs, judge.plan.code.dimension());
    let best = |position: usize| {
        let row = costs.row(position);
        let symbols = (0..row.len()).filter(|&symbol| row[symbol] == 0.0);
        (position, Vec::from_iter(symbols))
    };
    let mut choices = Vec::from_iter((0..costs.length()).map(best));
    choices.sort_by_key(|(_, symbols)| symbols.len());
    if combinations::count(&choices[..k]) > MAX_COMBINATIONS {
        return;
    }
    let mut found = None;
    combinations::for_each(judge, &choices[..k], |judge, codeword| {
        if costs.of(&codeword) == 0.0 && found.replace(codeword).is_some() {
            judge.conclude(None);
        }
    });
    if found.is_some() && !judge.is_done() {
        judge.conclude(found);
    }
}
