//! GF(2^16) as GF(2^8)\[y\]/(y² + y + c), over the field whose bytes GFNI multiplies.
//!
//! Unlike a polynomial basis, this lets each lane be multiplied by a constant of its own.

use super::logarithms::Logarithms;
use crate::lanes::{Lanes, inline_methods};
use std::sync::LazyLock;

/// c, whose trace is 1.
const CONSTANT: u16 = 0x20;

/// A GF(2)-linear map of words: for each nibble, the low and the high byte of its image.
pub(crate) struct LinearMap([[u8; 16]; 8]);

impl LinearMap {
    /// From the images of the 16 bits.
    pub(crate) fn new(images: [u16; 16]) -> Self {
        let image = |nibble: usize, value: usize| {
            let bits = (0..4).filter(|bit| value >> bit & 1 == 1);
            bits.fold(0, |sum, bit| sum ^ images[4 * nibble + bit])
        };
        Self(std::array::from_fn(|i| {
            std::array::from_fn(|value| image(i / 2, value).to_le_bytes()[i % 2])
        }))
    }
}

/// Registers of pairs of bytes, low + high·y.
pub(crate) trait BytePairs: Copy {
    type Vector: Copy;
    const COUNT: usize;

    fn read(self, words: &[u16]) -> Self::Vector;
    fn write(self, words: &mut [u16], value: Self::Vector);
    /// 1, 2, 4, … or `COUNT` words, over and over.
    fn repeating(self, words: &[u16]) -> Self::Vector;
    fn sum(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn masked(self, a: Self::Vector, mask: Self::Vector) -> Self::Vector;
    /// Exchanges the bytes of each pair.
    fn swapped(self, a: Self::Vector) -> Self::Vector;
    /// Byte by byte. Work on `b` alone is the most that can move out of a loop.
    fn byte_products(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn image(self, map: &LinearMap, a: Self::Vector) -> Self::Vector;
    fn shuffled(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2];
    fn unshuffled(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2];
}

/// The lanes of the field.
#[derive(Clone, Copy)]
pub(crate) struct Tower<B>(pub(crate) B);

impl<B: BytePairs> Tower<B> {
    inline_methods! {
        // The products of equal bytes, and of opposite ones. They may be summed before `narrow`.
        pub(crate) fn wide(self, a: B::Vector, b: B::Vector) -> [B::Vector; 2] =
            [self.0.byte_products(a, b), self.0.byte_products(a, self.0.swapped(b))];
        pub(crate) fn narrow(self, wide: [B::Vector; 2]) -> B::Vector = {
            let (pairs, [equal, opposite]) = (self.0, wide);
            let carry = pairs.byte_products(pairs.swapped(equal), pairs.repeating(&[CONSTANT]));
            let middle = pairs.sum(opposite, pairs.swapped(opposite));
            pairs.sum(pairs.sum(equal, carry), pairs.masked(middle, pairs.repeating(&[0xff00])))
        };
    }
}

impl<B: BytePairs> Lanes for Tower<B> {
    type Word = u16;
    type Vector = B::Vector;
    /// The diagonal of its 2 × 2 matrix, and the two other entries.
    type Factor = [B::Vector; 2];
    const COUNT: usize = B::COUNT;

    inline_methods! {
        fn load(self, words: &[u16]) -> B::Vector = self.0.read(words);
        fn store(self, words: &mut [u16], value: B::Vector) -> () = self.0.write(words, value);
        fn add(self, a: B::Vector, b: B::Vector) -> B::Vector = self.0.sum(a, b);
        fn sub(self, a: B::Vector, b: B::Vector) -> B::Vector = self.0.sum(a, b);
        fn mul(self, a: B::Vector, b: B::Vector) -> B::Vector = self.narrow(self.wide(a, b));
        fn zip(self, a: B::Vector, b: B::Vector) -> (B::Vector, B::Vector) = self.0.shuffled(a, b).into();
        fn unzip(self, a: B::Vector, b: B::Vector) -> (B::Vector, B::Vector) = self.0.unshuffled(a, b).into();
        fn factor(self, word: u16) -> [B::Vector; 2] = {
            let [diagonal, others] = matrix(word);
            [self.0.repeating(&[diagonal]), self.0.repeating(&[others])]
        };
        fn scale(self, factor: [B::Vector; 2], a: B::Vector) -> B::Vector = {
            let crossed = self.0.swapped(self.0.byte_products(a, factor[1]));
            self.0.sum(self.0.byte_products(a, factor[0]), crossed)
        };
    }
}

/// A word as a `Factor`. This is linear in the word.
pub(crate) fn matrix(word: u16) -> [u16; 2] {
    let [low, high] = word.to_le_bytes();
    let others = Single::new().byte_products(u16::from_le_bytes([high; 2]), CONSTANT << 8 | 1);
    [u16::from_le_bytes([low, low ^ high]), others]
}

/// One pair, multiplied by logarithms.
#[derive(Clone, Copy)]
pub(crate) struct Single(super::logarithms::Lookup<'static, u8>);

impl Single {
    pub(crate) fn new() -> Self {
        static BYTES: LazyLock<Logarithms<u8>> = LazyLock::new(|| Logarithms::new(0x11b));
        Self(BYTES.lanes())
    }
}

impl BytePairs for Single {
    type Vector = u16;
    const COUNT: usize = 1;

    inline_methods! {
        fn read(self, words: &[u16]) -> u16 = words.first().copied().unwrap_or(0);
        fn write(self, words: &mut [u16], value: u16) -> () =
            words.iter_mut().take(1).for_each(|word| *word = value);
        fn repeating(self, words: &[u16]) -> u16 = words[0];
        fn sum(self, a: u16, b: u16) -> u16 = a ^ b;
        fn masked(self, a: u16, mask: u16) -> u16 = a & mask;
        fn swapped(self, a: u16) -> u16 = a.swap_bytes();
        fn byte_products(self, a: u16, b: u16) -> u16 = {
            let (a, b) = (a.to_le_bytes(), b.to_le_bytes());
            u16::from_le_bytes([self.0.mul(a[0], b[0]), self.0.mul(a[1], b[1])])
        };
        fn image(self, map: &LinearMap, a: u16) -> u16 = (0..4).fold(0, |sum, i| {
            let nibble = usize::from(a >> (4 * i) & 15);
            sum ^ u16::from_le_bytes([map.0[2 * i][nibble], map.0[2 * i + 1][nibble]])
        });
        fn shuffled(self, a: u16, b: u16) -> [u16; 2] = [a, b];
        fn unshuffled(self, a: u16, b: u16) -> [u16; 2] = [a, b];
    }
}

#[cfg(target_arch = "x86_64")]
impl<S: crate::simd::Simd> BytePairs for S {
    type Vector = S::V;
    const COUNT: usize = S::BYTES / 2;

    inline_methods! {
        fn read(self, words: &[u16]) -> S::V = self.load(words);
        fn write(self, words: &mut [u16], value: S::V) -> () = self.store(words, value);
        fn repeating(self, words: &[u16]) -> S::V = match words.len() {
            1 => self.splat16(words[0]),
            2 => self.splat32(bytemuck::pod_read_unaligned(bytemuck::cast_slice(words))),
            _ => self.load_repeating(words),
        };
        fn sum(self, a: S::V, b: S::V) -> S::V = self.xor(a, b);
        fn masked(self, a: S::V, mask: S::V) -> S::V = self.and(a, mask);
        fn swapped(self, a: S::V) -> S::V =
            self.shuffle8(a, self.load_repeating(&[1u8, 0, 3, 2, 5, 4, 7, 6, 9, 8, 11, 10, 13, 12, 15, 14]));
        fn byte_products(self, a: S::V, b: S::V) -> S::V = self.field_products8(a, b);
        fn image(self, map: &LinearMap, a: S::V) -> S::V = {
            let mut tables = [self.splat8(0); 8];
            for (table, bytes) in tables.iter_mut().zip(&map.0) {
                *table = self.load_repeating(bytes);
            }
            self.map_nibbles16(tables, a)
        };
        fn shuffled(self, a: S::V, b: S::V) -> [S::V; 2] = self.zip16(a, b).into();
        fn unshuffled(self, a: S::V, b: S::V) -> [S::V; 2] = self.unzip16(a, b).into();
    }
}
