//! Wide coefficients from and to digits, on the stack, so that a secret leaves no copy on the heap.

use crate::integer::leading_decimal;

/// The limbs of the widest coefficient.
const MOST: usize = 16;
/// The decimal digits that are read or written at a time.
const TOGETHER: usize = 16;
const GROUP: u64 = 10u64.pow(TOGETHER as u32);
/// Each group takes more than 53 bits off a number.
const MOST_GROUPS: usize = MOST * 64 / 53 + 1;

/// A number of at most 1024 bits.
pub struct Limbs {
    /// Lowest first. The last that is used is not zero.
    limbs: [u64; MOST],
    used: usize,
}

impl Limbs {
    const ZERO: Self = Self {
        limbs: [0; MOST],
        used: 0,
    };

    /// From at most 128 little-endian bytes.
    #[inline]
    pub fn from_le_bytes(bytes: &[u8]) -> Self {
        let mut number = Self::ZERO;
        for (index, chunk) in bytes.chunks(8).enumerate() {
            let mut limb = [0; 8];
            limb[..chunk.len()].copy_from_slice(chunk);
            number.limbs[index] = u64::from_le_bytes(limb);
            if number.limbs[index] != 0 {
                number.used = index + 1;
            }
        }
        number
    }

    /// Reads decimal digits, or hex digits after `0x`. `None` for any other text or a wider number.
    pub fn parse(token: &[u8]) -> Option<Self> {
        let mut number = Self::ZERO;
        match token {
            [] | [b'0', b'x'] => return None,
            [b'0', b'x', digits @ ..] => {
                for group in digits.rchunks(8).rev() {
                    let append = |high: u64, &digit: &u8| {
                        Some(high << 4 | u64::from(char::from(digit).to_digit(16)?))
                    };
                    number.append(1 << 32, group.iter().try_fold(0, append)?)?;
                }
            }
            digits => {
                for group in digits.rchunks(TOGETHER).rev() {
                    let (value, _) =
                        leading_decimal(group).filter(|&(_, length)| length == group.len())?;
                    number.append(GROUP, value as u64)?;
                }
            }
        }
        Some(number)
    }

    /// Multiplies by `base` and adds `low`.
    fn append(&mut self, base: u64, low: u64) -> Option<()> {
        let mut carry = low;
        for limb in &mut self.limbs[..self.used] {
            (*limb, carry) = limb.carrying_mul(base, carry);
        }
        if carry != 0 {
            *self.limbs.get_mut(self.used)? = carry;
            self.used += 1;
        }
        Some(())
    }

    /// The limbs, lowest first, without leading zeros.
    #[inline]
    pub fn as_slice(&self) -> &[u64] {
        &self.limbs[..self.used]
    }

    /// Whether it is at most `other`, whose last limb is not zero.
    pub fn is_at_most(&self, other: &[u64]) -> bool {
        let by_limbs = || self.as_slice().iter().rev().cmp(other.iter().rev());
        self.used.cmp(&other.len()).then_with(by_limbs).is_le()
    }

    /// Appends the decimal digits.
    pub fn write_decimal(mut self, out: &mut Vec<u8>) {
        let mut groups = [0; MOST_GROUPS];
        let mut count = 0;
        while self.used > 0 {
            let mut rest = 0;
            for limb in self.limbs[..self.used].iter_mut().rev() {
                let both = u128::from(rest) << 64 | u128::from(*limb);
                *limb = (both / u128::from(GROUP)) as u64;
                rest = (both as u64).wrapping_sub(limb.wrapping_mul(GROUP));
            }
            self.used -= usize::from(self.limbs[self.used - 1] == 0);
            groups[count] = rest;
            count += 1;
        }
        let mut digits = itoa::Buffer::new();
        let (&first, lower) = groups[..count].split_last().unwrap_or((&0, &[]));
        out.extend_from_slice(digits.format(first).as_bytes());
        for group in lower.iter().rev() {
            // The leading 1 keeps the group's zeros.
            out.extend_from_slice(&digits.format(GROUP + group).as_bytes()[1..]);
        }
    }

    /// Appends the hex digits, without `0x`.
    pub fn write_hex(&self, out: &mut Vec<u8>) {
        let top = self.used.max(1) - 1;
        let digits = 16 * top + (self.limbs[top] | 1).ilog2() as usize / 4 + 1;
        let digit =
            |index: usize| HEX_DIGITS[(self.limbs[index / 16] >> (index % 16 * 4)) as usize & 15];
        out.extend((0..digits).rev().map(digit));
    }
}

/// The hex digit of each value from 0 to 15.
pub const HEX_DIGITS: &[u8; 16] = b"0123456789abcdef";

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;

    use super::*;

    #[test]
    fn agrees_with_num_bigint_around_every_power_of_two_and_of_ten() {
        let twos = (0..=1024u32).map(|exponent| BigUint::from(2u8).pow(exponent));
        let tens = (0..=309u32).map(|exponent| BigUint::from(10u8).pow(exponent));
        for number in twos
            .chain(tens)
            .flat_map(|power| [&power - 1u8, &power + 1u8, power])
        {
            let texts = [format!("{number}"), format!("0x{number:x}")];
            let parsed = texts
                .each_ref()
                .map(|text| Limbs::parse(text.as_bytes()).map(|limbs| limbs.as_slice().to_vec()));
            let expected = (number.bits() <= 1024).then(|| number.to_u64_digits());
            assert_eq!(parsed, [expected.clone(), expected.clone()]);
            let Some(expected) = expected else { continue };
            let limbs = Limbs::from_le_bytes(&number.to_bytes_le());
            assert!(limbs.is_at_most(&expected));
            assert!(number == BigUint::ZERO || !limbs.is_at_most(&(&number - 1u8).to_u64_digits()));
            let mut written = [Vec::new(), b"0x".to_vec()];
            limbs.write_hex(&mut written[1]);
            limbs.write_decimal(&mut written[0]);
            assert_eq!(written, texts.map(String::into_bytes));
        }
        for token in ["", "0x", "12a", "0xg", "-1", "1.0", "1 2"] {
            assert!(Limbs::parse(token.as_bytes()).is_none(), "{token}");
        }
    }
}
