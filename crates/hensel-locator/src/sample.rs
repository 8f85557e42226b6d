//! Finds the error sets of many words from the syndromes of a few.
//!
//! Every error set of all the words contains an error set of the sample. So if each of the sample's
//! sets covers all the words, those sets are the list. A word that a set fails to cover joins the
//! sample. The sample also doubles whenever a search would cost more than reading that many words,
//! so nothing is refused, or searched at length, that all the words together would settle.

use crate::error_sets::{Finder, Stop};
use crate::words::Reader;
use hensel_arith::overhead;
use hensel_code::plan::{
    Budget, Echelon, Estimate, Evidence, Positions, Progress, RadiusSearch, Strategy,
};
use hensel_code::{Code, Error, Reach};
use hensel_lift::key_equation::LocatorSpace;
use std::ops::Range;

/// The words that are read at first, and from each word that a set fails to cover.
const FIRST_WORDS: usize = 8;
/// All checks together may pass over the words this often. After that, reading them is cheaper.
const PASSES: usize = 3;
/// The part of the work of `nearest` that may go into a bound that lets it skip radii.
const BOUND_SHARE: f64 = 0.05;

/// The syndromes of some of the words.
pub(crate) struct Sample<'a> {
    code: &'a Code,
    /// The radii on the alive blocks.
    reach: Reach,
    /// Decodes one word within `max`.
    list_decoder: Option<&'a dyn Strategy>,
    words: &'a dyn Reader,
    alive: &'a Positions,
    /// What the reader gives for the words of the sample.
    evidence: Evidence<'a>,
    /// Generators of their syndromes.
    syndromes: Echelon,
    /// All the words before this one are in the sample.
    read: usize,
    /// Sets of blocks, each with the number of first words that it is known to cover.
    checked: Vec<(Positions, usize)>,
    /// The words that may still be checked.
    checks_left: usize,
    /// The rank at which the last lower bound was computed.
    bounded_rank: usize,
    /// Whether this is a word on its own, whose chance counts the whole ring.
    is_single: bool,
}

impl<'a> Sample<'a> {
    pub(crate) fn new(
        code: &'a Code,
        list_decoder: Option<&'a dyn Strategy>,
        words: &'a dyn Reader,
        alive: &'a Positions,
        budget: &Budget,
    ) -> Result<Self, Error> {
        let mut sample = Self {
            code,
            reach: code.reach_on(alive.len())?,
            list_decoder,
            words,
            alive,
            evidence: Evidence::new(code),
            syndromes: Echelon::default(),
            read: 0,
            checked: Vec::new(),
            checks_left: PASSES * words.count(),
            // One row has a recurrence near the unique radius, so its bound is of no use.
            bounded_rank: 1,
            is_single: false,
        };
        sample.double(budget)?;
        Ok(sample)
    }

    /// The same sample for one word that is not decoded jointly.
    pub(crate) fn of_single_word(self) -> Self {
        let is_single = true;
        Self { is_single, ..self }
    }

    /// Does what [`within`](RadiusSearch::within) can do without a long search, and returns the
    /// cost of that search.
    pub(crate) fn search_cost(
        &mut self,
        radius: usize,
        budget: &Budget,
    ) -> Result<Estimate, Error> {
        match self.settle(radius, budget, &|_| {}, overhead::JOINT_ROUND) {
            Ok(_) => Ok(Estimate::default()),
            Err(Stop::Impatient(cost)) => Ok(cost),
            Err(Stop::Refused(error)) => Err(error),
        }
    }

    /// The error sets of all the words. Once all are read, searches may take `last_patience`.
    fn settle(
        &mut self,
        radius: usize,
        budget: &Budget,
        progress: Progress<'_>,
        last_patience: f64,
    ) -> Result<Vec<Positions>, Stop> {
        let mut spent_at_doubling = budget.spent().nanos;
        loop {
            let is_whole = self.read == self.words.count();
            let patience = match is_whole {
                true => last_patience,
                false => self.doubling_nanos(),
            };
            let found = Finder::new(self.code, budget, progress)
                .with_list_decoder(self.list_decoder)
                .with_patience(patience)
                .error_sets(&self.syndromes, self.alive, radius);
            match found {
                found if is_whole => return found,
                Ok(sets) if self.may_check(&sets) => {
                    let Some(miss) = sets.iter().find_map(|set| self.first_miss(set)) else {
                        return Ok(sets);
                    };
                    self.join(miss..self.words.count().min(miss + FIRST_WORDS), budget)?;
                    if budget.spent().nanos - spent_at_doubling < patience {
                        continue;
                    }
                }
                Ok(_) | Err(Stop::Impatient(_) | Stop::Refused(Error::TooCostly { .. })) => {}
                refusal => return refusal,
            }
            self.double(budget)?;
            spent_at_doubling = budget.spent().nanos;
        }
    }

    /// The number of generators of the syndromes so far.
    fn rank(&self) -> usize {
        self.syndromes.rows().len()
    }

    /// The number of syndromes of a word.
    fn syndrome_count(&self) -> usize {
        self.reach.spare_symbols(0) as usize
    }

