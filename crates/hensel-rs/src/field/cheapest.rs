//! The choice among the field decoders, by their estimated time.

use super::guruswami_sudan::GuruswamiSudan;
use super::wu::Wu;
use hensel_code::{Code, Error, Method, Reach};
use hensel_lift::field::{Candidate, Cost, FieldDecoder, Instance};
use hensel_locator::FieldSearch;
use hensel_runtime::Cache;

const KEPT_CHOICES: usize = 16;

/// Takes whichever field decoder is cheapest for the radius and the surviving blocks.
pub struct Cheapest {
    guruswami_sudan: GuruswamiSudan,
    wu: Wu,
    search: FieldSearch,
    /// Comparing the costs takes as long as a short word.
    choices: Cache<(Reach, usize), Choice>,
}

#[derive(Clone, Copy)]
enum Choice {
    GuruswamiSudan,
    Wu,
    Search,
}

impl Cheapest {
    /// For a code over a ring.
    pub fn new(code: &Code) -> Self {
        Self {
            guruswami_sudan: GuruswamiSudan::new(code),
            wu: Wu::new(code),
            search: FieldSearch::new(code),
            choices: Cache::new(KEPT_CHOICES),
        }
    }

    /// What it takes at a radius, or `None` beyond the Johnson radius.
    pub fn method(&self, reach: &Reach, radius: usize) -> Option<Method> {
        if radius <= reach.unique() {
            return Some(Method::Unique);
        }
        match self.choose(reach, radius) {
            Choice::GuruswamiSudan => reach.unfolded_method(radius),
            Choice::Wu => Wu::method(reach, radius),
            Choice::Search => Some(Method::Locator {
                dimension: FieldSearch::dimension(reach, radius),
            }),
        }
    }

    fn choose(&self, reach: &Reach, radius: usize) -> Choice {
        let timed = |choice| {
            (
                choice,
                self.decoder(choice).cost(reach, radius).estimate.nanos,
            )
        };
        let first = timed(Choice::GuruswamiSudan);
        let cheaper =
            |best: (Choice, f64), next: (Choice, f64)| if next.1 < best.1 { next } else { best };
        [Choice::Wu, Choice::Search]
            .map(timed)
            .into_iter()
            .fold(first, cheaper)
            .0
    }

    fn decoder(&self, choice: Choice) -> &dyn FieldDecoder {
        match choice {
            Choice::GuruswamiSudan => &self.guruswami_sudan,
            Choice::Wu => &self.wu,
            Choice::Search => &self.search,
        }
    }
}

impl FieldDecoder for Cheapest {
    fn cost(&self, reach: &Reach, radius: usize) -> Cost {
        self.decoder(self.choose(reach, radius)).cost(reach, radius)
    }

    fn candidates(&self, instance: &Instance<'_>) -> Result<Vec<Candidate>, Error> {
        let Instance { reach, radius, .. } = *instance;
        let choice = self
            .choices
            .get_or_insert_with((reach, radius), || self.choose(&reach, radius));
        self.decoder(choice).candidates(instance)
    }
}
