//! The polynomial that vanishes at given points, by halves.

use crate::product::{add_product, product_cost};
use hensel_arith::{Arithmetic, Buf, Span};
use hensel_runtime::join;

/// The most roots whose factors are always multiplied in one by one.
const MAX_PLAIN_ROOTS: usize = 32;
/// Halving pays once a product takes less than this share of the schoolbook's time.
const HALVING_GAIN: f64 = 0.8;

/// Runs both halves of a job on `len` points, on two threads if it is long.
pub(super) fn both<T: Send>(
    ops: &Arithmetic,
    len: usize,
    half: impl Fn(usize) -> T + Sync,
) -> [T; 2] {
    join(2.0 * product_cost(ops, len, len), || half(0), || half(1)).into()
}

/// Cuts at a power of two, which suits the transforms, unless that leaves very little.
pub(super) fn halves(points: Span<'_>) -> [Span<'_>; 2] {
    let power = points.len().next_power_of_two() / 2;
    let middle = if 4 * points.len() < 5 * power {
        power / 2
    } else {
        power
    };
    [points.slice(..middle), points.slice(middle..)]
}

/// ∏ (X − root).
pub fn vanishing(ops: &Arithmetic, roots: Span<'_>) -> Buf {
    let len = roots.len();
    let half = roots.len() / 2;
    if len > MAX_PLAIN_ROOTS
        && product_cost(ops, half, half) < HALVING_GAIN * (half * half) as f64 * ops.costs().scaled
    {
        let [low, high] = both(ops, len, |side| vanishing(ops, halves(roots)[side]));
        return monic_product(ops, &low, &high);
    }
    // The product grows downwards from its leading one, so that X·product is already in place.
    let mut product = ops.zeros(len + 1);
    let mut copy = ops.zeros(len + 1);
    product.set(len, &ops.one());
    for (root, start) in ops.neg(roots).span().iter().zip((0..len).rev()) {
        copy.set(0, product.slice(start + 1..));
        ops.add_scaled(
            product.slice_mut(start..len),
            root,
            copy.slice(..len - start),
        );
    }
    product
}

/// Leaves the leading ones out of the product, which then fits a transform of half the length.
pub(super) fn monic_product(ops: &Arithmetic, a: &Buf, b: &Buf) -> Buf {
    let a_degree = a.len() - 1;
    let b_degree = b.len() - 1;
    let mut product = ops.zeros(a_degree + b_degree + 1);
    product.set(a_degree, b);
    ops.add_assign(
        product.slice_mut(b_degree..a_degree + b_degree),
        a.slice(..a_degree),
    );
    add_product(
        ops,
        product.span_mut(),
        a.slice(..a_degree),
        b.slice(..b_degree),
        0,
    );
    product
}
