//! Exact integers from text. Nothing is rounded or reduced.

use hensel_ring::Natural;
use num_bigint::{BigInt, BigUint, Sign};

use crate::limits::MAX_DIGITS;
use crate::wide::Wide;

/// Floating point holds every integer below this exactly.
const EXACT_FLOATS: u128 = 1 << 53;

/// Why a token is not an integer, worded to follow "x is TOKEN, ".
pub type Reason = &'static str;

/// The reason for a token that is not even a mistyped number.
pub const NOT_A_NUMBER: Reason = "which is not an integer";
const ROUNDED: Reason = "which is not an exact integer: it has a fraction or an exponent, so some tool has \
    rounded it; keep large integers as text (--hex writes them so)";
const GROUPED: Reason =
    "which is not a plain integer; write it without thousands separators or a decimal comma";
const TOO_LONG: Reason = "which is past the limit of 20000 digits";

/// The absolute value of an [`Integer`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Magnitude {
    /// A value below 2^128.
    Small(u128),
    /// A value of 2^128 or more.
    Large(Wide),
}

/// An integer of any size.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Integer {
    /// Whether it is below zero.
    pub negative: bool,
    /// Its absolute value.
    pub magnitude: Magnitude,
}

impl Integer {
    /// The integer 1.
    pub const ONE: Self = Self {
        negative: false,
        magnitude: Magnitude::Small(1),
    };

    /// Reads a decimal or `0x` integer with an optional sign. `7.0` is 7, below 2^53.
    pub fn parse(token: &str) -> Result<Self, Reason> {
        let (negative, digits) = match token.as_bytes() {
            [b'-', digits @ ..] => (true, digits),
            [b'+', digits @ ..] => (false, digits),
            digits => (false, digits),
        };
        let magnitude = match (leading_decimal(digits), digits) {
            (Some((value, length)), _) if length == digits.len() && length <= MAX_DIGITS => {
                Magnitude::Small(value)
            }
            (_, [b'0', b'x' | b'X', hex @ ..]) if is_all(hex, u8::is_ascii_hexdigit) => {
                in_radix(hex, 16)?
            }
            _ if is_all(digits, u8::is_ascii_digit) => in_radix(digits, 10)?,
            (Some((value, length)), _)
                if value < EXACT_FLOATS && is_zero_fraction(&digits[length..]) =>
            {
                Magnitude::Small(value)
            }
            _ => return Err(diagnose(digits)),
        };
        Ok(Self {
            negative: negative && magnitude != Magnitude::Small(0),
            magnitude,
        })
    }

    /// Also reads a float as `numpy.savetxt` writes it, if it is an integer below 2^53 and its
    /// digits reach the units.
    pub fn parse_printed(token: &str) -> Result<Self, Reason> {
        Self::parse(token).or_else(|reason| {
            let unsigned = token.strip_prefix(['+', '-']).unwrap_or(token);
            let value = exact_float(unsigned).ok_or(reason)?;
            Ok(Self {
                negative: token.starts_with('-') && value != 0,
                magnitude: Magnitude::Small(value),
            })
        })
    }

    /// The same number as a `BigInt`.
    pub fn to_big(&self) -> BigInt {
        let sign = if self.negative {
            Sign::Minus
        } else {
            Sign::Plus
        };
        BigInt::from_biguint(sign, self.magnitude.to_big())
    }

    /// The number, unless it is negative or wider than any coefficient.
    pub fn to_natural(&self) -> Option<Natural> {
        match &self.magnitude {
            _ if self.negative => None,
            Magnitude::Small(value) => Some((*value).into()),
            Magnitude::Large(value) => Natural::from_limbs(value.limbs()).ok(),
        }
    }

    /// The product.
    pub fn times(self, other: Self) -> Self {
        if self == Self::ONE {
            return other;
        }
        (self.to_big() * other.to_big()).into()
    }

    /// The residue from 0 to `base` − 1.
    pub fn reduced(&self, base: &BigUint) -> Self {
        let base = BigInt::from(base.clone());
        ((self.to_big() % &base + &base) % &base).into()
    }

