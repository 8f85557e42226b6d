//! GF(2^ℓ) for 9 ≤ ℓ ≤ 16, an element to two bytes.

use super::logarithms::{Logarithms, Lookup, slow_product};
use super::norms::Norms;
use crate::Isa;
use crate::lanes::Lanes;

/// GF(2^ℓ) for 9 ≤ ℓ ≤ 16.
pub struct Binary16 {
    isa: Isa,
    logarithms: Logarithms<u16>,
    /// Single products avoid the logarithms, which do not stay in cache beside a long vector.
    /// These are the remainders of each byte at bits 8, 16 and 24.
    remainders: Box<[[u16; 256]; 3]>,
    inverses: Inverses,
    #[cfg(target_arch = "x86_64")]
    tables: x86::Tables,
}

enum Inverses {
    Listed(Vec<u16>),
    Computed(Box<Norms>),
}

impl Binary16 {
    /// For an irreducible `modulus`, with its leading bit.
    pub fn new(isa: Isa, modulus: u32) -> Self {
        let logarithms = Logarithms::new(modulus);
        let remainder =
            |at: usize, byte: usize| slow_product(1, (byte as u32) << (8 + 8 * at), modulus) as u16;
        let invert = |element: u32| logarithms.invert(element as u16).unwrap_or(0);
        Self {
            isa,
            remainders: Box::new(std::array::from_fn(|at| {
                std::array::from_fn(|byte| remainder(at, byte))
            })),
            inverses: match modulus.ilog2() {
                16 => Inverses::Computed(Box::new(Norms::new(modulus, &logarithms))),
                degree => Inverses::Listed((0..1 << degree).map(invert).collect()),
            },
            logarithms,
            #[cfg(target_arch = "x86_64")]
            tables: x86::Tables::new(modulus),
        }
    }

    #[inline(always)]
    pub(crate) fn portable(&self) -> Lookup<'_, u16> {
        self.logarithms.lanes()
    }

    #[inline(always)]
    fn product(&self, a: u16, b: u16) -> u16 {
        // With every third bit, at most six terms meet in a column, so no carry leaves the gap.
        const EVERY_THIRD: u64 = 0x1249_2492_4924_9249;
        let part = |word: u16, i: usize| u64::from(word) & EVERY_THIRD << i;
        let column = |c: usize| {
            (0..3).fold(0, |sum, i| sum ^ (part(a, i) * part(b, (c + 3 - i) % 3)))
                & EVERY_THIRD << c
        };
        let [low, bytes @ ..] = ((column(0) | column(1) | column(2)) as u32).to_le_bytes();
        (0..3).fold(low.into(), |sum, at| {
            sum ^ self.remainders[at][usize::from(bytes[at])]
        })
    }

    #[inline(always)]
    fn invert(&self, a: u16) -> Option<u16> {
        let inverse = match &self.inverses {
            Inverses::Listed(table) => table[usize::from(a)],
            Inverses::Computed(norms) => norms.invert(
                a,
                #[inline(always)]
                |a, b| self.product(a, b),
            ),
        };
        (a != 0).then_some(inverse)
    }
}

impl_kernels!(Binary16, u16);

#[cfg(target_arch = "x86_64")]
mod x86 {
    use super::Binary16;
    use crate::lanes::{Lanes, inline_methods, register_memory};
    use crate::masks::{MaskLanes, Masks};
    use crate::simd::{Avx2, Avx512, Simd};
    use crate::sums::{Eager, Sums};
    use crate::words::logarithms::{bit_matrix, linear_table, nibble_table, slow_product};
    use std::arch::x86_64::{__m256i, __m512i};

    /// The product is linear in the constant, so the entries of its two bytes are added.
    type ByByte<T> = [Box<[T; 256]>; 2];

    pub(super) struct Tables {
        modulus: u32,
        /// The 8 × 8 blocks low → low, high → high, low → high and high → low.
        matrices: ByByte<[u64; 4]>,
        /// For each nibble of the operand, the low and the high byte of its product.
        nibbles: ByByte<[[u8; 16]; 8]>,
    }

    impl Tables {
        pub(super) fn new(modulus: u32) -> Self {
            let mask = (1 << modulus.ilog2()) - 1;
            let product = |c: u32, x: u32| slow_product(c & mask, x & mask, modulus);
            let matrices = |c| {
                let block = |(from, to)| bit_matrix(|x| product(c, x << from) >> to);
                [(0, 0), (8, 8), (0, 8), (8, 0)].map(block)
            };
            let nibbles = |c| {
                std::array::from_fn(|i| {
                    nibble_table(|x| product(c, x << (i / 2 * 4)) >> (i % 2 * 8))
                })
            };
            Self {
                modulus,
                matrices: [0, 8].map(|at| linear_table(|c| matrices(c << at))),
                nibbles: [0, 8].map(|at| linear_table(|c| nibbles(c << at))),
            }
        }
    }

