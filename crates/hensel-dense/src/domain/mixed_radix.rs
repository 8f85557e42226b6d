//! The discrete Fourier transform on a subgroup of any order.
//!
//! Coprime factors of n are separate dimensions, as Good and Thomas have them, with no twiddles in
//! between. The stages are in Stockham's arrangement, where every sum runs along a whole block of
//! n/radix elements.

use hensel_arith::{Arithmetic, Buf, Span, prime_factors};
use hensel_runtime::checkpoint;

/// The fixed time for each row of a stage.
const ROW_NANOS: f64 = 60.0;

/// A transform of length n.
pub(super) struct MixedRadix {
    /// The radix of each stage, with the part of its prime power that is left for later ones.
    stages: Vec<(usize, usize)>,
    /// The prime powers.
    dimensions: Vec<usize>,
}

impl MixedRadix {
    pub(super) fn new(len: usize) -> Self {
        let (mut stages, mut dimensions) = (Vec::new(), Vec::new());
        for prime in prime_factors(len as u64)
            .into_iter()
            .map(|prime| prime as usize)
        {
            let mut rest = 1;
            while (len / rest).is_multiple_of(prime) {
                rest *= prime;
            }
            dimensions.push(rest);
            while rest > 1 {
                let radix = if rest.is_multiple_of(4) { 4 } else { prime };
                rest /= radix;
                stages.push((radix, rest));
            }
        }
        Self { stages, dimensions }
    }

    /// Estimated nanoseconds for `transform`.
    pub(super) fn cost(&self, ops: &Arithmetic) -> f64 {
        let (len, costs) = (
            self.dimensions.iter().product::<usize>() as f64,
            ops.costs(),
        );
        let moves = 2.0 + ops.width() as f64 / 16.0;
        let stage = |&(radix, rest): &(usize, usize)| {
            let twiddles = if rest > 1 { costs.pointwise } else { 0.0 };
            // Of the powers of ω in an even radix, only ω^(n/4) takes a product.
            let products = if radix % 2 == 0 {
                (radix / 4) as f64 / 4.0
            } else {
                (radix - 1) as f64
            };
            products * len * costs.scaled
                + (radix - 1) as f64 * (costs.call + ROW_NANOS)
                + len * (twiddles + moves * if radix == 4 { 2.0 } else { 1.0 })
        };
        self.stages.iter().map(stage).sum::<f64>() + len * moves
    }

    /// Σ values\[j\]·γ^(ij) for i below `count`, where `powers` are all n powers of γ.
    pub(super) fn transform(
        &self,
        ops: &Arithmetic,
        values: Span<'_>,
        powers: Span<'_>,
        count: usize,
    ) -> Buf {
        let len = powers.len();
        // Term Σ c·n/q has the coordinate c in each dimension q, and the first is the slowest.
        let mut terms = vec![0];
        for step in self.dimensions.iter().rev().map(|size| len / size) {
            let known = terms.len();
            for at in 0..known * (len / step - 1) {
                let term = terms[at] + step;
                terms.push(if term < len { term } else { term - len });
            }
        }
        let padded = values.resized(len.min(values.len() + 1));
        let mut values = padded
            .span()
            .gather(terms.into_iter().map(|term| term.min(padded.len() - 1)));

        // `stride` transforms of length n/stride are interleaved.
        let mut stride = 1;
        for &(radix, rest) in &self.stages {
            checkpoint();
            let block = len / radix;
            let (rows, sums) = match radix % 2 {
                0 => small_sums(ops, values.span(), powers, radix),
                _ => rader_sums(ops, values.span(), powers, radix),
            };
            for (row, mut sum) in rows
                .into_iter()
                .zip((0..len).step_by(block).map(|at| sums.slice(at..at + block)))
            {
                let turned;
                if row > 0 && rest > 1 {
                    let run = block / rest;
                    turned = ops.mul(&powers.gather((0..block).map(|i| (i - i % run) * row)), sum);
                    sum = turned.span();
                }
                for start in (0..block).step_by(stride) {
                    values.set(
                        start * radix + row * stride,
                        sum.slice(start..start + stride),
                    );
                }
            }
            stride *= radix;
        }

        // Sum i has the coordinate i mod q, and now the first is the fastest.
        let (mut places, mut stride) = (vec![0; count], 1);
        for &size in &self.dimensions {
            let offsets = (0..size).map(|coordinate| coordinate * stride).cycle();
            places
                .iter_mut()
                .zip(offsets)
                .for_each(|(place, offset)| *place += offset);
            stride *= size;
        }
        values.span().gather(places.into_iter())
    }
}

