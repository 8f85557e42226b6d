//! The field of 2^64 − 2^32 + 1 elements, where 2^64 = 2^32 − 1 and 2^96 = −1.

use super::modular64::Modular64;
use crate::lanes::Lanes;
use crate::{Isa, Kernels};

/// GF(2^64 − 2^32 + 1). Its vectors reduce with shifts and sums; single words go the general way.
#[derive(Clone, Copy, Debug)]
pub struct Goldilocks {
    isa: Isa,
    words: Modular64,
}

impl Goldilocks {
    /// The number of elements.
    pub const PRIME: u64 = 0xffff_ffff_0000_0001;
    /// 2^64 in the field.
    #[cfg(target_arch = "x86_64")]
    pub(crate) const RADIX: u64 = 0xffff_ffff;

    /// The field.
    pub fn new(isa: Isa) -> Self {
        let words = Modular64::new(isa, Self::PRIME);
        Self { isa, words }
    }

    #[inline(always)]
    pub(crate) fn portable(&self) -> Modular64 {
        self.words
    }

    vector_lanes!(Residues);

    #[inline(always)]
    fn product(&self, a: u64, b: u64) -> u64 {
        Lanes::mul(self.words, a, b)
    }

    fn invert(&self, a: u64) -> Option<u64> {
        self.words.inverse(a)
    }
}

impl_coefficient_kernels!(Goldilocks, u64);

#[cfg(target_arch = "x86_64")]
pub(crate) mod x86 {
    use super::Goldilocks;
    use crate::elimination::{self, Multiples};
    use crate::lanes::{Lanes, inline_methods, register_memory};
    use crate::pointwise::Planar;
    use crate::simd::Simd;
    use crate::sums::{Sums, constants_as_operands};
    use crate::{Kernels, Pivot};

    #[derive(Clone, Copy)]
    pub(crate) struct Residues<S> {
        pub(crate) simd: S,
    }

    impl<S: Simd> Residues<S> {
        #[inline(always)]
        pub(super) fn new(_: &Goldilocks, simd: S) -> Self {
            Self { simd }
        }

        inline_methods! {
            fn radix(self) -> S::V = self.simd.splat64(Goldilocks::RADIX);
            fn lower(self, a: S::V) -> S::V = self.simd.and(a, self.radix());
            fn upper(self, a: S::V) -> S::V = self.simd.shift_right64(a, 32);
            fn raised(self, a: S::V) -> S::V = self.simd.shift_left64(a, 32);
            // a·b at bit 0, twice at bit 32, and at bit 64.
            fn partial_products(self, a: [S::V; 2], b: [S::V; 2]) -> [S::V; 4] = {
                let s = self.simd;
                [s.mul_even32(a[0], b[0]), s.mul_even32(a[0], b[1]), s.mul_even32(a[1], b[0]), s.mul_even32(a[1], b[1])]
            };
            // Words whose low halves are the first two of a·b, and its upper 64 bits.
            fn product(self, a: [S::V; 2], b: [S::V; 2]) -> [S::V; 3] = {
                let s = self.simd;
                let [low, left, right, high] = self.partial_products(a, b);
                let left = s.add64(left, self.upper(low));
                let right = s.add64(right, self.lower(left));
                [low, right, s.add64(high, s.add64(self.upper(left), self.upper(right)))]
            };
            // Σ columns[i]·2^(32i), for columns below 2^61.
            fn reduce(self, columns: [S::V; 4]) -> S::V = {
                let s = self.simd;
                let second = s.add64(columns[1], columns[2]);
                let first = s.add64(columns[0], s.mul_even32(s.odd32(second), self.radix()));
                // The shifted part and the small difference, which may be negative.
                let small = s.sub64(first, s.add64(columns[2], columns[3]));
                let negative = s.where_less64(s.splat64(u64::MAX >> 1), small, self.radix());
                self.add(self.raised(second), s.sub64(small, negative))
            };
        }
    }

    impl<S: Simd> Lanes for Residues<S> {
        register_memory!(S, u64);
        /// The operand of the word times 2^64, for Montgomery's reduction, which is the shorter.
        type Factor = [S::V; 2];

