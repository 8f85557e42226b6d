//! Z/m for odd m below 2^64, by Montgomery's product for a constant factor. Words stay in ordinary form.

use crate::Isa;
use crate::lanes::{Lanes, inline_methods, scalar_memory};
use crate::pointwise::Planar;
#[cfg(target_arch = "x86_64")]
use crate::simd::{Avx2, Avx512};
use crate::sums::{Sums, constants_as_operands};

/// Z/m for odd m below 2^64.
#[derive(Clone, Copy, Debug)]
pub struct Modular64 {
    isa: Isa,
    modulus: u64,
    /// 1/m mod 2^64.
    inverse: u64,
    /// 2^128 mod m.
    radix_squared: u64,
    /// The shift that takes m to the top of a word, and ⌊(2^128 − 1)/(m·2^shift)⌋ − 2^64.
    shift: u32,
    reciprocal: u64,
}

/// 1/a mod an odd m, by the binary algorithm, whose steps take no division and no branch.
pub(super) fn inverse_modulo(a: u64, modulus: u64) -> Option<u64> {
    use std::hint::select_unpredictable;
    if a == 0 {
        return None;
    }
    // u and v are odd, m = u·s + v·r, and a·s ≡ ±v·2^halvings.
    let mut halvings = a.trailing_zeros();
    let (mut u, mut v, mut r, mut s, mut negative) = (modulus, a >> halvings, 0, 1u64, false);
    while u != v {
        let (zeros, swaps) = (u.wrapping_sub(v).trailing_zeros(), v < u);
        (r, s) = (select_unpredictable(swaps, s, r) << zeros, r + s);
        (u, v) = (u.min(v), u.abs_diff(v) >> zeros);
        (halvings, negative) = (halvings + zeros, negative ^ swaps);
    }
    if u != 1 {
        return None;
    }
    let (mut inverse, radix_inverse) =
        (if negative { modulus - s } else { s }, odd_inverse(modulus));
    while halvings > 0 {
        let bits = halvings.min(u64::BITS - 1);
        let multiple = inverse.wrapping_mul(radix_inverse).wrapping_neg() % (1 << bits);
        inverse =
            ((u128::from(multiple) * u128::from(modulus) + u128::from(inverse)) >> bits) as u64;
        halvings -= bits;
    }
    Some(inverse)
}

/// 1/a mod 2^64. An odd number is its own inverse mod 8, and each Newton step doubles the bits.
pub(crate) fn odd_inverse(a: u64) -> u64 {
    (0..5).fold(a, |x, _| {
        x.wrapping_mul(2u64.wrapping_sub(a.wrapping_mul(x)))
    })
}

#[inline(always)]
fn high(a: u64, b: u64) -> u64 {
    ((u128::from(a) * u128::from(b)) >> 64) as u64
}

impl Modular64 {
    /// Z/modulus.
    pub fn new(isa: Isa, modulus: u64) -> Self {
        assert!(modulus % 2 == 1 && modulus >= 3);
        let radix = (1 << 64) % u128::from(modulus);
        let shift = modulus.leading_zeros();
        Self {
            isa,
            shift,
            reciprocal: (u128::MAX / u128::from(modulus << shift)) as u64,
            modulus,
            inverse: odd_inverse(modulus),
            radix_squared: (radix * radix % u128::from(modulus)) as u64,
        }
    }

    /// high·2^64 + low modulo m·2^shift, which `high` must be below, by Möller and Granlund's division.
    #[inline(always)]
    fn remainder(self, high: u64, low: u64) -> u64 {
        let divisor = self.modulus << self.shift;
        let (fraction, carry) = high.carrying_mul(self.reciprocal, low);
        let quotient = carry.wrapping_add(high).wrapping_add(1);
        let rest = low.wrapping_sub(quotient.wrapping_mul(divisor));
        let rest =
            std::hint::select_unpredictable(rest > fraction, rest.wrapping_add(divisor), rest);
        rest.min(rest.wrapping_sub(divisor))
    }

    inline_methods! {
        // The factor that multiplies by word/2^64.
        fn raw_factor(self, word: u64) -> (u64, u64) = (word, word.wrapping_mul(self.inverse));
        fn product(self, a: u64, b: u64) -> u64 = {
            let (low, high) = (a << self.shift).carrying_mul(b, 0);
            self.remainder(high, low) >> self.shift
        };
        fn invert(self, a: u64) -> Option<u64> = inverse_modulo(a, self.modulus);
        fn portable(self) -> Self = self;
    }

    #[cfg(target_arch = "x86_64")]
    inline_methods! {
        // Four lanes of 32-bit partial products are no faster than the scalar multiplier.
        fn avx2(self, _simd: Avx2) -> Self = self;
        fn avx512(self, simd: Avx512) -> x86::Residues<Avx512> = x86::Residues { simd, ring: self };
    }
}

