//! Z/2^128 on vectors: a register of low halves, and one of high halves.

use super::Wrapping;
use crate::Modulus;
use crate::lanes::{Lanes, inline_methods};
use crate::pointwise::{Planar, one_by_one};
use crate::simd::{Avx2, Avx512, Simd};
use crate::sums::{self, Sums, constants_as_operands};

type Pair<S> = (<S as Simd>::V, <S as Simd>::V);

/// How an instruction set multiplies 128-bit lanes.
pub(super) trait LongProduct: Simd {
    type Sum: Copy;
    /// See `Sums`.
    const TOGETHER: usize;
    const ROOM: Option<usize>;

    fn split(self, value: Pair<Self>) -> [Self::V; 3];
    fn sum_of(self, value: Pair<Self>) -> Self::Sum;
    fn add_product(self, sum: Self::Sum, a: [Self::V; 3], b: [Self::V; 3]) -> Self::Sum;
    fn join(self, sum: Self::Sum) -> Pair<Self>;
}

/// In limbs from bit 0, 52 and 104 on. A factor's limbs may have anything above 52 bits; a sum's
/// have carries.
impl LongProduct for Avx512 {
    type Sum = [Self::V; 3];
    const TOGETHER: usize = 4;
    // A product adds less than 3·2^52 to the middle limb.
    const ROOM: Option<usize> = Some(1024);

    inline_methods! {
        fn split(self, value: Pair<Self>) -> [Self::V; 3] = {
            let (s, (low, high)) = (self, value);
            [low, s.xor(s.shift_right64(low, 52), s.shift_left64(high, 12)), s.shift_right64(high, 40)]
        };
        fn sum_of(self, value: Pair<Self>) -> Self::Sum = {
            let ([low, middle, high], limb) = (self.split(value), self.splat64((1 << 52) - 1));
            [self.and(low, limb), self.and(middle, limb), high]
        };
        fn add_product(self, sum: Self::Sum, a: [Self::V; 3], b: [Self::V; 3]) -> Self::Sum = {
            let s = self;
            let middle = s.add_low52(s.add_low52(s.add_high52(sum[1], a[0], b[0]), a[0], b[1]), a[1], b[0]);
            let carried = s.add_high52(s.add_high52(sum[2], a[0], b[1]), a[1], b[0]);
            let own = s.add_low52(s.add_low52(s.add_low52(s.splat64(0), a[0], b[2]), a[1], b[1]), a[2], b[0]);
            [s.add_low52(sum[0], a[0], b[0]), middle, s.add64(carried, own)]
        };
        fn join(self, sum: Self::Sum) -> Pair<Self> = {
            let s = self;
            let middle = s.add64(sum[1], s.shift_right64(sum[0], 52));
            let low = s.xor(s.and(sum[0], s.splat64((1 << 52) - 1)), s.shift_left64(middle, 52));
            (low, s.add64(s.shift_right64(middle, 12), s.shift_left64(sum[2], 40)))
        };
    }
}

/// A sum of products of 32-bit limbs, by the bit at which they start.
#[derive(Clone, Copy)]
pub(super) struct Columns<V> {
    /// A `tally` from bit 0, and one from bit 32.
    low: [[V; 2]; 2],
    /// From bit 64.
    high: V,
    /// From bit 96, in both halves of a lane.
    top: V,
}

/// A factor is its low half, that with its two limbs swapped, and its high half.
impl LongProduct for Avx2 {
    type Sum = Columns<Self::V>;
    const TOGETHER: usize = 1;
    // Two terms for each product, whose lower halves must add up to less than 2^64.
    const ROOM: Option<usize> = Some(1 << 30);

    inline_methods! {
        fn split(self, value: Pair<Self>) -> [Self::V; 3] = [value.0, self.swap32(value.0), value.1];
        fn sum_of(self, value: Pair<Self>) -> Self::Sum = {
            let zero = self.splat64(0);
            Columns { low: [[value.0, self.shift_right64(value.0, 32)], [zero; 2]], high: value.1, top: zero }
        };
        fn add_product(self, sum: Self::Sum, a: [Self::V; 3], b: [Self::V; 3]) -> Self::Sum = {
            let s = self;
            let first = s.mul_even32(a[0], b[0]);
            let second = [s.mul_even32(a[0], b[1]), s.mul_even32(a[1], b[0])];
            let third = s.add64(s.mul_even32(a[0], b[2]), s.mul_even32(a[2], b[0]));
            Columns {
                low: [s.tally(sum.low[0], first), s.tally(s.tally(sum.low[1], second[0]), second[1])],
                high: s.add64(sum.high, s.add64(third, s.mul_even32(a[1], b[1]))),
                top: s.add32(sum.top, s.add32(s.mul32(a[1], b[2]), s.mul32(a[2], b[1]))),
            }
        };
        fn join(self, sum: Self::Sum) -> Pair<Self> = {
            let (s, [zeroth, next]) = (self, sum.low);
            let second = s.add64(s.lower_halves(next), zeroth[1]);
            let middle = s.add64(second, s.shift_right64(s.lower_halves(zeroth), 32));
            let carried = s.add64(next[1], s.shift_right64(middle, 32));
            let low = s.add64(zeroth[0], s.shift_left64(next[0], 32));
            (low, s.add64(s.add64(sum.high, carried), s.raised_sum32(sum.top)))
        };
    }
}

#[derive(Clone, Copy)]
pub(super) struct Halves<S> {
    simd: S,
    scalar: Wrapping<u128>,
}

impl Wrapping<u128> {
    inline_methods! {
        pub(super) fn avx2(self, simd: Avx2) -> Halves<Avx2> = Halves { simd, scalar: self };
        pub(super) fn avx512(self, simd: Avx512) -> Halves<Avx512> = Halves { simd, scalar: self };
    }
}

