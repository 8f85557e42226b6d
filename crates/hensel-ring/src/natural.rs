//! Numbers as wide as a coefficient can be.

use crate::error::Error;
use hensel_arith::MAX_LIMBS;
use num_bigint::BigUint;
use std::cmp::Ordering;
use std::{fmt, str::FromStr};

/// The digits of a decimal number that one limb holds.
const DECIMAL_DIGITS: usize = 19;
/// The same for a hexadecimal one, less one, so that their base fits too.
const HEX_DIGITS: usize = 15;

/// A whole number below 2^1024: a coefficient, or a prime.
///
/// It only carries a value in and out, as bytes, limbs or text, and has no arithmetic. It parses
/// from decimal digits, or from hexadecimal ones after `0x`.
///
/// ```
/// use hensel_ring::Natural;
///
/// let number: Natural = "0x10000000000000002".parse()?;
/// assert_eq!(number.to_string(), "18446744073709551618");
/// assert_eq!(number.to_limbs(), Some([2, 1, 0, 0]));
/// assert_eq!(number.to_u64(), None);
/// # Ok::<(), hensel_ring::Error>(())
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Natural([u64; MAX_LIMBS]);

fn too_large() -> Error {
    Error::OutOfRange("a number must be below 2^1024".into())
}

/// Copies digits, lowest first, over zeros. `None` if a digit other than zero finds no room.
fn fit<'a, D: Copy + Default + PartialEq + 'a>(
    room: &mut [D],
    mut digits: impl Iterator<Item = &'a D>,
) -> Option<()> {
    for (place, digit) in room.iter_mut().zip(&mut digits) {
        *place = *digit;
    }
    digits.all(|&digit| digit == D::default()).then_some(())
}

impl Natural {
    /// From 64-bit limbs, lowest first.
    pub fn from_limbs(limbs: &[u64]) -> Result<Self, Error> {
        let mut number = Self::default();
        fit(&mut number.0, limbs.iter()).ok_or_else(too_large)?;
        Ok(number)
    }

    /// From bytes, lowest first.
    pub fn from_le_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Self::from_rising_bytes(bytes.iter())
    }

    /// From bytes, highest first.
    pub fn from_be_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Self::from_rising_bytes(bytes.iter().rev())
    }

    fn from_rising_bytes<'a>(bytes: impl Iterator<Item = &'a u8>) -> Result<Self, Error> {
        let mut number = Self::default();
        fit(bytemuck::bytes_of_mut(&mut number.0), bytes).ok_or_else(too_large)?;
        Ok(number)
    }

    /// The 64-bit limbs, lowest first, with no zero at the top.
    pub fn limbs(&self) -> &[u64] {
        let top = self.0.iter().rposition(|&limb| limb != 0);
        &self.0[..top.map_or(0, |top| top + 1)]
    }

    /// The number of binary digits; none for 0.
    pub fn bits(&self) -> u32 {
        let limbs = self.limbs();
        64 * limbs.len() as u32 - limbs.last().map_or(0, |top| top.leading_zeros())
    }

    /// Exactly `N` limbs, lowest first, if it fits.
    pub fn to_limbs<const N: usize>(&self) -> Option<[u64; N]> {
        let mut limbs = [0; N];
        fit(&mut limbs, self.0.iter()).map(|()| limbs)
    }

    /// Exactly `N` bytes, lowest first, if it fits.
    pub fn to_le_bytes<const N: usize>(&self) -> Option<[u8; N]> {
        let mut bytes = [0; N];
        fit(&mut bytes, bytemuck::cast_slice(self.limbs()).iter()).map(|()| bytes)
    }

    /// Exactly `N` bytes, highest first, if it fits.
    pub fn to_be_bytes<const N: usize>(&self) -> Option<[u8; N]> {
        let mut bytes = self.to_le_bytes::<N>()?;
        bytes.reverse();
        Some(bytes)
    }

    /// The value, if it fits.
    pub fn to_u64(&self) -> Option<u64> {
        self.to_limbs().map(|[limb]| limb)
    }

    /// The value, if it fits.
    pub fn to_u128(&self) -> Option<u128> {
        self.to_limbs::<2>().map(bytemuck::cast)
    }
}

/// The same number, for arithmetic.
pub fn to_big(number: &Natural) -> BigUint {
    BigUint::from_bytes_le(bytemuck::cast_slice(number.limbs()))
}

/// The same number, which must be below 2^1024.
pub fn from_big(number: &BigUint) -> Natural {
    let mut natural = Natural::default();
    for (index, limb) in number.iter_u64_digits().enumerate() {
        natural.0[index] = limb;
    }
    natural
}

impl From<u128> for Natural {
    fn from(value: u128) -> Self {
        let mut number = Self::default();
        number.0[..2].copy_from_slice(&[value as u64, (value >> 64) as u64]);
        number
    }
}

impl From<u64> for Natural {
    fn from(value: u64) -> Self {
        u128::from(value).into()
    }
}

impl PartialEq<u128> for Natural {
    fn eq(&self, other: &u128) -> bool {
        self.to_u128() == Some(*other)
    }
}

impl Ord for Natural {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.iter().rev().cmp(other.0.iter().rev())
    }
}

impl PartialOrd for Natural {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// The digits of a number in text, and their base, if that is all that the text holds.
pub(crate) fn digits(text: &str) -> Option<(&str, u32)> {
    let text = text.trim();
    let hex = text.strip_prefix("0x").or_else(|| text.strip_prefix("0X"));
    let (digits, base) = hex.map_or((text, 10), |digits| (digits, 16));
    (!digits.is_empty() && digits.chars().all(|c| c.is_digit(base))).then_some((digits, base))
}

impl FromStr for Natural {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (digits, base) = digits(text).ok_or_else(|| {
            Error::Syntax("a number is decimal digits, or 0x and hexadecimal ones".into())
        })?;
        let together = if base == 10 {
            DECIMAL_DIGITS
        } else {
            HEX_DIGITS
        };
        let mut number = Self::default();
        let mut used = 0;
        for group in digits.as_bytes().chunks(together) {
            let values = group.iter().filter_map(|&c| char::from(c).to_digit(base));
            let mut carry = values.fold(0, |sum, digit| sum * u64::from(base) + u64::from(digit));
            let factor = u64::from(base).pow(group.len() as u32);
            for limb in &mut number.0[..used] {
                (*limb, carry) = limb.carrying_mul(factor, carry);
            }
            if carry != 0 {
                *number.0.get_mut(used).ok_or_else(too_large)? = carry;
                used += 1;
            }
        }
        Ok(number)
    }
}

impl fmt::Display for Natural {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.to_u128() {
            Some(small) => small.fmt(f),
            None => to_big(self).fmt(f),
        }
    }
}

impl fmt::LowerHex for Natural {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::LowerHex::fmt(&to_big(self), f)
    }
}

impl fmt::Debug for Natural {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
