//! Evaluation and its transpose from a table of powers, where a row is only a few registers.

use hensel_arith::{Arithmetic, Buf, Span};

const MAX_ROW_BYTES: usize = 256;

pub(super) struct Vandermonde {
    len: usize,
    /// x_i^e at e·n + i, and at i·n + e.
    by_power: Buf,
    by_point: Buf,
}

impl Vandermonde {
    /// Whether `len` points are few enough, in a ring whose elements are single words.
    pub(super) fn fits(ops: &Arithmetic, len: usize) -> bool {
        let single = ops.coefficient_bytes().is_none() || ops.size().degree() == 1;
        single && len > 0 && len * ops.width() <= MAX_ROW_BYTES
    }

    pub(super) fn new(ops: &Arithmetic, points: Span<'_>) -> Self {
        let len = points.len();
        let mut by_point = ops.zeros(len * len + 128);
        points
            .iter()
            .enumerate()
            .for_each(|(i, point)| by_point.set(i * len, &ops.powers(point, len)));
        let by_power = by_point
            .span()
            .gather((0..len * len).map(|at| at % len * len + at / len));
        Self {
            len,
            by_power: by_power.span().resized(by_point.len()),
            by_point,
        }
    }

    pub(super) fn evaluate(&self, ops: &Arithmetic, polynomial: Span<'_>, count: usize) -> Buf {
        self.combine(ops, &self.by_power, polynomial, count)
    }

    pub(super) fn power_sums(&self, ops: &Arithmetic, values: Span<'_>, count: usize) -> Buf {
        self.combine(ops, &self.by_point, values, count)
    }

    #[inline]
    fn combine(&self, ops: &Arithmetic, rows: &Buf, weights: Span<'_>, count: usize) -> Buf {
        let mut sum = ops.zeros(self.len);
        ops.add_combination(sum.span_mut(), weights, rows.span());
        sum.truncate(count);
        sum
    }
}
