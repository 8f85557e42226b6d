//! GF(2^ℓ) for ℓ ≤ 512, an element to several limbs.

#[cfg(target_arch = "x86_64")]
use super::binary128::Doubles;
use super::carryless::{Barrett, Carryless, Software, xor};
use crate::lanes::{Lanes, inline_methods, scalar_memory, stored};
#[cfg(target_arch = "x86_64")]
use crate::simd::{Avx2, Avx512};
use crate::sums::Eager;
use crate::{Isa, Kernels, Word};

/// GF(2)\[x\]/(h) for h of degree at most 64·N, irreducible or not.
#[derive(Clone, Copy, Debug)]
pub struct BinaryLimbs<const N: usize> {
    isa: Isa,
    barrett: Barrett<N>,
}

#[derive(Clone, Copy)]
pub(crate) struct Limbs<'a, C, const N: usize>(C, &'a Barrett<N>);

impl<const N: usize> BinaryLimbs<N> {
    /// For the limbs of a modulus, with its leading bit.
    pub fn new(isa: Isa, modulus: &[u64]) -> Self {
        Self {
            isa,
            barrett: Barrett::new(modulus),
        }
    }

    #[inline(always)]
    pub(crate) fn portable(&self) -> Limbs<'_, Software, N> {
        Limbs(Software, &self.barrett)
    }

    fn invert(&self, a: [u64; N]) -> Option<[u64; N]> {
        self.barrett.invert(a)
    }
}

/// A product, out of line: it is long, and every loop would otherwise hold several copies.
pub(crate) trait Product: Copy {
    fn of<const N: usize>(self, barrett: &Barrett<N>, a: [u64; N], b: [u64; N]) -> [u64; N];
}

impl Product for Software {
    #[inline(never)]
    fn of<const N: usize>(self, barrett: &Barrett<N>, a: [u64; N], b: [u64; N]) -> [u64; N] {
        barrett.product(self, a, b)
    }
}

#[cfg(target_arch = "x86_64")]
impl Product for Avx2 {
    #[inline(never)]
    fn of<const N: usize>(self, barrett: &Barrett<N>, a: [u64; N], b: [u64; N]) -> [u64; N] {
        self.enable(
            #[inline(always)]
            || barrett.product(self, a, b),
        )
    }
}

impl<C: Carryless + Product, const N: usize> Lanes for Limbs<'_, C, N>
where
    [u64; N]: Word,
{
    scalar_memory!([u64; N]);
    type Factor = [u64; N];

    inline_methods! {
        fn add(self, a: [u64; N], b: [u64; N]) -> [u64; N] = xor(a, b);
        fn sub(self, a: [u64; N], b: [u64; N]) -> [u64; N] = xor(a, b);
        fn mul(self, a: [u64; N], b: [u64; N]) -> [u64; N] = self.0.of(self.1, a, b);
        fn factor(self, word: [u64; N]) -> [u64; N] = word;
        fn scale(self, factor: [u64; N], a: [u64; N]) -> [u64; N] = self.mul(factor, a);
    }
}

impl<C, const N: usize> Eager for Limbs<'_, C, N> where Self: Lanes {}

/// The kernels for `$limbs` limbs, with the type of their lanes on AVX2 and on AVX-512.
macro_rules! binary_limbs {
    ($limbs:literal, $avx2:ty, $avx512:ty, |$field:ident, $simd:ident| $lanes:expr) => {
        impl BinaryLimbs<$limbs> {
            #[cfg(target_arch = "x86_64")]
            #[inline(always)]
            pub(crate) fn avx2(&self, $simd: Avx2) -> $avx2 {
                let $field = &self.barrett;
                $lanes
            }

            #[cfg(target_arch = "x86_64")]
            #[inline(always)]
            pub(crate) fn avx512(&self, $simd: Avx512) -> $avx512 {
                let $field = &self.barrett;
                $lanes
            }

            fn product(&self, a: [u64; $limbs], b: [u64; $limbs]) -> [u64; $limbs] {
                dispatch!(self, |lanes| stored(
                    lanes,
                    lanes.mul(lanes.load(&[a]), lanes.load(&[b]))
                ))
            }
        }

        impl_kernels!(BinaryLimbs<$limbs>, [u64; $limbs]);
    };
    ($limbs:literal) => {
        binary_limbs!(
            $limbs,
            Limbs<'_, Avx2, $limbs>,
            Limbs<'_, Avx2, $limbs>,
            |barrett, simd| Limbs(simd.narrow(), barrett)
        );
    };
}
binary_limbs!(2, Doubles<Avx2>, Doubles<Avx512>, |barrett, simd| {
    Doubles::new(simd, barrett)
});
binary_limbs!(3);
binary_limbs!(4);
binary_limbs!(8);