    /// The number with the other sign.
    pub fn negated(self) -> Self {
        Self {
            negative: !self.negative && self.magnitude != Magnitude::Small(0),
            ..self
        }
    }

    /// The number, if it fits.
    #[inline]
    pub fn to_u128(&self) -> Option<u128> {
        match self.magnitude {
            Magnitude::Small(value) if !self.negative => Some(value),
            _ => None,
        }
    }
}

impl From<BigInt> for Integer {
    fn from(value: BigInt) -> Self {
        let (sign, magnitude) = value.into_parts();
        Self {
            negative: sign == Sign::Minus,
            magnitude: u128::try_from(&magnitude)
                .map_or_else(|_| Magnitude::Large((&magnitude).into()), Magnitude::Small),
        }
    }
}

impl Magnitude {
    /// The same number as a `BigUint`.
    pub fn to_big(&self) -> BigUint {
        match self {
            Self::Small(value) => (*value).into(),
            Self::Large(value) => value.to_big(),
        }
    }

    /// The same number in limbs that are wiped.
    pub fn to_wide(&self) -> Wide {
        match self {
            Self::Small(value) => (*value).into(),
            Self::Large(value) => value.clone(),
        }
    }
}

/// The value of a token such as `2.798E+03`, unless it has a fraction or may have been rounded.
fn exact_float(token: &str) -> Option<u128> {
    let (mantissa, exponent) = token.split_once(['e', 'E'])?;
    let (whole, fraction) = mantissa.split_once(['.', ',']).unwrap_or((mantissa, ""));
    let digits = || whole.bytes().chain(fraction.bytes());
    let units = whole.len().checked_add_signed(exponent.parse().ok()?)?;
    let is_exact = !whole.is_empty()
        && units <= whole.len() + fraction.len()
        && digits().all(|digit| digit.is_ascii_digit())
        && digits().skip(units).all(|digit| digit == b'0');
    let append = |value: u128, digit: u8| {
        Some(value * 10 + u128::from(digit - b'0')).filter(|&value| value < EXACT_FLOATS)
    };
    is_exact.then(|| digits().take(units).try_fold(0, append))?
}

/// Reads a count such as a length or a position.
pub fn parse_count(token: &str) -> Result<usize, Reason> {
    let integer = Integer::parse(token)?;
    if integer.negative {
        return Err("but it cannot be negative");
    }
    integer
        .to_u128()
        .and_then(|value| value.try_into().ok())
        .ok_or("which is past every limit")
}

/// The value and the length of the digits that start `bytes`, if there are any and they fit.
#[inline]
pub fn leading_decimal(bytes: &[u8]) -> Option<(u128, usize)> {
    let (mut value, mut length) = (0u128, 0);
    // Thirty-two digits cannot overflow.
    while length < 32
        && let Some(eight) = eight_digits(&bytes[length..])
    {
        let pairs = eight.wrapping_mul(10).wrapping_add(eight >> 8) & 0x00ff_00ff_00ff_00ff;
        let fours = pairs.wrapping_mul(100).wrapping_add(pairs >> 16) & 0x0000_ffff_0000_ffff;
        let all = fours.wrapping_mul(10_000).wrapping_add(fours >> 32) & 0xffff_ffff;
        value = value * 100_000_000 + u128::from(all);
        length += 8;
    }
    let (mut tail, mut scale) = (0u64, 1u64);
    while let Some(digit) = bytes.get(length).filter(|byte| byte.is_ascii_digit()) {
        scale = scale.checked_mul(10)?;
        tail = tail * 10 + u64::from(digit - b'0');
        length += 1;
    }
    let value = value.checked_mul(scale.into())?.checked_add(tail.into())?;
    (length > 0).then_some((value, length))
}

/// The number of digits that start `bytes`.
#[inline]
pub fn count_digits(bytes: &[u8]) -> usize {
    let mut count = 0;
    while eight_digits(&bytes[count..]).is_some() {
        count += 8;
    }
    count
        + bytes[count..]
            .iter()
            .take_while(|byte| byte.is_ascii_digit())
            .count()
}

