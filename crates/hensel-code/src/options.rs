//! What defines a code.

use crate::Error;
use hensel_ring::{Element, GaloisRing, Vector};

/// Where a code evaluates its messages.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum Points {
    /// 1, γ, γ², …, for a γ whose order mod p is at least n.
    #[default]
    Powers,
    /// The powers of a γ of order exactly n, which divides p^ℓ − 1.
    Subgroup,
    /// Point i = 1, …, n has the base-p digits of i as its coefficients, as in secret sharing.
    Parties,
    /// Any n elements that are distinct mod p.
    Explicit(Vector),
}

/// Everything that tells one code from another, as the user gave it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Options<P = Points> {
    pub(crate) length: usize,
    pub(crate) dimension: usize,
    pub(crate) fold: usize,
    pub(crate) ring: GaloisRing,
    pub(crate) points: P,
    pub(crate) gamma: Option<Element>,
    pub(crate) multipliers: Option<Vector>,
    pub(crate) systematic: bool,
    pub(crate) first_root: Option<u64>,
    pub(crate) basis: Option<Vector>,
    /// It is stored with the points: see `serialize.rs`.
    #[cfg_attr(feature = "serde", serde(skip))]
    pub(crate) reversed: bool,
}

impl Options {
    pub(crate) fn new(ring: &GaloisRing, length: usize, dimension: usize) -> Self {
        Self {
            length,
            dimension,
            fold: 1,
            ring: ring.clone(),
            points: Points::Powers,
            gamma: None,
            multipliers: None,
            systematic: false,
            first_root: None,
            basis: None,
            reversed: false,
        }
    }

    /// Whether a message is its polynomial, and a symbol is that polynomial's value.
    pub(crate) fn is_plain(&self) -> bool {
        !self.systematic && !self.reversed && self.multipliers.is_none() && self.basis.is_none()
    }
}

/// The most symbols in a word.
pub const MAX_LENGTH: usize = 1 << 24;

pub(crate) fn invalid<T>(message: String) -> Result<T, Error> {
    Err(Error::InvalidCode(message))
}

pub(crate) fn check_shape(n: usize, k: usize, fold: usize) -> Result<(), Error> {
    if n > MAX_LENGTH {
        invalid(format!(
            "n is {n}, but the limit is at most 2^24 = {MAX_LENGTH}"
        ))
    } else if k == 0 || k > n {
        invalid(format!(
            "k is {k}, but it must be from 1 to n, which is {n}"
        ))
    } else if fold == 0 || !n.is_multiple_of(fold) {
        invalid(format!(
            "fold is {fold}, but it must divide n, which is {n}"
        ))
    } else {
        Ok(())
    }
}
