//! A walk through the sets of a cover, with Newton's interpolation shared along the way.

use super::cover::{Cover, binomial};
use hensel_arith::{Arithmetic, Buf, Span};
use hensel_code::Code;
use hensel_code::plan::Positions;
use hensel_runtime::checkpoint;
use std::ops::Range;

/// Words without their erased blocks.
pub(super) struct Search<'a> {
    ops: &'a Arithmetic,
    points: Buf,
    /// The values of one word after another.
    values: Buf,
    fold: usize,
    dimension: usize,
}

/// The sets that add blocks of `choices` to those chosen so far.
#[derive(Clone)]
pub(super) struct Branch {
    /// For each word, a unit times it minus the polynomial through the chosen symbols.
    residual: Buf,
    /// The values of the monic polynomial that vanishes at the chosen points.
    vanishing: Buf,
    choices: Range<usize>,
    /// Symbols still to choose.
    needed: usize,
}

impl<'a> Search<'a> {
    pub(super) fn new(code: &'a Code, words: &[Span<'_>], alive: &Positions) -> Self {
        let positions = alive.symbols(code.fold());
        let mut values = code.ops().zeros(words.len() * positions.len());
        for (mut row, word) in values.span_mut().chunks(positions.len()).zip(words) {
            row.pick(*word, positions.iter().copied());
        }
        Self {
            ops: code.ops(),
            points: code.domain().points().gather(positions.iter().copied()),
            values,
            fold: code.fold(),
            dimension: code.dimension(),
        }
    }

    /// Branches of at most `grain` ≥ 1 sets, which together are the cover.
    pub(super) fn branches(&self, cover: Cover, grain: f64) -> impl Iterator<Item = Branch> {
        let root = |choices| Branch {
            residual: self.values.clone(),
            vanishing: self.ops.repeat(&self.ops.one(), self.points.len()),
            choices,
            needed: self.dimension,
        };
        let roots = cover.groups().map(root);
        roots.flat_map(move |root| self.divide(root, move |branch| self.sets(branch) <= grain))
    }

    /// For each set of a branch, the ranks of the blocks on which all its polynomials agree.
    pub(super) fn agreements(&self, branch: Branch) -> impl Iterator<Item = Vec<usize>> {
        self.divide(branch, |branch| branch.needed == 0).map(|set| {
            let len = self.points.len();
            let mut blocks = set.residual.slice(..len).zero_runs(self.fold);
            for start in (len..set.residual.len()).step_by(len) {
                blocks.retain(|block| {
                    set.residual
                        .slice(start + block * self.fold..)
                        .slice(..self.fold)
                        .is_zero()
                });
            }
            blocks
        })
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
                let block = branch.choices.next()?;
                let needed = branch.needed.div_ceil(self.fold);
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
            checkpoint();
            for mut row in branch.residual.span_mut().chunks(self.points.len()) {
                let correction = ops.neg(row.span().at(at));
                ops.scale(row.slice_mut(..), branch.vanishing.at(at));
                ops.add_scaled(row, &correction, &branch.vanishing);
            }
            branch.needed -= 1;
            if branch.needed > 0 {
                let mut next = ops.mul(&ops.neg(self.points.at(at)), &branch.vanishing);
                ops.add_products(&mut next, &self.points, &branch.vanishing);
                branch.vanishing = next;
            }
        }
    }
}
