//! The search as a decoder of single words.

use crate::covers::Side;
use crate::error_sets::{Finder, Stop};
use crate::words::{Interpolation, admit_entries, message_on};
use hensel_arith::{Buf, overhead};
use hensel_code::plan::{
    Bound, Budget, Echelon, Estimate, Positions, Progress, Received, Settings, Strategy, Syndromes,
};
use hensel_code::{Code, Entry, Error, Limits, List, Method, Reach};
use hensel_lift::field::{Candidate, Cost, FieldDecoder, Instance};
use hensel_lift::key_equation::LocatorSpace;
use hensel_runtime::checkpoint;

/// The search for error locators, at any radius that leaves k agreeing symbols.
///
/// Its time is exponential in how far the radius is past the unique one. It learns that cost from
/// the word, and then refuses at once if it passes the limits.
#[derive(Clone, Debug)]
pub struct Locator {
    code: Code,
    limits: Limits,
}

impl Locator {
    /// For the code and limits of the settings. It refuses a folded code.
    pub fn new(settings: &Settings) -> Result<Self, Error> {
        match settings.code.fold() {
            1 => Ok(Self {
                code: settings.code.clone(),
                limits: settings.limits,
            }),
            fold => Err(Error::InvalidInput(format!(
                "the locator algorithm needs a code that is not folded, but fold is {fold}; take lift or exhaustive"
            ))),
        }
    }
}

impl Strategy for Locator {
    fn estimate(&self, reach: &Reach, radius: usize) -> Estimate {
        let space = LocatorSpace::nanos(self.code.ops().field(), 1, reach.capacity(), radius);
        Interpolation::estimate(&self.code) + Estimate::time(space)
    }

    fn bound(&self) -> Bound {
        Bound::Capacity
    }

    fn decode(
        &self,
        word: &Received<'_>,
        radius: usize,
        progress: Progress<'_>,
    ) -> Result<List, Error> {
        let code = &self.code;
        let budget = Budget::new(self.limits);
        let syndromes = Syndromes::new(code, word.symbols(), word.alive());
        let sets = error_sets(code, &budget, syndromes.0, word.alive(), radius, progress)?;
        admit_entries(
            &budget,
            code,
            sets.len(),
            1,
            Interpolation::estimate(code).nanos,
        )?;
        let entry = |errors: Positions| {
            checkpoint();
            let good = word.alive().difference(&errors);
            Entry::new(message_on(code, word.symbols().0, &good), errors)
        };
        Ok(List::new(radius, sets.into_iter().map(entry).collect()))
    }
}

/// The search as a list decoder over the residue field, up to the Johnson radius.
///
/// It is the cheapest one a few errors past the unique radius, on a code of high rate.
#[derive(Clone, Debug)]
pub struct FieldSearch {
    code: Code,
}

impl FieldSearch {
    /// For a code over a ring. If that is folded, every cost is endless.
    pub fn new(code: &Code) -> Self {
        Self {
            code: code.residue_code().clone(),
        }
    }

    /// The dimension of the space that it searches, for a word that unique decoding does not settle.
    pub fn dimension(reach: &Reach, radius: usize) -> usize {
        (2 * radius + 1).saturating_sub(reach.capacity())
    }
}

impl FieldDecoder for FieldSearch {
    fn describe(&self, reach: &Reach, radius: usize) -> Option<Method> {
        let dimension = Self::dimension(reach, radius);
        Some(Method::Locator { dimension })
    }

    fn cost(&self, reach: &Reach, radius: usize) -> Cost {
        if reach.fold() > 1 || radius > reach.johnson() {
            return Cost::ENDLESS;
        }
        let field = self.code.ops();
        let dimension = Self::dimension(reach, radius);
        let (_, search) = Side::cheaper(field, reach, dimension, radius, overhead::LOCATOR_SETUP);
        let space = LocatorSpace::nanos(field, 1, reach.capacity(), radius);
        // Johnson's bound on the list.
        let [n, t, shared] = [
            reach.blocks(),
            reach.blocks() - radius,
            reach.dimension() - 1,
        ]
        .map(|count| count as u64);
        Cost {
            estimate: search + Estimate::time(overhead::LOCATOR_SETUP + space),
            entries: (n * (t - shared) / (t * t - n * shared)) as usize,
        }
    }

    fn candidates(&self, instance: &Instance<'_>) -> Result<Vec<Candidate>, Error> {
        // The caller has admitted the cost.
        let limits = Limits::default().max_work(f64::INFINITY);
        let sets = error_sets(
            &self.code,
            &Budget::new(limits.max_memory(u64::MAX)),
            instance.syndromes().0,
            instance.alive,
            instance.radius,
            instance.progress,
        )?;
        Ok(sets.into_iter().map(Candidate::Errors).collect())
    }
}

fn error_sets(
    code: &Code,
    budget: &Budget,
    syndromes: Buf,
    alive: &Positions,
    radius: usize,
    progress: Progress<'_>,
) -> Result<Vec<Positions>, Error> {
    let syndromes = Echelon::new(code.ops(), vec![syndromes]);
    let sets = Finder::new(code, budget, progress).error_sets(&syndromes, alive, radius);
    sets.map_err(Stop::refusal)
}
