//! A walk through the sets of a cover. Sets that start alike share the steps of Newton's interpolation.
//!
//! The walk works on *columns*. A column is one block of a word, or of several words with common
//! errors, or one candidate for a block. A set has at most one column of each block.

use super::cover::{Cover, binomial};
use hensel_arith::Buf;
use hensel_code::Code;
use hensel_runtime::checkpoint;
use std::ops::Range;

/// The columns to choose from.
pub(super) struct Search<'a> {
    code: &'a Code,
    /// The block of each column. Columns of one block are neighbours.
    blocks: Vec<usize>,
    /// For each column, the number of different blocks before its own.
    ranks: Vec<usize>,
    /// The first column of the block of each rank, and then the number of columns.
    starts: Vec<usize>,
    /// The point of each symbol of each column.
    points: Buf,
    /// The values at those points, of one word after another.
    values: Buf,
    fold: usize,
}

/// The sets that add columns of `choices` to those chosen so far.
#[derive(Clone)]
pub(super) struct Branch {
    /// For each word, a unit times its difference from the polynomial through the chosen symbols.
    residual: Buf,
    /// The values of the monic polynomial that vanishes at the chosen points.
    vanishing: Buf,
    choices: Range<usize>,
    /// The number of symbols still to choose.
    needed: usize,
}

impl<'a> Search<'a> {
    /// For columns in these blocks, and their `values` in one word after another.
    pub(super) fn new(code: &'a Code, blocks: Vec<usize>, values: Buf) -> Self {
        let (mut ranks, mut starts) = (Vec::new(), vec![0]);
        for (rank, columns) in blocks.chunk_by(usize::eq).enumerate() {
            ranks.resize(ranks.len() + columns.len(), rank);
            starts.push(ranks.len());
        }
        let fold = code.fold();
        let positions = (0..blocks.len() * fold).map(|at| blocks[at / fold] * fold + at % fold);
        Self {
            code,
            points: code.domain().points().gather(positions),
            blocks,
            ranks,
            starts,
            values,
            fold,
        }
    }

    /// Branches of about `grain` ≥ 1 sets or fewer, which together are the cover.
    pub(super) fn branches(&self, cover: Cover, grain: f64) -> impl Iterator<Item = Branch> {
        let ops = self.code.ops();
        let root = move |group| Branch {
            residual: self.values.clone(),
            vanishing: ops.repeat(&ops.one(), self.points.len()),
            choices: self.columns(group),
            needed: self.code.dimension(),
        };
        let roots = cover.groups().map(root);
        roots.flat_map(move |root| self.divide(root, move |branch| self.sets(branch) <= grain))
    }

    /// For each word, the polynomial through k symbols of these columns, which are in different blocks.
    pub(super) fn polynomials(&self, columns: &[usize]) -> Vec<Buf> {
        checkpoint();
        let (domain, fold) = (self.code.domain(), self.fold);
        let mut columns = columns.to_vec();
        columns.sort_by_key(|&column| self.blocks[column]);
        let symbol = |at: usize| (columns[at / fold], at % fold);
        let symbols = (0..self.code.dimension()).map(symbol);
        let positions = (symbols.clone()).map(|(column, at)| self.blocks[column] * fold + at);
        let points = domain
            .subset(positions.collect())
            .expect("points are distinct mod p");
        let interpolate = |start: usize| {
            let indices = (symbols.clone()).map(|(column, at)| start + column * fold + at);
            domain.interpolate(&points, self.values.span().gather(indices).span())
        };
        let words = (0..self.values.len()).step_by(self.points.len());
        words.map(interpolate).collect()
    }

    /// For each set of a branch, the columns that all its polynomials match.
    pub(super) fn matches(&self, branch: Branch) -> impl Iterator<Item = Vec<usize>> {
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

    /// The number of sets in a branch. It is an upper bound if blocks have unequally many columns.
    pub(super) fn sets(&self, branch: &Branch) -> f64 {
        self.sets_among(&branch.choices, branch.needed)
    }

    /// The same for a whole cover.
    pub(super) fn total_sets(&self, cover: Cover) -> f64 {
        let sets = |group| self.sets_among(&self.columns(group), self.code.dimension());
        cover.groups().map(sets).sum()
    }

    fn sets_among(&self, choices: &Range<usize>, symbols: usize) -> f64 {
        let (blocks, needed) = (self.blocks_among(choices), symbols.div_ceil(self.fold));
        let average = choices.len() as f64 / blocks.max(1) as f64;
        binomial(blocks, needed) * average.powf(needed as f64)
    }

    /// The columns of the blocks that have these ranks.
    fn columns(&self, ranks: Range<usize>) -> Range<usize> {
        self.starts[ranks.start]..self.starts[ranks.end]
    }

    fn blocks_among(&self, columns: &Range<usize>) -> usize {
        match columns.is_empty() {
            true => 0,
            false => self.ranks[columns.end - 1] + 1 - self.ranks[columns.start],
        }
    }

    /// Splits a branch, on whether the next column is chosen, until the parts are `small`.
    fn divide(
        &self,
        root: Branch,
        small: impl Fn(&Branch) -> bool,
    ) -> impl Iterator<Item = Branch> {
        let mut stack = vec![root];
        std::iter::from_fn(move || {
            let mut branch = stack.pop()?;
            while !small(&branch) {
                let column = branch.choices.next()?;
                let needed = branch.needed.div_ceil(self.fold);
                if self.blocks_among(&branch.choices) < needed {
                    self.choose(&mut branch, column);
                    continue;
                }
                let mut other = branch.clone();
                self.choose(&mut branch, column);
                // Taking the smaller part first keeps the stack logarithmic in the number of sets.
                if other.choices.len() + 1 < 2 * needed {
                    std::mem::swap(&mut branch, &mut other);
                }
                stack.push(other);
            }
            Some(branch)
        })
    }

    /// Makes the polynomials go through a column, and drops the other columns of its block.
    fn choose(&self, branch: &mut Branch, column: usize) {
        let ops = self.code.ops();
        branch.choices.start = self.starts[self.ranks[column] + 1];
        for at in (column * self.fold..).take(self.fold.min(branch.needed)) {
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
