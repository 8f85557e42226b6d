//! Candidates as a decoder sees them.

use crate::code::Code;
use crate::positions::Positions;
use hensel_arith::{Buf, Span};
use std::cmp::Reverse;
use std::ops::Range;

/// Where one candidate stands, and what it weighs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot {
    /// Its block, which is its position unless the code is folded.
    pub block: usize,
    /// At least 1.
    pub weight: u32,
}

/// The candidates of all blocks in one list, by ascending block.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Choices {
    /// One for each candidate.
    pub slots: Vec<Slot>,
    /// `fold` elements for each candidate.
    pub values: Buf,
    /// The symbols in a block.
    pub fold: usize,
}

impl Choices {
    /// The elements of one candidate.
    pub fn value(&self, index: usize) -> Span<'_> {
        (self.values).slice(index * self.fold..(index + 1) * self.fold)
    }

    /// The indices of the candidates of each block that has any.
    pub fn groups(&self) -> impl Iterator<Item = Range<usize>> + Clone {
        let groups = self.slots.chunk_by(|a, b| a.block == b.block);
        groups.scan(0, |start, group| {
            *start += group.len();
            Some(*start - group.len()..*start)
        })
    }

    /// The blocks that have a candidate.
    pub fn blocks(&self) -> Positions {
        let block = |group: Range<usize>| self.slots[group.start].block;
        self.groups().map(block).collect()
    }

    /// The position in a word of each of the `values`.
    pub fn positions(&self) -> impl ExactSizeIterator<Item = usize> + Clone {
        let fold = self.fold;
        (0..self.values.len()).map(move |at| self.slots[at / fold].block * fold + at % fold)
    }

    /// Whether they are a plain word: one candidate at most in each block, and of weight 1.
    pub fn is_word(&self) -> bool {
        self.slots.is_sorted_by(|a, b| a.block < b.block)
            && self.slots.iter().all(|slot| slot.weight == 1)
    }

    /// The heaviest candidate of each block.
    pub fn heaviest(&self) -> impl Iterator<Item = usize> {
        let weight = |&index: &usize| Reverse(self.slots[index].weight);
        (self.groups()).filter_map(move |group| group.min_by_key(weight))
    }

    /// The highest score that a codeword can have.
    pub fn best_score(&self) -> usize {
        self.score(self.heaviest())
    }

    /// The total weight of some candidates.
    pub fn score(&self, indices: impl IntoIterator<Item = usize>) -> usize {
        let weight = |index: usize| self.slots[index].weight as usize;
        indices.into_iter().map(weight).sum()
    }

    /// The candidates at ascending `indices`.
    #[must_use]
    pub fn select(&self, indices: &[usize]) -> Self {
        self.select_with(self.values.span(), indices)
    }

    /// The same, with `values` in place of the values of all candidates.
    #[must_use]
    pub fn select_with(&self, values: Span<'_>, indices: &[usize]) -> Self {
        let fold = self.fold;
        let elements = (0..indices.len() * fold).map(|at| indices[at / fold] * fold + at % fold);
        Self {
            slots: indices.iter().map(|&index| self.slots[index]).collect(),
            values: values.gather(elements),
            fold,
        }
    }

    /// With equal candidates of one block made one, which has the largest of their weights.
    #[must_use]
    pub fn merged(&self) -> Self {
        let key = |index: usize| (self.slots[index].block, self.value(index).bytes());
        let mut order = Vec::from_iter(0..self.slots.len());
        order.sort_unstable_by_key(|&index| (key(index), Reverse(self.slots[index].weight), index));
        order.dedup_by_key(|index| key(*index));
        order.sort_unstable();
        self.select(&order)
    }

    /// The n values of the word that has the heaviest candidate of each block, and zeros elsewhere.
    pub fn word(&self, code: &Code) -> Buf {
        let mut word = code.ops().zeros(code.length());
        for index in self.heaviest() {
            word.set(self.slots[index].block * self.fold, self.value(index));
        }
        word
    }

    /// The values of a polynomial at the positions of the `values`.
    pub fn evaluate(&self, code: &Code, polynomial: Span<'_>) -> Buf {
        let codeword = code.domain().evaluate(polynomial, code.length());
        codeword.span().gather(self.positions())
    }

    /// The `values` minus those of a polynomial at the same positions.
    pub fn gaps(&self, code: &Code, polynomial: Span<'_>) -> Buf {
        code.ops()
            .sub(&self.values, &self.evaluate(code, polynomial))
    }

    /// The candidates that a polynomial matches.
    pub fn matches(&self, code: &Code, polynomial: Span<'_>) -> Vec<usize> {
        self.gaps(code, polynomial).span().zero_runs(self.fold)
    }
}
