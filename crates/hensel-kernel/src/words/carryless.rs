//! Polynomials over GF(2) as bits in 64-bit limbs.

use std::hint::select_unpredictable;

/// A way to multiply two limbs without carries.
pub(crate) trait Carryless: Copy {
    fn product(self, a: u64, b: u64) -> u128;
}

/// By integer products.
#[derive(Clone, Copy)]
pub(crate) struct Software;

impl Carryless for Software {
    #[inline(always)]
    fn product(self, a: u64, b: u64) -> u128 {
        // Keep every fourth bit. Without the top four bits of a, at most 15 terms meet in a
        // column, so their carries stay inside the gap of three bits above it.
        const EVERY_FOURTH: u128 = u128::MAX / 15;
        let part = |word: u64, i: usize| u128::from(word & (EVERY_FOURTH as u64) << i);
        let (low, top) = (a & u64::MAX >> 4, u128::from(a >> 60));
        let mut product = 0;
        for column in 0..4 {
            let mut sum = 0;
            for i in 0..4 {
                sum ^= part(low, i) * part(b, (column + 4 - i) % 4);
            }
            product ^= (sum & EVERY_FOURTH << column) ^ (top * part(b, column)) << 60;
        }
        product
    }
}

#[cfg(target_arch = "x86_64")]
impl Carryless for crate::simd::Avx2 {
    #[inline(always)]
    fn product(self, a: u64, b: u64) -> u128 {
        self.carryless(a, b)
    }
}

/// The most limbs that a modulus of degree 512 takes.
const LIMBS: usize = 9;
type Bits = [u64; LIMBS];

fn widen(limbs: &[u64]) -> Bits {
    std::array::from_fn(|i| limbs.get(i).copied().unwrap_or(0))
}

fn bit_length(bits: &Bits) -> usize {
    let top = bits.iter().rposition(|&limb| limb != 0);
    top.map_or(0, |i| 64 * i + bits[i].ilog2() as usize + 1)
}

/// `sum ^= term << shift`, dropping what overflows.
#[inline(always)]
pub(super) fn add_shifted(sum: &mut [u64], term: &[u64], shift: usize) {
    let mut carry = 0;
    for (i, limb) in sum.iter_mut().skip(shift / 64).enumerate() {
        let wide = u128::from(term.get(i).copied().unwrap_or(0)) << (shift % 64);
        *limb ^= wide as u64 ^ carry;
        carry = (wide >> 64) as u64;
    }
}

/// A modulus h of degree ℓ ≤ 64·N with the constants of Barrett's reduction, which are moved up by
/// the gap of 64·N − ℓ bits and lose their leading bit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Barrett<const N: usize> {
    whole: Bits,
    pub(super) gap: usize,
    pub(super) modulus: [u64; N],
    /// ⌊x^2ℓ/h⌋.
    pub(super) reciprocal: [u64; N],
}

impl<const N: usize> Barrett<N> {
    /// For the limbs of a modulus, with its leading bit.
    pub(super) fn new(modulus: &[u64]) -> Self {
        let whole = widen(modulus);
        let degree = bit_length(&whole) - 1;
        let (mut remainder, mut quotient) = ([0; 2 * LIMBS], [0; LIMBS]);
        add_shifted(&mut remainder, &[1], 2 * degree);
        for shift in (0..=degree).rev() {
            if remainder[(degree + shift) / 64] >> ((degree + shift) % 64) & 1 == 1 {
                add_shifted(&mut remainder, &whole, shift);
                add_shifted(&mut quotient, &[1], shift);
            }
        }
        let gap = 64 * N - degree;
        let raised = |bits: &Bits| {
            let mut limbs = [0; N];
            add_shifted(&mut limbs, bits, gap);
            limbs
        };
        Self {
            whole,
            gap,
            modulus: raised(&whole),
            reciprocal: raised(&quotient),
        }
    }

    #[inline(always)]
    pub(super) fn product(&self, by: impl Carryless, a: [u64; N], b: [u64; N]) -> [u64; N] {
        let mut raised = [0; N];
        add_shifted(&mut raised, &a, self.gap);
        let [low, high] = long_product(by, raised, b);
        let quotient = xor(high, long_product(by, high, self.reciprocal)[1]);
        let remainder = xor(low, long_product(by, quotient, self.modulus)[0]);
        let limb = |i: usize| u128::from(remainder.get(i + self.gap / 64).copied().unwrap_or(0));
        std::array::from_fn(|i| ((limb(i) | limb(i + 1) << 64) >> (self.gap % 64)) as u64)
    }

    /// Euclid's algorithm, one leading bit at a time. The modulus may be reducible.
    pub(super) fn invert(&self, a: [u64; N]) -> Option<[u64; N]> {
        if N <= 2 {
            let join = |limbs: Bits| u128::from(limbs[0]) | u128::from(limbs[1]) << 64;
            let inverse = invert_short(
                join(widen(&a)),
                join(self.whole),
                (64 * N - self.gap) as u32,
            )?;
            return Some(std::array::from_fn(|i| (inverse >> (64 * i)) as u64));
        }
        let mut small = (widen(&a), widen(&[1]));
        let mut large = (self.whole, widen(&[]));
        loop {
            match (bit_length(&small.0), bit_length(&large.0)) {
                (0, _) => return None,
                (1, _) => return Some(std::array::from_fn(|i| small.1[i])),
                (short, long) if short > long => std::mem::swap(&mut small, &mut large),
                (short, long) => {
                    add_shifted(&mut large.0[..=N], &small.0, long - short);
                    add_shifted(&mut large.1[..=N], &small.1, long - short);
                }
            }
        }
    }
}

/// `Barrett::invert` in registers and with no branch to mispredict, for a degree of at most 128.
/// The modulus comes without a term in x^128, which the first step cancels.
fn invert_short(a: u128, modulus: u128, degree: u32) -> Option<u128> {
    if a <= 1 {
        return (a == 1).then_some(1);
    }
    let shift = degree - a.ilog2();
    // Each remainder is its cofactor times a.
    let mut small = (a, 1u128);
    let mut newest = (modulus ^ a << shift, 1 << shift);
    while newest.0 > 1 {
        let (large, other) =
            select_unpredictable(newest.0 < small.0, (small, newest), (newest, small));
        let shift = other.0.leading_zeros() - large.0.leading_zeros();
        (newest, small) = (
            (large.0 ^ other.0 << shift, large.1 ^ other.1 << shift),
            other,
        );
    }
    (newest.0 == 1).then_some(newest.1)
}

#[inline(always)]
pub(super) fn xor<const N: usize>(a: [u64; N], b: [u64; N]) -> [u64; N] {
    std::array::from_fn(|i| a[i] ^ b[i])
}

/// The low and the high half of a product.
#[inline(always)]
fn long_product<const N: usize>(by: impl Carryless, a: [u64; N], b: [u64; N]) -> [[u64; N]; 2] {
    let mut halves = [[0; N]; 2];
    let limbs = halves.as_flattened_mut();
    for (i, &a) in a.iter().enumerate() {
        for (j, &b) in b.iter().enumerate() {
            let product = by.product(a, b);
            limbs[i + j] ^= product as u64;
            limbs[i + j + 1] ^= (product >> 64) as u64;
        }
    }
    halves
}
