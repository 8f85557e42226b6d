//! What a decoder does around list recovery: the radius, the limits, progress and cancelling.

use crate::Error;
use crate::candidates::{CandidateReach, Candidates, CostList, ListRecovery};
use crate::plan::Plan;
use crate::reach::Radius;
use crate::strategy::{Admitted, Bound};
use crate::word::Word;
use hensel_ring::Vector;
use hensel_ring::internal::Wraps;

impl Plan {
    /// Exactly the messages whose cost against the candidates is within the radius.
    pub fn recover_list(&self, candidates: &Candidates, radius: Radius) -> Result<CostList, Error> {
        let (code, settings) = (self.code(), self.settings());
        let reach = code.candidate_reach(candidates)?;
        let Admitted { radius, estimate } = self.admit_candidates(&reach, radius)?;
        if reach.word().is_some() {
            let symbols = code.fitting(candidates)?;
            let erased = symbols.blocks().complement(code.blocks());
            let word = Vector::wrap(code.ring(), symbols.word(code));
            let word = Word::with_erasures(word, &erased.symbols(code.fold()))?;
            return Ok(CostList::of_word(code, self.decode(&word, radius.into())?));
        }
        let choices = code.choices(candidates)?;
        let score = reach.total_weight() - radius;
        let job = || {
            let report = |fraction| settings.report(fraction);
            let found = self.recovery()?.recover(&choices, &reach, score, &report)?;
            Ok(CostList::within(code, &choices, radius, found))
        };
        let list = settings.cancellable(|| hensel_runtime::as_team(estimate.nanos, job))?;
        settings.report(1.0);
        Ok(list)
    }

    /// The radius as a number with its cost, if it is within the strategy's bound and the limits.
    pub fn admit_candidates(
        &self,
        reach: &CandidateReach,
        radius: Radius,
    ) -> Result<Admitted, Error> {
        let radius = match (radius, self.strategy().bound()) {
            // Exhaustive search reaches some radius even where interpolation reaches none.
            (Radius::Default | Radius::Max, Bound::Capacity) if reach.max().is_none() => 0,
            _ => reach.resolve(radius)?,
        };
        if let Some(reach) = reach.word() {
            return self.admit(reach, radius.into());
        }
        let recovery = self.recovery()?;
        let cost = |radius| recovery.recovery_cost(reach, reach.total_weight() - radius);
        let (limits, capacity) = (self.settings().limits, reach.capacity());
        let (max, fault) = match self.strategy().bound() {
            Bound::Capacity => (capacity, "needs fewer than k of the symbols to match"),
            Bound::Max => (
                reach.max().ok_or_else(|| reach.too_many())?,
                "is beyond the reach of interpolation through these candidates",
            ),
        };
        if radius <= max {
            limits.admit_radius(radius, &cost)?;
            let estimate = cost(radius);
            return Ok(Admitted { radius, estimate });
        }
        let mut message = format!("radius {radius} {fault}; the largest is {max}");
        if let Some(radius) = limits.affordable(max, &cost).filter(|&r| r < max) {
            message += &format!(", or {radius} within the limits on work and memory");
        }
        if capacity > max {
            message += &format!("; if k is small, algorithm exhaustive goes up to {capacity}");
        }
        Err(Error::radius_too_large(message, max))
    }

    fn recovery(&self) -> Result<&dyn ListRecovery, Error> {
        self.strategy().recovery().ok_or_else(|| {
            Error::InvalidInput(format!(
                "algorithm {} takes one symbol at each position and no weights; for candidates, \
                 take lift or exhaustive",
                self.settings().algorithm
            ))
        })
    }
}
