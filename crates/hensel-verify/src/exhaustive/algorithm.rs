//! The list of one word, or of several with common errors, from a walk through a cover.

use super::candidates::recover;
use super::cost::{entry_cost, recovery_cost, search_cost};
use super::cover::Cover;
use super::search::Search;
use super::walk::Walk;
use hensel_arith::{Buf, Span};
use hensel_code::plan::{
    Bound, Choices, Coefficients, Estimate, ListRecovery, Positions, Progress, Received, Settings,
    Strategy,
};
use hensel_code::{CandidateReach, Code, Error, Limits, List, Reach};

/// [`Algorithm::Exhaustive`](hensel_code::Algorithm::Exhaustive), to put in a
/// [`Plan`](hensel_code::plan::Plan).
pub fn strategy(settings: &Settings) -> Box<dyn Strategy> {
    Box::new(Searcher {
        code: settings.code.clone(),
        limits: settings.limits,
    })
}

struct Searcher {
    code: Code,
    limits: Limits,
}

impl Strategy for Searcher {
    fn estimate(&self, reach: &Reach, radius: usize) -> Estimate {
        search_cost(&self.code, 1, reach, radius)
    }

    fn decode(
        &self,
        word: &Received<'_>,
        radius: usize,
        progress: Progress<'_>,
    ) -> Result<List, Error> {
        let words = Words {
            code: &self.code,
            values: vec![word.symbols().0],
            alive: word.alive(),
            reach: *word.reach(),
        };
        let found = words.close(radius, self.limits, progress)?.into_iter();
        let entries = found.map(|mut found| {
            self.code
                .entry(Coefficients(found.polynomials.remove(0)), found.errors)
        });
        Ok(List::new(radius, entries.collect()))
    }

    fn bound(&self) -> Bound {
        Bound::Capacity
    }

    fn recovery(&self) -> Option<&dyn ListRecovery> {
        Some(self)
    }
}

impl ListRecovery for Searcher {
    fn recovery_cost(&self, reach: &CandidateReach, score: usize) -> Estimate {
        recovery_cost(&self.code, reach, score)
    }

    fn recover(
        &self,
        choices: &Choices,
        reach: &CandidateReach,
        score: usize,
        progress: Progress<'_>,
    ) -> Result<Vec<Buf>, Error> {
        recover(&self.code, choices, reach, score, self.limits, progress)
    }
}

/// Words whose errors are counted together.
pub(super) struct Words<'a> {
    pub(super) code: &'a Code,
    /// The n values of each word.
    pub(super) values: Vec<Span<'a>>,
    pub(super) alive: &'a Positions,
    pub(super) reach: Reach,
}

/// One polynomial for each word, and the blocks in which any of them is wrong.
pub(super) struct Found {
    pub(super) polynomials: Vec<Buf>,
    pub(super) errors: Positions,
}

impl Words<'_> {
    pub(super) fn cost(&self, radius: usize) -> Estimate {
        search_cost(self.code, self.values.len(), &self.reach, radius)
    }

    /// Every tuple within `radius`, which is below the distance. The limits bound the memory of the list.
    pub(super) fn close(
        &self,
        radius: usize,
        limits: Limits,
        progress: Progress<'_>,
    ) -> Result<Vec<Found>, Error> {
        let (code, positions) = (self.code, self.alive.symbols(self.code.fold()));
        let mut values = code.ops().zeros(self.values.len() * positions.len());
        for (mut row, word) in values.span_mut().chunks(positions.len()).zip(&self.values) {
            row.pick(*word, positions.iter().copied());
        }
        let search = Search::new(code, self.alive.to_vec(), values);
        let walk = Walk {
            search: &search,
            cover: Cover::of(&self.reach, radius),
            radius,
            nanos: self.cost(radius).nanos,
            room: limits.memory() as f64 / entry_cost(code, self.values.len(), &self.reach).bytes,
        };
        let is_close = |matches: &[usize]| matches.len() + radius >= self.alive.len();
        let found = |matches: Vec<usize>| {
            let right = matches.iter().map(|&column| self.alive[column]);
            Found {
                polynomials: search.polynomials(&matches),
                errors: self.alive.difference(&right.collect()),
            }
        };
        Ok(Vec::from_iter(
            walk.close_sets(is_close, progress)?.into_iter().map(found),
        ))
    }
}
