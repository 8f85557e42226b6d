//! The formal derivative.

use hensel_arith::{Arithmetic, Buf, Span};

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
    let integers = ops.integers();
    let degree = ops.size().degree();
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
