//! GF(2^ℓ) for 64 < ℓ ≤ 128 on vectors, an element in every 16 bytes.
//!
//! One factor is moved up by the gap of 128 − ℓ bits, so that the modulus has degree 128.

use super::carryless::Barrett;
use crate::lanes::{Lanes, inline_methods, register_memory};
use crate::simd::Simd;
use crate::sums::{Sums, constants_as_operands};

#[derive(Clone, Copy)]
pub(crate) struct Doubles<S: Simd> {
    simd: S,
    gap: u32,
    /// Whether the moved modulus has no term from x^64 to x^127, which saves most of a reduction.
    sparse: bool,
    modulus: S::V,
    reciprocal: S::V,
}

impl<S: Simd> Doubles<S> {
    #[inline(always)]
    pub(super) fn new(simd: S, barrett: &Barrett<2>) -> Self {
        Self {
            simd,
            gap: barrett.gap as u32,
            sparse: barrett.modulus[1] == 0,
            modulus: simd.load_repeating(&barrett.modulus),
            reciprocal: simd.load_repeating(&barrett.reciprocal),
        }
    }

    inline_methods! {
        // Times and over x^64, within each element.
        fn up(self, a: S::V) -> S::V = self.simd.halves128(self.zero(), a).0;
        fn down(self, a: S::V) -> S::V = self.simd.halves128(a, self.zero()).1;
        fn raised(self, a: S::V) -> S::V = match (self.simd, self.gap) {
            (_, 0) => a,
            (s, gap) => s.xor(s.shift_left64(a, gap), s.shift_right64(self.up(a), 64 - gap)),
        };
        fn lowered(self, a: S::V) -> S::V = match (self.simd, self.gap) {
            (_, 0) => a,
            (s, gap) => s.xor(s.shift_right64(a, gap), s.shift_left64(self.down(a), 64 - gap)),
        };
        // low + high·x^64, modulo the moved modulus.
        fn fold(self, low: S::V, high: S::V) -> S::V = {
            let s = self.simd;
            if self.sparse {
                s.xor(s.xor(low, self.up(high)), s.carryless128::<0x01>(high, self.modulus))
            } else {
                let quotient = s.xor(high, s.carryless128::<0x11>(high, self.reciprocal));
                let high = s.xor(high, s.carryless128::<0x11>(quotient, self.modulus));
                s.xor(s.xor(low, self.up(high)), s.carryless128::<0x01>(quotient, self.modulus))
            }
        };
    }
}

impl<S: Simd> Lanes for Doubles<S> {
    register_memory!(S, [u64; 2]);
    /// c and c·x^64, moved up. Their multiples by one limb each need only one fold.
    type Factor = [S::V; 2];

    inline_methods! {
        fn add(self, a: S::V, b: S::V) -> S::V = self.simd.xor(a, b);
        fn sub(self, a: S::V, b: S::V) -> S::V = self.simd.xor(a, b);
        fn mul(self, a: S::V, b: S::V) -> S::V =
            self.total(self.add_product(self.empty(), self.operand(a), self.operand(b)));
        fn zip(self, a: S::V, b: S::V) -> (S::V, S::V) = self.simd.zip128(a, b);
        fn unzip(self, a: S::V, b: S::V) -> (S::V, S::V) = self.simd.unzip128(a, b);
        fn factor(self, word: [u64; 2]) -> [S::V; 2] = self.factors(&[word]);
        fn factors(self, words: &[[u64; 2]]) -> [S::V; 2] = {
            let raised = self.raised(self.simd.load_repeating(words));
            [raised, self.fold(self.zero(), raised)]
        };
        fn scale(self, factor: [S::V; 2], a: S::V) -> S::V = {
            let s = self.simd;
            let low = s.xor(s.carryless128::<0x00>(a, factor[0]), s.carryless128::<0x01>(a, factor[1]));
            let high = s.xor(s.carryless128::<0x10>(a, factor[0]), s.carryless128::<0x11>(a, factor[1]));
            self.lowered(self.fold(low, high))
        };
    }
}

impl<S: Simd> Sums for Doubles<S> {
    /// The elements, and the sums of their two limbs.
    type Operand = [S::V; 2];
    /// Karatsuba's three products.
    type Sum = [S::V; 3];
    const TOGETHER: usize = 2;
    constants_as_operands!(|self, word| self.simd.load_repeating(&word));

    inline_methods! {
        fn operand(self, a: S::V) -> [S::V; 2] = [a, self.simd.xor(a, self.down(a))];
        fn empty(self) -> [S::V; 3] = [self.zero(); 3];
        fn add_product(self, sum: [S::V; 3], a: [S::V; 2], b: [S::V; 2]) -> [S::V; 3] = {
            let s = self.simd;
            [
                s.xor(sum[0], s.carryless128::<0x00>(a[0], b[0])),
                s.xor(sum[1], s.carryless128::<0x00>(a[1], b[1])),
                s.xor(sum[2], s.carryless128::<0x11>(a[0], b[0])),
            ]
        };
        fn total(self, sum: [S::V; 3]) -> S::V = {
            let s = self.simd;
            let middle = s.xor(sum[1], s.xor(sum[0], sum[2]));
            let (low, high) = (s.xor(sum[0], self.up(middle)), s.xor(sum[2], self.down(middle)));
            let spill = s.shift_right64(self.down(low), 64 - self.gap);
            let (low, high) = (self.raised(low), s.xor(self.raised(high), spill));
            self.lowered(self.fold(low, self.fold(self.zero(), high)))
        };
    }
}