        inline_methods! {
            fn add(self, a: S::V, b: S::V) -> S::V = self.sub(a, self.simd.sub64(self.simd.splat64(Goldilocks::PRIME), b));
            fn sub(self, a: S::V, b: S::V) -> S::V =
                self.simd.sub64(self.simd.sub64(a, b), self.simd.where_less64(a, b, self.radix()));
            fn mul(self, a: S::V, b: S::V) -> S::V = {
                let [first, second, high] = self.product(self.operand(a), self.operand(b));
                self.reduce([self.lower(first), self.lower(second), self.lower(high), self.upper(high)])
            };
            fn zip(self, a: S::V, b: S::V) -> (S::V, S::V) = self.simd.zip64(a, b);
            fn unzip(self, a: S::V, b: S::V) -> (S::V, S::V) = self.simd.unzip64(a, b);
            fn factor(self, word: u64) -> [S::V; 2] = {
                // 2^64 times the high half is its negative.
                let (low, high) = (word & Goldilocks::RADIX, word >> 32);
                let (moved, borrow) = (low * Goldilocks::RADIX).overflowing_sub(high);
                self.constant(moved.wrapping_add(if borrow { Goldilocks::PRIME } else { 0 }))
            };
            fn scale(self, factor: [S::V; 2], a: S::V) -> S::V = {
                let (s, [first, second, high]) = (self.simd, self.product(factor, self.operand(a)));
                // The upper half of the multiple of the prime that has the same lower half.
                let sum = s.add64(self.lower(first), self.lower(second));
                let carry = s.mul_even32(s.odd32(sum), self.radix());
                self.sub(high, s.add64(s.sub64(self.raised(sum), self.lower(second)), carry))
            };
        }
    }

    impl<S: Simd> Sums for Residues<S> {
        /// The words, and their upper halves.
        type Operand = [S::V; 2];
        /// A `tally` from each of bit 0, 32 and 64.
        type Sum = [[S::V; 2]; 3];
        const TOGETHER: usize = 1;
        constants_as_operands!(|self, word| self.simd.splat64(word));

        inline_methods! {
            fn operand(self, vector: S::V) -> [S::V; 2] = [vector, self.simd.odd32(vector)];
            fn empty(self) -> Self::Sum = [[self.zero(); 2]; 3];
            fn add_product(self, sum: Self::Sum, a: [S::V; 2], b: [S::V; 2]) -> Self::Sum = {
                let (s, [low, left, right, high]) = (self.simd, self.partial_products(a, b));
                [s.tally(sum[0], low), s.tally(s.tally(sum[1], left), right), s.tally(sum[2], high)]
            };
            fn total(self, sum: Self::Sum) -> S::V = {
                let s = self.simd;
                let second = s.add64(sum[0][1], s.lower_halves(sum[1]));
                let third = s.add64(sum[1][1], s.lower_halves(sum[2]));
                self.reduce([s.lower_halves(sum[0]), second, third, sum[2][1]])
            };
            // A product adds less than 3·2^32 to a column.
            fn room(self) -> Option<usize> = Some(1 << 26);
            fn settle(self, sum: Self::Sum) -> Self::Sum = {
                let empty = self.empty();
                [self.simd.tally(empty[0], self.total(sum)), empty[1], empty[2]]
            };
        }

        #[inline(always)]
        fn eliminate(self, field: &impl Kernels<Word = u64>, rows: &mut [u64], pivot: &Pivot) {
            elimination::by_inverse(Thirds(self), field, rows, pivot);
        }
    }

    /// Cuts a vector into thirds, whose products with halves of a word add up without a carry.
    #[derive(Clone, Copy)]
    struct Thirds<S>(Residues<S>);

    const THIRD_BITS: u32 = 22;

    /// a·2^22.
    #[inline(always)]
    fn raised_by_a_third(a: u64) -> u64 {
        let wrapped = (a >> (u64::BITS - THIRD_BITS)) * Goldilocks::RADIX;
        let (sum, carry) = (a << THIRD_BITS).overflowing_add(wrapped);
        sum + u64::from(carry) * Goldilocks::RADIX
    }

    impl<S: Simd> Multiples for Thirds<S> {
        type Lanes = Residues<S>;
        /// The operands of the word times 1, 2^22 and 2^44, which need not be reduced.
        type Factor = [[S::V; 2]; 3];
        type Source = [S::V; 3];

        inline_methods! {
            fn lanes(self) -> Residues<S> = self.0;
            fn factor(self, word: u64) -> Self::Factor = {
                let second = raised_by_a_third(word);
                [self.0.constant(word), self.0.constant(second), self.0.constant(raised_by_a_third(second))]
            };
            fn source(self, a: S::V) -> [S::V; 3] = {
                let (s, mask) = (self.0.simd, self.0.simd.splat64((1 << THIRD_BITS) - 1));
                [s.and(a, mask), s.and(s.shift_right64(a, THIRD_BITS), mask), s.shift_right64(a, 2 * THIRD_BITS)]
            };
            fn add(self, sum: S::V, factor: Self::Factor, source: [S::V; 3]) -> S::V = {
                let (field, s) = (self.0, self.0.simd);
                let (mut low, mut high) = (field.lower(sum), field.upper(sum));
                for (halves, third) in factor.into_iter().zip(source) {
                    low = s.add64(low, s.mul_even32(third, halves[0]));
                    high = s.add64(high, s.mul_even32(third, halves[1]));
                }
                // Both are below 2^56, so both terms are reduced.
                field.add(field.raised(high), s.add64(low, s.mul_even32(s.odd32(high), field.radix())))
            };
        }
    }

    impl<S: Simd> Planar for Residues<S> {}
}