/// The rows in some order, and for each the block Σ ω^(row·column)·(block `column`), where ω has the
/// order `radix`, which is 2 or 4.
fn small_sums(
    ops: &Arithmetic,
    values: Span<'_>,
    powers: Span<'_>,
    radix: usize,
) -> (Vec<usize>, Buf) {
    let block = values.len() / radix;
    let butterfly = |values: Span<'_>| {
        let (low, high) = (
            values.slice(..values.len() / 2),
            values.slice(values.len() / 2..),
        );
        [ops.add(low, high), ops.sub(low, high)]
    };
    let [even, mut odd] = butterfly(values);
    if radix == 2 {
        return (vec![0, 1], ops.concat([even.span(), odd.span()]));
    }
    ops.scale(odd.slice_mut(block..), powers.at(block));
    let rows = [even, odd].map(|half| butterfly(half.span()));
    (
        vec![0, 2, 1, 3],
        ops.concat(rows.as_flattened().iter().map(Buf::span)),
    )
}

/// The same for an odd prime. With the rows and columns in the order of the powers of a generator,
/// as Rader has them, each power of ω lies on one diagonal, and multiplies all blocks in one call.
fn rader_sums(
    ops: &Arithmetic,
    values: Span<'_>,
    powers: Span<'_>,
    radix: usize,
) -> (Vec<usize>, Buf) {
    let (block, order) = (values.len() / radix, radix - 1);
    let column = |index: usize| values.slice(index * block..(index + 1) * block);
    let cycle = |base: usize| {
        let next = |power: &usize| Some(power * base % radix).filter(|&power| power != 1);
        Vec::from_iter(std::iter::successors(Some(1), next))
    };
    let cycle = (2..radix).map(cycle).find(|cycle| cycle.len() == order);
    let mut cycle = cycle.expect("a prime has a primitive root");

    let columns = ops.concat((0..2 * order).map(|i| column(cycle[(2 * order - i) % order])));
    let mut sums = ops.concat((0..radix).map(|_| column(0)));
    for (diagonal, &power) in cycle.iter().enumerate() {
        let turned = columns
            .slice((order - diagonal) * block..)
            .slice(..order * block);
        ops.add_scaled(
            sums.slice_mut(..order * block),
            powers.at(power * block),
            turned,
        );
        ops.add_assign(sums.slice_mut(order * block..), column(power));
    }
    cycle.push(0);
    (cycle, sums)
}

#[cfg(test)]
mod tests {
    use super::MixedRadix;
    use crate::horner::Horner;
    use hensel_ring::internal::arithmetic;
    use hensel_ring::{GaloisRing, RandomStream};

    #[test]
    fn every_subgroup_equals_horners_rule() {
        // The orders are 2^4·3^3·5·7 and 3·5·17.
        for (name, order, generator) in [
            ("Z/15121^2", 15120, &[11][..]),
            ("GR(2^64,8)", 255, &[0, 1, 0, 0, 0, 0, 0, 0]),
        ] {
            let ring: GaloisRing = name.parse().unwrap();
            let (ops, stream) = (arithmetic(&ring), &mut RandomStream::new("radix", 0, 0));
            let generator = ops.teichmuller(&ops.from_coefficients(generator));
            for len in (2..600).filter(|len| order % len == 0) {
                let powers = ops.powers(&ops.pow(&generator, (order / len) as u128), len);
                for (terms, count) in [(len, len), (len / 3 + 1, len - 1)] {
                    let values = ops.random(terms, stream);
                    let sums =
                        MixedRadix::new(len).transform(ops, values.span(), powers.span(), count);
                    assert!(
                        sums == Horner::new(ops, powers.slice(..count)).evaluate(values.span()),
                        "{name} {len}"
                    );
                }
            }
        }
    }
}
