//! What one party holds.

use crate::secret::Secret;
use hensel_ring::{Natural, Vector};

/// The number x of a party, and its value f(x) for each secret. It is wiped when dropped.
///
/// When ℓ = 1 the party's point is x itself. Otherwise the base-p digits of x are its coefficients.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Share {
    x: Natural,
    values: Secret,
}

impl Share {
    /// The share of party `x`.
    pub fn new(x: u128, values: Vector) -> Self {
        Self::wide(x.into(), values)
    }

    /// The same for a party whose number may pass 128 bits, such as a hash.
    pub fn wide(x: Natural, values: Vector) -> Self {
        Self::hidden(x, Secret(values))
    }

    pub(crate) fn hidden(x: Natural, values: Secret) -> Self {
        Self { x, values }
    }

    /// The party.
    pub fn x(&self) -> Natural {
        self.x
    }

    /// One element for each secret.
    pub fn values(&self) -> &Vector {
        &self.values.0
    }
}
