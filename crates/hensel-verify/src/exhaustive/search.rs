//! A walk through the sets of a cover, with Newton's interpolation shared along the way.

use super::cover::{Cover, binomial};
use hensel_ring::internal::{Arithmetic, Buf, Span};
use std::ops::Range;

/// A word without its erased blocks and its multipliers.
pub(super) struct Search<'a> {
    pub(super) ops: &'a Arithmetic,
    pub(super) points: Span<'a>,
    pub(super) symbols: Span<'a>,
    pub(super) fold: usize,
    pub(super) dimension: usize,
}

/// The sets that add blocks of `choices` to those chosen so far.
#[derive(Clone)]
pub(super) struct Branch {
    /// A unit times the word minus the polynomial through the chosen symbols.
    residual: Buf,
    /// The values of the monic polynomial that vanishes at the chosen points.
    vanishing: Buf,
    choices: Range<usize>,
    /// Symbols still to choose.
    needed: usize,
}

impl Search<'_> {
    /// Branches of at most `grain` ≥ 1 sets, which together are the cover.
    pub(super) fn branches(&self, cover: Cover, grain: f64) -> impl Iterator<Item = Branch> {
        let root = |choices| Branch {
            residual: self.symbols.to_buf(),
            vanishing: self.ops.repeat(&self.ops.one(), self.symbols.len()),
            choices,
            needed: self.dimension,
        };
        let roots = cover.groups().map(root);
        roots.flat_map(move |root| self.divide(root, move |branch| self.sets(branch) <= grain))
    }

    /// For each set of a branch, the blocks on which its polynomial agrees with the word.
    pub(super) fn agreements(&self, branch: Branch) -> impl Iterator<Item = Vec<usize>> {
        self.divide(branch, |branch| branch.needed == 0)
            .map(|set| set.residual.span().zero_runs(self.fold))
    }

    /// The number of sets in a branch.
    pub(super) fn sets(&self, branch: &Branch) -> f64 {
        binomial(branch.choices.len(), branch.needed.div_ceil(self.fold))
    }

    /// Splits a branch, on whether the next block is chosen, until the parts are `small`.
    fn divide(
        &self,
        root: Branch,
        small: impl Fn(&Branch) -> bool,
    ) -> impl Iterator<Item = Branch> {
        let mut stack = vec![root];
        std::iter::from_fn(move || {
            let mut branch = stack.pop()?;
            while !small(&branch) {
                let (block, needed) = (branch.choices.next()?, branch.needed.div_ceil(self.fold));
                if branch.choices.len() < needed {
                    self.choose(&mut branch, block);
                    continue;
                }
                let mut other = branch.clone();
                self.choose(&mut branch, block);
                // Taking the smaller part first keeps the stack logarithmic in the number of sets.
                if branch.choices.len() + 1 < 2 * needed {
                    std::mem::swap(&mut branch, &mut other);
                }
                stack.push(other);
            }
            Some(branch)
        })
    }

    fn choose(&self, branch: &mut Branch, block: usize) {
        let ops = self.ops;
        for at in (block * self.fold..).take(self.fold.min(branch.needed)) {
            // The pivot is a product of differences of points, so it is a unit. Scaling by it
            // moves no zero of the residual, and saves an inversion.
            let correction = ops.neg(branch.residual.at(at));
            ops.scale(&mut branch.residual, branch.vanishing.at(at));
            ops.add_scaled(&mut branch.residual, &correction, &branch.vanishing);
            branch.needed -= 1;
            if branch.needed > 0 {
                let mut next = ops.mul(&ops.neg(self.points.at(at)), &branch.vanishing);
                ops.add_products(&mut next, self.points, &branch.vanishing);
                branch.vanishing = next;
            }
        }
    }
}
