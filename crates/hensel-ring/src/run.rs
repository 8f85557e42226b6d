//! What an element and a vector share: elements with their ring, and the checks on their arithmetic.

use crate::error::Error;
use crate::ring::GaloisRing;
use hensel_arith::{Buf, Span};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Run {
    pub(crate) ring: GaloisRing,
    pub(crate) buf: Buf,
}

/// Implements `Wraps` for a type whose one field is a `Run`.
macro_rules! wraps_run {
    ($type:ty) => {
        impl Wraps for $type {
            #[inline]
            fn wrap(ring: &GaloisRing, buf: Buf) -> Self {
                Self(Run::new(ring, buf))
            }

            #[inline]
            fn buf(&self) -> &Buf {
                &self.0.buf
            }

            #[inline]
            fn into_buf(self) -> Buf {
                self.0.buf
            }
        }
    };
}
pub(crate) use wraps_run;

/// Refuses two runs of elements that do not pair up.
pub(crate) fn require_pair(
    own: (&GaloisRing, Span<'_>),
    other: (&GaloisRing, Span<'_>),
) -> Result<(), Error> {
    own.0.require(other.0)?;
    match (own.1.len(), other.1.len()) {
        (own, others) if own == others => Ok(()),
        (own, others) => Err(Error::Length(format!(
            "vectors of {own} and {others} elements were paired"
        ))),
    }
}

impl Run {
    #[inline]
    pub(crate) fn new(ring: &GaloisRing, buf: Buf) -> Self {
        let ring = ring.clone();
        Self { ring, buf }
    }

    fn partner<'a>(&self, other: &'a Self) -> Result<&'a Buf, Error> {
        require_pair(
            (&self.ring, self.buf.span()),
            (&other.ring, other.buf.span()),
        )?;
        Ok(&other.buf)
    }

    pub(crate) fn add(&self, other: &Self) -> Result<Self, Error> {
        let sums = self.ring.0.add(&self.buf, self.partner(other)?);
        Ok(Self::new(&self.ring, sums))
    }

    pub(crate) fn sub(&self, other: &Self) -> Result<Self, Error> {
        let differences = self.ring.0.sub(&self.buf, self.partner(other)?);
        Ok(Self::new(&self.ring, differences))
    }

    pub(crate) fn mul(&self, other: &Self) -> Result<Self, Error> {
        let products = self.ring.0.mul(&self.buf, self.partner(other)?);
        Ok(Self::new(&self.ring, products))
    }

    pub(crate) fn inverses(&self) -> Result<Self, Error> {
        let inverses = self.ring.0.inverse(&self.buf).ok_or(Error::NotUnit)?;
        Ok(Self::new(&self.ring, inverses))
    }

    pub(crate) fn divide_by_prime_power(&self, power: u32) -> Result<Self, Error> {
        let valuation = self.ring.0.valuation(&self.buf);
        if power > valuation {
            let prime = self.ring.wide_prime();
            let message =
                format!("{prime}^{power} does not divide a value of valuation {valuation}");
            return Err(Error::NotDivisible(message));
        }
        Ok(Self::new(
            &self.ring,
            self.ring.0.shift_down(&self.buf, power),
        ))
    }

    pub(crate) fn reduce(&self, quotient: &GaloisRing) -> Result<Self, Error> {
        self.ring.require_quotient(quotient)?;
        Ok(Self::new(
            quotient,
            self.ring.0.convert(&quotient.0, &self.buf),
        ))
    }

    pub(crate) fn lift(&self, ring: &GaloisRing) -> Result<Self, Error> {
        ring.require_quotient(&self.ring)?;
        Ok(Self::new(ring, self.ring.0.convert(&ring.0, &self.buf)))
    }
}