impl Lanes for Modular64 {
    scalar_memory!(u64);
    type Factor = (u64, u64);

    inline_methods! {
        fn add(self, a: u64, b: u64) -> u64 = self.sub(a, self.modulus - b);
        fn sub(self, a: u64, b: u64) -> u64 = {
            let correction = std::hint::select_unpredictable(a < b, self.modulus, 0);
            a.wrapping_sub(b).wrapping_add(correction)
        };
        fn mul(self, a: u64, b: u64) -> u64 = self.product(a, b);
        fn factor(self, word: u64) -> (u64, u64) =
            self.raw_factor(self.scale(self.raw_factor(self.radix_squared), word));
        fn scale(self, factor: (u64, u64), a: u64) -> u64 =
            self.sub(high(a, factor.0), high(a.wrapping_mul(factor.1), self.modulus));
    }
}

impl Sums for Modular64 {
    type Operand = u64;
    /// The sum times 2^shift, and its carries.
    type Sum = (u128, u64);
    const TOGETHER: usize = 2;
    constants_as_operands!(|self, word| word);

    inline_methods! {
        fn operand(self, word: u64) -> u64 = word;
        fn empty(self) -> (u128, u64) = (0, 0);
        fn add_product(self, sum: (u128, u64), a: u64, b: u64) -> (u128, u64) = {
            let (low, carry) = sum.0.overflowing_add(u128::from(a << self.shift) * u128::from(b));
            (low, sum.1.wrapping_add(carry.into()))
        };
        fn total(self, sum: (u128, u64)) -> u64 =
            self.remainder(self.remainder(sum.1, (sum.0 >> 64) as u64), sum.0 as u64) >> self.shift;
    }
}

impl Planar for Modular64 {}
impl_coefficient_kernels!(Modular64, u64);

#[cfg(target_arch = "x86_64")]
mod x86 {
    use super::Modular64;
    use crate::lanes::{Lanes, inline_methods, register_memory};
    use crate::simd::Simd;

    #[derive(Clone, Copy)]
    pub(super) struct Residues<S> {
        pub(super) simd: S,
        pub(super) ring: Modular64,
    }

    impl<S: Simd> Residues<S> {
        inline_methods! {
            fn modulus(self) -> S::V = self.simd.splat64(self.ring.modulus);
            fn raw_factor(self, a: S::V) -> (S::V, S::V) =
                (a, self.simd.mul64(a, self.simd.splat64(self.ring.inverse)));
            // The high halves of the 128-bit products.
            fn high(self, a: S::V, b: S::V) -> S::V = {
                let s = self.simd;
                let (a_high, b_high) = (s.odd32(a), s.odd32(b));
                let carry = s.shift_right64(s.mul_even32(a, b), 32);
                let first = s.add64(s.mul_even32(a_high, b), carry);
                let low = s.and(first, s.splat64(u32::MAX.into()));
                let second = s.add64(s.mul_even32(a, b_high), low);
                let carries = s.add64(s.shift_right64(first, 32), s.shift_right64(second, 32));
                s.add64(s.mul_even32(a_high, b_high), carries)
            };
        }
    }

    impl<S: Simd> crate::sums::Eager for Residues<S> {}
    impl<S: Simd> crate::pointwise::Planar for Residues<S> {}

    impl<S: Simd> Lanes for Residues<S> {
        register_memory!(S, u64);
        type Factor = (S::V, S::V);

        inline_methods! {
            fn add(self, a: S::V, b: S::V) -> S::V = self.sub(a, self.simd.sub64(self.modulus(), b));
            fn sub(self, a: S::V, b: S::V) -> S::V = {
                let s = self.simd;
                s.add64(s.sub64(a, b), s.where_less64(a, b, self.modulus()))
            };
            fn mul(self, a: S::V, b: S::V) -> S::V = {
                let radix_squared = self.raw_factor(self.simd.splat64(self.ring.radix_squared));
                self.scale(self.raw_factor(self.scale(radix_squared, a)), b)
            };
            fn zip(self, a: S::V, b: S::V) -> (S::V, S::V) = self.simd.zip64(a, b);
            fn factor(self, word: u64) -> (S::V, S::V) = {
                let factor = self.ring.factor(word);
                (self.simd.splat64(factor.0), self.simd.splat64(factor.1))
            };
            fn scale(self, factor: (S::V, S::V), a: S::V) -> S::V = {
                let multiple = self.high(self.simd.mul64(a, factor.1), self.modulus());
                self.sub(self.high(a, factor.0), multiple)
            };
        }
    }
}
