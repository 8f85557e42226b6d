//! Z/2^128 on AVX-512: eight words as their low and high halves, multiplied in 52-bit limbs.

use super::Wrapping;
use crate::Modulus;
use crate::extension::{one_by_one, reduce};
use crate::lanes::{Lanes, inline_methods};
use crate::simd::{Avx512, Simd};
use std::arch::x86_64::__m512i;

type Pair = (__m512i, __m512i);
/// Bits from 0, 52 and 104 on. A factor's limbs may have anything above 52 bits; a sum's have carries.
type Limbs = [__m512i; 3];

#[derive(Clone, Copy)]
pub(super) struct Halves {
    pub(super) simd: Avx512,
    pub(super) scalar: Wrapping<u128>,
    pub(super) mask: u128,
}

impl Halves {
    inline_methods! {
        fn splat(self, word: u128) -> Pair = (self.simd.splat64(word as u64), self.simd.splat64((word >> 64) as u64));
        fn masked(self, value: Pair) -> Pair = {
            let mask = self.splat(self.mask);
            (self.simd.and(value.0, mask.0), self.simd.and(value.1, mask.1))
        };
        fn split(self, value: Pair) -> Limbs = {
            let (s, (low, high)) = (self.simd, value);
            [low, s.xor(s.shift_right64(low, 52), s.shift_left64(high, 12)), s.shift_right64(high, 40)]
        };
        fn add_product(self, sum: Limbs, a: Limbs, b: Limbs) -> Limbs = {
            let s = self.simd;
            let middle = s.add_low52(s.add_low52(s.add_high52(sum[1], a[0], b[0]), a[0], b[1]), a[1], b[0]);
            let carried = s.add_high52(s.add_high52(sum[2], a[0], b[1]), a[1], b[0]);
            let own = s.add_low52(s.add_low52(s.add_low52(s.splat64(0), a[0], b[2]), a[1], b[1]), a[2], b[0]);
            [s.add_low52(sum[0], a[0], b[0]), middle, s.add64(carried, own)]
        };
        fn join(self, sum: Limbs) -> Pair = {
            let s = self.simd;
            let middle = s.add64(sum[1], s.shift_right64(sum[0], 52));
            let low = s.xor(s.and(sum[0], s.splat64((1 << 52) - 1)), s.shift_left64(middle, 52));
            (low, s.add64(s.shift_right64(middle, 12), s.shift_left64(sum[2], 40)))
        };
        fn no_limbs(self) -> Limbs = [self.simd.splat64(0); 3];
    }

    /// Between eight rows of four words, and the halves of their four columns.
    #[inline(always)]
    fn transpose(self, mut rows: [__m512i; 8]) -> [__m512i; 8] {
        for _ in 0..3 {
            let from = rows;
            for i in 0..4 {
                (rows[2 * i], rows[2 * i + 1]) = self.simd.zip64(from[i], from[i + 4]);
            }
        }
        rows
    }

    /// The coefficients of up to eight elements, one element in each lane.
    #[inline(always)]
    fn planes<const DEGREE: usize>(self, elements: &[[u128; DEGREE]]) -> [Pair; DEGREE] {
        let mut planes = [self.zero(); DEGREE];
        for column in 0..DEGREE / 4 {
            let mut rows = [self.simd.splat64(0); 8];
            for (i, row) in rows.iter_mut().enumerate() {
                *row = self
                    .simd
                    .load(&elements[i.min(elements.len() - 1)][4 * column..]);
            }
            let halves = self.transpose(rows);
            for i in 0..4 {
                planes[4 * column + i] = (halves[2 * i], halves[2 * i + 1]);
            }
        }
        planes
    }

