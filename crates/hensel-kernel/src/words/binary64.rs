//! GF(2^ℓ) for ℓ ≤ 64, by carry-less products and Barrett's reduction.

use super::carryless::{Barrett, Software};
use crate::lanes::{Lanes, inline_methods, scalar_memory, stored};
use crate::{Isa, Kernels};

/// GF(2)\[x\]/(h) for h of degree at most 64, irreducible or not.
#[derive(Clone, Copy, Debug)]
pub struct Binary64 {
    isa: Isa,
    barrett: Barrett<1>,
}

impl Binary64 {
    /// For the limbs of a modulus, with its leading bit.
    pub fn new(isa: Isa, modulus: &[u64]) -> Self {
        Self {
            isa,
            barrett: Barrett::new(modulus),
        }
    }

    #[inline(always)]
    pub(crate) fn portable(&self) -> Single<'_> {
        Single(&self.barrett)
    }

    vector_lanes!(Limbs);

    fn product(&self, a: u64, b: u64) -> u64 {
        dispatch!(self, |lanes| stored(
            lanes,
            lanes.scale(lanes.factor(a), lanes.load(&[b]))
        ))
    }

    fn invert(&self, a: u64) -> Option<u64> {
        self.barrett.invert([a]).map(|[inverse]| inverse)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Single<'a>(&'a Barrett<1>);

impl Lanes for Single<'_> {
    scalar_memory!(u64);
    type Factor = u64;

    inline_methods! {
        fn add(self, a: u64, b: u64) -> u64 = a ^ b;
        fn sub(self, a: u64, b: u64) -> u64 = a ^ b;
        fn factor(self, word: u64) -> u64 = word;
        fn scale(self, factor: u64, a: u64) -> u64 = self.mul(factor, a);
    }

    #[inline(never)]
    fn mul(self, a: u64, b: u64) -> u64 {
        self.0.product(Software, [a], [b])[0]
    }
}

impl crate::sums::Eager for Single<'_> {}
impl_kernels!(Binary64, u64);

#[cfg(target_arch = "x86_64")]
pub(crate) mod x86 {
    use super::Binary64;
    use crate::lanes::{Lanes, inline_methods, register_memory};
    use crate::simd::Simd;
    use crate::sums::{Sums, constants_as_operands};

    #[derive(Clone, Copy)]
    pub(crate) struct Limbs<S> {
        simd: S,
        gap: u32,
        modulus: u64,
        reciprocal: u64,
    }

    impl<S> Limbs<S> {
        #[inline(always)]
        pub(super) fn new(field: &Binary64, simd: S) -> Self {
            let barrett = &field.barrett;
            let ([modulus], [reciprocal]) = (barrett.modulus, barrett.reciprocal);
            Self {
                simd,
                gap: barrett.gap as u32,
                modulus,
                reciprocal,
            }
        }
    }

    impl<S: Simd> Lanes for Limbs<S> {
        register_memory!(S, u64);
        type Factor = S::V;

        inline_methods! {
            fn add(self, a: S::V, b: S::V) -> S::V = self.simd.xor(a, b);
            fn sub(self, a: S::V, b: S::V) -> S::V = self.simd.xor(a, b);
            fn mul(self, a: S::V, b: S::V) -> S::V = self.scale(self.simd.shift_left64(a, self.gap), b);
            fn zip(self, a: S::V, b: S::V) -> (S::V, S::V) = self.simd.zip64(a, b);
            fn unzip(self, a: S::V, b: S::V) -> (S::V, S::V) = self.simd.unzip64(a, b);
            fn factors(self, words: &[u64]) -> S::V = self.simd.shift_left64(self.simd.load_repeating(words), self.gap);
            fn factor(self, word: u64) -> S::V = self.simd.splat64(word << self.gap);
            fn scale(self, factor: S::V, a: S::V) -> S::V = self.reduce(self.simd.carryless64(factor, a));
        }
    }

    impl<S: Simd> Limbs<S> {
        /// The remainder of a product that was moved up by the gap.
        #[inline(always)]
        fn reduce(self, (low, high): (S::V, S::V)) -> S::V {
            let s = self.simd;
            let quotient = s.xor(high, s.carryless64(high, s.splat64(self.reciprocal)).1);
            let multiple = s.carryless64(quotient, s.splat64(self.modulus)).0;
            s.shift_right64(s.xor(low, multiple), self.gap)
        }
    }

    impl<S: Simd> Sums for Limbs<S> {
        type Operand = S::V;
        /// For the even lanes and for the odd ones, moved up by the gap.
        type Sum = [S::V; 2];
        constants_as_operands!(|self, word| self.simd.splat64(word));

        inline_methods! {
            fn operand(self, vector: S::V) -> S::V = vector;
            fn empty(self) -> [S::V; 2] = [self.zero(); 2];
            fn add_product(self, sum: [S::V; 2], a: S::V, b: S::V) -> [S::V; 2] = {
                let (s, a) = (self.simd, self.simd.shift_left64(a, self.gap));
                [s.xor(sum[0], s.carryless128::<0x00>(a, b)), s.xor(sum[1], s.carryless128::<0x11>(a, b))]
            };
            fn total(self, sum: [S::V; 2]) -> S::V = self.reduce(self.simd.halves128(sum[0], sum[1]));
        }
    }
}
