//! Numbers of any size that leave no copy in freed memory, as a `BigUint` would.

use num_bigint::BigUint;
use zeroize::Zeroizing;

/// The limbs of a number, lowest first, without leading zeros. They are wiped when it is dropped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Wide(Zeroizing<Vec<u64>>);

impl Wide {
    /// Reads digits in a radix of at most 16. `None` if one is no digit.
    pub fn parse(digits: &[u8], radix: u32) -> Option<Self> {
        const TOGETHER: usize = 15;
        // This is room for any such number, so the vector never moves.
        let mut limbs = Zeroizing::new(Vec::<u64>::with_capacity(digits.len() / TOGETHER + 1));
        let append = |high: u64, &digit: &u8| {
            Some(high * u64::from(radix) + u64::from(char::from(digit).to_digit(radix)?))
        };
        for group in digits.chunks(TOGETHER) {
            let scale = u64::from(radix).pow(group.len() as u32);
            let mut carry = group.iter().try_fold(0, append)?;
            for limb in limbs.iter_mut() {
                (*limb, carry) = limb.carrying_mul(scale, carry);
            }
            limbs.extend((carry != 0).then_some(carry));
        }
        Some(Self(limbs))
    }

    /// The limbs, lowest first.
    pub fn limbs(&self) -> &[u64] {
        &self.0
    }

    /// The position of the highest bit that is set, plus one.
    pub fn bits(&self) -> u64 {
        let unused = self.0.last().map_or(0, |top| top.leading_zeros());
        64 * self.0.len() as u64 - u64::from(unused)
    }

    /// Whether it is below `bound`.
    pub fn is_below(&self, bound: &BigUint) -> bool {
        let bound = bound.iter_u64_digits();
        let by_length = self.0.len().cmp(&bound.len());
        by_length
            .then_with(|| self.0.iter().rev().copied().cmp(bound.rev()))
            .is_lt()
    }

    /// `total` minus this number, which must not be larger.
    pub fn taken_from(&self, total: &BigUint) -> Self {
        let mut difference = Self::from(total);
        let mut borrow = false;
        for (index, limb) in difference.0.iter_mut().enumerate() {
            (*limb, borrow) = limb.borrowing_sub(self.0.get(index).copied().unwrap_or(0), borrow);
        }
        difference.trimmed()
    }

    /// Divides by `divisor`, which must not be zero, and returns the remainder.
    pub fn divide(&mut self, divisor: &BigUint) -> Self {
        let bits = divisor.bits() - 1;
        let (quotient, remainder) = if divisor.trailing_zeros() == Some(bits) {
            (
                self.window(bits, self.bits().saturating_sub(bits)),
                self.window(0, bits),
            )
        } else if let Ok(divisor) = u64::try_from(divisor).map(u128::from) {
            let (mut quotient, mut rest) = (self.clone(), 0);
            for limb in quotient.0.iter_mut().rev() {
                let both = rest << 64 | u128::from(*limb);
                (*limb, rest) = ((both / divisor) as u64, both % divisor);
            }
            (quotient.trimmed(), rest.into())
        } else {
            // Long division leaves copies. No secret is commonly written in a way that needs it.
            let number = self.to_big();
            (
                Self::from(&(&number / divisor)),
                Self::from(&(number % divisor)),
            )
        };
        *self = quotient;
        remainder
    }

    /// The number in the `count` bits from bit `start` on.
    fn window(&self, start: u64, count: u64) -> Self {
        let limb = |index: u64| u128::from(self.0.get(index as usize).copied().unwrap_or(0));
        let shifted = |index: u64| {
            let at = start / 64 + index;
            let unused = (64 * (index + 1)).saturating_sub(count);
            ((limb(at + 1) << 64 | limb(at)) >> (start % 64)) as u64 & u64::MAX >> unused
        };
        Self(Zeroizing::new(
            (0..count.div_ceil(64)).map(shifted).collect(),
        ))
        .trimmed()
    }

    fn trimmed(mut self) -> Self {
        while self.0.pop_if(|top| *top == 0).is_some() {}
        self
    }

    /// The same number, for arithmetic that may leave copies.
    pub fn to_big(&self) -> BigUint {
        BigUint::from_bytes_le(&Vec::from_iter(
            self.0.iter().flat_map(|limb| limb.to_le_bytes()),
        ))
    }
}

impl From<u128> for Wide {
    fn from(value: u128) -> Self {
        Self(Zeroizing::new(vec![value as u64, (value >> 64) as u64])).trimmed()
    }
}

impl From<&BigUint> for Wide {
    fn from(value: &BigUint) -> Self {
        Self(Zeroizing::new(value.to_u64_digits()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_num_bigint() {
        let power = |base: u8, exponent: u32| BigUint::from(base).pow(exponent);
        let exponents = [0, 1, 7, 40, 41, 63, 64, 65, 128, 200, 1100];
        let powers = exponents
            .iter()
            .flat_map(|&exponent| [2, 3].map(|base| power(base, exponent)));
        let numbers = Vec::from_iter(powers.flat_map(|power| [&power - 1u8, power]));
        for number in &numbers {
            let wide = Wide::from(number);
            assert_eq!((wide.bits(), &wide.to_big()), (number.bits(), number));
            for radix in [10, 16] {
                let digits = format!("00{}", number.to_str_radix(radix));
                assert_eq!(Wide::parse(digits.as_bytes(), radix), Some(wide.clone()));
            }
            for other in numbers.iter().filter(|other| other.bits() > 0) {
                assert_eq!(wide.is_below(other), number < other);
                if number <= other {
                    assert_eq!(wide.taken_from(other), Wide::from(&(other - number)));
                }
                let mut quotient = wide.clone();
                assert_eq!(quotient.divide(other), Wide::from(&(number % other)));
                assert_eq!(quotient, Wide::from(&(number / other)));
            }
        }
        assert_eq!(Wide::parse(b"12a", 10), None);
    }
}