/// The values of the next eight bytes, one to a byte, if all are digits.
#[inline]
pub fn eight_digits(bytes: &[u8]) -> Option<u64> {
    let values = u64::from_le_bytes(*bytes.first_chunk()?) ^ 0x3030_3030_3030_3030;
    ((values | values.wrapping_add(0x0606_0606_0606_0606)) & 0xf0f0_f0f0_f0f0_f0f0 == 0)
        .then_some(values)
}

fn is_all(bytes: &[u8], test: impl Fn(&u8) -> bool) -> bool {
    !bytes.is_empty() && bytes.iter().all(test)
}

fn is_zero_fraction(bytes: &[u8]) -> bool {
    matches!(bytes, [b'.', zeros @ ..] if zeros.len() <= MAX_DIGITS && zeros.iter().all(|&byte| byte == b'0'))
}

fn in_radix(digits: &[u8], radix: u32) -> Result<Magnitude, Reason> {
    if digits.len() > MAX_DIGITS {
        return Err(TOO_LONG);
    }
    let text = std::str::from_utf8(digits).map_err(|_| NOT_A_NUMBER)?;
    match u128::from_str_radix(text, radix) {
        Ok(value) => Ok(Magnitude::Small(value)),
        Err(_) => Wide::parse(digits, radix)
            .map(Magnitude::Large)
            .ok_or(NOT_A_NUMBER),
    }
}

/// Why a token is no integer. It may be a mistyped secret, so it is not copied.
fn diagnose(token: &[u8]) -> Reason {
    let text = std::str::from_utf8(token).unwrap_or_default();
    let is_mark = |c: char| c.is_whitespace() || ".,'_".contains(c);
    let (mantissa, exponent) = match text.split_once(['e', 'E']) {
        Some((mantissa, exponent)) => (mantissa, Some(exponent.trim_start_matches(['+', '-']))),
        None => (text, None),
    };
    let mut digits = mantissa.chars().filter(|&c| !is_mark(c)).peekable();
    if digits.peek().is_none()
        || !digits.all(|c| c.is_ascii_digit())
        || exponent.is_some_and(|digits| !is_all(digits.as_bytes(), u8::is_ascii_digit))
    {
        NOT_A_NUMBER
    } else if exponent.is_some() || mantissa.matches(is_mark).take(2).eq(["."]) {
        ROUNDED
    } else {
        GROUPED
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_standard_parser_at_every_length() {
        for digits in [
            "9".repeat(45),
            "1234567890".repeat(5),
            format!("{}0", u128::MAX),
            "0".repeat(70) + "17",
        ] {
            for length in 1..=digits.len() {
                let token = &digits[..length];
                assert_eq!(
                    Integer::parse(token).unwrap().to_u128(),
                    token.parse().ok(),
                    "{token}"
                );
            }
        }
        let two_to_128 = Integer::parse("340282366920938463463374607431768211456").unwrap();
        assert_eq!(
            two_to_128.magnitude,
            Magnitude::Large((&(BigUint::from(1u8) << 128u8)).into())
        );
    }

    #[test]
    fn only_digits_pass_the_eight_byte_test() {
        for byte in 0..=u8::MAX {
            for position in 0..8 {
                let mut bytes = *b"90909090";
                bytes[position] = byte;
                assert_eq!(eight_digits(&bytes).is_some(), byte.is_ascii_digit());
            }
        }
    }

    #[test]
    fn names_what_is_wrong() {
        assert_eq!(
            Integer::parse("9007199254740991.0").unwrap().to_u128(),
            Some((1 << 53) - 1)
        );
        for token in [
            "9007199254740992.0",
            "1e3",
            "1.5",
            "1.23457E+19",
            "1,23457E+19",
            "-.5",
        ] {
            assert_eq!(Integer::parse(token), Err(ROUNDED), "{token}");
        }
        for token in ["1,234", "1.234.567", "1\u{a0}234", "1_000"] {
            assert_eq!(Integer::parse(token), Err(GROUPED), "{token}");
        }
        for token in ["", "-", "0x", "0x+1", "12a", "2024-05-01", "--1"] {
            assert_eq!(Integer::parse(token), Err(NOT_A_NUMBER), "{token}");
        }
        assert_eq!(Integer::parse(&"1".repeat(MAX_DIGITS + 1)), Err(TOO_LONG));
    }
}
