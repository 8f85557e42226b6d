//! The estimated cost of the linear-algebraic decoder over a field.

use hensel_approximant::basis_cost;
use hensel_arith::Arithmetic;
use hensel_code::Reach;
use hensel_code::plan::Estimate;
use hensel_dense::{product_bytes, product_cost};
use hensel_lift::field::Cost;

/// Products as long as the word that interpolate one row, and multiply it out.
const ROW_PRODUCTS: f64 = 3.0;
/// Copies of each row that are held at once.
const ROW_COPIES: f64 = 8.0;
/// The longest factors that are transformed are so many times shorter than what they make.
const SPECTRUM_DIVISOR: usize = 4;

/// Interpolating and solving. What pruning takes depends on the word, and is counted as it goes.
pub(crate) fn window_cost(field: &Arithmetic, reach: &Reach, window: usize) -> Cost {
    let k = reach.dimension();
    let rows = window as f64 + 1.0;
    let points = reach.blocks() * (reach.fold() - window + 1);
    let levels = f64::from(points.ilog2());
    let nanos = basis_cost(field, window + 1, points - k + 1)
        + (ROW_PRODUCTS * rows + levels) * product_cost(field, points, points)
        + rows * levels * product_cost(field, k, k);
    let spectrum = |terms: usize| product_bytes(field, terms / SPECTRUM_DIVISOR + 1);
    let bytes = ROW_COPIES * rows * (points * field.width()) as f64
        + rows * rows * spectrum(points / window)
        + rows * spectrum(points);
    Cost {
        estimate: Estimate { nanos, bytes },
        entries: window,
    }
}
