//! Between elements and planes, where plane i holds the coefficient of x^i of each.

use bytemuck::{cast_slice, cast_slice_mut};
use hensel_arith::{Arithmetic, Buf, SpanMut, with_coefficient};

/// Deals words out to the planes in turn.
pub(super) fn deal<W: Copy + Into<P>, P>(words: &[W], planes: &mut [&mut [P]]) {
    let count = planes.len();
    for (index, plane) in planes.iter_mut().enumerate() {
        for (target, element) in plane.iter_mut().zip(words.chunks_exact(count)) {
            *target = element[index].into();
        }
    }
}

/// Adds to `dst` the elements of ℓ or more planes of its length, reduced mod h.
pub(super) fn add_planes(ops: &Arithmetic, dst: SpanMut<'_>, mut planes: Buf) {
    let degree = ops.size().degree();
    let len = dst.len();
    if planes.len() > degree * len {
        fold(ops, &mut planes, len);
    }
    match degree {
        1 => ops.add_assign(dst, &planes),
        _ => ops.add_assign(dst, &interleave(ops, &planes, len)),
    }
}

/// Reduces mod h the planes of `len` coefficients, one for each power of x.
fn fold(ops: &Arithmetic, sums: &mut Buf, len: usize) {
    let integers = ops.integers();
    let degree = ops.size().degree();
    let reduction = ops.reduction();
    let terms = reduction
        .span()
        .regroup(integers.width())
        .iter()
        .enumerate();
    let terms = Vec::from_iter(terms.filter(|(_, coefficient)| !coefficient.is_zero()));
    for high in (degree..sums.len() / len).rev() {
        let (mut lower, top) = sums.span_mut().split_at(high * len);
        for &(power, coefficient) in &terms {
            let start = (high - degree + power) * len;
            let target = lower.slice_mut(start..start + len);
            integers.add_scaled(target, coefficient, top.span().slice(..len));
        }
    }
}

/// The `len` elements whose coefficients are in the first planes.
fn interleave(ops: &Arithmetic, sums: &Buf, len: usize) -> Buf {
    let mut elements = ops.zeros(len);
    let target = elements.bytes_mut();
    let source = sums.span().bytes();
    match ops.integers().width() {
        word @ ..8 => with_coefficient!(word, |W| {
            transpose::<W>(cast_slice_mut(target), cast_slice(source), len, 1)
        }),
        8 => transpose::<u64>(cast_slice_mut(target), cast_slice(source), len, 1),
        bytes => transpose::<u64>(cast_slice_mut(target), cast_slice(source), len, bytes / 8),
    }
    elements
}

/// Fills `len` elements from planes of `len` coefficients, each `words` words long.
#[inline(always)]
fn transpose<W: Copy>(elements: &mut [W], planes: &[W], len: usize, words: usize) {
    let stride = elements.len() / len;
    for (plane, start) in planes
        .chunks_exact(len * words)
        .zip((0..stride).step_by(words))
    {
        for word in 0..words {
            let pairs = elements
                .chunks_exact_mut(stride)
                .zip(plane.chunks_exact(words));
            pairs.for_each(|(element, coefficient)| element[start + word] = coefficient[word]);
        }
    }
}
