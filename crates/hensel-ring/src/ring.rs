//! The ring itself.

use crate::error::Error;
use crate::natural::{Natural, from_big};
use crate::size::RingSize;
use hensel_arith::{Arithmetic, Isa};
use std::hash::{Hash, Hasher};
use std::{fmt, sync::Arc};

/// The Galois ring GR(p^a, ℓ) = (Z/p^a)\[x\]/(h), for a monic h that is irreducible mod p.
///
/// Cloning is cheap. Two rings are equal if p, a and h are. It parses from the same names as
/// [`RingSize`], and then has the default modulus. [Wide rings](crate#wide-rings) come from
/// [`wide`](Self::wide) and [`builder`](Self::builder).
#[derive(Clone)]
pub struct GaloisRing(pub(crate) Arc<Arithmetic>);

impl GaloisRing {
    /// p, a and ℓ together.
    pub fn size(&self) -> RingSize {
        RingSize::of(self.0.size())
    }

    /// Whether p^a is above 2^128, or odd and above 2^64.
    #[inline]
    pub fn is_wide(&self) -> bool {
        self.0.size().is_wide()
    }

    /// p.
    ///
    /// # Panics
    /// In a wide ring whose p does not fit. See [`wide_prime`](Self::wide_prime).
    #[track_caller]
    pub fn prime(&self) -> u64 {
        self.size().prime()
    }

    /// p, in any ring.
    pub fn wide_prime(&self) -> Natural {
        self.size().wide_prime()
    }

    /// a, the number of base-p digits in a coefficient.
    #[inline]
    pub fn precision(&self) -> u32 {
        self.0.size().precision()
    }

    /// ℓ, the number of coefficients in an element.
    #[inline]
    pub fn degree(&self) -> usize {
        self.0.size().degree()
    }

    /// The ℓ + 1 coefficients of h, constant term first.
    ///
    /// # Panics
    /// In a wide ring where one does not fit. See [`wide_modulus`](Self::wide_modulus).
    #[track_caller]
    pub fn modulus(&self) -> &[u128] {
        self.0.modulus()
    }

    /// The ℓ + 1 coefficients of h, constant term first, in any ring.
    pub fn wide_modulus(&self) -> Vec<Natural> {
        self.0.big_modulus().iter().map(from_big).collect()
    }

    /// p^a − 1.
    ///
    /// # Panics
    /// In a wide ring where that does not fit. See
    /// [`wide_max_coefficient`](Self::wide_max_coefficient).
    #[track_caller]
    pub fn max_coefficient(&self) -> u128 {
        match self.0.size().narrow_max() {
            Some(max) => max,
            None => self.size().max_coefficient(),
        }
    }

    /// p^a − 1, in any ring.
    pub fn wide_max_coefficient(&self) -> Natural {
        Natural::from_limbs(self.0.max_limbs()).expect("a coefficient is below 2^1024")
    }

    /// Whether a = 1.
    pub fn is_field(&self) -> bool {
        self.precision() == 1
    }

    /// The bytes of one element in [`Vector::to_bytes`](crate::Vector::to_bytes), and in either order.
    pub fn element_bytes(&self) -> usize {
        match self.0.size().bits() as usize {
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
            _ => Ok(Self(Arc::new(self.0.quotient(precision)))),
        }
    }

    /// This ring modulo p.
    pub fn residue_field(&self) -> Self {
        Self(Arc::clone(self.0.shared_field().unwrap_or(&self.0)))
    }

    /// Refuses `other` unless it is this ring.
    #[doc(hidden)]
    #[inline]
    pub fn require(&self, other: &Self) -> Result<(), Error> {
        match self == other {
            true => Ok(()),
            false => Err(self.mismatch(other)),
        }
    }

    #[cold]
    fn mismatch(&self, other: &Self) -> Error {
        Error::RingMismatch(match self.0.size() == other.0.size() {
            true => format!("two rings {self} with different moduli were mixed"),
            false => format!("the rings {self} and {other} were mixed"),
        })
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
    let modulus = ring.0.big_modulus().to_vec();
    GaloisRing(Arc::new(Arithmetic::new(
        isa,
        ring.0.size().clone(),
        modulus,
    )))
}

impl PartialEq for GaloisRing {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || (self.0.size() == other.0.size() && self.0.big_modulus() == other.0.big_modulus())
    }
}

impl Eq for GaloisRing {}

impl Hash for GaloisRing {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.size().hash(state);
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