    /// `dst[i] += a[i]·b[i]` for up to eight elements; the last of `a` is repeated.
    #[inline(always)]
    fn add_eight_products<const DEGREE: usize>(
        self,
        modulus: &Modulus<u128>,
        dst: &mut [[u128; DEGREE]],
        a: &[[u128; DEGREE]],
        b: &[[u128; DEGREE]],
    ) {
        let (a, b, before) = (self.planes(a), self.planes(b), self.planes(dst));
        let (mut left, mut right) = ([self.no_limbs(); DEGREE], [self.no_limbs(); DEGREE]);
        for i in 0..DEGREE {
            (left[i], right[i]) = (self.split(a[i]), self.split(b[i]));
        }
        let mut sums = [[self.no_limbs(); DEGREE]; 2];
        let sums = sums.as_flattened_mut();
        for i in 0..DEGREE {
            for j in 0..DEGREE {
                sums[i + j] = self.add_product(sums[i + j], left[i], right[j]);
            }
        }
        let mut product = [[self.zero(); DEGREE]; 2];
        let product = product.as_flattened_mut();
        for i in 0..2 * DEGREE - 1 {
            product[i] = self.join(sums[i]);
        }
        reduce(self, modulus, product, DEGREE);
        for column in 0..DEGREE / 4 {
            let mut halves = [self.simd.splat64(0); 8];
            for i in 0..4 {
                (halves[2 * i], halves[2 * i + 1]) =
                    self.masked(self.add(before[4 * column + i], product[4 * column + i]));
            }
            for (i, row) in self.transpose(halves).into_iter().enumerate() {
                if let Some(element) = dst.get_mut(i) {
                    self.simd.store(&mut element[4 * column..], row);
                }
            }
        }
    }
}

impl Lanes for Halves {
    type Word = u128;
    type Vector = Pair;
    type Factor = Limbs;
    const COUNT: usize = 8;

    inline_methods! {
        fn load(self, words: &[u128]) -> Pair = {
            let rest = if words.len() > 4 { self.simd.load(&words[4..]) } else { self.simd.splat64(0) };
            self.simd.unzip64(self.simd.load(words), rest)
        };
        fn store(self, words: &mut [u128], value: Pair) -> () = {
            let (low, high) = self.masked(value);
            let (first, rest) = self.simd.zip64(low, high);
            self.simd.store(words, first);
            if words.len() > 4 {
                self.simd.store(&mut words[4..], rest);
            }
        };
        fn zero(self) -> Pair = self.splat(0);
        fn add(self, a: Pair, b: Pair) -> Pair = {
            let (s, low) = (self.simd, self.simd.add64(a.0, b.0));
            (low, s.add64(s.add64(a.1, b.1), s.where_less64(low, a.0, s.splat64(1))))
        };
        fn sub(self, a: Pair, b: Pair) -> Pair = {
            let s = self.simd;
            (s.sub64(a.0, b.0), s.sub64(s.sub64(a.1, b.1), s.where_less64(a.0, b.0, s.splat64(1))))
        };
        fn mul(self, a: Pair, b: Pair) -> Pair = self.scale(self.split(a), b);
        fn factor(self, word: u128) -> Limbs = self.split(self.splat(word));
        fn scale(self, factor: Limbs, a: Pair) -> Pair = self.join(self.add_product(self.no_limbs(), factor, self.split(a)));
        fn zip(self, a: Pair, b: Pair) -> (Pair, Pair) = {
            let (low, high) = (self.simd.zip64(a.0, b.0), self.simd.zip64(a.1, b.1));
            ((low.0, high.0), (low.1, high.1))
        };
    }

    #[inline(always)]
    fn add_unrolled_products<const DEGREE: usize>(
        self,
        modulus: &Modulus<u128>,
        dst: &mut [u128],
        a: &[u128],
        b: &[u128],
    ) {
        for (index, (dst, b)) in dst
            .chunks_mut(8 * DEGREE)
            .zip(b.chunks(8 * DEGREE))
            .enumerate()
        {
            let a = if a.len() == DEGREE {
                a
            } else {
                &a[8 * DEGREE * index..][..b.len()]
            };
            if dst.len() <= 2 * DEGREE {
                one_by_one::<_, DEGREE>(self.scalar, modulus, dst, a, b);
            } else {
                self.add_eight_products::<DEGREE>(
                    modulus,
                    dst.as_chunks_mut().0,
                    a.as_chunks().0,
                    b.as_chunks().0,
                );
            }
        }
    }
}
