//! The discrete Fourier transform on a subgroup of any order, in Stockham's arrangement, where
//! every sum runs along a whole block of n/radix elements.

use hensel_ring::internal::{Arithmetic, Buf, Span, prime_factors};

/// The prime factors of n, with pairs of twos joined.
pub(super) fn radices(mut len: usize) -> Vec<usize> {
    let mut radices = Vec::new();
    for radix in [4].into_iter().chain(
        prime_factors(len as u64)
            .into_iter()
            .map(|prime| prime as usize),
    ) {
        while len.is_multiple_of(radix) {
            radices.push(radix);
            len /= radix;
        }
    }
    radices
}

/// Estimated nanoseconds for `transform`.
pub(super) fn cost(ops: &Arithmetic, radices: &[usize]) -> f64 {
    let (len, costs) = (radices.iter().product::<usize>() as f64, ops.costs());
    let moves = 2.0 + ops.width() as f64 / 16.0;
    let stage = |radix: f64| {
        (radix - 1.0) * (len * costs.scaled + (radix - 1.0) * costs.call)
            + len * (costs.pointwise + moves)
    };
    radices.iter().map(|&radix| stage(radix as f64)).sum()
}

/// Σ values\[j\]·γ^(ij) for all i, where `powers` are all n powers of γ.
pub(super) fn transform(
    ops: &Arithmetic,
    mut values: Buf,
    powers: Span<'_>,
    radices: &[usize],
) -> Buf {
    let len = values.len();
    // `stride` transforms of length n/stride are interleaved.
    let mut stride = 1;
    for &radix in radices {
        let (block, mut next) = (len / radix, ops.zeros(len));
        for row in 0..radix {
            let mut sum = values.slice(..block).to_buf();
            for column in 1..radix {
                let source = values.slice(column * block..(column + 1) * block);
                match row * column % radix {
                    0 => ops.add_assign(&mut sum, source),
                    power => ops.add_scaled(&mut sum, powers.at(power * block), source),
                }
            }
            if row > 0 && stride < block {
                sum = ops.mul(
                    &powers.gather((0..block).map(|i| (i - i % stride) * row)),
                    &sum,
                );
            }
            let places = (0..block).step_by(stride).flat_map(|start| {
                let first = start * radix + row * stride;
                first..first + stride
            });
            next.span_mut().scatter(places, sum.span());
        }
        (values, stride) = (next, stride * radix);
    }
    values
}
