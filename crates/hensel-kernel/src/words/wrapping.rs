//! Z/2^a in the low bits of a machine word. The high bits run free in a register, and are cleared
//! when it is stored.

use crate::Isa;
use crate::lanes::{Lanes, inline_methods};
use crate::pointwise::Planar;
#[cfg(target_arch = "x86_64")]
use crate::simd::{Avx2, Avx512, Simd};
use crate::sums::Eager;
#[cfg(target_arch = "x86_64")]
use crate::sums::{Sums, constants_as_operands};

/// Z/2^a in words of type `W`.
#[derive(Clone, Copy, Debug)]
pub struct Wrapping<W> {
    isa: Isa,
    pub(super) mask: W,
}

macro_rules! scalar_wrapping {
    ($($word:ty),*) => {$(
        impl Wrapping<$word> {
            /// Z/2^bits, for bits from 1 to the width of the word.
            pub fn new(isa: Isa, bits: u32) -> Self {
                Self { isa, mask: <$word>::MAX >> (<$word>::BITS - bits) }
            }

            #[inline(always)]
            fn portable(&self) -> Self {
                *self
            }

            #[inline(always)]
            fn product(&self, a: $word, b: $word) -> $word {
                a.wrapping_mul(b) & self.mask
            }

            fn invert(&self, a: $word) -> Option<$word> {
                // An odd number is its own inverse mod 8, and each Newton step doubles the bits.
                let step = |x: $word, _| x.wrapping_mul(<$word>::wrapping_sub(2, a.wrapping_mul(x)));
                (a % 2 == 1).then(|| (0..6).fold(a, step) & self.mask)
            }
        }

        impl Lanes for Wrapping<$word> {
            type Word = $word;
            type Vector = $word;
            type Factor = $word;
            const COUNT: usize = 1;

            inline_methods! {
                fn load(self, words: &[$word]) -> $word = words.first().copied().unwrap_or(0);
                fn store(self, words: &mut [$word], value: $word) -> () =
                    words.iter_mut().take(1).for_each(|word| *word = value & self.mask);
                fn add(self, a: $word, b: $word) -> $word = a.wrapping_add(b);
                fn sub(self, a: $word, b: $word) -> $word = a.wrapping_sub(b);
                fn mul(self, a: $word, b: $word) -> $word = a.wrapping_mul(b);
                fn factor(self, word: $word) -> $word = word;
                fn scale(self, factor: $word, a: $word) -> $word = factor.wrapping_mul(a);
            }
        }

        impl Eager for Wrapping<$word> {}
        impl Planar for Wrapping<$word> {}
        impl_coefficient_kernels!(Wrapping<$word>, $word);
    )*};
}
scalar_wrapping!(u8, u16, u32, u64, u128);

#[cfg(target_arch = "x86_64")]
#[derive(Clone, Copy)]
struct Masked<S, W> {
    simd: S,
    mask: W,
}

#[cfg(target_arch = "x86_64")]
macro_rules! vector_wrapping {
    ($word:ty, $splat:ident, $add:ident, $sub:ident, $zip:ident, $mul:path) => {
        impl Wrapping<$word> {
            inline_methods! {
                fn avx2(self, simd: Avx2) -> Masked<Avx2, $word> = Masked { simd, mask: self.mask };
                fn avx512(self, simd: Avx512) -> Masked<Avx512, $word> =
                    Masked { simd, mask: self.mask };
            }
        }

        impl<S: Simd> Lanes for Masked<S, $word> {
            type Word = $word;
            type Vector = S::V;
            type Factor = S::V;
            const COUNT: usize = S::BYTES / size_of::<$word>();

            inline_methods! {
                fn load(self, words: &[$word]) -> S::V = self.simd.load(words);
                fn store(self, words: &mut [$word], value: S::V) -> () =
                    self.simd.store(words, self.simd.and(value, self.factor(self.mask)));
                fn add(self, a: S::V, b: S::V) -> S::V = self.simd.$add(a, b);
                fn sub(self, a: S::V, b: S::V) -> S::V = self.simd.$sub(a, b);
                fn mul(self, a: S::V, b: S::V) -> S::V = $mul(self.simd, a, b);
                fn zip(self, a: S::V, b: S::V) -> (S::V, S::V) = self.simd.$zip(a, b);
                fn factor(self, word: $word) -> S::V = self.simd.$splat(word);
                fn scale(self, factor: S::V, a: S::V) -> S::V = self.mul(factor, a);
            }
        }
    };
}
#[cfg(target_arch = "x86_64")]
vector_wrapping!(u8, splat8, add8, sub8, zip8, mul8);
#[cfg(target_arch = "x86_64")]
vector_wrapping!(u16, splat16, add16, sub16, zip16, S::mul16);
#[cfg(target_arch = "x86_64")]
vector_wrapping!(u32, splat32, add32, sub32, zip32, S::mul32);
#[cfg(target_arch = "x86_64")]
vector_wrapping!(u64, splat64, add64, sub64, zip64, S::mul64);

#[cfg(target_arch = "x86_64")]
macro_rules! eager_wrapping {
    ($($word:ty),*) => {$(
        impl<S: Simd> Eager for Masked<S, $word> {}
        impl<S: Simd> Planar for Masked<S, $word> {}
    )*};
}
#[cfg(target_arch = "x86_64")]
eager_wrapping!(u8, u16, u32);

/// AVX2 has no 64-bit product. One 32-bit product gives both cross terms, and those are summed apart.
#[cfg(target_arch = "x86_64")]
impl<S: Simd> Sums for Masked<S, u64> {
    type Operand = S::V;
    type Sum = [S::V; 2];
    constants_as_operands!(|self, word| self.factor(word));

    inline_methods! {
        fn operand(self, vector: S::V) -> S::V = vector;
        fn empty(self) -> [S::V; 2] = [self.zero(); 2];
        fn add_product(self, sum: [S::V; 2], a: S::V, b: S::V) -> [S::V; 2] = match (self.simd, S::BYTES) {
            (s, 32) => [s.add64(sum[0], s.mul_even32(a, b)), s.add32(sum[1], s.mul32(s.swap32(a), b))],
            (s, _) => [s.add64(sum[0], s.mul64(a, b)), sum[1]],
        };
        fn total(self, sum: [S::V; 2]) -> S::V = self.simd.add64(sum[0], self.simd.raised_sum32(sum[1]));
    }
}

#[cfg(target_arch = "x86_64")]
impl<S: Simd> Planar for Masked<S, u64> {
    const UNROLLS: bool = true;

    #[inline(always)]
    fn transposed(self, row: impl Fn(usize) -> S::V, mut column: impl FnMut(usize, S::V)) {
        let mut rows = [self.zero(); 8];
        for (index, vector) in rows[..Self::COUNT].iter_mut().enumerate() {
            *vector = row(index);
        }
        for (index, &vector) in self.simd.transpose64(rows)[..Self::COUNT]
            .iter()
            .enumerate()
        {
            column(index, vector);
        }
    }
}

/// There is no byte product, so the even and the odd bytes each take a 16-bit one.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn mul8<S: Simd>(simd: S, a: S::V, b: S::V) -> S::V {
    let even = simd.and(simd.mul16(a, b), simd.splat16(0x00ff));
    let odd = simd.mul16(simd.shift_right64(a, 8), simd.and(b, simd.splat16(0xff00)));
    simd.xor(even, odd)
}