    #[derive(Clone, Copy)]
    pub(crate) struct Pairs<'a, S> {
        simd: S,
        tables: &'a Tables,
    }

    impl Binary16 {
        #[inline(always)]
        pub(crate) fn avx2(&self, simd: Avx2) -> Pairs<'_, Avx2> {
            Pairs {
                simd,
                tables: &self.tables,
            }
        }

        #[inline(always)]
        pub(crate) fn avx512(&self, simd: Avx512) -> Pairs<'_, Avx512> {
            Pairs {
                simd,
                tables: &self.tables,
            }
        }
    }

    impl<S: Simd> Pairs<'_, S> {
        /// Horner's rule on the bits of b, with the leading bit of each element at the sign.
        #[inline(always)]
        fn bit_serial(self, a: S::V, b: S::V) -> S::V {
            let (s, degree) = (self.simd, self.tables.modulus.ilog2());
            let gap = 16 - degree;
            let (a, mut b) = (s.shift_left64(a, gap), s.shift_left64(b, gap));
            let (modulus, mut sum) = (s.splat16((self.tables.modulus << gap) as u16), s.splat8(0));
            for _ in 0..degree {
                sum = s.xor(s.add16(sum, sum), s.where_negative16(sum, modulus));
                sum = s.xor(sum, s.where_negative16(b, a));
                b = s.add16(b, b);
            }
            s.shift_right64(sum, gap)
        }

        inline_methods! {
            fn repeating_sum(self, a: &[u8], b: &[u8]) -> S::V =
                self.simd.xor(self.simd.load_repeating(a), self.simd.load_repeating(b));
            fn permute(self, a: S::V, order: [u8; 16]) -> S::V =
                self.simd.shuffle8(a, self.simd.load_repeating(&order));
        }
    }

    /// A GFNI matrix serves eight neighbouring bytes, so low and high bytes are sorted apart.
    const LOW_HIGH: [u8; 16] = [0, 2, 4, 6, 8, 10, 12, 14, 1, 3, 5, 7, 9, 11, 13, 15];
    /// Back to words, from the low bytes before the high ones, and from the high before the low.
    const FROM_LOW_HIGH: [u8; 16] = [0, 8, 1, 9, 2, 10, 3, 11, 4, 12, 5, 13, 6, 14, 7, 15];
    const FROM_HIGH_LOW: [u8; 16] = [8, 0, 9, 1, 10, 2, 11, 3, 12, 4, 13, 5, 14, 6, 15, 7];

    impl<S: Simd> MaskLanes for Pairs<'_, S>
    where
        Self: Lanes,
    {
        #[inline(always)]
        fn masks(self) -> impl Masks {
            self.simd
        }
    }

    impl Eager for Pairs<'_, Avx2> {}

    /// Multiples are added with their bytes sorted apart, and put back in order once.
    impl Sums for Pairs<'_, Avx512> {
        /// The words, and their sorted bytes.
        type Operand = [__m512i; 2];
        type Constant = [__m512i; 2];
        /// A sum of words, one of low and high bytes, and one of high and low bytes.
        type Sum = [__m512i; 3];

        inline_methods! {
            fn operand(self, a: __m512i) -> [__m512i; 2] = [a, self.permute(a, LOW_HIGH)];
            fn constant(self, word: u16) -> [__m512i; 2] = self.factor(word);
            fn empty(self) -> [__m512i; 3] = [self.zero(); 3];
            fn add_product(self, sum: [__m512i; 3], a: [__m512i; 2], b: [__m512i; 2]) -> [__m512i; 3] =
                [self.add(sum[0], self.mul(a[0], b[0])), sum[1], sum[2]];
            fn add_multiple(self, sum: [__m512i; 3], c: [__m512i; 2], a: [__m512i; 2]) -> [__m512i; 3] = [
                sum[0],
                self.add(sum[1], self.simd.bit_matrix(a[1], c[0])),
                self.add(sum[2], self.simd.bit_matrix(a[1], c[1])),
            ];
            fn total(self, sum: [__m512i; 3]) -> __m512i = {
                let straight = self.add(sum[0], self.permute(sum[1], FROM_LOW_HIGH));
                self.add(straight, self.permute(sum[2], FROM_HIGH_LOW))
            };
        }
    }

    impl Lanes for Pairs<'_, Avx512> {
        register_memory!(Avx512, u16);
        type Factor = [__m512i; 2];

        inline_methods! {
            fn add(self, a: __m512i, b: __m512i) -> __m512i = self.simd.xor(a, b);
            fn sub(self, a: __m512i, b: __m512i) -> __m512i = self.simd.xor(a, b);
            fn mul(self, a: __m512i, b: __m512i) -> __m512i = self.bit_serial(a, b);
            fn factor(self, word: u16) -> [__m512i; 2] = {
                let [low, high] = &self.tables.matrices;
                let low = bytemuck::bytes_of(&low[usize::from(word & 255)]);
                let high = bytemuck::bytes_of(&high[usize::from(word >> 8)]);
                let straight = self.repeating_sum(&low[..16], &high[..16]);
                [straight, self.repeating_sum(&low[16..], &high[16..])]
            };
            fn scale(self, factor: [__m512i; 2], a: __m512i) -> __m512i =
                self.total(self.add_multiple(self.empty(), factor, self.operand(a)));
        }
    }

    impl Lanes for Pairs<'_, Avx2> {
        register_memory!(Avx2, u16);
        type Factor = [__m256i; 8];

        inline_methods! {
            fn add(self, a: __m256i, b: __m256i) -> __m256i = self.simd.xor(a, b);
            fn sub(self, a: __m256i, b: __m256i) -> __m256i = self.simd.xor(a, b);
            fn mul(self, a: __m256i, b: __m256i) -> __m256i = self.bit_serial(a, b);
            fn factor(self, word: u16) -> [__m256i; 8] = {
                let [low, high] = &self.tables.nibbles;
                let (low, high) = (&low[usize::from(word & 255)], &high[usize::from(word >> 8)]);
                let mut tables = [self.zero(); 8];
                for (i, table) in tables.iter_mut().enumerate() {
                    *table = self.repeating_sum(&low[i], &high[i]);
                }
                tables
            };
            fn scale(self, factor: [__m256i; 8], a: __m256i) -> __m256i = self.simd.map_nibbles16(factor, a);
        }
    }
}
