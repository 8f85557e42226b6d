//! Q(X, Y) as a vector in the kernel of its constraints, over the ring.

use hensel_arith::{Arithmetic, Buf, Span};
use hensel_code::plan::{Estimate, Received};
use hensel_code::{Code, GaloisRing, Method, Reach};
use hensel_dense::{elimination_nanos, unit_kernel_vector};
use hensel_ring::internal::arithmetic;
use hensel_runtime::checkpoint;

/// Rows that an elimination holds beside its matrix.
const SPARE_ROWS: f64 = 8.0;

/// Symbols at points, with no blocks, erasures or multipliers.
pub(super) struct Samples {
    pub(super) ring: GaloisRing,
    pub(super) points: Buf,
    pub(super) symbols: Buf,
}

impl Samples {
    pub(super) fn new(code: &Code, word: &Received<'_>) -> Self {
        let alive = word.alive().symbols(code.fold());
        let [points, symbols] =
            [code.domain().points(), word.symbols().0].map(|all| all.gather(alive.iter().copied()));
        Self {
            ring: code.ring().clone(),
            points,
            symbols,
        }
    }
}

/// The monomials of Q: Y-degree at most L, and (1, k − 1)-weighted degree below r·t. They outnumber
/// the constraints.
#[derive(Clone, Copy)]
pub(super) struct Monomials {
    multiplicity: usize,
    pub(super) y_degree: usize,
    pub(super) weighted_degree: usize,
    dimension: usize,
}

impl Monomials {
    /// The least that suffice, or `None` if no Q that a machine can index reaches the radius.
    pub(super) fn new(reach: &Reach, radius: usize) -> Option<Self> {
        let (multiplicity, y_degree) = match reach.unfolded_method(radius)? {
            Method::GuruswamiSudan {
                multiplicity,
                y_degree,
            } => (multiplicity, y_degree),
            _ => (1, reach.blocks() / (reach.blocks() - radius)),
        };
        let agreement = (reach.blocks() - radius) * reach.fold();
        let weighted_degree = multiplicity.checked_mul(agreement)?;
        Some(Self {
            multiplicity,
            y_degree,
            weighted_degree,
            dimension: reach.dimension(),
        })
    }

    /// The cost of [`interpolate`](Self::interpolate) on `symbols` symbols.
    pub(super) fn estimate(self, ops: &Arithmetic, symbols: usize) -> Estimate {
        let order = self.multiplicity as f64;
        let top = self.y_degree as f64;
        let rows = symbols as f64 * order * (order + 1.0) / 2.0;
        let mean = self.weighted_degree as f64 - top * (self.dimension - 1) as f64 / 2.0;
        let columns = (top + 1.0) * mean;
        let filling = rows * ((top + 1.0) * ops.costs().call + columns * ops.costs().pointwise);
        Estimate {
            nanos: filling + elimination_nanos(ops, rows, columns),
            bytes: (rows + SPARE_ROWS) * columns * ops.width() as f64,
        }
    }

    /// The coefficients of Y^0, …, Y^L in a Q that is not a multiple of p, and that vanishes to
    /// order r at each sample.
    pub(super) fn interpolate(self, samples: &Samples) -> Vec<Buf> {
        let ops = arithmetic(&samples.ring);
        let order = self.multiplicity;
        let length = |power: usize| self.weighted_degree - power * (self.dimension - 1);
        let lengths: Vec<usize> = (0..=self.y_degree).map(length).collect();
        let rows = samples.points.len() * order * (order + 1) / 2;
        let columns = lengths.iter().sum();
        let binomials = binomial_columns(ops, order, self.weighted_degree.max(lengths.len()));

        // A constraint is the coefficient of X^u·Y^v in Q(point + X, symbol + Y), for u + v < r.
        let mut matrix = ops.zeros(rows * columns);
        let mut at = 0;
        for (point, symbol) in samples
            .points
            .span()
            .iter()
            .zip(samples.symbols.span().iter())
        {
            checkpoint();
            let in_x = shifted_powers(ops, &binomials, point, self.weighted_degree);
            let in_y = shifted_powers(ops, &binomials, symbol, lengths.len());
            for (u, v) in (0..order).flat_map(|u| (0..order - u).map(move |v| (u, v))) {
                for (factor, &length) in in_y[v].span().iter().zip(&lengths) {
                    ops.add_scaled(
                        matrix.slice_mut(at..at + length),
                        factor,
                        in_x[u].slice(..length),
                    );
                    at += length;
                }
            }
        }
        let kernel = unit_kernel_vector(ops, matrix, rows, columns);
        let kernel = kernel.expect("there are more monomials than constraints");
        let mut rest = kernel.span();
        let take = |length: usize| {
            let coefficient = rest.slice(..length).trimmed().to_buf();
            rest = rest.slice(length..);
            coefficient
        };
        lengths.into_iter().map(take).collect()
    }
}

/// For each u below `order`, C(e, u) for e below `len`.
fn binomial_columns(ops: &Arithmetic, order: usize, len: usize) -> Vec<Buf> {
    let next = |column: &Buf| {
        let mut sums = ops.zeros(len);
        (1..len).for_each(|e| sums.set(e, &ops.add(sums.at(e - 1), column.at(e - 1))));
        Some(sums)
    };
    std::iter::successors(Some(ops.repeat(&ops.one(), len)), next)
        .take(order)
        .collect()
}

/// For each u, the coefficient of T^u in (base + T)^e for e below `len`.
fn shifted_powers(ops: &Arithmetic, binomials: &[Buf], base: Span<'_>, len: usize) -> Vec<Buf> {
    let mut powers = ops.powers(base, len);
    let next = |column: &Buf| {
        let coefficients = ops.mul(column.slice(..len), &powers);
        powers.span_mut().shift_up(1);
        coefficients
    };
    binomials.iter().map(next).collect()
}
