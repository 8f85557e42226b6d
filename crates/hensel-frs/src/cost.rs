//! The estimated cost of the linear-algebraic decoder over a field.

use hensel_approximant::basis_cost;
use hensel_arith::Arithmetic;
use hensel_code::plan::Estimate;
use hensel_code::{CandidateReach, Reach};
use hensel_dense::{product_bytes, product_cost};
use hensel_lift::field::Cost;

/// The products, each as long as the word, that it takes to interpolate one row and multiply it out.
const ROW_PRODUCTS: f64 = 3.0;
/// Copies of each row that are held at once.
const ROW_COPIES: f64 = 8.0;
/// The longest factors that are transformed are shorter than their product by this factor.
const SPECTRUM_DIVISOR: usize = 4;

/// The cost of interpolating and solving. That of pruning depends on the word, so the search counts it.
pub(crate) fn window_cost(field: &Arithmetic, reach: &Reach, window: usize) -> Cost {
    equation_cost(field, reach, window, reach.blocks(), 1)
}

/// The same for list recovery.
pub(crate) fn recovery_cost(field: &Arithmetic, reach: &CandidateReach, window: usize) -> Cost {
    let longest = reach.list_lengths().last().copied().unwrap_or(1);
    equation_cost(
        field,
        reach.of_blocks(),
        window,
        reach.candidates(),
        longest,
    )
}

/// The cost for `candidates` in all, and at most `longest` in one block.
fn equation_cost(
    field: &Arithmetic,
    reach: &Reach,
    window: usize,
    candidates: usize,
    longest: usize,
) -> Cost {
    let k = reach.dimension();
    let (rows, columns) = ((window + longest) as f64, longest as f64);
    let shifts = reach.fold() - window + 1;
    let points = reach.blocks() * shifts;
    // Each later candidate of a block adds a column, which also constrains one factor's terms.
    let factors = (longest - 1).saturating_mul(candidates * shifts / (window + 1));
    let constraints = (candidates * shifts + 1)
        .saturating_sub(k)
        .saturating_add(factors);
    let levels = f64::from(points.ilog2());
    let nanos = basis_cost(field, window + longest, constraints)
        + columns * (ROW_PRODUCTS * rows + levels) * product_cost(field, points, points)
        + rows * levels * product_cost(field, k, k);
    let spectrum = |terms: usize| product_bytes(field, terms / SPECTRUM_DIVISOR + 1);
    let bytes = ROW_COPIES * rows * columns * (points * field.width()) as f64
        + rows * rows * spectrum(points / window)
        + rows * columns * spectrum(points);
    Cost {
        estimate: Estimate { nanos, bytes },
        entries: window * longest,
    }
}
