//! The matrices that take k symbols of a codeword to its other symbols, or to its coefficients.

use hensel_arith::{Arithmetic, Buf, Span};
use hensel_code::Code;
use hensel_code::plan::Positions;
use hensel_ring::internal::Wraps;

/// The matrix of a long code is built and used in bands of about this size.
pub(super) const BAND_BYTES: usize = 1 << 20;

/// Some rows of such a matrix. Multipliers are part of it, and a basis is not.
pub(crate) struct Band<'a> {
    /// The k positions that it reads.
    pub(super) base: &'a [usize],
    /// The position, or the power of X, that each row gives.
    pub(crate) targets: &'a [usize],
    weights: Buf,
}

/// M = ∏(X − x_i) over the base, and each 1/(v_i·M′(x_i)).
fn lagrange_factors(code: &Code, base: &Positions) -> (Buf, Buf) {
    let subset = code.domain().subset(base.to_vec());
    let subset = subset.expect("points are distinct mod p");
    let weights = match code.inverse_multipliers() {
        Some(inverses) => (code.ops()).mul(&picked(inverses.span(), base), &subset.weights),
        None => subset.weights,
    };
    (subset.vanishing, weights)
}

fn picked(elements: Span<'_>, positions: &[usize]) -> Buf {
    elements.gather(positions.iter().copied())
}

impl<'a> Band<'a> {
    /// The bands that give the symbols at `targets`, which are not in the base.
    ///
    /// The weight of symbol i in symbol j is v_j·M(x_j)/(v_i·M′(x_i)·(x_j − x_i)).
    pub(crate) fn extending(
        code: &'a Code,
        base: &'a Positions,
        targets: &'a [usize],
    ) -> impl Iterator<Item = Self> {
        let ops = code.ops();
        let k = base.len();
        let points = code.domain().points();
        let (vanishing, column_factors) = lagrange_factors(code, base);
        let mut row_factors = code.domain().evaluate(vanishing.span(), code.length());
        if let Some(multipliers) = code.multipliers() {
            row_factors = ops.mul(multipliers.buf(), &row_factors);
        }
        let rows = (BAND_BYTES / (k * ops.width())).max(1);
        targets.chunks(rows).map(move |targets| {
            let entries = 0..targets.len() * k;
            let by_row = |all: Span<'_>| all.gather(entries.clone().map(|at| targets[at / k]));
            let gaps = ops.sub(
                &by_row(points),
                &points.gather(entries.clone().map(|at| base[at % k])),
            );
            let factors = ops.mul(
                &by_row(row_factors.span()),
                &column_factors
                    .span()
                    .gather(entries.clone().map(|at| at % k)),
            );
            let inverses = ops.inverse(&gaps).expect("points are distinct mod p");
            Self {
                base,
                targets,
                weights: ops.mul(&factors, &inverses),
            }
        })
    }

    /// The whole matrix that gives the coefficients. `powers` are 0 to k − 1.
    ///
    /// Its columns are the quotients M/(X − x_i), all found by one run of Horner's rule.
    pub(super) fn interpolating(code: &Code, base: &'a Positions, powers: &'a [usize]) -> Self {
        let ops = code.ops();
        let k = base.len();
        let points = picked(code.domain().points(), base);
        let (vanishing, factors) = lagrange_factors(code, base);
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
    pub(super) fn negated(self, ops: &Arithmetic) -> Self {
        let weights = ops.neg(&self.weights);
        Self { weights, ..self }
    }

    /// Adds the band times the columns of the base to `rows`, which hold one for each target.
    pub(super) fn add_product(&self, ops: &Arithmetic, rows: &mut Buf, columns: &[Span<'_>]) {
        let mut rows = Vec::from_iter(rows.span_mut().chunks(columns[0].len()));
        ops.add_combinations(&mut rows, self.weights.span(), columns);
    }
}
