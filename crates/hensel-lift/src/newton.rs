//! Interpolation for short codes, by divided differences from a table of every 1/(x_j − x_i).
//!
//! It needs no plan for the positions, so it costs the same when they change from word to word.

use crate::fit::Fit;
use hensel_code::Code;
use hensel_code::internal::domain;
use hensel_ring::internal::{Buf, Span};

const MAX_LENGTH: usize = 64;
const MAX_TABLE_BYTES: usize = 1 << 20;

pub(crate) struct Newton {
    /// 1/(x_j − x_i) at i·n + j.
    inverses: Buf,
    /// Each −x_i.
    negatives: Buf,
}

impl Newton {
    /// The tables, if the code is short and not folded.
    pub(crate) fn new(code: &Code) -> Option<Self> {
        let (domain, n) = (domain(code), code.length());
        let (ops, small) = (domain.ops(), n <= MAX_LENGTH && code.fold() == 1);
        if !small || n * n * ops.width() > MAX_TABLE_BYTES {
            return None;
        }
        let points = domain.points();
        let mut gaps = ops.sub(
            &points.gather((0..n * n).map(|at| at % n)),
            &points.gather((0..n * n).map(|at| at / n)),
        );
        (0..n).for_each(|i| gaps.set(i * n + i, &ops.one()));
        Some(Self {
            inverses: ops.inverse(&gaps)?,
            negatives: ops.neg(points),
        })
    }

    /// After k rounds, the difference at each later point is its error times a unit.
    pub(crate) fn fit(&self, code: &Code, word: Span<'_>, positions: &[usize]) -> Fit {
        let (ops, n, k, count) = (
            domain(code).ops(),
            code.length(),
            code.dimension(),
            positions.len(),
        );
        let mut scratch = ops.zeros(3 * count);
        let (mut differences, rest) = scratch.span_mut().split_at(count);
        let (mut gaps, mut factors) = rest.split_at(count);
        differences.pick(word, positions.iter().copied());
        for (round, &pivot) in positions[..k.min(count - 1)].iter().enumerate() {
            let later = &positions[round + 1..];
            let (done, mut pending) = differences.slice_mut(..).split_at(round + 1);
            let (mut gaps, mut factors) = (
                gaps.slice_mut(..later.len()),
                factors.slice_mut(..later.len()),
            );
            gaps.pick(done.span(), std::iter::repeat_n(round, later.len()));
            ops.sub_assign(gaps.slice_mut(..), pending.span());
            factors.pick(
                self.inverses.span(),
                later.iter().map(|&position| position * n + pivot),
            );
            pending.clear();
            ops.add_products(pending, gaps.span(), factors.span());
        }
        let errors = differences
            .span()
            .slice(k..)
            .iter()
            .zip(&positions[k..])
            .filter(|(error, _)| !error.is_zero());
        let misses = errors
            .map(|(error, &position)| (position, ops.valuation(error)))
            .collect();

        // Horner's rule in Newton's basis.
        let mut message = differences.span().slice(..k).to_buf();
        for (round, &position) in positions[..k - 1].iter().enumerate().rev() {
            let mut higher = gaps.slice_mut(..k - 1 - round);
            higher.copy_from(message.slice(round + 1..));
            ops.add_scaled(
                message.slice_mut(round..k - 1),
                self.negatives.at(position),
                higher.span(),
            );
        }
        Fit { message, misses }
    }
}
