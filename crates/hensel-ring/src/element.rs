//! One element, with its ring.

use crate::error::Error;
use crate::layout::{Number, from_numbers, to_naturals};
use crate::natural::Natural;
use crate::ring::GaloisRing;
use crate::run::{Run, wraps_run};
use crate::wraps::Wraps;
use hensel_arith::Buf;
use num_bigint::BigUint;
use std::fmt;

/// An element of a [`GaloisRing`].
///
/// It displays as a polynomial in x. With `{:x}` it is the number whose digits in base p^a are its
/// coefficients. [`GaloisRing::parse_element`] reads both.
///
/// `+`, `-` and `*` take values and references, and panic if the rings differ. The methods
/// [`add`](Self::add), [`sub`](Self::sub) and [`mul`](Self::mul) return the error. Where an
/// operator's trait is in scope, `a.mul(&b)` means the operator, and `Element::mul(&a, &b)` the method.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Element(Run);

wraps_run!(Element);

impl GaloisRing {
    /// 0.
    pub fn zero(&self) -> Element {
        Element::wrap(self, self.0.zero())
    }

    /// 1.
    pub fn one(&self) -> Element {
        Element::wrap(self, self.0.one())
    }

    /// The element with at most ℓ coefficients below p^a, constant term first.
    pub fn element(&self, coefficients: &[u128]) -> Result<Element, Error> {
        Element::from_numbers(self, coefficients)
    }

    /// Like [`element`](Self::element), with coefficients of any size.
    pub fn wide_element(&self, coefficients: &[Natural]) -> Result<Element, Error> {
        Element::from_numbers(self, coefficients)
    }
}

impl Element {
    fn from_numbers(ring: &GaloisRing, coefficients: &[impl Number]) -> Result<Self, Error> {
        let given = coefficients.len();
        let degree = ring.degree();
        if given > degree {
            let message =
                format!("an element of {ring} has at most {degree} coefficients, not {given}");
            return Err(Error::Length(message));
        }
        let buf = from_numbers(ring, coefficients, |index| format!("coefficient {index}"))?;
        Ok(Self::wrap(
            ring,
            if given == 0 { ring.0.zero() } else { buf },
        ))
    }

    /// The ring that it belongs to.
    pub fn ring(&self) -> &GaloisRing {
        &self.0.ring
    }

    /// The ℓ coefficients, constant term first.
    ///
    /// # Panics
    /// In a wide ring, if one does not fit. See [`wide_coefficients`](Self::wide_coefficients).
    pub fn coefficients(&self) -> Vec<u128> {
        self.ring().0.coefficients(self.buf())
    }

    /// The ℓ coefficients, constant term first, in any ring.
    pub fn wide_coefficients(&self) -> Vec<Natural> {
        to_naturals(self.ring(), self.buf().span())
    }

    /// Makes it 0, by writes that the compiler cannot leave out.
    pub fn wipe(&mut self) {
        self.0.buf.wipe();
    }

    /// The sum.
    pub fn add(&self, other: &Self) -> Result<Self, Error> {
        self.0.add(&other.0).map(Self)
    }

    /// The difference.
    pub fn sub(&self, other: &Self) -> Result<Self, Error> {
        self.0.sub(&other.0).map(Self)
    }

    /// The product.
    pub fn mul(&self, other: &Self) -> Result<Self, Error> {
        self.0.mul(&other.0).map(Self)
    }

    /// The negative.
    pub fn neg(&self) -> Self {
        Self::wrap(self.ring(), self.ring().0.neg(self.buf()))
    }

    /// A power; 0^0 is 1.
    pub fn pow(&self, exponent: u128) -> Self {
        Self::wrap(self.ring(), self.ring().0.pow(self.buf(), exponent))
    }

    /// The inverse of a unit.
    pub fn inverse(&self) -> Result<Self, Error> {
        self.0.inverses().map(Self)
    }

    /// Whether it is 0.
    pub fn is_zero(&self) -> bool {
        self.buf().is_zero()
    }

    /// Whether it has an inverse, which is when p does not divide it.
    pub fn is_unit(&self) -> bool {
        self.valuation() == 0
    }

    /// The largest v ≤ a such that p^v divides it.
    pub fn valuation(&self) -> u32 {
        self.ring().0.valuation(self.buf())
    }

    /// The exact quotient by p^power. Of all the quotients, it has coefficients below p^(a − power).
    pub fn divide_by_prime_power(&self, power: u32) -> Result<Self, Error> {
        self.0.divide_by_prime_power(power).map(Self)
    }

    /// Its image in a [quotient](GaloisRing::quotient) of its ring.
    pub fn reduce(&self, quotient: &GaloisRing) -> Result<Self, Error> {
        self.0.reduce(quotient).map(Self)
    }

    /// The element with the same coefficients in a ring of which its own is a quotient.
    pub fn lift(&self, ring: &GaloisRing) -> Result<Self, Error> {
        self.0.lift(ring).map(Self)
    }

    /// The one element t ≡ self mod p with t^q = t, where q = p^ℓ. Costs about ℓ·log a p-th powers.
    pub fn teichmuller(&self) -> Self {
        Self::wrap(self.ring(), self.ring().0.teichmuller(self.buf()))
    }
}

impl fmt::Display for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let term = |(power, c): (usize, &Natural)| match (power, c.limbs()) {
            (_, []) => None,
            (0, _) => Some(c.to_string()),
            (1, [1]) => Some("x".into()),
            (1, _) => Some(format!("{c}*x")),
            (power, [1]) => Some(format!("x^{power}")),
            (power, _) => Some(format!("{c}*x^{power}")),
        };
        let terms: Vec<String> = self
            .wide_coefficients()
            .iter()
            .enumerate()
            .rev()
            .filter_map(term)
            .collect();
        f.pad(&if terms.is_empty() {
            "0".into()
        } else {
            terms.join(" + ")
        })
    }
}

impl fmt::LowerHex for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ops = &self.ring().0;
        let digits = ops.big_coefficients(self.buf()).into_iter().rev();
        let base = ops.size().characteristic();
        fmt::LowerHex::fmt(
            &digits.fold(BigUint::ZERO, |sum, digit| sum * base + digit),
            f,
        )
    }
}

impl fmt::Debug for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
