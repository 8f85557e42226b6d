//! Exact rational numbers.

use hensel_code::Error;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};
use std::{fmt, str::FromStr};

/// Longer text and larger exponents are refused, so that no input makes arithmetic slow.
const MAX_DIGITS: usize = 200;

/// A rational number of any size. It displays in lowest terms, as `3/4` or `3`.
///
/// It parses exactly from `1/4`, `0.25`, `25%` or `2.5e-1`.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Fraction(pub(crate) BigRational);

impl Fraction {
    /// The nearest floating-point number, for display.
    pub fn to_f64(&self) -> f64 {
        self.0.to_f64().unwrap_or(f64::NAN)
    }
}

/// Converts an integer to a rational number.
pub(crate) fn exact(integer: impl Into<BigInt>) -> BigRational {
    BigRational::from_integer(integer.into())
}

impl From<usize> for Fraction {
    fn from(integer: usize) -> Self {
        Self(exact(integer))
    }
}

impl FromStr for Fraction {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        if text.len() > MAX_DIGITS {
            let message = format!("a fraction has at most {MAX_DIGITS} characters");
            return Err(Error::InvalidInput(message));
        }
        quotient(text.trim()).map(Self).ok_or_else(|| {
            Error::InvalidInput(format!("{text:?} is not a number such as 0.25, 1/4 or 25%"))
        })
    }
}

fn quotient(text: &str) -> Option<BigRational> {
    let (numerator, denominator) = match text.strip_suffix('%') {
        Some(percent) => (percent, "100"),
        None => text.split_once('/').unwrap_or((text, "1")),
    };
    let denominator = decimal(denominator.trim()).filter(|value| !value.is_zero())?;
    Some(decimal(numerator.trim())? / denominator)
}

fn decimal(text: &str) -> Option<BigRational> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let exponent = i32::from(exponent.parse::<i16>().ok()?);
    let unsigned = mantissa.strip_prefix(['+', '-']).unwrap_or(mantissa);
    let (whole, places) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let digits = format!("{whole}{places}");
    if !digits.bytes().all(|byte| byte.is_ascii_digit()) || exponent.abs() > MAX_DIGITS as i32 {
        return None;
    }
    let scale = exact(10).pow(exponent - places.len() as i32);
    let value = exact(digits.parse::<BigInt>().ok()?) * scale;
    Some(if mantissa.starts_with('-') {
        -value
    } else {
        value
    })
}

impl fmt::Display for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0.to_string())
    }
}

impl fmt::Debug for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
