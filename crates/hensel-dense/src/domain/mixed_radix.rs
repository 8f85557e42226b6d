//! The discrete Fourier transform on a subgroup of any order.
//!
//! Coprime factors of n are separate dimensions, as Good and Thomas have them, with no twiddles in
//! between. The stages are in Stockham's arrangement, where every sum runs along a whole block of
//! n/radix elements.

use hensel_arith::{Arithmetic, Buf, Span, overhead, prime_factors};
use hensel_runtime::checkpoint;

/// The bytes that move in a nanosecond.
const MOVED_BYTES: f64 = 16.0;
/// No larger radix is picked, since it needs a table of inverses that is found by trial.
const MAX_PICKED_RADIX: usize = 64;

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

    fn len(&self) -> usize {
        self.dimensions.iter().product()
    }

    /// Estimated nanoseconds for `count` sums.
    pub(super) fn cost(&self, ops: &Arithmetic, count: usize) -> f64 {
        let (stages, picked) = self.split(ops, count);
        let whole = stages.iter().map(|&stage| self.stage_cost(ops, stage));
        whole.sum::<f64>()
            + picked.map_or(0.0, |radix| picking_cost(ops, radix, count))
            + self.len() as f64 * move_cost(ops)
    }

    fn stage_cost(&self, ops: &Arithmetic, (radix, rest): (usize, usize)) -> f64 {
        let len = self.len() as f64;
        let costs = ops.costs();
        let twiddles = if rest > 1 { costs.pointwise } else { 0.0 };
        // Of the powers of ω in an even radix, only ω^(n/4) takes a product.
        let products = match radix % 2 {
            0 => (radix / 4) as f64 / 4.0,
            _ => (radix - 1) as f64,
        };
        products * len * costs.scaled
            + (radix - 1) as f64 * (costs.call + overhead::RADIX_ROW)
            + len * (twiddles + move_cost(ops) * if radix == 4 { 2.0 } else { 1.0 })
    }

    /// The stages that run in full, and the last radix if it is cheaper on the wanted sums alone.
    fn split(&self, ops: &Arithmetic, count: usize) -> (&[(usize, usize)], Option<usize>) {
        match self.stages.split_last() {
            Some((&last @ (radix, _), earlier))
                if radix % 2 == 1
                    && radix <= MAX_PICKED_RADIX
                    && picking_cost(ops, radix, count) < self.stage_cost(ops, last) =>
            {
                (earlier, Some(radix))
            }
            _ => (&self.stages, None),
        }
    }

    /// Σ values\[j\]·γ^(ij) for i below `count`, where `powers` are all n powers of γ.
    pub(super) fn transform(
        &self,
        ops: &Arithmetic,
        values: Span<'_>,
        powers: Span<'_>,
        count: usize,
    ) -> Buf {
        self.sums(ops, values, powers, self.places(count))
    }

    /// The same for each i of an ascending list.
    pub(super) fn transform_at(
        &self,
        ops: &Arithmetic,
        values: Span<'_>,
        powers: Span<'_>,
        wanted: &[usize],
    ) -> Buf {
        let places = self.places(wanted.last().map_or(0, |last| last + 1));
        self.sums(
            ops,
            values,
            powers,
            wanted.iter().map(|&i| places[i]).collect(),
        )
    }

    /// Where the last stage puts each of the first sums. Sum i has the coordinate i mod q in each
    /// dimension q, and the first is the fastest.
    fn places(&self, count: usize) -> Vec<usize> {
        let mut places = vec![0; count];
        let mut stride = 1;
        for &size in &self.dimensions {
            let offsets = (0..size).map(|coordinate| coordinate * stride).cycle();
            places
                .iter_mut()
                .zip(offsets)
                .for_each(|(place, offset)| *place += offset);
            stride *= size;
        }
        places
    }

    fn sums(
        &self,
        ops: &Arithmetic,
        values: Span<'_>,
        powers: Span<'_>,
        places: Vec<usize>,
    ) -> Buf {
        let (stages, picked) = self.split(ops, places.len());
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
        for &(radix, rest) in stages {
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

        match picked {
            Some(radix) => picked_sums(ops, values.span(), powers, radix, &places),
            None => values.span().gather(places.into_iter()),
        }
    }
}

/// The time to move one element to another place.
fn move_cost(ops: &Arithmetic) -> f64 {
    overhead::RADIX_ELEMENT + ops.width() as f64 / MOVED_BYTES
}

fn picking_cost(ops: &Arithmetic, radix: usize, count: usize) -> f64 {
    let costs = ops.costs();
    radix as f64
        * (costs.call + overhead::RADIX_ROW + count as f64 * (costs.scaled + move_cost(ops)))
}

/// The last stage, of an odd prime radix, at these places only. Each power of ω multiplies one term
/// of every sum in one call.
fn picked_sums(
    ops: &Arithmetic,
    values: Span<'_>,
    powers: Span<'_>,
    radix: usize,
    places: &[usize],
) -> Buf {
    let block = values.len() / radix;
    // In row r, ω^e multiplies the column e/r. Row 0 is a plain sum, and is mended at the end.
    let inverse = |row| {
        (0..radix)
            .find(|column| row * column % radix == 1)
            .unwrap_or(0)
    };
    let inverses = Vec::from_iter((0..radix).map(inverse));
    let steps = Vec::from_iter(places.iter().map(|place| inverses[place / block] * block));
    let mut sources = Vec::from_iter(places.iter().map(|place| place % block));
    let mut sums = values.gather(sources.iter().copied());
    let mut terms = ops.zeros(places.len());
    for power in 1..radix {
        checkpoint();
        for (source, step) in sources.iter_mut().zip(&steps) {
            *source = (*source + step).min((*source + step).wrapping_sub(values.len()));
        }
        terms.span_mut().pick(values, sources.iter().copied());
        ops.add_scaled(&mut sums, powers.at(power * block), &terms);
    }
    let mut plain = values.slice(..block).to_buf();
    (1..radix).for_each(|column| {
        ops.add_assign(&mut plain, values.slice(column * block..).slice(..block))
    });
    for (index, &place) in places
        .iter()
        .enumerate()
        .filter(|(_, place)| **place < block)
    {
        sums.set(index, plain.at(place));
    }
    sums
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
                for (terms, count) in [(len, len), (len / 3 + 1, len - 1), (len, len / 5)] {
                    let values = ops.random(terms, stream);
                    let sums =
                        MixedRadix::new(len).transform(ops, values.span(), powers.span(), count);
                    assert!(
                        sums == Horner::new(ops, powers.slice(..count)).evaluate(values.span()),
                        "{name} {len}"
                    );
                    let some = Vec::from_iter((1..count).step_by(4));
                    let picked =
                        MixedRadix::new(len).transform_at(ops, values.span(), powers.span(), &some);
                    assert!(
                        picked == sums.span().gather(some.into_iter()),
                        "{name} {len}"
                    );
                }
            }
        }
    }
}
