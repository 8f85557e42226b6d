//! Values, power sums and derivatives, with no table of the points.

use hensel_arith::{Arithmetic, Buf, Span};
use hensel_runtime::checkpoint;

/// Horner's rule at all points at once.
pub(crate) fn horner(ops: &Arithmetic, polynomial: Span<'_>, points: Span<'_>) -> Buf {
    let mut terms = polynomial
        .iter()
        .rev()
        .map(|coefficient| ops.repeat(coefficient, points.len()));
    let leading = terms.next().unwrap_or_else(|| ops.zeros(points.len()));
    terms.fold(leading, |values, mut next| {
        checkpoint();
        ops.add_products(&mut next, &values, points);
        next
    })
}

pub(crate) fn direct_power_sums(
    ops: &Arithmetic,
    values: Span<'_>,
    points: Span<'_>,
    count: usize,
) -> Buf {
    let (mut sums, mut terms) = (ops.zeros(count), values.to_buf());
    for power in 0..count {
        checkpoint();
        sums.set(power, &ops.sum(terms.clone()));
        terms = ops.mul(&terms, points);
    }
    sums
}

/// The value at one point.
pub fn evaluate_at<'a, 'b>(
    ops: &Arithmetic,
    polynomial: impl Into<Span<'a>>,
    point: impl Into<Span<'b>>,
) -> Buf {
    // Each step folds the upper half onto the lower, so the work is in long vectors.
    let polynomial = polynomial.into();
    let mut powers = vec![point.into().to_buf()];
    while 1 << powers.len() < polynomial.len() {
        powers.push(ops.pow(&powers[powers.len() - 1], 2));
    }
    let mut folded = polynomial.resized(1 << powers.len());
    for (level, power) in powers.iter().enumerate().rev() {
        let (low, high) = folded.span_mut().split_at(1 << level);
        ops.add_scaled(low, power, high.span());
        folded.truncate(1 << level);
    }
    folded.get(0)
}

/// The formal derivative.
pub fn derivative<'a>(ops: &Arithmetic, polynomial: impl Into<Span<'a>>) -> Buf {
    let mut slopes = polynomial.into().clip(1..).to_buf();
    if ops.coefficient_bytes().is_none() {
        (1..slopes.len())
            .step_by(2)
            .for_each(|power| slopes.at_mut(power).clear());
        return slopes;
    }
    // The factors are integers, so they multiply each coefficient alike.
    let (integers, degree) = (ops.integers(), ops.size().degree());
    let mut factors = integers.repeat(&integers.one(), slopes.len() * degree);
    let mut known = degree;
    while known < factors.len() {
        let (done, rest) = factors.span_mut().split_at(known);
        let count = known.min(rest.len());
        let mut next = rest.into_slice(..count);
        next.copy_from(&integers.repeat(done.span().at(known - 1), count));
        integers.add_assign(next, done.span().slice(..count));
        known *= 2;
    }
    integers
        .mul(&factors, slopes.span().regroup(integers.width()))
        .span()
        .regroup(ops.width())
        .to_buf()
}
