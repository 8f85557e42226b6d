//! Z/m on n limbs for odd m: sums of products with Barrett's reduction.

use super::limbs::{self, TUNED_LIMBS, for_rows};
use super::sums::Integers;
use num_bigint::BigUint;
#[cfg(target_arch = "x86_64")]
use {
    super::digits::{Digits, ROWS_TOGETHER},
    crate::isa::{Isa, Level},
};

/// Bits below the point with which a quotient is estimated. The estimate is then at most one too
/// small for a sum of up to 2^45 products, and for few products it is nearly always exact.
const GUARD_BITS: usize = 17;
/// The least coefficients in a row for which its weight is worth preparing for the vector units.
#[cfg(target_arch = "x86_64")]
const LANES_FROM: usize = 8;

/// Room for a number of up to 3·N limbs.
type Long<const N: usize> = [[u64; N]; 3];

/// Z/m in at most `N` limbs.
pub(super) struct Odd<const N: usize> {
    limbs: usize,
    modulus: [u64; N],
    /// The low bits of a sum that its quotient is estimated without.
    dropped: usize,
    /// ⌊2^(dropped + 64(n + 1))/m⌋, in n + 1 limbs.
    reciprocal: Long<N>,
    #[cfg(target_arch = "x86_64")]
    digits: Option<Digits>,
}

impl<const N: usize> Odd<N> {
    pub(super) fn new(modulus: &[u64]) -> Self {
        let n = modulus.len();
        assert!(limbs::count::<N>(n) == n && modulus[0] % 2 == 1 && modulus[n - 1] != 0);
        let m = BigUint::from_bytes_le(bytemuck::cast_slice(modulus));
        let dropped = m.bits() as usize - GUARD_BITS;
        let mut ring = Self {
            limbs: n,
            modulus: [0; N],
            dropped,
            reciprocal: [[0; N]; 3],
            #[cfg(target_arch = "x86_64")]
            digits: Self::TUNED.then(|| Digits::new(&m)),
        };
        ring.modulus[..n].copy_from_slice(modulus);
        let reciprocal = ((BigUint::from(1u8) << (dropped + 64 * (n + 1))) / &m).to_u64_digits();
        ring.reciprocal.as_flattened_mut()[..reciprocal.len()].copy_from_slice(&reciprocal);
        ring
    }

    #[inline(always)]
    fn modulus(&self) -> &[u64] {
        &self.modulus[..self.limbs()]
    }

    /// Subtracts m from n + 1 limbs if they reach it, which should be rare.
    #[inline(always)]
    fn correct(&self, value: &mut [u64]) {
        let n = self.limbs();
        let top = value[n - 1] >= self.modulus[n - 1];
        if (value[n] != 0 || top) && limbs::sub(value, self.modulus()) {
            limbs::add(value, self.modulus());
        }
    }

    /// Adds m if `needed`, without a branch.
    #[inline(always)]
    fn restore(&self, dst: &mut [u64], needed: bool) {
        let mask = u64::from(needed).wrapping_neg();
        let mut masked = self.modulus;
        masked.iter_mut().for_each(|limb| *limb &= mask);
        limbs::add(dst, &masked[..self.limbs()]);
    }

    /// ⌊sum/m⌋ or one less, in the limbs from 2 on.
    #[inline(always)]
    fn quotient(&self, sum: &[u64]) -> Long<N> {
        let n = self.limbs();
        let starts_low = self.dropped / 64 < n - 1;
        let limb = |i: usize| match starts_low {
            true => sum[n - 2 + i],
            false => sum[n - 1 + i],
        };
        let shift = self.dropped % 64;
        let reciprocal = &self.reciprocal.as_flattened()[..=n];
        // The columns of the product below n − 1 are left out: they come to less than 2^−59.
        let mut columns = [[0; N]; 3];
        let kept = columns.as_flattened_mut();
        for_rows::<N>(
            n + 1,
            #[inline(always)]
            |i| {
                let top = limb(i) >> shift | limb(i + 1) << 1 << (63 - shift);
                let row = &reciprocal[(n - 1).saturating_sub(i)..];
                let start = i.saturating_sub(n - 1);
                limbs::add_multiple::<N>(&mut kept[start..=start + row.len()], top, row);
            },
        );
        columns
    }

    /// a·b, out of line, for preparing constants.
    #[cfg(target_arch = "x86_64")]
    #[inline(never)]
    fn product(&self, a: &[u64], b: &[u64]) -> [u64; N] {
        let n = self.limbs();
        let mut sum = [[0; N]; 3];
        let mut product = [0; N];
        self.add_product(&mut sum, &a[..n], &b[..n]);
        self.reduce(&mut product[..n], sum);
        product
    }