    /// Adds words to the sample.
    fn join(&mut self, words: Range<usize>, budget: &Budget) -> Result<(), Error> {
        let (ops, len) = (self.code.ops(), self.syndrome_count());
        // The first words of a call raise the rank, and the others are only reduced.
        let rows = (self.rank() + words.len()).min(2 * len);
        let costs = ops.costs();
        let reducing = (words.len() * self.rank() * len) as f64 * costs.scaled;
        let eliminating = |rank| Echelon::nanos(ops, rows, rank, len);
        budget.spend(Estimate::time(reducing))?;
        let before = self.evidence.module().valuations().to_vec();
        self.words.gather(words, self.alive, &mut self.evidence);
        let module = self.evidence.module();
        if module.valuations() != before {
            budget.spend(Estimate::time(2.0 * eliminating(module.rows().len())))?;
            self.syndromes = Echelon::new(ops, self.words.syndromes(module.rows(), self.alive));
        }
        Ok(())
    }

    fn next_words(&self) -> Range<usize> {
        self.read..self.words.count().min(FIRST_WORDS.max(2 * self.read))
    }

    fn double(&mut self, budget: &Budget) -> Result<(), Error> {
        let words = self.next_words();
        let end = words.end;
        self.join(words, budget).map(|()| self.read = end)
    }

    fn doubling_nanos(&self) -> f64 {
        let costs = self.code.ops().costs();
        let row = 2.0 * costs.call + self.code.parity() as f64 * costs.scaled;
        let word = self.words.nanos() + (self.rank() + 1) as f64 * row;
        overhead::JOINT_ROUND + self.next_words().len() as f64 * word
    }

    /// The number of first words that one of the sample's sets is known to cover.
    fn covered(&self, set: &Positions) -> usize {
        let subsets = (self.checked.iter()).filter(|(known, _)| known.difference(set).is_empty());
        subsets.map(|known| known.1).fold(self.read, usize::max)
    }

    fn may_check(&self, sets: &[Positions]) -> bool {
        let unchecked = |set| self.words.count() - self.covered(set);
        sets.len() <= PASSES && sets.iter().map(unchecked).sum::<usize>() <= self.checks_left
    }

    fn first_miss(&mut self, set: &Positions) -> Option<usize> {
        let start = Some(self.covered(set)).filter(|&start| start < self.words.count())?;
        let miss = self.words.first_miss(start, &self.alive.difference(set));
        let end = miss.unwrap_or(self.words.count());
        self.checks_left -= end - start;
        self.checked.push((set.clone(), end));
        miss
    }
}

impl RadiusSearch for Sample<'_> {
    type Entry = Positions;

    fn reach(&self) -> Reach {
        self.reach
    }

    /// The smallest set comes first.
    fn within(
        &mut self,
        radius: usize,
        budget: &Budget,
        progress: Progress<'_>,
    ) -> Result<Vec<Positions>, Error> {
        let sets = self.settle(radius, budget, progress, f64::INFINITY);
        sets.map_err(Stop::refusal)
    }

    fn errors(set: &Positions) -> usize {
        set.len()
    }

    fn chance(&mut self, radius: usize, enough: f64, budget: &Budget) -> Result<f64, Error> {
        if self.is_single {
            return Ok(self.reach.chance(self.code.ring(), 1, radius));
        }
        let words = self.words.count();
        loop {
            let chance = self.evidence.chance(&self.reach, words, radius);
            let is_final = match self.evidence.is_empty() {
                true => self.covered(&Positions::default()) == words,
                false => chance <= enough || self.read == words,
            };
            if is_final || self.reach.spare_symbols(radius) <= 0.0 {
                return Ok(chance);
            }
            self.double(budget)?;
        }
    }

    /// The length of the shortest recurrence that the lowest digits of all syndromes share.
    fn lower_bound(&mut self, budget: &Budget) -> usize {
        if self.rank() <= self.bounded_rank {
            return 0;
        }
        self.bounded_rank = self.rank();
        let (ops, fold) = (self.code.ops(), self.code.fold());
        let most = self.reach.largest_joint();
        let nanos =
            LocatorSpace::nanos(ops.field(), self.rank(), self.syndrome_count(), most * fold);
        let allowed = BOUND_SHARE * budget.limits().work() * 1e9;
        if nanos > allowed || budget.spend(Estimate::time(nanos)).is_err() {
            return 0;
        }
        let space = LocatorSpace::new(ops.field(), &self.syndromes.lowest_digits(ops), most * fold);
        space.map_or(most + 1, |space| space.least_degree().div_ceil(fold))
    }

    fn is_cheap(&self, radius: usize, nanos: f64, budget: &Budget) -> bool {
        let decoder = (self.list_decoder).filter(|_| nanos > 0.0 && radius <= self.reach.max());
        let cost = decoder.map(|decoder| decoder.estimate(&self.reach, radius));
        cost.is_some_and(|cost| cost.nanos <= nanos && budget.allows(cost))
    }
}
