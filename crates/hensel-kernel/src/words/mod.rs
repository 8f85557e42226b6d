//! The rings whose elements are single words, each with its lanes.

/// Gives a type the vector lanes `$lanes`, which have a constructor `new(ring, simd)`.
macro_rules! vector_lanes {
    ($lanes:ident) => {
        #[cfg(target_arch = "x86_64")]
        #[inline(always)]
        pub(crate) fn avx2(&self, simd: $crate::simd::Avx2) -> x86::$lanes<$crate::simd::Avx2> {
            x86::$lanes::new(self, simd)
        }

        #[cfg(target_arch = "x86_64")]
        #[inline(always)]
        pub(crate) fn avx512(
            &self,
            simd: $crate::simd::Avx512,
        ) -> x86::$lanes<$crate::simd::Avx512> {
            x86::$lanes::new(self, simd)
        }
    };
}

#[cfg(target_arch = "x86_64")]
mod binary128;
mod binary16;
mod binary64;
mod binary8;
mod binary_limbs;
pub(crate) mod carryless;
pub(crate) mod goldilocks;
pub(crate) mod logarithms;
pub(crate) mod modular32;
pub(crate) mod modular64;
mod norms;
pub(crate) mod tower;
mod wrapping;
#[cfg(target_arch = "x86_64")]
mod wrapping128;

pub use binary_limbs::BinaryLimbs;
pub use binary8::Binary8;
pub use binary16::Binary16;
pub use binary64::Binary64;
pub use goldilocks::Goldilocks;
pub use modular32::Modular32;
pub use modular64::Modular64;
pub use wrapping::Wrapping;
