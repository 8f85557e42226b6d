//! Z/2^a on limbs. Only the low half of a product is computed.

use super::limbs::{self, TUNED_LIMBS, for_rows};
use super::sums::Integers;

/// Z/2^a in at most `N` limbs.
pub(super) struct PowerOfTwo<const N: usize> {
    limbs: usize,
    /// The bits of the top limb.
    mask: u64,
}

impl<const N: usize> PowerOfTwo<N> {
    pub(super) fn new(bits: u32) -> Self {
        let limbs = bits.div_ceil(64) as usize;
        assert_eq!(limbs::count::<N>(limbs), limbs);
        let mask = u64::MAX >> (bits.wrapping_neg() % 64);
        Self { limbs, mask }
    }
}

impl<const N: usize> Integers for PowerOfTwo<N> {
    type Sum = [u64; N];
    const TUNED: bool = N <= TUNED_LIMBS;

    #[inline(always)]
    fn limbs(&self) -> usize {
        limbs::count::<N>(self.limbs)
    }

    #[inline(always)]
    fn add(&self, dst: &mut [u64], src: &[u64]) {
        limbs::add(dst, src);
        dst[self.limbs() - 1] &= self.mask;
    }

    #[inline(always)]
    fn sub(&self, dst: &mut [u64], src: &[u64]) {
        limbs::sub(dst, src);
        dst[self.limbs() - 1] &= self.mask;
    }

    #[inline(always)]
    fn start(&self, first: &[u64]) -> [u64; N] {
        let mut sum = [0; N];
        sum[..self.limbs()].copy_from_slice(first);
        sum
    }

    #[inline(always)]
    fn add_product(&self, sum: &mut [u64; N], a: &[u64], b: &[u64]) {
        let n = self.limbs();
        for_rows::<N>(
            n,
            #[inline(always)]
            |i| limbs::add_multiple::<N>(&mut sum[i..n], a[i], &b[..n]),
        );
    }

    #[inline(always)]
    fn add_multiple(&self, sum: &mut [u64; N], factor: u64, a: &[u64]) {
        limbs::add_multiple::<N>(&mut sum[..self.limbs()], factor, a);
    }

    #[inline(always)]
    fn reduce(&self, dst: &mut [u64], mut sum: [u64; N]) {
        sum[self.limbs() - 1] &= self.mask;
        dst.copy_from_slice(&sum[..self.limbs()]);
    }
}
