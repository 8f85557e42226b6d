//! What one party holds.

use crate::secret::Secret;
use hensel_arith::Span;
use hensel_ring::{Natural, Vector};

/// The number x of a party, and its value f(x) for each polynomial. It is wiped when dropped.
///
/// When ℓ = 1 the party's point is x itself. Otherwise the base-p digits of x are its coefficients.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Share {
    x: Natural,
    values: Secret,
    label: Option<String>,
}

impl Share {
    /// The share of party `x`.
    pub fn new(x: u128, values: Vector) -> Self {
        Self::wide(x.into(), values)
    }

    /// The same for a party whose number may pass 128 bits, such as a hash.
    pub fn wide(x: Natural, values: Vector) -> Self {
        Self::hidden(x, Secret::new(values))
    }

    pub(crate) fn hidden(x: Natural, values: Secret) -> Self {
        let label = None;
        Self { x, values, label }
    }

    /// Gives the share the name by which its owner knows it, such as `Unseal Key 3` or a file name.
    /// Errors and [`Candidate::labels`](crate::Candidate::labels) use it.
    #[must_use]
    pub fn labelled(self, label: impl Into<String>) -> Self {
        let label = Some(label.into());
        Self { label, ..self }
    }

    /// The party.
    pub fn x(&self) -> Natural {
        self.x
    }

    /// One element for each polynomial. Unless secrets are packed, that is one for each secret.
    pub fn values(&self) -> &Vector {
        self.values.vector()
    }

    /// The label, if it was given one.
    pub fn label(&self) -> Option<&str> {
        self.label.as_deref()
    }

    pub(crate) fn party(&self) -> &Natural {
        &self.x
    }

    pub(crate) fn span(&self) -> Span<'_> {
        self.values.span()
    }

    /// The share of the same party under the same label, with other values.
    pub(crate) fn with_values(&self, values: Secret) -> Self {
        let (x, label) = (self.x, self.label.clone());
        Self { x, values, label }
    }

    /// What an error calls the share at `index` of the caller's list. It never shows x, which is a
    /// value if someone has swapped the columns of a table.
    pub(crate) fn name(&self, index: usize) -> String {
        (self.label.clone()).unwrap_or_else(|| format!("share number {}", index + 1))
    }
}
