//! The matrices that take k symbols of a codeword to its other symbols, or to its coefficients.

use crate::code::Code;
use crate::positions::Positions;
use hensel_arith::{Arithmetic, Buf, Span, SpanMut};
use hensel_ring::internal::Wraps;
use hensel_runtime::cached;

/// Consecutive rows of such a matrix. The code's multipliers are part of it, and its basis is not.
#[derive(Clone, Debug)]
pub struct Band<'a> {
    /// The k positions that it reads.
    pub base: &'a [usize],
    /// The position, or the power of X, that each row gives.
    pub targets: &'a [usize],
    weights: Buf,
}

/// What all the rows for one base share.
struct Lagrange {
    /// M = ∏(X − x_i) over the base.
    vanishing: Buf,
    /// Each 1/(v_i·M′(x_i)), where v_i is the multiplier.
    factors: Buf,
}

impl Lagrange {
    fn new(code: &Code, base: &[usize]) -> Self {
        let subset = code.domain().subset(base.to_vec());
        let subset = subset.expect("points are distinct mod p");
        let factors = match code.inverse_multipliers() {
            Some(inverses) => (code.ops()).mul(&picked(inverses.span(), base), &subset.weights),
            None => subset.weights,
        };
        let vanishing = subset.vanishing;
        Self { vanishing, factors }
    }

    /// Each v_j·M(x_j).
    fn row_factors(&self, code: &Code) -> Buf {
        let values = code.domain().evaluate(self.vanishing.span(), code.length());
        match code.multipliers() {
            Some(multipliers) => code.ops().mul(multipliers.buf(), &values),
            None => values,
        }
    }

    /// The weight of symbol i in symbol j is v_j·M(x_j)/(v_i·M′(x_i)·(x_j − x_i)).
    fn weights(&self, code: &Code, row_factors: &Buf, base: &[usize], targets: &[usize]) -> Buf {
        let (ops, points, k) = (code.ops(), code.domain().points(), base.len());
        let entries = 0..targets.len() * k;
        let by_row = |all: Span<'_>| all.gather(entries.clone().map(|at| targets[at / k]));
        let by_column = |all: Span<'_>| all.gather(entries.clone().map(|at| at % k));
        let gaps = ops.sub(&by_row(points), &by_column(picked(points, base).span()));
        let factors = ops.mul(&by_row(row_factors.span()), &by_column(self.factors.span()));
        let inverses = ops.inverse(&gaps).expect("points are distinct mod p");
        ops.mul(&factors, &inverses)
    }
}

fn picked(elements: Span<'_>, positions: &[usize]) -> Buf {
    elements.gather(positions.iter().copied())
}

impl<'a> Band<'a> {
    /// The matrix of a long code is built and used in bands of about this many bytes.
    pub const BYTES: usize = 1 << 20;

    /// The bands that give the symbols at `targets`, which are not in the base. The code keeps the
    /// matrix from its message positions to all others, if that is one band.
    pub fn extending(
        code: &'a Code,
        base: &'a Positions,
        targets: &'a [usize],
    ) -> impl Iterator<Item = Self> {
        let rows = (Self::BYTES / (base.len() * code.ops().width())).max(1);
        let mut shared = None;
        targets.chunks(rows).map(move |targets| {
            let mut build = || {
                let (lagrange, row_factors) = shared.get_or_insert_with(|| {
                    let lagrange = Lagrange::new(code, base);
                    let row_factors = lagrange.row_factors(code);
                    (lagrange, row_factors)
                });
                lagrange.weights(code, row_factors, base, targets)
            };
            let is_parity = targets.len() == code.parity()
                && targets.is_sorted()
                && base.iter().copied().eq(code.message_positions());
            let weights = match is_parity {
                true => cached(code.parity_matrix_cell(), build).clone(),
                false => build(),
            };
            Self {
                base,
                targets,
                weights,
            }
        })
    }

    /// The whole matrix that gives the coefficients. `powers` are 0 to k − 1.
    ///
    /// Its columns are the quotients M/(X − x_i), all found by one run of Horner's rule.
    pub fn interpolating(code: &Code, base: &'a Positions, powers: &'a [usize]) -> Self {
        let (ops, k) = (code.ops(), base.len());
        let points = picked(code.domain().points(), base);
        let Lagrange { vanishing, factors } = Lagrange::new(code, base);
        let mut weights = ops.zeros(k * k);
        weights.set((k - 1) * k, &factors);
        for power in (1..k).rev() {
            let (lower, higher) = weights.span_mut().split_at(power * k);
            let mut row = lower.into_slice((power - 1) * k..);
            ops.add_products(row.slice_mut(..), higher.span().slice(..k), &points);
            ops.add_scaled(row, vanishing.at(power), &factors);
        }
        Self {
            base,
            targets: powers,
            weights,
        }
    }

    /// The band with the opposite sign.
    #[must_use]
    pub fn negated(self, ops: &Arithmetic) -> Self {
        let weights = ops.neg(&self.weights);
        Self { weights, ..self }
    }

    /// The time of [`multiply`](Self::multiply) on `words` words.
    pub fn nanos(&self, ops: &Arithmetic, words: usize) -> f64 {
        words as f64 * self.weights.len() as f64 * ops.costs().scaled
    }

    /// Overwrites `rows`, one for each target, with the band times the `columns` of the base, plus
    /// the `addends` if there are any.
    pub fn multiply(
        &self,
        ops: &Arithmetic,
        rows: &mut [SpanMut<'_>],
        addends: Option<&[Span<'_>]>,
        columns: &[Span<'_>],
    ) {
        ops.set_combinations(rows, addends, self.weights.span(), columns);
    }
}
