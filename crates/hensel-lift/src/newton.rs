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

    /// The codeword through the first k positions, and how it fits the others.
    pub(crate) fn fit(&self, code: &Code, word: Span<'_>, positions: &[usize]) -> Fit {
        self.fit_all(code, &[word], positions)
            .pop()
            .expect("one for each word")
    }

    /// `fit` for each word. The positions come in rows that have one for each word, and so does all
    /// else here. After k rounds, the difference at each later point is its error times a unit.
    pub(crate) fn fit_all(&self, code: &Code, words: &[Span<'_>], positions: &[usize]) -> Vec<Fit> {
        let (ops, n, k) = (domain(code).ops(), code.length(), code.dimension());
        let (row, len) = (words.len(), positions.len());
        let mut scratch = ops.zeros(3 * len);
        let (mut differences, rest) = scratch.span_mut().split_at(len);
        let (mut gaps, mut factors) = rest.split_at(len);
        differences.pick_from(words.iter().copied().cycle().zip(positions.iter().copied()));
        for start in (1..=k)
            .map(|round| round * row)
            .take_while(|&start| start < len)
        {
            let (pivots, later) = (&positions[start - row..start], &positions[start..]);
            let (done, mut pending) = differences.slice_mut(..).split_at(start);
            let (mut gaps, mut factors) = (gaps.slice_mut(start..), factors.slice_mut(start..));
            gaps.pick(done.span(), (start - row..start).cycle());
            if start == k * row {
                // Dividing by a unit changes no valuation.
                ops.sub_assign(pending, gaps.span());
                break;
            }
            ops.sub_assign(gaps.slice_mut(..), pending.span());
            let pairs = later.iter().zip(pivots.iter().cycle());
            factors.pick(
                self.inverses.span(),
                pairs.map(|(position, pivot)| position * n + pivot),
            );
            pending.clear();
            ops.add_products(pending, gaps.span(), factors.span());
        }

        // Horner's rule in Newton's basis.
        let (mut messages, errors) = differences.split_at(k * row);
        for start in (0..k - 1).rev().map(|round| round * row) {
            let (pivots, end) = (&positions[start..start + row], (k - 1) * row);
            let (mut higher, mut factors) =
                (gaps.slice_mut(start..end), factors.slice_mut(start..end));
            higher.copy_from(messages.span().slice(start + row..));
            let lower = messages.slice_mut(start..end);
            if let [pivot] = pivots {
                ops.add_scaled(lower, self.negatives.at(*pivot), higher.span());
            } else {
                factors.pick(self.negatives.span(), pivots.iter().copied().cycle());
                ops.add_products(lower, factors.span(), higher.span());
            }
        }

        let mut fits = Vec::from_iter((0..row).map(|word| Fit {
            message: messages.span().gather((0..k).map(|term| term * row + word)),
            misses: Vec::new(),
        }));
        errors.span().for_each_zero(|at, is_zero| {
            if !is_zero {
                let miss = (positions[k * row + at], ops.valuation(errors.span().at(at)));
                fits[at % row].misses.push(miss);
            }
        });
        fits
    }
}
