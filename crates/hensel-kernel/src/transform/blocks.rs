//! Four registers of 64-bit sums, for arithmetic on the digits of many integers at once.

use crate::lanes::inline_methods;

/// The most words in a block, on any instruction set.
pub(super) const LONGEST_BLOCK: usize = 32;

/// An array of an expression in an index from 0 to 3.
macro_rules! four {
    (|$index:ident| $body:expr) => {
        four!($index, $body, 0 1 2 3)
    };
    ($index:ident, $body:expr, $($value:literal)*) => {
        [$({
            let $index = $value;
            $body
        }),*]
    };
}

/// Wrapping arithmetic on blocks of `LEN` words of 64 bits.
pub(super) trait Blocks: Copy {
    type Block: Copy;
    type Words: AsRef<[u64]>;
    type Halves: AsRef<[u32]>;
    const LEN: usize;

    /// `LEN` words, which are fit only for `add_product`.
    fn load(self, words: &[u32]) -> Self::Block;
    fn words(self, a: Self::Block) -> Self::Words;
    /// The words, which must be below 2^32.
    fn halves(self, a: Self::Block) -> Self::Halves;
    fn splat(self, word: u64) -> Self::Block;
    fn add(self, a: Self::Block, b: Self::Block) -> Self::Block;
    fn and(self, a: Self::Block, b: Self::Block) -> Self::Block;
    /// Adds `factor` times the low half of each word of `a`.
    fn add_product(self, sum: Self::Block, a: Self::Block, factor: u32) -> Self::Block;
    fn shift_left(self, a: Self::Block, bits: u32) -> Self::Block;
    fn shift_right(self, a: Self::Block, bits: u32) -> Self::Block;
}

#[derive(Clone, Copy)]
pub(super) struct Portable;

impl Blocks for Portable {
    type Block = [u64; 4];
    type Words = [u64; 4];
    type Halves = [u32; 4];
    const LEN: usize = 4;

    inline_methods! {
        fn load(self, words: &[u32]) -> [u64; 4] = four!(|i| words[i].into());
        fn words(self, a: [u64; 4]) -> [u64; 4] = a;
        fn halves(self, a: [u64; 4]) -> [u32; 4] = four!(|i| a[i] as u32);
        fn splat(self, word: u64) -> [u64; 4] = [word; 4];
        fn add(self, a: [u64; 4], b: [u64; 4]) -> [u64; 4] = four!(|i| a[i].wrapping_add(b[i]));
        fn and(self, a: [u64; 4], b: [u64; 4]) -> [u64; 4] = four!(|i| a[i] & b[i]);
        fn add_product(self, sum: [u64; 4], a: [u64; 4], factor: u32) -> [u64; 4] =
            self.add(sum, four!(|i| u64::from(a[i] as u32) * u64::from(factor)));
        fn shift_left(self, a: [u64; 4], bits: u32) -> [u64; 4] = four!(|i| a[i] << bits);
        fn shift_right(self, a: [u64; 4], bits: u32) -> [u64; 4] = four!(|i| a[i] >> bits);
    }
}

/// A block holds the even and the odd words of one loaded register, and then those of the next.
#[cfg(target_arch = "x86_64")]
macro_rules! register_blocks {
    ($simd:ty) => {
        impl Blocks for $simd {
            type Block = [<Self as Simd>::V; 4];
            type Words = [u64; <$simd>::BYTES / 2];
            type Halves = [u32; <$simd>::BYTES / 2];
            const LEN: usize = Self::BYTES / 2;

            inline_methods! {
                fn load(self, words: &[u32]) -> Self::Block = {
                    let low = Simd::load(self, words);
                    let high = Simd::load(self, &words[Self::LEN / 2..]);
                    [low, self.odd32(low), high, self.odd32(high)]
                };
                fn words(self, a: Self::Block) -> Self::Words = {
                    let (low, high) = (self.zip64(a[0], a[1]), self.zip64(a[2], a[3]));
                    bytemuck::cast([low.0, low.1, high.0, high.1])
                };
                fn halves(self, a: Self::Block) -> Self::Halves = {
                    let odd = self.shift_left(a, u32::BITS);
                    bytemuck::cast([self.xor(a[0], odd[1]), self.xor(a[2], odd[3])])
                };
                fn splat(self, word: u64) -> Self::Block = [self.splat64(word); 4];
                fn add(self, a: Self::Block, b: Self::Block) -> Self::Block =
                    four!(|i| self.add64(a[i], b[i]));
                fn and(self, a: Self::Block, b: Self::Block) -> Self::Block =
                    four!(|i| Simd::and(self, a[i], b[i]));
                fn add_product(self, sum: Self::Block, a: Self::Block, factor: u32) -> Self::Block =
                    four!(|i| self.add64(sum[i], self.mul_even32(a[i], self.splat32(factor))));
                fn shift_left(self, a: Self::Block, bits: u32) -> Self::Block =
                    four!(|i| self.shift_left64(a[i], bits));
                fn shift_right(self, a: Self::Block, bits: u32) -> Self::Block =
                    four!(|i| self.shift_right64(a[i], bits));
            }
        }
    };
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use super::{Blocks, inline_methods};
    use crate::simd::{Avx2, Avx512, Simd};

    register_blocks!(Avx2);
    register_blocks!(Avx512);
}
