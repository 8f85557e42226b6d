//! GF(2^ℓ) for ℓ ≤ 512, an element to several limbs.

use super::carryless::{Barrett, Carryless, Software, xor};
use crate::lanes::{Lanes, inline_methods, scalar_memory};
#[cfg(target_arch = "x86_64")]
use crate::simd::{Avx2, Avx512};
use crate::{Isa, Kernels, Word};

/// GF(2)\[x\]/(h) for h of degree at most 64·N, irreducible or not.
#[derive(Clone, Copy, Debug)]
pub struct BinaryLimbs<const N: usize> {
    isa: Isa,
    barrett: Barrett<N>,
}

#[derive(Clone, Copy)]
struct Limbs<'a, C, const N: usize>(C, &'a Barrett<N>);

impl<const N: usize> BinaryLimbs<N> {
    /// For the limbs of a modulus, with its leading bit.
    pub fn new(isa: Isa, modulus: &[u64]) -> Self {
        Self {
            isa,
            barrett: Barrett::new(modulus),
        }
    }

    #[inline(always)]
    fn portable(&self) -> Limbs<'_, Software, N> {
        Limbs(Software, &self.barrett)
    }

    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    fn avx2(&self, simd: Avx2) -> Limbs<'_, Avx2, N> {
        Limbs(simd, &self.barrett)
    }

    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    fn avx512(&self, simd: Avx512) -> Limbs<'_, Avx2, N> {
        self.avx2(simd.narrow())
    }

    fn product(&self, a: [u64; N], b: [u64; N]) -> [u64; N]
    where
        Self: Kernels,
        [u64; N]: Word,
    {
        dispatch!(self, |lanes| lanes.mul(a, b))
    }

    fn invert(&self, a: [u64; N]) -> Option<[u64; N]> {
        self.barrett.invert(a)
    }
}

/// A product, out of line: it is long, and every loop would otherwise hold several copies.
trait Product: Copy {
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

impl_kernels!(BinaryLimbs<2>, [u64; 2]);
impl_kernels!(BinaryLimbs<3>, [u64; 3]);
impl_kernels!(BinaryLimbs<4>, [u64; 4]);
impl_kernels!(BinaryLimbs<8>, [u64; 8]);
