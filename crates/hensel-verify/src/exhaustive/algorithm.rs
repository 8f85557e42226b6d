//! The list of one word, or of several with common errors, from a walk through a cover.

use super::cost::{entry_cost, search_cost};
use super::cover::Cover;
use super::search::{Branch, Search};
use hensel_arith::{Buf, Span};
use hensel_code::plan::{Bound, Estimate, Positions, Progress, Received, Settings, Strategy};
use hensel_code::{Code, Error, Limits, List, Reach};
use hensel_runtime::{checkpoint, try_for_each};
use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

/// A search is cut into about this many parts, for the threads and for reports of progress.
const PARTS: f64 = 256.0;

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
            values: vec![word.symbols()],
            alive: word.alive(),
            reach: *word.reach(),
        };
        let found = words.close(radius, self.limits, progress)?.into_iter();
        let entries =
            found.map(|mut found| self.code.entry(found.polynomials.remove(0), found.errors));
        Ok(List::new(radius, entries.collect()))
    }

    fn bound(&self) -> Bound {
        Bound::Capacity
    }
}

/// Words whose errors are counted together.
pub(super) struct Words<'a> {
    pub(super) code: &'a Code,
    /// The n values of each.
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

    /// Everything within a radius below the distance. The limits bound the memory of the list.
    pub(super) fn close(
        &self,
        radius: usize,
        limits: Limits,
        progress: Progress<'_>,
    ) -> Result<Vec<Found>, Error> {
        let code = self.code;
        let found = |agreeing: Positions| {
            checkpoint();
            let through = agreeing.symbols(code.fold()).first(code.dimension());
            let subset = code
                .domain()
                .subset(through.to_vec())
                .expect("points are distinct mod p");
            let interpolate = |values: &Span<'_>| {
                code.domain()
                    .interpolate(&subset, values.gather(through.iter().copied()).span())
            };
            Found {
                polynomials: self.values.iter().map(interpolate).collect(),
                errors: self.alive.difference(&agreeing),
            }
        };
        Ok(self
            .agreements(radius, limits, progress)?
            .into_iter()
            .map(found)
            .collect())
    }

    /// For each close tuple of codewords, the blocks on which all of them agree.
    fn agreements(
        &self,
        radius: usize,
        limits: Limits,
        progress: Progress<'_>,
    ) -> Result<BTreeSet<Positions>, Error> {
        let search = Search::new(self.code, &self.values, self.alive);
        let cover = Cover::of(&self.reach, radius);
        let room =
            limits.memory() as f64 / entry_cost(self.code, self.values.len(), &self.reach).bytes;
        let found = Mutex::new(BTreeSet::new());
        let done = Mutex::new(0.0);
        let explore = |branch: Branch| {
            let sets = search.sets(&branch);
            for ranks in search
                .agreements(branch)
                .filter(|ranks| ranks.len() + radius >= self.alive.len())
            {
                let mut found = found.lock().unwrap_or_else(PoisonError::into_inner);
                found.insert(ranks.iter().map(|&rank| self.alive[rank]).collect());
                if found.len() as f64 > room {
                    let message = format!(
                        "the list at radius {radius} outgrows the limit on memory (max-memory)"
                    );
                    return Err(Error::too_costly(message, None));
                }
            }
            let fraction = {
                let mut done = done.lock().unwrap_or_else(PoisonError::into_inner);
                *done += sets;
                *done / cover.sets()
            };
            progress(fraction.min(1.0));
            Ok(())
        };
        let branches = search.branches(cover, (cover.sets() / PARTS).max(1.0));
        try_for_each(self.cost(radius).nanos, branches, explore)?;
        Ok(found.into_inner().unwrap_or_else(PoisonError::into_inner))
    }
}
