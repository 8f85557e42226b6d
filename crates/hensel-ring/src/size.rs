//! The parameters p, a and ℓ, and their limits.

use crate::error::Error;
use crate::modulus::conway;
use crate::natural::{Natural, from_big, to_big};
use crate::spelling::{self, MAX_BITS, characteristic_limit};
use hensel_arith::{Size, is_prime};
use num_bigint::BigUint;
use std::{fmt, str::FromStr};

const MAX_DEGREE: usize = 512;

/// The parameters of GR(p^a, ℓ), checked against the limits, without a modulus.
///
/// It parses `GR(2^64,16)`, `GR(256,4)`, `GF(2^8)`, `GF(257)` and `Z/2^32`, in any letter case. A
/// number may be hexadecimal, or a sum of powers as in `GF(2^61-1)` and `Z/(2^31-1)^2`. These prime
/// fields have names: `babybear`, `koalabear`, `mersenne31`, `goldilocks`, and the scalar fields
/// `bn254`, `bls12-381`, `secp256k1`, `p256` and `ed25519`.
///
/// Other [wide rings](crate#wide-rings) come only from [`wide`](Self::wide) and
/// [`parse_wide`](Self::parse_wide).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RingSize {
    prime: Natural,
    precision: u32,
    degree: usize,
}

impl RingSize {
    /// GR(prime^precision, degree), with a characteristic of at most 2^128, or odd and below 2^64.
    pub fn new(prime: u64, precision: u32, degree: usize) -> Result<Self, Error> {
        Self::wide(prime.into(), precision, degree)?.narrow()
    }

    /// GR(prime^precision, degree), with a characteristic of at most 2^1024.
    pub fn wide(prime: Natural, precision: u32, degree: usize) -> Result<Self, Error> {
        let big = to_big(&prime);
        match is_prime(&big) {
            true => Self::within_limits(&big, precision, degree),
            false => Err(Error::InvalidRing(format!("{prime} is not a prime"))),
        }
    }

    /// Like `parse`, for a characteristic of at most 2^1024.
    pub fn parse_wide(name: &str) -> Result<Self, Error> {
        let (prime, precision, degree) = spelling::parse(name)?;
        Self::within_limits(&prime, precision, degree)
    }

    fn within_limits(prime: &BigUint, precision: u32, degree: usize) -> Result<Self, Error> {
        if precision == 0 || degree == 0 {
            let message = "the exponent and the degree of a ring must be at least 1";
            return Err(Error::InvalidRing(message.into()));
        }
        if degree > MAX_DEGREE {
            let message = format!("the degree of a ring is at most {MAX_DEGREE}");
            return Err(Error::Limit(message));
        }
        let least_bits = (prime.bits() - 1) * u64::from(precision);
        if least_bits > MAX_BITS || (prime.pow(precision) - 1u8).bits() > MAX_BITS {
            return Err(characteristic_limit());
        }
        Ok(Self {
            prime: from_big(prime),
            precision,
            degree,
        })
    }

    /// Refuses a wide ring.
    pub(crate) fn narrow(self) -> Result<Self, Error> {
        match self.is_wide() {
            false => Ok(self),
            true => Err(Error::Limit(
                "here the characteristic is at most 2^128, or below 2^64 for an odd prime; \
                 `GaloisRing::wide`, `RingSize::parse_wide` and serde's `Wide` go up to 2^1024"
                    .into(),
            )),
        }
    }

    /// The same p and a with another ℓ.
    pub fn with_degree(&self, degree: usize) -> Result<Self, Error> {
        Self::within_limits(&to_big(&self.prime), self.precision, degree)
    }

    /// Whether p^a is above 2^128, or odd and above 2^64.
    pub fn is_wide(&self) -> bool {
        match self.prime.to_u64() {
            Some(2) => self.precision > 128,
            small => small.and_then(|p| p.checked_pow(self.precision)).is_none(),
        }
    }

    /// p.
    ///
    /// # Panics
    /// In a wide ring whose p does not fit. See [`wide_prime`](Self::wide_prime).
    #[track_caller]
    pub fn prime(&self) -> u64 {
        let prime = self.prime.to_u64();
        prime.expect("the prime does not fit in 64 bits; call `wide_prime`")
    }

    /// p, in any ring.
    pub fn wide_prime(&self) -> Natural {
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
    ///
    /// # Panics
    /// In a wide ring where that does not fit. See
    /// [`wide_max_coefficient`](Self::wide_max_coefficient).
    #[track_caller]
    pub fn max_coefficient(&self) -> u128 {
        let max = self.wide_max_coefficient().to_u128();
        max.expect("the coefficients do not fit in 128 bits; call `wide_max_coefficient`")
    }

    /// p^a − 1, in any ring.
    pub fn wide_max_coefficient(&self) -> Natural {
        from_big(&(to_big(&self.prime).pow(self.precision) - 1u8))
    }

    /// Whether the default modulus is a Conway polynomial. It never is for degree 1, where it is x.
    pub fn has_conway_modulus(&self) -> bool {
        let prime = self.prime.to_u64();
        prime.and_then(|prime| conway(prime, self.degree)).is_some()
    }

    pub(crate) fn of(size: &Size) -> Self {
        Self {
            prime: from_big(size.big_prime()),
            precision: size.precision(),
            degree: size.degree(),
        }
    }

    pub(crate) fn expand(&self) -> Size {
        Size::new(to_big(&self.prime), self.precision, self.degree)
    }

    /// The refusal of a coefficient that is too large.
    pub(crate) fn out_of_range(&self, place: &str, value: Natural) -> Error {
        let bound = to_big(&self.prime).pow(self.precision);
        Error::OutOfRange(format!(
            "{place} is {value}, but coefficients of {self} are below {bound}"
        ))
    }
}

/// Always as `GR(p^a,ℓ)`. With `{:#}` it is the name that people use, such as `GF(2^8)`,
/// `GF(2^61-1)`, `Z/2^32` or `secp256k1`. Both parse back.
impl fmt::Display for RingSize {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let prime = self.prime;
        match (f.alternate(), self.precision, self.degree) {
            (true, 1, 1) => f.write_str(&spelling::prime_field(&to_big(&prime))),
            (true, 1, degree) => write!(f, "GF({prime}^{degree})"),
            (true, precision, 1) => write!(f, "Z/{prime}^{precision}"),
            (_, precision, degree) => write!(f, "GR({prime}^{precision},{degree})"),
        }
    }
}

impl FromStr for RingSize {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        match Self::parse_wide(name)? {
            size if spelling::is_named(name) => Ok(size),
            size => size.narrow(),
        }
    }
}
