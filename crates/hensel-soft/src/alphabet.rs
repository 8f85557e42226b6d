//! Symbols as bytes, in the layout of `Vector::to_bytes`, and as column numbers of `scores`.

use crate::elementary::ln;
use hensel_code::{GaloisRing, Natural};
use std::f64::consts::LN_2;

/// The symbols of one field. Symbol y is the element whose coefficients are the digits of y in base p.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Alphabet {
    /// The bytes of a symbol.
    pub(crate) width: usize,
    /// ℓ, if the field is GF(2^ℓ).
    pub(crate) bits: Option<usize>,
    /// q, unless it is too large to be the length of a row.
    pub(crate) size: Option<usize>,
    /// ln q.
    pub(crate) ln_size: f64,
    /// For an extension of an odd prime, whose coefficients are stored one by one: p, and the bytes
    /// of a coefficient.
    digits: Option<(usize, usize)>,
}

impl Alphabet {
    pub(crate) fn new(field: &GaloisRing) -> Self {
        let (degree, width) = (field.degree(), field.element_bytes());
        let prime = (!field.is_wide()).then(|| usize::try_from(field.prime()).ok());
        let prime = prime.flatten();
        Self {
            width,
            bits: (prime == Some(2)).then_some(degree),
            size: prime.and_then(|prime| prime.checked_pow(degree as u32)),
            ln_size: degree as f64 * ln_natural(&field.wide_prime()),
            digits: (prime.filter(|&prime| prime > 2 && degree > 1))
                .map(|prime| (prime, width / degree)),
        }
    }

    /// Overwrites `symbol` with the symbol of this number.
    pub(crate) fn write(self, mut number: usize, symbol: &mut [u8]) {
        let Some((prime, bytes)) = self.digits else {
            return symbol.copy_from_slice(&(number as u64).to_be_bytes()[8 - self.width..]);
        };
        for digit in symbol.chunks_mut(bytes) {
            digit.copy_from_slice(&((number % prime) as u64).to_le_bytes()[..bytes]);
            number /= prime;
        }
    }

    /// The number of a symbol.
    pub(crate) fn number(self, symbol: &[u8]) -> usize {
        let push = |number: usize, &byte: &u8| number << 8 | usize::from(byte);
        let Some((prime, bytes)) = self.digits else {
            return symbol.iter().fold(0, push);
        };
        let digits = symbol.chunks(bytes).rev();
        digits.fold(0, |number, digit| {
            number * prime + digit.iter().rev().fold(0, push)
        })
    }

    /// The byte of a block that holds bit `at` of a word over GF(2^ℓ), and the bit's mask there.
    /// Bits are counted as they are sent: symbol by symbol, highest first.
    #[inline]
    pub(crate) fn locate_bit(self, bits: usize, at: usize) -> (usize, u8) {
        let at = at + (at / bits + 1) * (8 * self.width - bits);
        (at / 8, 0x80 >> (at % 8))
    }
}

fn ln_natural(number: &Natural) -> f64 {
    let number = hensel_ring::internal::to_big(number);
    let dropped = number.bits().saturating_sub(64);
    let top = (number.clone() >> dropped).iter_u64_digits().next();
    ln(top.unwrap_or(1) as f64) + dropped as f64 * LN_2
}
