//! Unreduced sums modulo a prime below 2^31, on each instruction set.

use crate::Modular32;
use crate::lanes::{Lanes, inline_methods};
use crate::words::modular32::Shoup;

/// What the transform needs beyond `Lanes`.
pub(super) trait NttLanes: Lanes<Word = u32> {
    /// Unreduced 64-bit sums.
    type Wide: Copy;
    /// A vector, ready for such products.
    type Spread: Copy;

    fn repeating(self, roots: &[u32], quotients: &[u32]) -> Self::Factor;
    /// a − b + m, which `scale` takes as it is.
    fn loose_sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn wide_zero(self) -> Self::Wide;
    fn spread(self, a: Self::Vector) -> Self::Spread;
    fn spread_word(self, word: u32) -> Self::Spread;
    fn wide_add(self, sum: Self::Wide, a: Self::Spread, b: Self::Spread) -> Self::Wide;
    /// From below 2j·m·2^32 to below j·m·2^32, for a `multiple` j of 1 or 2.
    fn shrink(self, sum: Self::Wide, multiple: u32) -> Self::Wide;
    fn narrow(self, sum: Self::Wide) -> Self::Vector;
}

impl NttLanes for Modular32 {
    type Wide = u64;
    type Spread = u32;

    inline_methods! {
        fn repeating(self, roots: &[u32], quotients: &[u32]) -> Shoup<u32> = (roots[0], quotients[0]);
        fn loose_sub(self, a: u32, b: u32) -> u32 = a + self.modulus - b;
        fn wide_zero(self) -> u64 = 0;
        fn spread(self, a: u32) -> u32 = a;
        fn spread_word(self, word: u32) -> u32 = word;
        fn wide_add(self, sum: u64, a: u32, b: u32) -> u64 = sum + u64::from(a) * u64::from(b);
        fn shrink(self, sum: u64, multiple: u32) -> u64 =
            sum.min(sum.wrapping_sub(u64::from(multiple * self.modulus) << 32));
        fn narrow(self, sum: u64) -> u32 = self.montgomery(sum);
    }
}

#[cfg(target_arch = "x86_64")]
impl<S: crate::simd::Simd> NttLanes for crate::words::modular32::x86::Residues<S> {
    type Wide = [S::V; 2];
    type Spread = [S::V; 2];

    inline_methods! {
        fn repeating(self, roots: &[u32], quotients: &[u32]) -> Shoup<S::V> = match roots.len() {
            1 => (self.simd.splat32(roots[0]), self.simd.splat32(quotients[0])),
            _ => (self.simd.load_repeating(roots), self.simd.load_repeating(quotients)),
        };
        fn loose_sub(self, a: S::V, b: S::V) -> S::V =
            self.simd.sub32(self.simd.add32(a, self.simd.splat32(self.ring.modulus)), b);
        fn wide_zero(self) -> [S::V; 2] = [self.zero(); 2];
        fn spread(self, a: S::V) -> [S::V; 2] = [a, self.simd.odd32(a)];
        fn spread_word(self, word: u32) -> [S::V; 2] = [self.simd.splat32(word); 2];
        fn wide_add(self, sum: [S::V; 2], a: [S::V; 2], b: [S::V; 2]) -> [S::V; 2] = {
            let s = self.simd;
            [s.add64(sum[0], s.mul_even32(a[0], b[0])), s.add64(sum[1], s.mul_even32(a[1], b[1]))]
        };
        fn shrink(self, sum: [S::V; 2], multiple: u32) -> [S::V; 2] = {
            let (s, limit) = (self.simd, self.simd.splat64(u64::from(multiple * self.ring.modulus) << 32));
            [s.min32(sum[0], s.sub32(sum[0], limit)), s.min32(sum[1], s.sub32(sum[1], limit))]
        };
        fn narrow(self, sum: [S::V; 2]) -> S::V = self.montgomery(sum);
    }
}
