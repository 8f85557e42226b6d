//! The Chinese remainder theorem, from residues modulo transform primes to a residue modulo any m.
//!
//! Let M be the product of the primes P, and t the residues of x·P/M. Then x = Σ t·M/P − q·M, where q
//! is the integer nearest to Σ t/P. Modulo m that is one matrix product, from the t and q to digits
//! that are short enough to be summed in 64 bits with no carries.

use super::blocks::{Blocks, Portable};
use crate::isa::{Isa, Level};
use num_bigint::BigUint;

/// Binary places of each 1/P. Up to 2^7 fractions fit in a sum, which is off by less than 2^−18.
const PLACES: u32 = 56;
/// Digits that Montgomery's reduction removes. They hold the sum of the primes.
const CLEARED: usize = 2;

/// Recovers integers of either sign, below 0.4999·M in size, modulo an odd m or a power of two.
pub struct Remainders {
    isa: Isa,
    digit_bits: u32,
    /// Each ⌊2^PLACES/P⌋.
    reciprocals: Vec<u32>,
    /// For each place, that digit of every M/P and of −M, modulo m and in Montgomery's form.
    columns: Vec<u32>,
    reduction: Reduction,
}

enum Reduction {
    /// The last digit keeps these bits.
    Wrapping { mask: u32 },
    Montgomery {
        /// The digits of m, with room for 2m.
        modulus: Vec<u32>,
        /// The digits of −m.
        complement: Vec<u32>,
        /// −1/m modulo the base.
        inverse: u32,
    },
}

impl Remainders {
    /// For distinct primes between 2^25 and 2^31, at most 128 of them.
    pub fn new(isa: Isa, primes: &[u32], modulus: &BigUint) -> Self {
        let is_odd = modulus.bit(0);
        let bits = if is_odd {
            modulus.bits() + 1
        } else {
            modulus.bits() - 1
        } as u32;
        // Carries out of 64 bits are lost, which matters only if m has more.
        let digit_bits = match !is_odd && bits <= u64::BITS {
            true => u32::BITS,
            false => widest_digit(primes),
        };
        let places = bits.div_ceil(digit_bits);
        let base = BigUint::from(1u64 << digit_bits);
        let digit = |number: &BigUint, place: u32| {
            u32::try_from((number >> (place * digit_bits)) % &base).expect("below the base")
        };
        let digits = |number: &BigUint| Vec::from_iter((0..places).map(|at| digit(number, at)));

        let product: BigUint = primes.iter().product();
        let shift = if is_odd {
            CLEARED * digit_bits as usize
        } else {
            0
        };
        let cofactors = primes.iter().map(|&prime| &product / prime);
        let terms = cofactors.chain([modulus - &product % modulus]);
        let terms = Vec::from_iter(terms.map(|term| digits(&((term << shift) % modulus))));
        let column = |place: usize| terms.iter().map(move |term| term[place]);
        let reduction = match modulus.modinv(&base) {
            Some(inverse) => Reduction::Montgomery {
                modulus: digits(modulus),
                complement: digits(&(base.pow(places) - modulus)),
                inverse: digit(&(&base - inverse), 0),
            },
            None => Reduction::Wrapping {
                mask: digit(&(modulus - 1u32), places - 1),
            },
        };
        let reciprocal = |&prime: &u32| ((1u64 << PLACES) / u64::from(prime)) as u32;
        Self {
            isa,
            digit_bits,
            reciprocals: primes.iter().map(reciprocal).collect(),
            columns: (0..places as usize).flat_map(column).collect(),
            reduction,
        }
    }

    /// Writes little-endian integers of `width` bytes, from a plane of the t for each prime. The
    /// width is 1, 2, 4 or a multiple of 8, and has no limb that m − 1 does not need.
    pub fn combine(&self, integers: &mut [u8], width: usize, planes: &[&[u32]]) {
        match self.isa.0 {
            Level::Portable => self.run(Portable, integers, width, planes),
            #[cfg(target_arch = "x86_64")]
            Level::Avx2(simd) => simd.enable(
                #[inline(always)]
                || self.run(simd, integers, width, planes),
            ),
            #[cfg(target_arch = "x86_64")]
            Level::Avx512(simd) => simd.enable(
                #[inline(always)]
                || self.run(simd, integers, width, planes),
            ),
        }
    }

