//! One element, with its ring.

use crate::buffer::Buf;
use crate::vector::Wraps;
use crate::{Error, GaloisRing, Vector};
use std::fmt;

/// An element of a [`GaloisRing`]. It displays as a polynomial in x.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Element(Vector);

impl Wraps for Element {
    fn wrap(ring: &GaloisRing, buf: Buf) -> Self {
        debug_assert_eq!(buf.len(), 1);
        Self(Vector::wrap(ring, buf))
    }

    fn buf(&self) -> &Buf {
        self.0.buf()
    }

    fn into_buf(self) -> Buf {
        self.0.into_buf()
    }
}

impl Element {
    /// The ring that it belongs to.
    pub fn ring(&self) -> &GaloisRing {
        self.0.ring()
    }

    /// The ℓ coefficients, constant term first.
    pub fn coefficients(&self) -> Vec<u128> {
        self.0.coefficients()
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
        Self(self.0.neg())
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
        self.0.is_zero()
    }

    /// Whether it has an inverse, which is when p does not divide it.
    pub fn is_unit(&self) -> bool {
        self.valuation() == 0
    }

    /// The largest v ≤ a such that p^v divides it.
    pub fn valuation(&self) -> u32 {
        self.0.valuation()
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

    /// The one element t ≡ self mod p with t^q = t, where q = p^ℓ. Costs a + ℓ p-th powers.
    pub fn teichmuller(&self) -> Self {
        Self::wrap(self.ring(), self.ring().0.teichmuller(self.buf()))
    }

    /// The a Teichmüller elements t_i with self = Σ t_i·p^i.
    pub fn teichmuller_digits(&self) -> Vector {
        let (ring, ops) = (self.ring(), &self.ring().0);
        let (mut digits, mut rest) = (ops.zeros(ring.precision() as usize), self.buf().clone());
        for place in 0..digits.len() {
            digits.set(place, &ops.teichmuller(&rest));
            rest = ops.shift_down(&ops.sub(&rest, digits.at(place)), 1);
        }
        Vector::wrap(ring, digits)
    }
}

impl fmt::Display for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let term = |(power, &c): (usize, &u128)| match (power, c) {
            (_, 0) => None,
            (0, c) => Some(c.to_string()),
            (1, 1) => Some("x".into()),
            (1, c) => Some(format!("{c}*x")),
            (power, 1) => Some(format!("x^{power}")),
            (power, c) => Some(format!("{c}*x^{power}")),
        };
        let terms: Vec<String> = self
            .coefficients()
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

impl fmt::Debug for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
