//! GF(2^ℓ) for ℓ ≤ 8, an element to a byte.

use super::logarithms::{Logarithms, Lookup};
use crate::Isa;
use crate::lanes::Lanes;

/// GF(2^ℓ) for ℓ ≤ 8.
pub struct Binary8 {
    isa: Isa,
    logarithms: Logarithms<u8>,
    #[cfg(target_arch = "x86_64")]
    tables: x86::Tables,
}

impl Binary8 {
    /// For an irreducible `modulus`, with its leading bit.
    pub fn new(isa: Isa, modulus: u32) -> Self {
        Self {
            isa,
            logarithms: Logarithms::new(modulus),
            #[cfg(target_arch = "x86_64")]
            tables: x86::Tables::new(modulus),
        }
    }

    #[inline(always)]
    pub(crate) fn portable(&self) -> Lookup<'_, u8> {
        self.logarithms.lanes()
    }

    #[inline(always)]
    fn product(&self, a: u8, b: u8) -> u8 {
        self.portable().mul(a, b)
    }

    #[inline(always)]
    fn invert(&self, a: u8) -> Option<u8> {
        self.logarithms.invert(a)
    }
}

impl_kernels!(Binary8, u8);

#[cfg(target_arch = "x86_64")]
mod x86 {
    use super::Binary8;
    use crate::lanes::{Lanes, inline_methods, register_memory};
    use crate::masks::{MaskLanes, Masks};
    use crate::simd::{Avx2, Avx512, ByteProducts, Simd};
    use crate::words::logarithms::{bit_matrix, linear_table, nibble_table, slow_product};
    use std::arch::x86_64::{__m256i, __m512i};

    /// For each constant, its product as a bit matrix, and on the low and the high nibble.
    pub(super) struct Tables {
        modulus: u32,
        matrices: Box<[u64; 256]>,
        nibbles: Box<[[[u8; 16]; 2]; 256]>,
        products: ByteProducts,
    }

    impl Tables {
        pub(super) fn new(modulus: u32) -> Self {
            let mask = (1 << modulus.ilog2()) - 1;
            let product = |c: u32, x: u32| slow_product(c & mask, x & mask, modulus);
            Self {
                modulus,
                matrices: linear_table(|c| bit_matrix(|x| product(c, x))),
                nibbles: linear_table(|c| [0, 4].map(|at| nibble_table(|x| product(c, x << at)))),
                products: ByteProducts::new(modulus),
            }
        }
    }

    #[derive(Clone, Copy)]
    pub(crate) struct Bytes<'a, S> {
        simd: S,
        modulus: u32,
        matrices: &'a [u64; 256],
        nibbles: &'a [[[u8; 16]; 2]; 256],
        products: &'a ByteProducts,
    }

    impl Binary8 {
        #[inline(always)]
        fn lanes<S>(&self, simd: S) -> Bytes<'_, S> {
            let Tables {
                modulus,
                matrices,
                nibbles,
                products,
            } = &self.tables;
            Bytes {
                simd,
                modulus: *modulus,
                matrices,
                nibbles,
                products,
            }
        }

        #[inline(always)]
        pub(crate) fn avx2(&self, simd: Avx2) -> Bytes<'_, Avx2> {
            self.lanes(simd)
        }

        #[inline(always)]
        pub(crate) fn avx512(&self, simd: Avx512) -> Bytes<'_, Avx512> {
            self.lanes(simd)
        }
    }

    impl<S: Simd> Bytes<'_, S> {
        /// Horner's rule on the bits of b, with the leading bit of each element at the sign.
        #[inline(always)]
        fn bit_serial(self, a: S::V, b: S::V) -> S::V {
            let (s, degree) = (self.simd, self.modulus.ilog2());
            let gap = 8 - degree;
            let (a, mut b) = (s.shift_left64(a, gap), s.shift_left64(b, gap));
            let (modulus, mut sum) = (s.splat8((self.modulus << gap) as u8), s.splat8(0));
            for _ in 0..degree {
                sum = s.xor(s.add8(sum, sum), s.where_negative8(sum, modulus));
                sum = s.xor(sum, s.where_negative8(b, a));
                b = s.add8(b, b);
            }
            s.shift_right64(sum, gap)
        }
    }

    impl<S: Simd> MaskLanes for Bytes<'_, S>
    where
        Self: Lanes<Word = u8>,
    {
        #[inline(always)]
        fn masks(self) -> impl Masks {
            self.simd
        }
    }

    impl<S> crate::sums::Eager for Bytes<'_, S> where Self: Lanes {}

    impl Lanes for Bytes<'_, Avx512> {
        register_memory!(Avx512, u8);
        type Factor = __m512i;

        inline_methods! {
            fn add(self, a: __m512i, b: __m512i) -> __m512i = self.simd.xor(a, b);
            fn sub(self, a: __m512i, b: __m512i) -> __m512i = self.simd.xor(a, b);
            fn mul(self, a: __m512i, b: __m512i) -> __m512i = self.products.mul(self.simd, a, b);
            fn factor(self, word: u8) -> __m512i = self.simd.splat64(self.matrices[usize::from(word)]);
            fn scale(self, factor: __m512i, a: __m512i) -> __m512i = self.simd.bit_matrix(a, factor);
        }
    }

    impl Lanes for Bytes<'_, Avx2> {
        register_memory!(Avx2, u8);
        type Factor = [__m256i; 2];

        inline_methods! {
            fn add(self, a: __m256i, b: __m256i) -> __m256i = self.simd.xor(a, b);
            fn sub(self, a: __m256i, b: __m256i) -> __m256i = self.simd.xor(a, b);
            fn mul(self, a: __m256i, b: __m256i) -> __m256i = self.bit_serial(a, b);
            fn factor(self, word: u8) -> [__m256i; 2] = {
                let [low, high] = &self.nibbles[usize::from(word)];
                [self.simd.load_repeating(low), self.simd.load_repeating(high)]
            };
            fn scale(self, factor: [__m256i; 2], a: __m256i) -> __m256i = {
                let (s, nibble) = (self.simd, self.simd.splat8(15));
                let low = s.shuffle8(factor[0], s.and(a, nibble));
                s.xor(low, s.shuffle8(factor[1], s.and(s.shift_right64(a, 4), nibble)))
            };
        }
    }
}
