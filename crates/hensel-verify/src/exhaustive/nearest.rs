//! The exhaustive search, as one that [`Radius::Nearest`](hensel_code::Radius::Nearest) can repeat.

use super::algorithm::{Found, Words};
use hensel_code::plan::{Budget, Estimate, Evidence, Progress, RadiusSearch, Syndromes, Values};
use hensel_code::{Error, Reach};

/// Words that are searched at one radius after another.
pub(super) struct Repeated<'a> {
    words: &'a Words<'a>,
    /// That of joint words. The chance of a word on its own needs none.
    evidence: Option<Evidence<'a>>,
}

impl<'a> Repeated<'a> {
    pub(super) fn single(words: &'a Words<'a>) -> Self {
        let evidence = None;
        Self { words, evidence }
    }

    pub(super) fn joint(words: &'a Words<'a>) -> Self {
        let mut evidence = Evidence::new(words.code);
        for &values in &words.values {
            evidence.add(vec![
                Syndromes::new(words.code, Values(values), words.alive).0,
            ]);
        }
        let evidence = Some(evidence);
        Self { words, evidence }
    }
}

impl RadiusSearch for Repeated<'_> {
    type Entry = Found;

    fn reach(&self) -> Reach {
        self.words.reach
    }

    fn within(
        &mut self,
        radius: usize,
        budget: &Budget,
        progress: Progress<'_>,
    ) -> Result<Vec<Found>, Error> {
        budget.admit_radius(radius, &|radius| self.words.cost(radius))?;
        budget.record(Estimate::time(self.words.cost(radius).nanos));
        self.words.close(radius, budget.limits(), progress)
    }

    fn errors(found: &Found) -> usize {
        found.errors.len()
    }

    fn chance(&mut self, radius: usize, _: f64, _: &Budget) -> Result<f64, Error> {
        let Words { code, reach, .. } = self.words;
        Ok(match &self.evidence {
            Some(evidence) => evidence.chance(reach, self.words.values.len(), radius),
            None => reach.chance(code.ring(), 1, radius),
        })
    }
}
