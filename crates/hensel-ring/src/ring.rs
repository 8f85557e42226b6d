//! The ring itself.

use crate::arithmetic::Arithmetic;
use crate::modulus::{default_modulus, is_irreducible};
use crate::vector::Wraps;
use crate::{Element, Error, RingSize};
use hensel_kernel::Isa;
use std::hash::{Hash, Hasher};
use std::{fmt, str::FromStr, sync::Arc};

/// The Galois ring GR(p^a, ℓ) = (Z/p^a)\[x\]/(h), for a monic h that is irreducible mod p.
///
/// Cloning is cheap. Two rings are equal if p, a and h are. It parses from the same names as
/// [`RingSize`], and then has the default modulus.
#[derive(Clone)]
pub struct GaloisRing(pub(crate) Arc<Arithmetic>);

pub(crate) fn selected_isa() -> Result<Isa, Error> {
    Isa::selected().map_err(Error::InstructionSet)
}

impl GaloisRing {
    /// GR(prime^precision, degree) with the default modulus.
    ///
    /// That is x for degree 1, and otherwise the Conway polynomial with its coefficients read as
    /// integers. Where none is tabulated, it is the first irreducible polynomial, ordered by
    /// largest coefficient and then as base-p integers.
    pub fn new(prime: u64, precision: u32, degree: usize) -> Result<Self, Error> {
        let (size, isa) = (RingSize::new(prime, precision, degree)?, selected_isa()?);
        Ok(Self::build(isa, size, default_modulus(isa, size), None))
    }

    /// The ring with this monic modulus, constant term first, which must be irreducible mod p.
    pub fn with_modulus(prime: u64, precision: u32, modulus: &[u128]) -> Result<Self, Error> {
        if modulus.len() < 2 || modulus.last() != Some(&1) {
            let message =
                "the modulus must have degree at least 1, and 1 as its last coefficient (monic)";
            return Err(Error::InvalidModulus(message.into()));
        }
        let (size, isa) = (
            RingSize::new(prime, precision, modulus.len() - 1)?,
            selected_isa()?,
        );
        for (index, &coefficient) in modulus.iter().enumerate() {
            size.check(coefficient, || format!("modulus[{index}]"))?;
        }
        if !is_irreducible(isa, size, modulus) {
            let message =
                format!("the modulus is reducible modulo {prime}, so it gives no Galois ring");
            return Err(Error::InvalidModulus(message));
        }
        Ok(Self::build(isa, size, modulus.to_vec(), None))
    }

    fn build(isa: Isa, size: RingSize, modulus: Vec<u128>, field: Option<Self>) -> Self {
        let residue = (size.precision() > 1).then(|| {
            let reduced = modulus
                .iter()
                .map(|c| c % u128::from(size.prime()))
                .collect();
            field.unwrap_or_else(|| Self::build(isa, size.with_precision(1), reduced, None))
        });
        let mut arithmetic = Arithmetic::new(isa, size, modulus, true);
        arithmetic.residue = residue;
        Self(Arc::new(arithmetic))
    }

    /// p, a and ℓ together.
    pub fn size(&self) -> RingSize {
        self.0.size
    }

    /// p.
    pub fn prime(&self) -> u64 {
        self.size().prime()
    }

    /// a, the number of base-p digits in a coefficient.
    pub fn precision(&self) -> u32 {
        self.size().precision()
    }

    /// ℓ, the number of coefficients in an element.
    pub fn degree(&self) -> usize {
        self.size().degree()
    }

    /// The ℓ + 1 coefficients of h, constant term first.
    pub fn modulus(&self) -> &[u128] {
        &self.0.modulus
    }

    /// p^a − 1.
    pub fn max_coefficient(&self) -> u128 {
        self.size().max_coefficient()
    }

    /// Whether a = 1.
    pub fn is_field(&self) -> bool {
        self.precision() == 1
    }

    /// The bytes of one element in [`Vector::to_le_bytes`](crate::Vector::to_le_bytes).
    pub fn element_bytes(&self) -> usize {
        match self.max_coefficient().ilog2() as usize + 1 {
            1 => self.degree().div_ceil(8),
            bits => self.degree() * bits.div_ceil(8),
        }
    }