impl<S: Simd> Halves<S> {
    /// The words in one register.
    const HALF: usize = S::BYTES / 16;

    inline_methods! {
        fn splat(self, word: u128) -> Pair<S> = (self.simd.splat64(word as u64), self.simd.splat64((word >> 64) as u64));
        fn masked(self, value: Pair<S>) -> Pair<S> = {
            let mask = self.splat(self.scalar.mask);
            (self.simd.and(value.0, mask.0), self.simd.and(value.1, mask.1))
        };
    }

    /// The halves of the coefficients from `column` on, of up to a vector of elements.
    #[inline(always)]
    fn halves(self, elements: &[u128], degree: usize, column: usize) -> [S::V; 8] {
        let mut rows = [self.simd.splat64(0); 8];
        for (i, row) in rows[..2 * Self::HALF].iter_mut().enumerate() {
            *row = self
                .simd
                .load(elements.get(i * degree + column..).unwrap_or(&[]));
        }
        self.simd.transpose64(rows)
    }
}

impl<S: LongProduct> Lanes for Halves<S> {
    type Word = u128;
    type Vector = Pair<S>;
    type Factor = [S::V; 3];
    const COUNT: usize = 2 * Self::HALF;

    inline_methods! {
        fn load(self, words: &[u128]) -> Pair<S> =
            self.simd.unzip64(self.simd.load(words), self.simd.load(words.get(Self::HALF..).unwrap_or(&[])));
        fn store(self, words: &mut [u128], value: Pair<S>) -> () = {
            let (low, high) = self.masked(value);
            let (first, rest) = self.simd.zip64(low, high);
            self.simd.store(words, first);
            if words.len() > Self::HALF {
                self.simd.store(&mut words[Self::HALF..], rest);
            }
        };
        fn zero(self) -> Pair<S> = self.splat(0);
        fn add(self, a: Pair<S>, b: Pair<S>) -> Pair<S> = {
            let (s, low) = (self.simd, self.simd.add64(a.0, b.0));
            (low, s.sub64(s.add64(a.1, b.1), s.where_less64(low, a.0, s.splat64(u64::MAX))))
        };
        fn sub(self, a: Pair<S>, b: Pair<S>) -> Pair<S> = {
            let s = self.simd;
            (s.sub64(a.0, b.0), s.add64(s.sub64(a.1, b.1), s.where_less64(a.0, b.0, s.splat64(u64::MAX))))
        };
        fn mul(self, a: Pair<S>, b: Pair<S>) -> Pair<S> = self.scale(self.operand(a), b);
        fn factor(self, word: u128) -> [S::V; 3] = self.constant(word);
        fn scale(self, factor: [S::V; 3], a: Pair<S>) -> Pair<S> =
            self.total(self.add_product(self.empty(), factor, self.operand(a)));
    }
}

impl<S: LongProduct> Sums for Halves<S> {
    type Operand = [S::V; 3];
    type Sum = S::Sum;
    const TOGETHER: usize = S::TOGETHER;
    constants_as_operands!(|self, word| self.splat(word));

    inline_methods! {
        fn operand(self, vector: Pair<S>) -> [S::V; 3] = self.simd.split(vector);
        fn empty(self) -> S::Sum = self.simd.sum_of(self.zero());
        fn add_product(self, sum: S::Sum, a: [S::V; 3], b: [S::V; 3]) -> S::Sum = self.simd.add_product(sum, a, b);
        fn total(self, sum: S::Sum) -> Pair<S> = self.simd.join(sum);
        fn room(self) -> Option<usize> = S::ROOM;
        fn settle(self, sum: S::Sum) -> S::Sum = self.simd.sum_of(self.total(sum));
    }

    #[inline(always)]
    fn add_matrix_product(self, dst: &mut [u128], a: &[u128], b: &[u128], shape: [usize; 3]) {
        // Four lanes beat the scalar multiplier only when nearly all of them are in use.
        match const { Self::COUNT == 4 } && shape[2] < 3 * Self::COUNT {
            true => sums::add_matrix_product(self.scalar, dst, a, b, shape),
            false => sums::add_matrix_product(self, dst, a, b, shape),
        }
    }
}

impl<S: LongProduct> Planar for Halves<S> {
    const SIDE: usize = Self::HALF;

    #[inline(always)]
    fn read_planes(
        self,
        elements: &[u128],
        degree: usize,
        column: usize,
        planes: &mut [Self::Operand],
    ) {
        let halves = self.halves(elements, degree, column);
        for (i, plane) in planes.iter_mut().take(Self::SIDE).enumerate() {
            *plane = self.operand((halves[2 * i], halves[2 * i + 1]));
        }
    }

    #[inline(always)]
    fn add_planes(self, elements: &mut [u128], degree: usize, column: usize, planes: &[Pair<S>]) {
        let mut halves = self.halves(elements, degree, column);
        for (i, &plane) in planes.iter().take(Self::SIDE).enumerate() {
            (halves[2 * i], halves[2 * i + 1]) =
                self.masked(self.add((halves[2 * i], halves[2 * i + 1]), plane));
        }
        let rows = self.simd.transpose64(halves);
        for (i, &row) in rows[..Self::COUNT].iter().enumerate() {
            if let Some(words) = elements.get_mut(i * degree + column..(i + 1) * degree) {
                self.simd.store(words, row);
            }
        }
    }

    #[inline(always)]
    fn add_few_products<const DEGREE: usize>(
        self,
        modulus: &Modulus<u128>,
        dst: &mut [u128],
        a: &[u128],
        b: &[u128],
    ) {
        one_by_one::<_, DEGREE>(self.scalar, modulus, dst, a, b);
    }
}
