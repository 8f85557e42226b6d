//! Checking a list that claims to come from list recovery.

use crate::check::{Check, Relation};
use crate::claim::Claim;
use crate::fraction::exact;
use crate::report::{Report, Verdicts, cost, distinct, polynomials};
use crate::tree::Leaves;
use hensel_code::plan::Positions;
use hensel_code::{Candidates, Code, Error, Limits, Word};
use hensel_ring::internal::Wraps;
use hensel_runtime::checkpoint;

/// Checks a list of [`Candidates`] without decoding. It cannot show that the list is complete.
///
/// | check | compares | when |
/// |---|---|---|
/// | `errors` | the entries whose errors are as claimed, with all | always |
/// | `radius` | the largest true cost, with the radius | always |
/// | `cost` | the entries whose [cost](Claim::with_cost) is as claimed, with all | always |
/// | `distinct` | the different messages, with all | always |
/// | `johnson` | the size, with [`CandidateReach::list_bound`](crate::CandidateReach::list_bound) | where that applies |
///
/// The weights of the congruence tree count the candidates that entries share.
pub fn verify_candidates(
    code: &Code,
    candidates: &Candidates,
    radius: usize,
    claims: &[Claim],
    limits: Limits,
) -> Result<Report, Error> {
    let reach = code.candidate_reach(candidates)?;
    let words = reach.candidates().div_ceil(code.blocks());
    limits.admit("verifying the list", cost(code, words, claims.len()))?;
    let numbered = claims.iter().enumerate();
    let messages = numbered.map(|(index, claim)| polynomials(code, 1, index, claim));
    let messages = messages.collect::<Result<Vec<_>, _>>()?;

    let lists = Lists::new(code, candidates);
    let (mut verdicts, mut matches, mut wrong_costs) =
        (Verdicts::default(), Vec::new(), Vec::new());
    for (index, claim) in claims.iter().enumerate() {
        checkpoint();
        let (matched, errors, cost) = lists.compare(&code.encode(&claim.messages[0])?);
        verdicts.record(index, errors == claim.errors, cost);
        wrong_costs.extend((claim.cost != Some(cost)).then_some(index));
        matches.push(matched);
    }
    let mut checks = verdicts.checks("cost", claims.len(), radius);
    let culprit = wrong_costs
        .first()
        .map(|index| format!("; see entry {index}"));
    let size = || exact(claims.len());
    checks.push(Check::new(
        "cost",
        (
            exact(claims.len() - wrong_costs.len()),
            Relation::Equal,
            size(),
        ),
        format!(
            "the entries whose cost is as listed, and all entries{}",
            culprit.unwrap_or_default()
        ),
    ));
    checks.push(distinct(&messages));
    checks.extend(reach.list_bound(radius).map(|bound| {
        let sides = (size(), Relation::AtMost, exact(bound));
        Check::new(
            "johnson",
            sides,
            "the size of the list, and the Johnson bound for these weights",
        )
    }));
    let leaves = Leaves {
        ops: code.ops(),
        messages: &messages,
        agreements: &matches,
    };
    let tree = (!claims.is_empty()).then(|| leaves.tree());
    Ok(Report { checks, tree })
}

/// Candidates as the user wrote them. The decoders compare values of polynomials instead, so this
/// also checks how they apply a code's multipliers and basis.
struct Lists {
    symbols: hensel_arith::Buf,
    counts: Vec<usize>,
    weights: Vec<u32>,
    fold: usize,
}

impl Lists {
    fn new(code: &Code, candidates: &Candidates) -> Self {
        Self {
            symbols: candidates.symbols().into_buf(),
            counts: candidates.counts(),
            weights: candidates.weights(),
            fold: code.fold(),
        }
    }

    /// The candidates that a codeword matches, its errors and its cost.
    fn compare(&self, codeword: &Word) -> (Positions, Vec<usize>, usize) {
        let (mut matched, mut errors, mut cost) = (Vec::new(), Vec::new(), 0);
        let run = |index: usize| index * self.fold..(index + 1) * self.fold;
        let mut start = 0;
        for (block, &count) in self
            .counts
            .iter()
            .enumerate()
            .filter(|(_, count)| **count > 0)
        {
            let own = codeword.symbols().buf().slice(run(block));
            let found = (start..start + count).find(|&index| self.symbols.slice(run(index)) == own);
            let best = self.weights[start..start + count].iter().max();
            cost += (best.unwrap_or(&0) - found.map_or(0, |index| self.weights[index])) as usize;
            match found {
                Some(index) => matched.push(index),
                None => errors.push(block),
            }
            start += count;
        }
        (matched.into(), errors, cost)
    }
}
