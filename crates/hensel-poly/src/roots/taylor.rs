//! The first terms of f(c + X), for many points c.

use hensel_arith::{Arithmetic, Buf, Span};
use hensel_dense::{div_rem, power, vanishing};
use hensel_runtime::checkpoint;

/// The first `terms` coefficients of the polynomial around each point, or fewer if the rest are zero.
///
/// They depend only on its remainder by (X − c)^terms, which a tree of divisions gives for all c.
pub(super) fn expansions(
    ops: &Arithmetic,
    polynomial: Span<'_>,
    points: Span<'_>,
    terms: usize,
) -> Vec<Buf> {
    if points.is_empty() {
        return Vec::new();
    }
    let reduced = (polynomial.len() > points.len() * terms).then(|| {
        let modulus = power(ops, &vanishing(ops, points), terms);
        div_rem(ops, polynomial, &modulus).1
    });
    let polynomial = reduced.as_ref().map_or(polynomial, Buf::span);
    if points.len() == 1 {
        return vec![shifted(ops, polynomial, points)];
    }
    let middle = points.len() / 2;
    let mut all = expansions(ops, polynomial, points.slice(..middle), terms);
    all.extend(expansions(ops, polynomial, points.slice(middle..), terms));
    all
}

/// f(c + X) by Horner's rule. The sum grows downwards, so that X times it is already in place.
fn shifted(ops: &Arithmetic, polynomial: Span<'_>, point: Span<'_>) -> Buf {
    let mut sum = polynomial.to_buf();
    if point.is_zero() {
        return sum;
    }
    for start in (1..sum.len()).rev() {
        checkpoint();
        let multiple = ops.mul(point, sum.slice(start..));
        ops.add_assign(sum.slice_mut(start - 1..polynomial.len() - 1), &multiple);
    }
    sum
}