    #[inline(always)]
    fn run<B: Blocks>(&self, lanes: B, integers: &mut [u8], width: usize, planes: &[&[u32]]) {
        let count = planes.len() + 1;
        let places = self.columns.len() / count;
        let mut scratch = vec![lanes.splat(0); count + places + CLEARED];
        let (terms, sums) = scratch.split_at_mut(count);
        for (index, integers) in integers.chunks_mut(B::LEN * width).enumerate() {
            let mut fractions = lanes.splat(1 << (PLACES - 1));
            for ((term, plane), &reciprocal) in terms.iter_mut().zip(planes).zip(&self.reciprocals)
            {
                *term = lanes.load(&plane[index * B::LEN..]);
                fractions = lanes.add_product(fractions, *term, reciprocal);
            }
            terms[count - 1] = lanes.shift_right(fractions, PLACES);
            for (sum, column) in sums.iter_mut().zip(self.columns.chunks_exact(count)) {
                let mut total = lanes.splat(0);
                for (&term, &digit) in terms.iter().zip(column) {
                    total = lanes.add_product(total, term, digit);
                }
                *sum = total;
            }
            self.reduce(lanes, sums);
            self.pack(lanes, &sums[..places], integers, width);
        }
    }

    /// From sums of columns, followed by room for `CLEARED` more, to the digits of the residue.
    #[inline(always)]
    fn reduce<B: Blocks>(&self, lanes: B, sums: &mut [B::Block]) {
        let places = sums.len() - CLEARED;
        let zero = lanes.splat(0);
        let mask = lanes.splat((1 << self.digit_bits) - 1);
        match &self.reduction {
            Reduction::Wrapping { mask: last } => {
                let mut carry = zero;
                for sum in &mut sums[..places] {
                    (*sum, carry) = self.split(lanes, lanes.add(*sum, carry));
                }
                sums[places - 1] = lanes.and(sums[places - 1], lanes.splat((*last).into()));
            }
            Reduction::Montgomery {
                modulus,
                complement,
                inverse,
            } => {
                sums[places..].fill(zero);
                for step in 0..CLEARED {
                    let multiple = lanes.and(lanes.add_product(zero, sums[step], *inverse), mask);
                    for (sum, &digit) in sums[step..].iter_mut().zip(modulus) {
                        *sum = lanes.add_product(*sum, multiple, digit);
                    }
                    sums[step + 1] = lanes.add(sums[step + 1], self.split(lanes, sums[step]).1);
                }
                // What is left is below 2m. Adding −m carries out exactly if it is at least m.
                let mut excess = zero;
                for (&sum, &digit) in sums[CLEARED..].iter().zip(complement) {
                    let total = lanes.add(lanes.add(sum, excess), lanes.splat(digit.into()));
                    excess = self.split(lanes, total).1;
                }
                let mut carry = zero;
                for (place, &digit) in complement.iter().enumerate() {
                    let sum = lanes.add(sums[place + CLEARED], carry);
                    (sums[place], carry) = self.split(lanes, lanes.add_product(sum, excess, digit));
                }
            }
        }
    }

    /// The lowest digit, and the rest.
    #[inline(always)]
    fn split<B: Blocks>(&self, lanes: B, sum: B::Block) -> (B::Block, B::Block) {
        let digit = lanes.and(sum, lanes.splat((1 << self.digit_bits) - 1));
        (digit, lanes.shift_right(sum, self.digit_bits))
    }

    #[inline(always)]
    fn pack<B: Blocks>(&self, lanes: B, digits: &[B::Block], integers: &mut [u8], width: usize) {
        let step = self.digit_bits;
        // The next digit to begin, and its place in the current limb.
        let (mut next, mut at) = (0, 0);
        let mut limb = lanes.splat(0);
        for start in (0..width).step_by(8) {
            while at < u64::BITS && next < digits.len() {
                limb = lanes.add(limb, lanes.shift_left(digits[next], at));
                (next, at) = (next + 1, at + step);
            }
            let words = lanes.words(limb);
            match width {
                1 => scatter::<1>(integers, 1, words.as_ref()),
                2 => scatter::<2>(integers, 2, words.as_ref()),
                4 => scatter::<4>(integers, 4, words.as_ref()),
                8 => scatter::<8>(integers, 8, words.as_ref()),
                _ => scatter::<8>(&mut integers[start..], width, words.as_ref()),
            }
            at = at.saturating_sub(u64::BITS);
            limb = lanes.shift_right(digits[next - 1], step - at);
        }
    }
}

/// The most bits in a digit, so that a column with its reduction and its carry fits in 64 bits.
fn widest_digit(primes: &[u32]) -> u32 {
    let terms: u128 = primes.iter().map(|&prime| u128::from(prime) + 1).sum();
    let fits = |&bits: &u32| {
        let column = (terms + ((CLEARED as u128) << bits) + 1) << bits;
        column + (1 << (u64::BITS - bits)) < 1 << u64::BITS
    };
    (1..u32::BITS).rfind(fits).expect("the primes are few")
}

/// Writes the low `BYTES` of each word, `stride` bytes apart.
#[inline(always)]
fn scatter<const BYTES: usize>(bytes: &mut [u8], stride: usize, words: &[u64]) {
    for (index, word) in words.iter().enumerate() {
        if let Some(target) = bytes.get_mut(index * stride..index * stride + BYTES) {
            target.copy_from_slice(&word.to_le_bytes()[..BYTES]);
        }
    }
}
