//! The Chinese remainder theorem, from residues modulo transform primes to a residue modulo any m.
//!
//! Let M be the product of the primes P, and t the residues of x·P/M. Then x = Σ t·M/P − q·M, where q
//! is the integer nearest to Σ t/P. Modulo m that is one matrix product, from the t and q to digits
//! that are short enough to be summed in 64 bits with no carries.

use super::blocks::{Blocks, LONGEST_BLOCK, Portable};
use crate::isa::{Isa, Level};
use num_bigint::BigUint;

/// Binary places of each 1/P. Up to 2^7 fractions fit in a sum, which is off by less than 2^−18.
const FRACTION_BITS: u32 = 56;
/// Digits that Montgomery's reduction removes, unless one is enough to hold the sum of the primes.
const CLEARED: usize = 2;

/// Recovers integers of either sign, below 0.4999·M in size, modulo an odd m or a power of two.
pub struct Remainders {
    isa: Isa,
    digit_bits: u32,
    /// Each ⌊2^FRACTION_BITS/P⌋.
    reciprocals: Vec<u32>,
    /// The digits of each M/P and of −M, modulo m and in Montgomery's form.
    terms: Vec<u32>,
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
        let sum: u64 = primes.iter().map(|&prime| u64::from(prime) + 1).sum();
        let (digit_bits, cleared) = match (is_odd, bits) {
            // Carries out of 64 bits are lost, which matters only if m has more.
            (false, ..=u64::BITS) => (u32::BITS, 0),
            (false, _) => (widest_digit(sum), 0),
            (true, ..=u32::BITS) if sum < 1 << u32::BITS => (u32::BITS, 1),
            (true, _) => (widest_digit(sum), CLEARED),
        };
        let places = bits.div_ceil(digit_bits);
        let base = BigUint::from(1u64 << digit_bits);
        let digit = |number: &BigUint, place: u32| {
            u32::try_from((number >> (place * digit_bits)) % &base).expect("below the base")
        };
        let digits = |number: &BigUint| Vec::from_iter((0..places).map(|at| digit(number, at)));

        let product: BigUint = primes.iter().product();
        let shift = cleared * digit_bits as usize;
        let cofactors = primes.iter().map(|&prime| &product / prime);
        let terms = cofactors.chain([modulus - &product % modulus]);
        let terms = Vec::from_iter(terms.flat_map(|term| digits(&((term << shift) % modulus))));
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
        let reciprocal = |&prime: &u32| ((1u64 << FRACTION_BITS) / u64::from(prime)) as u32;
        Self {
            isa,
            digit_bits,
            reciprocals: primes.iter().map(reciprocal).collect(),
            terms,
            reduction,
        }
    }

    /// Writes little-endian integers of `width` bytes, from a plane of the t for each prime. The
    /// width is 1, 2, 4 or a multiple of 8, and has no limb that m − 1 does not need.
    pub fn combine(&self, integers: &mut [u8], width: usize, planes: &[&[u32]]) {
        if integers.len() < LONGEST_BLOCK * width {
            let mut padded = vec![[0; LONGEST_BLOCK]; planes.len()];
            for (padded, plane) in padded.iter_mut().zip(planes) {
                padded[..plane.len()].copy_from_slice(plane);
            }
            let mut block = vec![0; LONGEST_BLOCK * width];
            self.combine(
                &mut block,
                width,
                &Vec::from_iter(padded.iter().map(|plane| &plane[..])),
            );
            return integers.copy_from_slice(&block[..integers.len()]);
        }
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
        let places = self.terms.len() / (planes.len() + 1);
        match (&self.reduction, places, self.digit_bits) {
            (Reduction::Wrapping { .. }, 1, u32::BITS) => {
                self.run_short::<B, 1, 1>(lanes, integers, width, planes)
            }
            (Reduction::Wrapping { .. }, 2, u32::BITS) => {
                self.run_short::<B, 2, 2>(lanes, integers, width, planes)
            }
            (_, 1, u32::BITS) => self.run_short::<B, 1, 2>(lanes, integers, width, planes),
            _ => self.run_long(lanes, integers, width, planes),
        }
    }

    /// For one or two digits of 32 bits, whose `SUMS` stay in registers.
    #[inline(always)]
    fn run_short<B: Blocks, const PLACES: usize, const SUMS: usize>(
        &self,
        lanes: B,
        integers: &mut [u8],
        width: usize,
        planes: &[&[u32]],
    ) {
        let terms = self.terms.as_chunks::<PLACES>().0;
        let (last, terms) = terms.split_last().expect("−M is there");
        for start in starts::<B>(planes[0].len()) {
            let integers = &mut integers[start * width..][..B::LEN * width];
            let mut fractions = lanes.splat(1 << (FRACTION_BITS - 1));
            let mut sums = [lanes.splat(0); SUMS];
            for ((plane, &reciprocal), digits) in planes.iter().zip(&self.reciprocals).zip(terms) {
                let term = lanes.load(&plane[start..start + B::LEN]);
                fractions = lanes.add_product(fractions, term, reciprocal);
                for place in 0..PLACES {
                    sums[place] = lanes.add_product(sums[place], term, digits[place]);
                }
            }
            let quotient = lanes.shift_right(fractions, FRACTION_BITS);
            for place in 0..PLACES {
                sums[place] = lanes.add_product(sums[place], quotient, last[place]);
            }
            self.reduce(lanes, &mut sums, PLACES, u32::BITS);
            match PLACES {
                1 => store_narrow(integers, width, lanes.halves(sums[0]).as_ref()),
                _ => {
                    let words = lanes.add(sums[0], lanes.shift_left(sums[SUMS - 1], u32::BITS));
                    scatter(integers, 8, lanes.words(words).as_ref());
                }
            }
        }
    }

    #[inline(always)]
    fn run_long<B: Blocks>(&self, lanes: B, integers: &mut [u8], width: usize, planes: &[&[u32]]) {
        let count = planes.len() + 1;
        let places = self.terms.len() / count;
        let mut scratch = vec![lanes.splat(0); count + places + CLEARED];
        let (terms, sums) = scratch.split_at_mut(count);
        for start in starts::<B>(planes[0].len()) {
            let integers = &mut integers[start * width..][..B::LEN * width];
            let mut fractions = lanes.splat(1 << (FRACTION_BITS - 1));
            for ((term, plane), &reciprocal) in terms.iter_mut().zip(planes).zip(&self.reciprocals)
            {
                *term = lanes.load(&plane[start..start + B::LEN]);
                fractions = lanes.add_product(fractions, *term, reciprocal);
            }
            terms[count - 1] = lanes.shift_right(fractions, FRACTION_BITS);
            for (place, sum) in sums[..places].iter_mut().enumerate() {
                let mut total = lanes.splat(0);
                for (&term, digits) in terms.iter().zip(self.terms.chunks_exact(places)) {
                    total = lanes.add_product(total, term, digits[place]);
                }
                *sum = total;
            }
            self.reduce(lanes, sums, places, self.digit_bits);
            self.pack(lanes, &sums[..places], integers, width);
        }
    }

    /// From sums of columns, followed by room for those that are cleared, to the digits of the residue.
    #[inline(always)]
    fn reduce<B: Blocks>(&self, lanes: B, sums: &mut [B::Block], places: usize, bits: u32) {
        let cleared = sums.len() - places;
        let zero = lanes.splat(0);
        match &self.reduction {
            Reduction::Wrapping { mask: last } => {
                let mut carry = zero;
                for sum in &mut sums[..places] {
                    (*sum, carry) = split(lanes, bits, lanes.add(*sum, carry));
                }
                sums[places - 1] = lanes.and(sums[places - 1], lanes.splat((*last).into()));
            }
            Reduction::Montgomery {
                modulus,
                complement,
                inverse,
            } => {
                let (modulus, complement) = (&modulus[..places], &complement[..places]);
                sums[places..].fill(zero);
                for step in 0..cleared {
                    let multiple =
                        split(lanes, bits, lanes.add_product(zero, sums[step], *inverse)).0;
                    for (sum, &digit) in sums[step..].iter_mut().zip(modulus) {
                        *sum = lanes.add_product(*sum, multiple, digit);
                    }
                    sums[step + 1] = lanes.add(sums[step + 1], split(lanes, bits, sums[step]).1);
                }
                // What is left is below 2m. Adding −m carries out exactly if it is at least m.
                let mut excess = zero;
                for (&sum, &digit) in sums[cleared..].iter().zip(complement) {
                    let total = lanes.add(lanes.add(sum, excess), lanes.splat(digit.into()));
                    excess = split(lanes, bits, total).1;
                }
                let mut carry = zero;
                for (place, &digit) in complement.iter().enumerate() {
                    let sum = lanes.add(sums[place + cleared], carry);
                    (sums[place], carry) =
                        split(lanes, bits, lanes.add_product(sum, excess, digit));
                }
            }
        }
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
            match width {
                ..8 => store_narrow(integers, width, lanes.halves(limb).as_ref()),
                _ => scatter(&mut integers[start..], width, lanes.words(limb).as_ref()),
            }
            at = at.saturating_sub(u64::BITS);
            limb = lanes.shift_right(digits[next - 1], step - at);
        }
    }
}

