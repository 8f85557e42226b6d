//! The choice among the field decoders, by their estimated time.

use super::guruswami_sudan::GuruswamiSudan;
use super::koetter_vardy;
use super::wu::Wu;
use hensel_arith::Buf;
use hensel_code::{CandidateReach, Code, Error, Method, Reach};
use hensel_lift::field::{Candidate, CandidateInstance, Cost, FieldDecoder, Instance};
use hensel_locator::FieldSearch;
use hensel_runtime::Cache;

/// Every field decoder. To add one, implement [`FieldDecoder`] and name it here: it is then lifted to
/// every ring, chosen where it is cheapest, and compared with the others by the tests.
const DECODERS: &[Constructor] = &[
    |code| Box::new(GuruswamiSudan::new(code)),
    |code| Box::new(Wu::new(code)),
    |code| Box::new(FieldSearch::new(code)),
];

type Constructor = fn(&Code) -> Box<dyn FieldDecoder>;

/// The number of radii whose choice is cached.
const KEPT_CHOICES: usize = 16;

/// Takes whichever field decoder is cheapest for the radius and the surviving blocks.
pub struct Cheapest {
    /// The code mod p.
    code: Code,
    decoders: Vec<Box<dyn FieldDecoder>>,
    /// Indices into `decoders`. Comparing the costs takes as long as decoding a short word.
    choices: Cache<(Reach, usize), usize>,
}

impl Cheapest {
    /// For a code over a ring.
    pub fn new(code: &Code) -> Self {
        Self::among(code, DECODERS.iter().map(|new| new(code)).collect())
    }

    /// For tests: one for each field decoder, which is forced whatever it costs.
    #[doc(hidden)]
    pub fn each_forced(code: &Code) -> impl Iterator<Item = Self> {
        DECODERS
            .iter()
            .map(|new| Self::among(code, vec![new(code)]))
    }

    fn among(code: &Code, decoders: Vec<Box<dyn FieldDecoder>>) -> Self {
        let choices = Cache::new(KEPT_CHOICES);
        Self {
            code: code.residue_code().clone(),
            decoders,
            choices,
        }
    }

    /// What it takes at a radius, or `None` beyond the Johnson radius.
    pub fn method(&self, reach: &Reach, radius: usize) -> Option<Method> {
        match radius <= reach.unique() {
            true => Some(Method::Unique),
            false => self.decoders[self.choose(reach, radius).0].describe(reach, radius),
        }
    }

    /// The index and the cost of the fastest decoder. Of equals it takes the first.
    fn choose(&self, reach: &Reach, radius: usize) -> (usize, Cost) {
        let costs = self.decoders.iter().map(|each| each.cost(reach, radius));
        let fastest = (costs.enumerate())
            .min_by(|(_, a), (_, b)| a.estimate.nanos.total_cmp(&b.estimate.nanos));
        fastest.expect("there is a decoder")
    }
}

impl FieldDecoder for Cheapest {
    fn cost(&self, reach: &Reach, radius: usize) -> Cost {
        self.choose(reach, radius).1
    }

    fn candidates(&self, instance: &Instance<'_>) -> Result<Vec<Candidate>, Error> {
        let Instance { reach, radius, .. } = *instance;
        let choose = || self.choose(&reach, radius).0;
        let choice = self.choices.get_or_insert_with((reach, radius), choose);
        self.decoders[choice].candidates(instance)
    }

    fn recovery_cost(&self, reach: &CandidateReach, score: usize) -> Cost {
        koetter_vardy::cost(&self.code, reach, score)
    }

    fn recover(&self, instance: &CandidateInstance<'_>) -> Result<Vec<Buf>, Error> {
        koetter_vardy::recover(instance)
    }
}
