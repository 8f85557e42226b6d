//! The error sets of many words, from the syndromes of a few.
//!
//! Every error set of all the words holds one of the sample's. So if each of the sample's sets
//! covers all the words, they are the list. A word that one fails to cover joins the sample. The
//! sample also doubles whenever the work that more syndromes might spare costs as much as reading
//! them, so nothing is refused, or searched at length, that all the words together would settle.

use crate::budget::{Budget, time};
use crate::echelon::Echelon;
use crate::error_sets::{Finder, Stop};
use crate::words::Reader;
use hensel_arith::overhead;
use hensel_code::plan::{Estimate, Positions, Progress, Strategy};
use hensel_code::{Code, Error, Reach};
use hensel_lift::key_equation::LocatorSpace;
use std::ops::Range;

/// The words that are read at first, and from one that a set fails to cover.
const FIRST_WORDS: usize = 8;
/// The most words whose syndromes are held at a time, beside the generators.
const MAX_BATCH: usize = 1024;
/// All checks together may pass over the words this often. After that, reading them is cheaper.
const PASSES: usize = 3;

/// The syndromes of some of the words.
pub(crate) struct Sample<'a> {
    pub(crate) code: &'a Code,
    /// The radii on the alive blocks.
    pub(crate) reach: Reach,
    /// Decodes one word within `max`.
    pub(crate) list_decoder: Option<&'a dyn Strategy>,
    words: &'a dyn Reader,
    alive: &'a Positions,
    syndromes: Echelon,
    /// All the words before this one are in the sample.
    read: usize,
    /// Sets of blocks, each with a number of first words that it is known to cover.
    checked: Vec<(Positions, usize)>,
    /// The words that may still be checked.
    checks_left: usize,
}

impl<'a> Sample<'a> {
    pub(crate) fn new(
        code: &'a Code,
        list_decoder: Option<&'a dyn Strategy>,
        words: &'a dyn Reader,
        alive: &'a Positions,
    ) -> Result<Self, Error> {
        let mut sample = Self {
            code,
            reach: code.reach_on(alive.len())?,
            list_decoder,
            words,
            alive,
            syndromes: Echelon::default(),
            read: 0,
            checked: Vec::new(),
            checks_left: PASSES * words.count(),
        };
        sample.double();
        Ok(sample)
    }

    /// The number of all the words.
    pub(crate) fn words(&self) -> usize {
        self.words.count()
    }

    /// The number of generators of the syndromes so far.
    pub(crate) fn rank(&self) -> usize {
        self.syndromes.rows().len()
    }

    /// The error sets of all the words within the radius, the smallest first.
    pub(crate) fn error_sets(
        &mut self,
        radius: usize,
        budget: &Budget,
        progress: Progress<'_>,
    ) -> Result<Vec<Positions>, Error> {
        let sets = self.settle(radius, budget, progress, f64::INFINITY);
        sets.map_err(Stop::refusal)
    }

    /// Goes as far as [`error_sets`](Self::error_sets) can without a long search, and returns the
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

    /// Once all the words are read, searches may take `last_patience`.
    fn settle(
        &mut self,
        radius: usize,
        budget: &Budget,
        progress: Progress<'_>,
        last_patience: f64,
    ) -> Result<Vec<Positions>, Stop> {
        let mut spent_at_doubling = budget.spent().nanos;
        loop {
            let is_whole = self.read == self.words();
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
                    self.join(miss..self.words().min(miss + FIRST_WORDS));
                    if budget.spent().nanos - spent_at_doubling < patience {
                        continue;
                    }
                }
                Ok(_) | Err(Stop::Impatient(_) | Stop::Refused(Error::TooCostly { .. })) => {}
                refusal => return refusal,
            }
            self.double();
            spent_at_doubling = budget.spent().nanos;
        }
    }

    /// A number of blocks that no error set is below, or `most` + 1 if that is less. It is 0 if
    /// working it out would take more than `nanos`.
    pub(crate) fn fewest_errors(&self, most: usize, budget: &Budget, nanos: f64) -> usize {
        let ops = self.code.ops();
        let fold = self.code.fold();
        let len = self.alive.len() * fold - self.code.dimension();
        let cost = time(LocatorSpace::nanos(
            ops.field(),
            self.rank(),
            len,
            most * fold,
        ));
        if cost.nanos > nanos || budget.spend(cost).is_err() {
            return 0;
        }
        let space = LocatorSpace::new(ops.field(), &self.syndromes.lowest_digits(ops), most * fold);
        space.map_or(most + 1, |space| space.least_degree().div_ceil(fold))
    }

    fn join(&mut self, words: Range<usize>) {
        for start in words.clone().step_by(MAX_BATCH) {
            let batch = start..words.end.min(start + MAX_BATCH);
            let rows = self.words.syndromes(batch, self.alive);
            self.syndromes.extend(self.code.ops(), rows);
        }
    }

    fn next_words(&self) -> Range<usize> {
        self.read..self.words().min(FIRST_WORDS.max(2 * self.read))
    }

    fn double(&mut self) {
        let words = self.next_words();
        self.read = words.end;
        self.join(words);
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
        let unchecked = sets.iter().map(|set| self.words() - self.covered(set));
        sets.len() <= PASSES && unchecked.sum::<usize>() <= self.checks_left
    }

    fn first_miss(&mut self, set: &Positions) -> Option<usize> {
        let start = Some(self.covered(set)).filter(|&start| start < self.words())?;
        let miss = self.words.first_miss(start, &self.alive.difference(set));
        let end = miss.unwrap_or(self.words());
        self.checks_left -= end - start;
        self.checked.push((set.clone(), end));
        miss
    }
}

/// The largest radius for words with common errors: N − k, or `max` for a folded code.
pub(crate) fn largest_radius(reach: &Reach) -> usize {
    match reach.fold() {
        1 => reach.capacity(),
        _ => reach.max(),
    }
}
