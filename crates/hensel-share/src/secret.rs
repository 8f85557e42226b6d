//! Elements that must not outlive their use, or be printed.

use hensel_arith::{Span, SpanMut};
use hensel_code::Error;
use hensel_ring::internal::{Wraps, arithmetic, span_mut};
use hensel_ring::{GaloisRing, Vector};
use std::cmp::Ordering;
use std::fmt;
use zeroize::Zeroizing;

/// A vector that is wiped when dropped.
///
/// A short vector holds its elements inline. It is boxed here, so that moving it out of a `Vec`, or
/// growing that `Vec`, leaves no copy behind.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Secret(Box<Vector>);

impl Secret {
    pub(crate) fn new(vector: Vector) -> Self {
        Self(Box::new(vector))
    }

    pub(crate) fn zeros(ring: &GaloisRing, len: usize) -> Self {
        Self::new(Vector::zeros(ring, len))
    }

    pub(crate) fn copy_of(ring: &GaloisRing, elements: Span<'_>) -> Self {
        Self::new(Vector::wrap(ring, elements.to_buf()))
    }

    /// The elements of `ring` that have the same big-endian bytes as `vector`.
    pub(crate) fn regrouped(vector: &Vector, ring: &GaloisRing) -> Result<Self, Error> {
        let bytes = Zeroizing::new(vector.to_bytes());
        Ok(Self::new(Vector::from_bytes(ring, &bytes)?))
    }

    /// The order of the lists of coefficients, found without copying them.
    pub(crate) fn compare(&self, other: &Self) -> Ordering {
        let (ours, theirs) = (self.span().bytes(), other.span().bytes());
        match arithmetic(self.0.ring()).coefficient_bytes() {
            Some(width) => {
                let highest_first =
                    |bytes| <[u8]>::chunks(bytes, width).flat_map(|c| c.iter().rev());
                highest_first(ours).cmp(highest_first(theirs))
            }
            // The first coefficient of a byte is its lowest bit.
            None => {
                let reversed = |byte: &u8| byte.reverse_bits();
                ours.iter().map(reversed).cmp(theirs.iter().map(reversed))
            }
        }
    }

    pub(crate) fn vector(&self) -> &Vector {
        &self.0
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
