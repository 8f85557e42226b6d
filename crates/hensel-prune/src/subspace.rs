//! One step on the path of a search.

use crate::systems::Systems;

/// An affine subspace, and how the blocks that meet it do so.
pub(crate) struct Subspace {
    /// The coordinates of the whole space, in terms of those of this one.
    pub(crate) chart: Systems,
    /// The blocks on which all of it agrees.
    pub(crate) whole: Vec<usize>,
    /// Its proper cuts of positive dimension, each once, by ascending dimension.
    pub(crate) systems: Systems,
    /// The blocks that make each cut. A cut that has been searched has none.
    pub(crate) cuts: Vec<Vec<usize>>,
    /// The cuts that remain to be searched.
    pub(crate) plan: Vec<usize>,
}

impl Subspace {
    /// The cuts that have not been searched.
    pub(crate) fn live(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.cuts.len()).filter(|&cut| !self.cuts[cut].is_empty())
    }

    /// The blocks that hold all of it or make one of these cuts.
    pub(crate) fn blocks(&self, cuts: impl Iterator<Item = usize>) -> Vec<usize> {
        self.whole
            .iter()
            .chain(cuts.flat_map(|cut| &self.cuts[cut]))
            .copied()
            .collect()
    }

    pub(crate) fn weight(&self, cuts: impl Iterator<Item = usize>) -> usize {
        self.whole.len() + cuts.map(|cut| self.cuts[cut].len()).sum::<usize>()
    }
}
