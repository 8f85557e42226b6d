//! A small family of sets of blocks, such that every large enough set contains one of them.

use hensel_code::{CandidateReach, Reach};
use std::ops::Range;

/// Disjoint groups of blocks, such that any `agreement` blocks have `size` in a single group.
///
/// With g groups, a set that has fewer than `size` in each has at most g(size − 1) blocks in them.
/// So all but g(size − 1) + 1 of the agreements may fall outside the groups.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cover {
    groups: usize,
    grouped: usize,
    size: usize,
}

impl Cover {
    /// The cover for codewords within `radius`. Its sets have ⌈k/m⌉ blocks, which fix a message.
    pub(super) fn of(reach: &Reach, radius: usize) -> Self {
        let size = reach.dimension().div_ceil(reach.fold());
        Self::new(reach.blocks(), reach.blocks() - radius, size)
    }

    /// The same for the blocks in which a codeword of at least this score matches a candidate.
    pub(super) fn of_candidates(reach: &CandidateReach, score: usize) -> Self {
        Self::of(
            reach.of_blocks(),
            reach.blocks() - reach.least_matches(score),
        )
    }

    /// The number of blocks in a set.
    pub(super) fn size(self) -> usize {
        self.size
    }

    /// The cover with the fewest sets, for 1 ≤ size ≤ agreement ≤ blocks.
    fn new(blocks: usize, agreement: usize, size: usize) -> Self {
        let with = |groups| Self {
            groups,
            grouped: blocks - agreement + groups * (size - 1) + 1,
            size,
        };
        // Each group has size − 1 blocks and a share of blocks − agreement + 1 more. Smaller shares
        // give fewer sets, so take the most groups that leave each a share of at least one.
        let most = (agreement - 1).checked_div(size - 1).unwrap_or(1);
        with(most.min(blocks - agreement + 1))
    }

    /// The groups, as ranges of the blocks.
    pub(super) fn groups(self) -> impl Iterator<Item = Range<usize>> {
        let length = self.grouped / self.groups;
        let longer = self.grouped % self.groups;
        let start = move |group: usize| group * length + group.min(longer);
        (0..self.groups).map(move |group| start(group)..start(group + 1))
    }

    /// The number of sets.
    pub(super) fn sets(self) -> f64 {
        self.sum(|length| binomial(length, self.size))
    }

    /// The number of non-empty prefixes of sets, each of which costs one step of interpolation.
    pub(super) fn prefixes(self) -> f64 {
        self.sum(|length| binomial(length + 1, self.size) - 1.0)
    }

    fn sum(self, count: impl Fn(usize) -> f64) -> f64 {
        let length = self.grouped / self.groups;
        let longer = self.grouped % self.groups;
        [(length, self.groups - longer), (length + 1, longer)]
            .into_iter()
            .filter(|&(_, groups)| groups > 0)
            .map(|(length, groups)| groups as f64 * count(length))
            .sum()
    }
}

/// The binomial coefficient, for estimates only. It overflows to infinity within about a thousand steps.
pub(super) fn binomial(total: usize, chosen: usize) -> f64 {
    let Some(others) = total.checked_sub(chosen) else {
        return 0.0;
    };
    let step = |product: f64, i: usize| {
        Some(product * (total - i) as f64 / (i + 1) as f64).filter(|next| next.is_finite())
    };
    (0..chosen.min(others))
        .try_fold(1.0, step)
        .unwrap_or(f64::INFINITY)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_agreement_set_fills_a_group() {
        for blocks in 1..=10 {
            for set in 1..1u32 << blocks {
                let agreement = set.count_ones() as usize;
                for size in 1..=agreement {
                    let cover = Cover::new(blocks, agreement, size);
                    let inside = |group: Range<usize>| group.filter(|i| set >> i & 1 == 1).count();
                    assert!(cover.groups().all(|group| group.end <= blocks));
                    assert!(cover.groups().any(|group| inside(group) >= size));
                }
            }
        }
    }
}
