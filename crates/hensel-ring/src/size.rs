//! The parameters p, a and ℓ, and their spellings.

use crate::Error;
use num_bigint::BigUint;
use num_prime::nt_funcs::is_prime64;
use std::{fmt, str::FromStr};

const MAX_DEGREE: usize = 512;
/// Longer numbers must be written as powers, since finding their roots is slow.
const MAX_DIGITS: usize = 400;

/// The parameters of GR(p^a, ℓ), checked against the limits, without a modulus.
///
/// It parses `GR(2^64,16)`, `GR(256,4)`, `GF(2^8)`, `GF(257)` and `Z/2^32`, in any letter case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RingSize {
    prime: u64,
    precision: u32,
    degree: usize,
}

impl RingSize {
    /// GR(prime^precision, degree).
    pub fn new(prime: u64, precision: u32, degree: usize) -> Result<Self, Error> {
        if !is_prime64(prime) {
            return Err(Error::InvalidRing(format!("{prime} is not a prime")));
        }
        if precision == 0 || degree == 0 {
            let message = "the exponent and the degree of a ring must be at least 1";
            return Err(Error::InvalidRing(message.into()));
        }
        if degree > MAX_DEGREE {
            return Err(Error::Limit(format!(
                "the degree of a ring is at most {MAX_DEGREE}"
            )));
        }
        let fits = if prime == 2 {
            precision <= 128
        } else {
            prime.checked_pow(precision).is_some()
        };
        if !fits {
            return Err(characteristic_limit());
        }
        Ok(Self {
            prime,
            precision,
            degree,
        })
    }

    /// p.
    pub fn prime(&self) -> u64 {
        self.prime
    }

    /// a, the number of base-p digits in a coefficient.
    pub fn precision(&self) -> u32 {
        self.precision
    }

    /// ℓ, the number of coefficients in an element.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// p^a − 1.
    pub fn max_coefficient(&self) -> u128 {
        match self.prime {
            2 => u128::MAX >> (128 - self.precision),
            prime => u128::from(prime.pow(self.precision) - 1),
        }
    }

    pub(crate) fn with_precision(self, precision: u32) -> Self {
        Self { precision, ..self }
    }

    pub(crate) fn with_degree(self, degree: usize) -> Self {
        Self { degree, ..self }
    }

    /// Refuses a coefficient that is too large; `place` names it.
    pub(crate) fn check(&self, value: u128, place: impl Fn() -> String) -> Result<(), Error> {
        let max = self.max_coefficient();
        match value <= max {
            true => Ok(()),
            false => Err(Error::OutOfRange(format!(
                "{} is {value}, but coefficients of {self} are below {}",
                place(),
                max + 1
            ))),
        }
    }
}

fn characteristic_limit() -> Error {
    Error::Limit("the characteristic is at most 2^128, or below 2^64 for an odd prime".into())
}

impl fmt::Display for RingSize {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "GR({}^{},{})", self.prime, self.precision, self.degree)
    }
}

impl FromStr for RingSize {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let unknown = || {
            let shown: String = name.chars().take(60).collect();
            let forms = "GR(2^64,16), GF(2^8), GF(257) or Z/2^32";
            Error::InvalidRing(format!(
                "{shown:?} is not the name of a ring; write one like {forms}"
            ))
        };
        let text = name.trim().to_ascii_uppercase().replace("**", "^");
        let inside = |head| {
            text.strip_prefix(head)?
                .trim_start()
                .strip_prefix('(')?
                .strip_suffix(')')
        };
        if let Some(inside) = inside("GR") {
            let (characteristic, degree) = inside.split_once(',').ok_or_else(unknown)?;
            let (prime, precision) = prime_power(characteristic).ok_or_else(unknown)??;
            Self::new(
                prime,
                precision,
                saturating(degree).ok_or_else(unknown)? as usize,
            )
        } else if let Some(order) = inside("GF") {
            let (prime, degree) = prime_power(order).ok_or_else(unknown)??;
            Self::new(prime, 1, degree as usize)
        } else {
            let ideal = text
                .strip_prefix('Z')
                .and_then(|rest| rest.trim_start().strip_prefix('/'));
            let ideal = ideal.ok_or_else(unknown)?.trim_end_matches('Z').trim();
            let bare = ideal
                .strip_prefix('(')
                .and_then(|rest| rest.strip_suffix(')'));
            let (prime, precision) = prime_power(bare.unwrap_or(ideal)).ok_or_else(unknown)??;
            Self::new(prime, precision, 1)
        }
    }
}

fn digits(text: &str) -> Option<&str> {
    Some(text.trim()).filter(|text| !text.is_empty() && text.bytes().all(|c| c.is_ascii_digit()))
}

fn saturating(text: &str) -> Option<u32> {
    Some(digits(text)?.parse().unwrap_or(u32::MAX))
}

/// Reads `256` or `2^8` as a prime and an exponent. `None` is a fault of syntax.
fn prime_power(text: &str) -> Option<Result<(u64, u32), Error>> {
    let (base, outer) = text.split_once('^').unwrap_or((text, "1"));
    let (base, outer) = (digits(base)?, saturating(outer)?);
    if base.len() > MAX_DIGITS {
        let message =
            format!("a number in a ring has at most {MAX_DIGITS} digits; write it as p^e");
        return Some(Err(Error::Limit(message)));
    }
    let base: BigUint = base.parse().ok()?;
    let as_power = |inner: u32| {
        let root = u64::try_from(base.nth_root(inner)).ok()?;
        (is_prime64(root) && BigUint::from(root).pow(inner) == base).then_some((root, inner))
    };
    Some(match (1..=base.bits() as u32).find_map(as_power) {
        Some((prime, inner)) => Ok((prime, inner.saturating_mul(outer))),
        None if base.bits() > 64 => Err(Error::Limit(format!(
            "{base} is not a power of a prime below 2^64, which is the limit"
        ))),
        None => Err(Error::InvalidRing(format!(
            "{base} is not a prime or a power of one"
        ))),
    })
}
