//! Adding and subtracting numbers mod 2^128. A vector unit does it in one step, by putting off carries.

#[cfg(target_arch = "x86_64")]
use crate::simd::{Avx2, Simd};
#[cfg(target_arch = "x86_64")]
use {bytemuck::cast, std::arch::x86_64::__m256i};

/// The most fresh numbers that can be added or subtracted before the sum overflows.
pub(crate) const MAX_GROWTH: u64 = 1 << 31;

pub(crate) trait Adder: Copy {
    type Number: Copy;

    fn fresh(self, value: u128) -> Self::Number;
    fn value(self, number: Self::Number) -> u128;
    fn plus(self, a: Self::Number, b: Self::Number) -> Self::Number;
    fn minus(self, a: Self::Number, b: Self::Number) -> Self::Number;
    /// The number if all bits of `mask` are set, and zero if none is.
    fn masked(self, number: Self::Number, mask: u64) -> Self::Number;
}

/// Carries at once.
#[derive(Clone, Copy)]
pub(crate) struct Plain;

impl Adder for Plain {
    type Number = u128;

    #[inline(always)]
    fn fresh(self, value: u128) -> u128 {
        value
    }

    #[inline(always)]
    fn value(self, number: u128) -> u128 {
        number
    }

    #[inline(always)]
    fn plus(self, a: u128, b: u128) -> u128 {
        a.wrapping_add(b)
    }

    #[inline(always)]
    fn minus(self, a: u128, b: u128) -> u128 {
        a.wrapping_sub(b)
    }

    #[inline(always)]
    fn masked(self, number: u128, mask: u64) -> u128 {
        number & (u128::from(mask) << 64 | u128::from(mask))
    }
}

/// A number is Σ q\[i\]·2^(32i) for four signed lanes, which are below 2^32 when it is fresh.
#[cfg(target_arch = "x86_64")]
impl Adder for Avx2 {
    type Number = __m256i;

    #[inline(always)]
    fn fresh(self, value: u128) -> __m256i {
        self.zip32(self.load_repeating(&[value]), self.splat64(0)).0
    }

    #[inline(always)]
    fn value(self, number: __m256i) -> u128 {
        let [lowest, low, high, highest] = cast::<_, [i64; 4]>(number);
        let lower = i128::from(lowest) + (i128::from(low) << 32);
        let upper = high.wrapping_add(highest << 32);
        lower.wrapping_add(i128::from(upper) << 64) as u128
    }

    #[inline(always)]
    fn plus(self, a: __m256i, b: __m256i) -> __m256i {
        self.add64(a, b)
    }

    #[inline(always)]
    fn minus(self, a: __m256i, b: __m256i) -> __m256i {
        self.sub64(a, b)
    }

    #[inline(always)]
    fn masked(self, number: __m256i, mask: u64) -> __m256i {
        self.and(number, self.splat64(mask))
    }
}

#[cfg(all(test, target_arch = "x86_64"))]
mod tests {
    use super::{Adder, Avx2, MAX_GROWTH};

    #[test]
    fn the_largest_sums_of_either_sign_keep_their_values() {
        let Some(adder) = Avx2::detect() else { return };
        for value in [u128::MAX, 1, 1 << 127, u128::MAX / 7, u64::MAX.into()] {
            let doublings = 0..MAX_GROWTH.ilog2();
            let sum = doublings.fold(adder.fresh(value), |sum, _| adder.plus(sum, sum));
            let expected = value.wrapping_mul(MAX_GROWTH.into());
            assert_eq!(adder.value(sum), expected);
            let negative = adder.minus(adder.fresh(0), sum);
            assert_eq!(adder.value(negative), expected.wrapping_neg());
        }
    }
}
