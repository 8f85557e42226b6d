//! What finding the roots of a polynomial costs at worst, when they are as many and as close
//! together as its degree allows.

use hensel_arith::{Arithmetic, overhead};
use hensel_dense::{field_roots_cost, product_bytes, product_cost};

/// Products that a level of a tree takes, with the divisions in it.
const LEVEL_PRODUCTS: f64 = 5.0;
/// Calls on short spans for each coset that is looked into.
const COSET_CALLS: f64 = 60.0;
/// Copies of the polynomial that are held at once, apart from the tree of its roots.
const COPIES: f64 = 8.0;

/// The most roots mod p of a polynomial of `len` terms.
fn residues(ops: &Arithmetic, len: usize) -> usize {
    usize::try_from(ops.group_order() + 1u32).map_or(len, |order| order.min(len))
}

/// The time to reduce `len` terms down a remainder tree with `leaves` leaves of degree `leaf`.
fn tree_nanos(ops: &Arithmetic, len: usize, leaves: usize, leaf: usize) -> f64 {
    let degree = leaves.saturating_mul(leaf).min(len);
    let levels = f64::from(leaves.ilog2()) * product_cost(ops, degree, degree);
    LEVEL_PRODUCTS * (product_cost(ops, degree, len) + levels)
}

/// Nanoseconds of one core, for a polynomial of `len` terms.
pub(super) fn nanos(ops: &Arithmetic, len: usize) -> f64 {
    let len = len.max(2);
    let residues = residues(ops, len);
    let digits = ops.size().precision() as usize;
    let passes = COPIES * len as f64 * ops.costs().pointwise.max(1.0);
    let field = passes + field_roots_cost(ops.field(), len);
    if digits == 1 {
        return field;
    }
    let evaluations = 2.0 * f64::from(digits.next_power_of_two().ilog2()) + 1.0;
    let simple = evaluations * tree_nanos(ops, len, residues, 1);
    let multiple = residues.min(len / 2);
    let remainders = tree_nanos(ops, len, multiple, digits);
    let coset = COSET_CALLS * (overhead::ROOT_CALL + ops.costs().call + ops.costs().pointwise)
        + field_roots_cost(ops.field(), 3);
    // At each depth, the cosets have multiple roots of their own, and only digits/depth terms matter.
    let mut cosets = 1usize;
    let mut at_depth = |depth: usize| {
        cosets = cosets
            .saturating_mul(residues)
            .min(len / 2)
            .min(multiple * digits / 2);
        let terms = len.min(digits.div_ceil(depth)) as f64;
        let shift =
            terms * (overhead::ROOT_CALL + ops.costs().call + terms * ops.costs().scaled / 2.0);
        cosets as f64 * (coset + shift)
    };
    field + simple + remainders + (1..=digits / 2).map(&mut at_depth).sum::<f64>()
}

/// Bytes of memory, for a polynomial of `len` terms.
pub(super) fn bytes(ops: &Arithmetic, len: usize) -> f64 {
    let residues = residues(ops, len.max(1));
    let tree = residues as f64 * f64::from(residues.ilog2());
    let longest = residues
        .saturating_mul(ops.size().precision() as usize)
        .min(len);
    (COPIES * len as f64 + tree) * ops.width() as f64 + product_bytes(ops, longest)
}
