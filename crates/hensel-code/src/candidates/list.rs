//! The answer of list recovery.

use super::choices::Choices;
use crate::Error;
use crate::code::Code;
use crate::list::Entry;
use crate::roles::Coefficients;
use hensel_arith::Buf;
use hensel_ring::internal::Wraps;
use std::ops::Deref;

/// Exactly the messages whose cost, against some [`Candidates`](crate::Candidates), is within a
/// radius. It reads as a slice, ordered by cost and then by the lists of coefficients.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CostList {
    radius: usize,
    entries: Vec<CostEntry>,
}

/// One message of a [`CostList`]. It reads as an [`Entry`], whose errors are the blocks in which
/// its codeword matches no candidate, apart from those that have none.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CostEntry {
    entry: Entry,
    cost: usize,
}

impl CostList {
    /// The list of those polynomials that are within the radius.
    pub(crate) fn within(code: &Code, choices: &Choices, radius: usize, found: Vec<Buf>) -> Self {
        let measure = |polynomial| CostEntry::new(code, choices, polynomial);
        let entries = found.into_iter().map(measure);
        Self::new(code, radius, entries.filter(|entry| entry.cost <= radius))
    }

    /// The list of a plain word, in which the cost is the number of errors.
    pub(crate) fn of_word(code: &Code, list: crate::List) -> Self {
        let radius = list.radius();
        let entries = list.into_iter().map(|entry| CostEntry {
            cost: entry.errors().len(),
            entry,
        });
        Self::new(code, radius, entries)
    }

    fn new(code: &Code, radius: usize, entries: impl Iterator<Item = CostEntry>) -> Self {
        let mut entries = Vec::from_iter(entries);
        entries.sort_by(|a, b| {
            let by_message = || code.ops().compare(a.message().buf(), b.message().buf());
            a.cost.cmp(&b.cost).then_with(by_message)
        });
        entries.dedup();
        Self { radius, entries }
    }

    /// The radius that was used: the highest cost that an entry may have.
    pub fn radius(&self) -> usize {
        self.radius
    }

    /// The messages, cheapest first.
    pub fn entries(&self) -> &[CostEntry] {
        &self.entries
    }

    /// The entry of least cost, or [`Error::Undecodable`] if there is none or two tie.
    pub fn nearest(&self) -> Result<&CostEntry, Error> {
        let mut ties = self.entries.chunk_by(|a, b| a.cost == b.cost);
        match ties.next().unwrap_or_default() {
            [only] => Ok(only),
            ties => Err(Error::undecodable(self.radius, ties.len())),
        }
    }
}

impl CostEntry {
    /// Compares a polynomial of at most k coefficients with the candidates.
    fn new(code: &Code, choices: &Choices, polynomial: Buf) -> Self {
        hensel_runtime::checkpoint();
        let matches = choices.matches(code, polynomial.span());
        let right = matches.iter().map(|&index| choices.slots[index].block);
        let errors = choices.blocks().difference(&right.collect());
        Self {
            entry: code.entry(Coefficients(polynomial), errors),
            cost: choices.best_score() - choices.score(matches),
        }
    }

    /// Its cost, as [`Candidates`](crate::Candidates) defines it.
    pub fn cost(&self) -> usize {
        self.cost
    }

    /// The message and its errors.
    pub fn into_entry(self) -> Entry {
        self.entry
    }
}

impl Deref for CostEntry {
    type Target = Entry;

    fn deref(&self) -> &Entry {
        &self.entry
    }
}

impl Deref for CostList {
    type Target = [CostEntry];

    fn deref(&self) -> &[CostEntry] {
        &self.entries
    }
}

impl IntoIterator for CostList {
    type Item = CostEntry;
    type IntoIter = std::vec::IntoIter<CostEntry>;

    fn into_iter(self) -> Self::IntoIter {
        self.entries.into_iter()
    }
}

impl<'a> IntoIterator for &'a CostList {
    type Item = &'a CostEntry;
    type IntoIter = std::slice::Iter<'a, CostEntry>;

    fn into_iter(self) -> Self::IntoIter {
        self.entries.iter()
    }
}
