//! Estimated times, which choose between ways and enforce the limits. They never affect a list.

use crate::field::{Cost, FieldDecoder};
use hensel_approximant::basis_cost;
use hensel_arith::Arithmetic;
use hensel_code::plan::Estimate;
use hensel_code::{Code, Reach};
use hensel_dense::{product_bytes, product_cost};

/// The work on one level of a product tree, as a share of one long product.
const LEVEL_SHARE: f64 = 1.0 / 3.0;
/// Walks of a tree over all the points that a fit takes, unless they are powers of γ.
const LISTED_WALKS: f64 = 3.0;
/// Products of k by n terms in a fit: the weights, the interpolation and the comparison.
const FIT_PRODUCTS: f64 = 3.0;
/// Pointwise products for each symbol in a fit, and copies of the word that are held at once.
const WORD_PASSES: f64 = 8.0;
/// Walks of a tree that unique decoding takes: the syndromes and the roots.
const UNIQUE_WALKS: f64 = 2.0;
/// Bytes of positions that are held for each symbol.
const INDEX_BYTES: f64 = 100.0;
/// Nanoseconds to move an element to its place in a row of Newton's scheme.
const GATHER_NANOS: f64 = 2.0;

/// One word, which is charged for one list decode over the field, and a fit for each entry.
pub(crate) fn lift_estimate(
    code: &Code,
    field_decoder: &dyn FieldDecoder,
    reach: &Reach,
    radius: usize,
) -> Estimate {
    let ops = code.ops();
    let n = code.length();
    let k = code.dimension();
    let Cost { estimate, entries } = match radius > reach.unique() {
        true => field_decoder.cost(reach, radius),
        false => Cost {
            estimate: Estimate::default(),
            entries: 1,
        },
    };
    let syndromes = (2 * radius * reach.fold()).min(n - k);
    let unique = basis_cost(ops.field(), 2, syndromes)
        + (UNIQUE_WALKS + listed_walks(code)) * walk_nanos(code, ops.field(), n);
    let copies = WORD_PASSES + listed_walks(code) * LEVEL_SHARE * f64::from(n.ilog2());
    let words = n as f64 * (copies * ops.width() as f64 + INDEX_BYTES);
    let answers = entries as f64 * (k * ops.width() + size_of::<usize>() * radius) as f64;
    estimate
        + Estimate {
            nanos: unique + entries as f64 * planned_fit_nanos(code),
            bytes: words + answers + product_bytes(ops, k),
        }
}

/// A fit that first makes its plan.
pub(crate) fn planned_fit_nanos(code: &Code) -> f64 {
    let ops = code.ops();
    let n = code.length();
    let k = code.dimension();
    walk_nanos(code, ops, k)
        + FIT_PRODUCTS * product_cost(ops, k, n)
        + listed_walks(code) * walk_nanos(code, ops, n)
        + WORD_PASSES * n as f64 * ops.costs().pointwise
}

/// A fit from Newton's table, of a word that has half as many errors as it may.
pub(crate) fn newton_fit_nanos(code: &Code) -> f64 {
    let k = code.dimension();
    let compared = match code.ring().is_field() {
        true => k,
        false => code.length() - code.parity() / 4,
    };
    (k * compared) as f64 * (code.ops().costs().pointwise + GATHER_NANOS)
}

/// Whether short words are faster side by side than one by one.
pub(crate) fn side_by_side_pays(code: &Code) -> bool {
    newton_fit_nanos(code) < planned_fit_nanos(code)
}

/// Whether a fit side by side on all the positions costs less than locating the errors first.
pub(crate) fn guess_pays_side_by_side(code: &Code, radius: usize) -> bool {
    let ops = code.ops();
    let field = ops.field().costs();
    let spared = match code.ring().is_field() {
        true => code.parity(),
        false => radius,
    };
    let extra = (spared * code.dimension()) as f64 * (ops.costs().pointwise + GATHER_NANOS);
    let sums = ((code.parity() + radius) * code.length()) as f64 * field.scaled;
    extra < sums + (3 * code.parity() * radius) as f64 * field.pointwise
}

fn listed_walks(code: &Code) -> f64 {
    code.domain().ratio().map_or(LISTED_WALKS, |_| 0.0)
}

/// A walk of a product tree on so many of the code's points.
fn walk_nanos(code: &Code, ops: &Arithmetic, points: usize) -> f64 {
    LEVEL_SHARE * f64::from(code.length().ilog2()) * product_cost(ops, points, points)
}