    #[cfg(target_arch = "x86_64")]
    fn add_in_lanes(
        &self,
        isa: Isa,
        digits: &Digits,
        dst: &mut [u64],
        weights: &[u64],
        rows: &[u64],
    ) {
        let groups = weights
            .chunks(ROWS_TOGETHER * N)
            .zip(rows.chunks(ROWS_TOGETHER * dst.len()));
        for (weights, rows) in groups {
            let mut raised = [[0; N]; ROWS_TOGETHER];
            let raised = &mut raised[..weights.len() / N];
            for (raised, weight) in raised.iter_mut().zip(weights.chunks(N)) {
                *raised = self.product(weight, &digits.radix);
            }
            match isa.0 {
                Level::Portable => unreachable!("plain Rust has no lanes"),
                Level::Avx2(simd) => simd.enable(
                    #[inline(always)]
                    || digits.add_combination(simd, dst, raised, rows),
                ),
                Level::Avx512(simd) => simd.enable(
                    #[inline(always)]
                    || digits.add_combination(simd, dst, raised, rows),
                ),
            }
        }
    }
}

impl<const N: usize> Integers for Odd<N> {
    /// In its first 2n + 1 limbs.
    type Sum = Long<N>;
    const TUNED: bool = N <= TUNED_LIMBS;

    #[inline(always)]
    fn limbs(&self) -> usize {
        limbs::count::<N>(self.limbs)
    }

    #[inline(always)]
    fn add(&self, dst: &mut [u64], src: &[u64]) {
        let n = self.limbs();
        let mut complement = self.modulus;
        limbs::sub(&mut complement[..n], src);
        self.sub(dst, &complement[..n]);
    }

    #[inline(always)]
    fn sub(&self, dst: &mut [u64], src: &[u64]) {
        let n = self.limbs();
        let mut difference = [0; N];
        let difference = &mut difference[..n];
        difference.copy_from_slice(dst);
        let negative = limbs::sub(difference, src);
        self.restore(difference, negative);
        dst.copy_from_slice(difference);
    }

    #[inline(always)]
    fn start(&self, first: &[u64]) -> Long<N> {
        let mut sum = [[0; N]; 3];
        sum[0][..self.limbs()].copy_from_slice(first);
        sum
    }

    #[inline(always)]
    fn add_product(&self, sum: &mut Long<N>, a: &[u64], b: &[u64]) {
        let n = self.limbs();
        let mut product = [[0; N]; 2];
        let product = product.as_flattened_mut();
        for_rows::<N>(
            n,
            #[inline(always)]
            |i| limbs::add_multiple::<N>(&mut product[i..=i + n], a[i], &b[..n]),
        );
        limbs::add(&mut sum.as_flattened_mut()[..=2 * n], &product[..2 * n]);
    }

    #[inline(always)]
    fn add_multiple(&self, sum: &mut Long<N>, factor: u64, a: &[u64]) {
        limbs::add_multiple::<N>(&mut sum.as_flattened_mut()[..=2 * self.limbs()], factor, a);
    }

    #[inline(always)]
    fn reduce(&self, dst: &mut [u64], mut sum: Long<N>) {
        let n = self.limbs();
        let sum = sum.as_flattened_mut();
        let quotient = self.quotient(sum);
        let quotient = &quotient.as_flattened()[2..];
        // The remainder is below 2m, so its n + 1 low limbs are all of it.
        let mut multiple = [[0; N]; 2];
        let multiple = &mut multiple.as_flattened_mut()[..=n];
        for_rows::<N>(
            n + 1,
            #[inline(always)]
            |i| limbs::add_multiple::<N>(&mut multiple[i..], quotient[i], self.modulus()),
        );
        limbs::sub(&mut sum[..=n], multiple);
        self.correct(&mut sum[..=n]);
        dst.copy_from_slice(&sum[..n]);
    }

    #[cfg(target_arch = "x86_64")]
    fn add_long_combination(
        &self,
        isa: Isa,
        dst: &mut [u64],
        weights: &[u64],
        rows: &[u64],
    ) -> bool {
        let pays = isa != Isa::portable() && dst.len() >= LANES_FROM * N;
        if const { Self::TUNED }
            && let Some(digits) = self.digits.as_ref().filter(|_| pays)
        {
            self.add_in_lanes(isa, digits, dst, weights, rows);
            return true;
        }
        false
    }
}