/// The most bits in a digit, so that a column with its reduction and its carry fits in 64 bits.
fn widest_digit(sum_of_primes: u64) -> u32 {
    let fits = |&bits: &u32| {
        let column = (u128::from(sum_of_primes) + ((CLEARED as u128) << bits) + 1) << bits;
        column + (1 << (u64::BITS - bits)) < 1 << u64::BITS
    };
    (1..u32::BITS).rfind(fits).expect("the primes are few")
}

/// The lowest digit, and the rest.
#[inline(always)]
fn split<B: Blocks>(lanes: B, bits: u32, sum: B::Block) -> (B::Block, B::Block) {
    (
        lanes.and(sum, lanes.splat((1 << bits) - 1)),
        lanes.shift_right(sum, bits),
    )
}

/// Where the blocks of `len` integers start. The last may overlap the one before it.
#[inline(always)]
fn starts<B: Blocks>(len: usize) -> impl Iterator<Item = usize> {
    (0..len.div_ceil(B::LEN)).map(move |index| (index * B::LEN).min(len - B::LEN))
}

/// Writes the low `width` bytes of each word, one after another.
#[inline(always)]
fn store_narrow(bytes: &mut [u8], width: usize, words: &[u32]) {
    #[inline(always)]
    fn store<const BYTES: usize>(bytes: &mut [u8], words: &[u32]) {
        let targets = &mut bytes.as_chunks_mut::<BYTES>().0[..words.len()];
        for (target, word) in targets.iter_mut().zip(words) {
            target.copy_from_slice(&word.to_le_bytes()[..BYTES]);
        }
    }
    match width {
        1 => store::<1>(bytes, words),
        2 => store::<2>(bytes, words),
        _ => bytes[..size_of_val(words)].copy_from_slice(bytemuck::cast_slice(words)),
    }
}

/// Writes the words `stride` bytes apart.
#[inline(always)]
fn scatter(bytes: &mut [u8], stride: usize, words: &[u64]) {
    if stride == 8 {
        return bytes[..size_of_val(words)].copy_from_slice(bytemuck::cast_slice(words));
    }
    for (index, word) in words.iter().enumerate() {
        bytes[index * stride..][..8].copy_from_slice(&word.to_le_bytes());
    }
}
