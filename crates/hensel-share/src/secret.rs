//! Elements that must not outlive their use, or be printed.

use hensel_arith::{Buf, Span, SpanMut};
use hensel_ring::internal::{Wraps, span_mut};
use hensel_ring::{GaloisRing, Vector};
use std::fmt;

/// A vector that is wiped when dropped.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Secret(pub(crate) Vector);

impl Secret {
    pub(crate) fn new(ring: &GaloisRing, elements: Buf) -> Self {
        Self(Vector::wrap(ring, elements))
    }

    pub(crate) fn zeros(ring: &GaloisRing, len: usize) -> Self {
        Self(Vector::zeros(ring, len))
    }

    pub(crate) fn span(&self) -> Span<'_> {
        self.0.buf().span()
    }

    pub(crate) fn span_mut(&mut self) -> SpanMut<'_> {
        span_mut(&mut self.0)
    }
}

impl Drop for Secret {
    fn drop(&mut self) {
        self.0.wipe();
    }
}

impl fmt::Debug for Secret {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "<{} hidden in {}>", self.0.len(), self.0.ring())
    }
}
