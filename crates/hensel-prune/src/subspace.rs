//! One level of the depth-first search.

use crate::systems::Systems;

/// An affine subspace, with its cuts: the parts of it that agree with the word on each block.
pub(crate) struct Subspace {
    /// The map from the coordinates of this subspace to those of the whole space.
    pub(crate) chart: Systems,
    /// The blocks on which every point of the subspace agrees with the word.
    pub(crate) whole: Vec<usize>,
    /// The equations of each different cut that is neither a point nor the whole subspace, by
    /// ascending dimension.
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

    /// The `whole` blocks, and those that make one of these cuts.
    pub(crate) fn blocks(&self, cuts: impl Iterator<Item = usize>) -> Vec<usize> {
        self.whole
            .iter()
            .chain(cuts.flat_map(|cut| &self.cuts[cut]))
            .copied()
            .collect()
    }

    /// The number of [`blocks`](Self::blocks).
    pub(crate) fn weight(&self, cuts: impl Iterator<Item = usize>) -> usize {
        self.whole.len() + cuts.map(|cut| self.cuts[cut].len()).sum::<usize>()
    }
}
