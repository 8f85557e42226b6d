//! Horner's rule and its transpose in (Z/2^a)\[x\]/(h), at points whose coefficients are 0 and 1.
//!
//! Multiplying by such a point only shifts and adds, and so does reducing by an h whose coefficients
//! are 0 and ±1. Each lane follows one point, and a row holds one coefficient of every lane.

use crate::Isa;
use bytemuck::{Pod, cast_slice, cast_slice_mut};
use std::num::Wrapping;
use std::ops::{Add, BitAnd, Sub};

/// The bytes in one row of points that go side by side.
const ROW_BYTES: usize = 64;

/// A ring with such an h, whose coefficients are words of 4, 8 or 16 bytes.
pub struct BitPoints {
    /// The instruction set.
    pub isa: Isa,
    /// a.
    pub precision: u32,
    /// ℓ.
    pub degree: usize,
    /// The powers that x^ℓ mod h adds, and those that it subtracts.
    pub reduction: [Vec<usize>; 2],
}

impl BitPoints {
    /// The number of points that are taken at a time, for coefficients that are `bytes` wide.
    pub const fn lanes(bytes: usize) -> usize {
        ROW_BYTES / bytes
    }

    /// Overwrites `values` with those of a polynomial at the points. Bit j of a point is its
    /// coefficient of x^j.
    pub fn evaluate(&self, values: &mut [u8], polynomial: &[u8], points: &[u32]) {
        self.dispatch::<false>(values, polynomial, points);
    }

    /// Adds Σ weights\[i\]·points\[i\]^e to each `sums[e]`.
    pub fn add_power_sums(&self, sums: &mut [u8], weights: &[u8], points: &[u32]) {
        self.dispatch::<true>(sums, weights, points);
    }

    fn dispatch<const SUMS: bool>(&self, output: &mut [u8], input: &[u8], points: &[u32]) {
        macro_rules! run {
            ($word:ty) => {{
                let output = cast_slice_mut::<_, Wrapping<$word>>(output);
                self.run::<_, { Self::lanes(size_of::<$word>()) }, SUMS>(
                    output,
                    cast_slice(input),
                    points,
                );
                let mask = Wrapping(<$word>::MAX >> (<$word>::BITS - self.precision));
                output.iter_mut().for_each(|word| *word &= mask);
            }};
        }
        match self.precision {
            ..=32 => self.isa.vectorize(
                #[inline(always)]
                || run!(u32),
            ),
            33..=64 => self.isa.vectorize(
                #[inline(always)]
                || run!(u64),
            ),
            _ => run!(u128),
        }
    }

    #[inline(always)]
    fn run<W: Lane, const N: usize, const SUMS: bool>(
        &self,
        output: &mut [W],
        input: &[W],
        points: &[u32],
    ) {
        let degree = self.degree;
        let zero = Row([W::zeroed(); N]);
        let mut rows = vec![zero; 2 * (degree + u32::BITS as usize)];
        let (mut current, mut next) = rows.split_at_mut(degree + u32::BITS as usize);
        for (index, points) in points.chunks(N).enumerate() {
            let own = index * N * degree..(index * N + points.len()) * degree;
            let (masks, reach) = masks(points);
            current.fill(zero);
            if SUMS {
                for (lane, weight) in input[own].chunks(degree).enumerate() {
                    current
                        .iter_mut()
                        .zip(weight)
                        .for_each(|(row, &word)| row.0[lane] = word);
                }
                for sum in output.chunks_exact_mut(degree) {
                    for ((word, row), blank) in sum.iter_mut().zip(&*current).zip(&mut *next) {
                        *word = row.0.iter().fold(*word, |total, &term| total + term);
                        *blank = zero;
                    }
                    self.add_product(&mut next[..degree + reach], &current[..degree], &masks);
                    std::mem::swap(&mut current, &mut next);
                }
                continue;
            }
            for coefficient in input.rchunks_exact(degree) {
                next.iter_mut()
                    .zip(coefficient)
                    .for_each(|(row, &word)| *row = Row([word; N]));
                self.add_product(&mut next[..degree + reach], &current[..degree], &masks);
                std::mem::swap(&mut current, &mut next);
            }
            for (lane, value) in output[own].chunks_mut(degree).enumerate() {
                value
                    .iter_mut()
                    .zip(&*current)
                    .for_each(|(word, row)| *word = row.0[lane]);
            }
        }
    }

    /// Adds the points times `factor` to the first ℓ rows of `sum`. Its others are zero before and after.
    #[inline(always)]
    fn add_product<W: Lane, const N: usize>(
        &self,
        sum: &mut [Row<W, N>],
        factor: &[Row<W, N>],
        masks: &[Masks<W, N>],
    ) {
        let zero = Row([W::zeroed(); N]);
        for &(shift, [first, second]) in masks {
            let (rows, rest) = sum[shift..].split_at_mut(factor.len());
            let mut carry = zero;
            for (row, &term) in rows.iter_mut().zip(factor) {
                *row = row
                    .with(carry, W::add)
                    .with(term.with(first, W::bitand), W::add);
                carry = term.with(second, W::bitand);
            }
            rest[0] = rest[0].with(carry, W::add);
        }
        let [added, subtracted] = &self.reduction;
        for high in (self.degree..sum.len()).rev() {
            let top = std::mem::replace(&mut sum[high], zero);
            let lower = &mut sum[high - self.degree..];
            for &power in added {
                lower[power] = lower[power].with(top, W::add);
            }
            for &power in subtracted {
                lower[power] = lower[power].with(top, W::sub);
            }
        }
    }
}

trait Lane: Pod + Add<Output = Self> + Sub<Output = Self> + BitAnd<Output = Self> {}

impl<W: Pod + Add<Output = W> + Sub<Output = W> + BitAnd<Output = W>> Lane for W {}

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Row<W, const N: usize>([W; N]);

impl<W: Copy, const N: usize> Row<W, N> {
    #[inline(always)]
    fn with(mut self, other: Self, operation: impl Fn(W, W) -> W) -> Self {
        for lane in 0..N {
            self.0[lane] = operation(self.0[lane], other.0[lane]);
        }
        self
    }
}

/// A power of x, with the lanes whose points have it, and those whose points have the next.
type Masks<W, const N: usize> = (usize, [Row<W, N>; 2]);

/// Masks for all the powers that some point has, and the number of rows that they add to a product.
fn masks<W: Lane, const N: usize>(points: &[u32]) -> (Vec<Masks<W, N>>, usize) {
    let mask = |power: u32| {
        let mut row = Row([W::zeroed(); N]);
        for (lane, &point) in row.0.iter_mut().zip(points) {
            bytemuck::bytes_of_mut(lane).fill(u8::MAX * (u64::from(point) >> power & 1) as u8);
        }
        row
    };
    let mut left = points.iter().fold(0, |all, point| all | point);
    let mut masks = Vec::new();
    while left != 0 {
        let power = left.trailing_zeros();
        masks.push((power as usize, [mask(power), mask(power + 1)]));
        left &= !(3 << power);
    }
    let reach = masks.last().map_or(0, |(power, _)| power + 1);
    (masks, reach)
}
