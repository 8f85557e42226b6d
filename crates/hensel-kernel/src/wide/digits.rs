//! Combinations of rows modulo an odd m on the vector units, with one coefficient in each lane.
//!
//! A coefficient is cut into digits of 29 bits, so that a lane holds 63 of their products with no
//! carry. The weights come times R = 2^(29·digits), which Montgomery's reduction takes out again.

use super::limbs::TUNED_LIMBS;
use crate::simd::Simd;
use crate::words::modular64::odd_inverse;
use num_bigint::BigUint;

const BITS: usize = 29;
const MASK: u64 = (1 << BITS) - 1;
const MAX_DIGITS: usize = count(TUNED_LIMBS);
/// Rows that are summed before a reduction, which adds as many products again as one of them.
pub(super) const ROWS_TOGETHER: usize = 63 / MAX_DIGITS - 1;

type Number = [u32; MAX_DIGITS];

/// The number of digits for `limbs` limbs. R is then at least 32·m.
const fn count(limbs: usize) -> usize {
    (64 * limbs + 5).div_ceil(BITS)
}

/// Digit i of a number.
#[inline(always)]
fn digit(limbs: &[u64], i: usize) -> u32 {
    let limb = |at: usize| u128::from(limbs.get(at).copied().unwrap_or(0));
    let (at, shift) = (BITS * i / 64, BITS * i % 64);
    ((limb(at) | limb(at + 1) << 64) >> shift) as u32 & MASK as u32
}

/// The constants of a modulus of at most `TUNED_LIMBS` limbs.
pub(super) struct Digits {
    modulus: Number,
    /// R − m and R − 2m.
    complements: [Number; 2],
    /// −1/m mod 2^29, with anything above.
    inverse: u32,
    /// The limbs of R mod m.
    pub(super) radix: Vec<u64>,
}

impl Digits {
    pub(super) fn new(m: &BigUint) -> Self {
        let limbs = m.iter_u64_digits().len();
        let radix = BigUint::from(1u8) << (BITS * count(limbs));
        let cut = |number: &BigUint| {
            let limbs = number.to_u64_digits();
            std::array::from_fn(|i| digit(&limbs, i))
        };
        let modulus: Number = cut(m);
        let mut reduced = (&radix % m).to_u64_digits();
        reduced.resize(limbs, 0);
        Self {
            modulus,
            complements: [cut(&(&radix - m)), cut(&(&radix - m - m))],
            inverse: odd_inverse(modulus[0].into()).wrapping_neg() as u32,
            radix: reduced,
        }
    }

    /// `dst += Σ weights[j]/R·(row j)`, for coefficients of `N` limbs and at most `ROWS_TOGETHER` rows.
    #[inline(always)]
    pub(super) fn add_combination<S: Simd, const N: usize>(
        &self,
        simd: S,
        dst: &mut [u64],
        weights: &[[u64; N]],
        rows: &[u64],
    ) {
        let lanes = Cut::<S, N>(simd);
        let mut factors = [[0; MAX_DIGITS]; ROWS_TOGETHER];
        for (factor, weight) in factors.iter_mut().zip(weights) {
            *factor = std::array::from_fn(|i| digit(weight, i));
        }
        let factors = &factors[..weights.len()];
        let mut terms = [[simd.splat64(0); MAX_DIGITS]; ROWS_TOGETHER];
        let stride = dst.len();
        let step = N * S::BYTES / 8;
        for at in (0..stride).step_by(step) {
            let dst = &mut dst[at..];
            for (j, term) in terms[..weights.len()].iter_mut().enumerate() {
                *term = lanes.read(&rows[j * stride + at..]);
            }
            let mut sum = self.reduced_sum(lanes, factors, &terms);
            for (digit, before) in sum.iter_mut().zip(lanes.read(dst)) {
                *digit = simd.add64(*digit, before);
            }
            lanes.write(dst, self.least_residue(lanes, sum));
        }
    }