    /// This ring modulo p^precision, for a precision from 1 to a.
    pub fn quotient(&self, precision: u32) -> Result<Self, Error> {
        match precision {
            1 => Ok(self.residue_field()),
            _ if precision == self.precision() => Ok(self.clone()),
            _ if precision == 0 || precision > self.precision() => Err(Error::OutOfRange(format!(
                "{self} has no quotient of precision {precision}; take 1 to {}",
                self.precision()
            ))),
            _ => {
                let size = self.size().with_precision(precision);
                let modulus = self
                    .modulus()
                    .iter()
                    .map(|c| c % (size.max_coefficient() + 1));
                Ok(Self::build(
                    self.0.isa(),
                    size,
                    modulus.collect(),
                    Some(self.residue_field()),
                ))
            }
        }
    }

    /// This ring modulo p.
    pub fn residue_field(&self) -> Self {
        self.0.residue.as_ref().unwrap_or(self).clone()
    }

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
        if coefficients.len() > self.degree() {
            let (given, degree) = (coefficients.len(), self.degree());
            let message =
                format!("an element of {self} has at most {degree} coefficients, not {given}");
            return Err(Error::Length(message));
        }
        for (index, &coefficient) in coefficients.iter().enumerate() {
            self.size()
                .check(coefficient, || format!("coefficient {index}"))?;
        }
        Ok(Element::wrap(
            self,
            self.0.from_coefficients(coefficients).span().resized(1),
        ))
    }

    /// Refuses `other` unless it is this ring.
    #[doc(hidden)]
    #[inline]
    pub fn require(&self, other: &Self) -> Result<(), Error> {
        match (self == other, self.size() == other.size()) {
            (true, _) => Ok(()),
            (_, true) => Err(Error::RingMismatch(format!(
                "two rings {self} with different moduli were mixed"
            ))),
            _ => Err(Error::RingMismatch(format!(
                "the rings {self} and {other} were mixed"
            ))),
        }
    }

    /// Refuses `quotient` unless it is this ring modulo a power of p.
    pub(crate) fn require_quotient(&self, quotient: &Self) -> Result<(), Error> {
        self.quotient(quotient.precision().min(self.precision()))?
            .require(quotient)
    }
}

/// The arithmetic of a ring.
#[inline]
pub fn arithmetic(ring: &GaloisRing) -> &Arithmetic {
    &ring.0
}

/// The same ring on another instruction set, for comparing them.
pub fn with_isa(ring: &GaloisRing, isa: Isa) -> GaloisRing {
    GaloisRing::build(isa, ring.size(), ring.modulus().to_vec(), None)
}

/// Rings on both sides of every boundary between representations, for tests.
pub fn sample_rings() -> impl Iterator<Item = GaloisRing> {
    const NAMES: &str = "GF(2) GF(2^5) GF(2^8) GF(2^9) GF(2^16) GF(2^17) GF(2^33) GF(2^64) GF(2^65) \
        GF(2^129) GF(2^193) GF(2^257) Z/4 Z/2^64 Z/2^128 GR(2^2,3) GR(2^8,4) GR(2^9,6) GR(2^16,9) \
        GR(2^17,5) GR(2^32,17) GR(2^33,7) GR(2^64,8) GR(2^64,16) GR(2^65,4) GR(2^128,5) GR(2^128,8) GR(2^4,65) \
        GF(3) GF(257) GF(65537) GF(2013265921) GF(2147483647) GF(2147483659) GF(3^5) GF(65537^2) \
        GF(18446744069414584321) GF(18446744073709551557^2) Z/257^3 Z/257^7 GR(3^19,3) GR(3^20,3) \
        GR(3^40,4) GR(5^3,2)";
    NAMES
        .split_whitespace()
        .map(|name| name.parse().expect("the names are valid"))
}

impl PartialEq for GaloisRing {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || (self.size() == other.size() && self.modulus() == other.modulus())
    }
}

impl Eq for GaloisRing {}

impl Hash for GaloisRing {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.size().hash(state);
    }
}

impl FromStr for GaloisRing {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let size: RingSize = name.parse()?;
        Self::new(size.prime(), size.precision(), size.degree())
    }
}

impl fmt::Display for GaloisRing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.size().fmt(f)
    }
}

impl fmt::Debug for GaloisRing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
