//! Z/m on n limbs for odd m: Barrett's reduction for sums, and a table for a constant factor.

use super::limbs::{self, TUNED_LIMBS, for_rows};
use super::sums::Integers;
use crate::Isa;
use num_bigint::BigUint;

/// Bits below the point with which a quotient is estimated. The estimate is then at most one too
/// small for a sum of up to 2^45 products, and for few products it is nearly always exact.
const GUARD_BITS: usize = 17;
/// From this many elements on, a constant factor is worth its table.
const TABLE_FROM: usize = 12;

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
    /// −1/m mod 2^64.
    inverse: u64,
    /// 2^(64(i + 2)) mod m for each i < n.
    places: [[u64; N]; N],
}

fn fill(limbs: &mut [u64], number: BigUint) {
    for (limb, digit) in limbs.iter_mut().zip(number.iter_u64_digits()) {
        *limb = digit;
    }
}

impl<const N: usize> Odd<N> {
    pub(super) fn new(modulus: &[u64]) -> Self {
        let n = modulus.len();
        assert!(limbs::count::<N>(n) == n && modulus[0] % 2 == 1 && modulus[n - 1] != 0);
        let m = BigUint::from_bytes_le(bytemuck::cast_slice(modulus));
        let power = |bits: usize| BigUint::from(1u8) << bits;
        let newton = |x: u64, _| x.wrapping_mul(2u64.wrapping_sub(modulus[0].wrapping_mul(x)));
        let mut ring = Self {
            limbs: n,
            modulus: [0; N],
            dropped: m.bits() as usize - GUARD_BITS,
            reciprocal: [[0; N]; 3],
            inverse: (0..5).fold(modulus[0], newton).wrapping_neg(),
            places: [[0; N]; N],
        };
        ring.modulus[..n].copy_from_slice(modulus);
        let reciprocal = power(ring.dropped + 64 * (n + 1)) / &m;
        fill(ring.reciprocal.as_flattened_mut(), reciprocal);
        for (i, place) in ring.places[..n].iter_mut().enumerate() {
            fill(place, power(64 * (i + 2)) % &m);
        }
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

    /// c·a, where row i of the table is c·2^(64(i + 2)) mod m.
    ///
    /// The rows weighted by the limbs of a are below 2^68·m. Two steps of Montgomery's reduction
    /// divide that by 2^128, and leave barely more than m at most.
    #[inline(always)]
    fn table_product(&self, table: &[[u64; N]; N], a: &[u64]) -> Long<N> {
        let n = self.limbs();
        let mut long = [[0; N]; 3];
        let sum = long.as_flattened_mut();
        for_rows::<N>(
            n,
            #[inline(always)]
            |i| limbs::add_multiple::<N>(&mut sum[..n + 2], a[i], &table[i][..n]),
        );
        let multiple = sum[0].wrapping_mul(self.inverse);
        limbs::add_multiple::<N>(&mut sum[..n + 2], multiple, self.modulus());
        let multiple = sum[1].wrapping_mul(self.inverse);
        limbs::add_multiple::<N>(&mut sum[1..n + 3], multiple, self.modulus());
        self.correct(&mut sum[2..n + 3]);
        long
    }

    #[inline(always)]
    fn table_loop(&self, dst: &mut [u64], c: &[u64], src: Option<&[u64]>) {
        let n = self.limbs();
        let mut table = [[0; N]; N];
        for (row, place) in table.iter_mut().zip(&self.places).take(n) {
            let mut sum = [[0; N]; 3];
            self.add_product(&mut sum, &c[..n], &place[..n]);
            self.reduce(&mut row[..n], sum);
        }
        for (index, dst) in dst.chunks_exact_mut(n).enumerate() {
            let a = src.map_or(&*dst, |src| &src[index * n..][..n]);
            let product = self.table_product(&table, a);
            let product = &product.as_flattened()[2..n + 2];
            match src {
                Some(_) => self.add(dst, product),
                None => dst.copy_from_slice(product),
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

    fn scale_by_table(&self, isa: Isa, dst: &mut [u64], c: &[u64], src: Option<&[u64]>) -> bool {
        let pays = dst.len() >= TABLE_FROM.max(2 * self.limbs()) * self.limbs();
        match (pays, Self::TUNED) {
            (false, _) => {}
            (true, false) => self.table_loop(dst, c, src),
            (true, true) => isa.with_scalar_features(
                #[inline(always)]
                || self.table_loop(dst, c, src),
            ),
        }
        pays
    }
}