    /// Σ factors[j]·terms[j]/R, below 2m. Its digits still hold their carries.
    #[inline(always)]
    fn reduced_sum<S: Simd, const N: usize>(
        &self,
        Cut(s): Cut<S, N>,
        factors: &[Number],
        terms: &[Numbers<S>],
    ) -> Numbers<S> {
        let mut sum = [s.splat64(0); MAX_DIGITS];
        for i in 0..count(N) {
            for (factor, term) in factors.iter().zip(terms) {
                let factor = s.splat32(factor[i]);
                for k in 0..count(N) {
                    sum[k] = s.add64(sum[k], s.mul_even32(factor, term[k]));
                }
            }
            let multiple = s.and(
                s.mul_even32(sum[0], s.splat32(self.inverse)),
                s.splat64(MASK),
            );
            let cleared = s.add64(sum[0], s.mul_even32(multiple, s.splat32(self.modulus[0])));
            for k in 1..count(N) {
                sum[k - 1] = s.add64(sum[k], s.mul_even32(multiple, s.splat32(self.modulus[k])));
            }
            sum[0] = s.add64(sum[0], s.shift_right64(cleared, BITS as u32));
            sum[count(N) - 1] = s.splat64(0);
        }
        sum
    }

    /// The proper digits of a number below 3m, mod m.
    #[inline(always)]
    fn least_residue<S: Simd, const N: usize>(
        &self,
        Cut(s): Cut<S, N>,
        mut number: Numbers<S>,
    ) -> Numbers<S> {
        // The number reaches m or 2m exactly if a complement carries it past R.
        let mut reached = [s.splat64(0); 2];
        for (k, &digit) in number[..count(N)].iter().enumerate() {
            for (carry, complement) in reached.iter_mut().zip(&self.complements) {
                let sum = s.add64(digit, s.splat64(complement[k].into()));
                *carry = s.shift_right64(s.add64(sum, *carry), BITS as u32);
            }
        }
        let times = s.add64(reached[0], reached[1]);
        let mut carry = s.splat64(0);
        for (digit, &complement) in number[..count(N)].iter_mut().zip(&self.complements[0]) {
            let sum = s.add64(
                s.add64(*digit, s.mul_even32(times, s.splat32(complement))),
                carry,
            );
            (*digit, carry) = (
                s.and(sum, s.splat64(MASK)),
                s.shift_right64(sum, BITS as u32),
            );
        }
        number
    }
}

/// The digits of one number in each lane.
type Numbers<S> = [<S as Simd>::V; MAX_DIGITS];

/// Between digits and coefficients of `N` limbs.
#[derive(Clone, Copy)]
struct Cut<S, const N: usize>(S);

impl<S: Simd, const N: usize> Cut<S, N> {
    /// The first coefficients, and zeros if there are too few.
    #[inline(always)]
    fn read(self, coefficients: &[u64]) -> Numbers<S> {
        let s = self.0;
        let mut rows = [s.splat64(0); 8];
        // One check usually serves all the loads.
        if let Some(whole) = coefficients.get(..(S::BYTES / 8 - 1) * N + S::BYTES / 8) {
            for (lane, row) in rows[..S::BYTES / 8].iter_mut().enumerate() {
                *row = s.load(&whole[lane * N..]);
            }
        } else {
            for (row, limbs) in rows.iter_mut().zip(coefficients.chunks(N)) {
                *row = s.load(limbs);
            }
        }
        let limbs = s.transpose64(rows);
        let mut digits = [s.splat64(0); MAX_DIGITS];
        for (i, digit) in digits[..count(N)].iter_mut().enumerate() {
            let (at, shift) = (BITS * i / 64, (BITS * i % 64) as u32);
            let mut bits = s.shift_right64(limbs[at], shift);
            if shift as usize + BITS > 64 && at + 1 < N {
                bits = s.xor(bits, s.shift_left64(limbs[at + 1], 64 - shift));
            }
            *digit = s.and(bits, s.splat64(MASK));
        }
        digits
    }

    /// Stores as many coefficients as fit.
    #[inline(always)]
    fn write(self, coefficients: &mut [u64], digits: Numbers<S>) {
        let s = self.0;
        let mut limbs = [s.splat64(0); 8];
        for (i, &digit) in digits[..count(N)].iter().enumerate() {
            let (at, shift) = (BITS * i / 64, (BITS * i % 64) as u32);
            limbs[at] = s.xor(limbs[at], s.shift_left64(digit, shift));
            if shift as usize + BITS > 64 && at + 1 < N {
                limbs[at + 1] = s.xor(limbs[at + 1], s.shift_right64(digit, 64 - shift));
            }
        }
        let rows = s.transpose64(limbs);
        for (lane, &row) in rows[..S::BYTES / 8].iter().enumerate() {
            if let Some(coefficient) = coefficients.get_mut(lane * N..(lane + 1) * N) {
                s.store(coefficient, row);
            }
        }
    }
}
