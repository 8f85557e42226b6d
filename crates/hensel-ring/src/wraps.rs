//! The bridge between the public types and their bare elements.

use crate::ring::GaloisRing;
use hensel_arith::Buf;

/// A public type that is some elements with their ring.
pub trait Wraps {
    /// From elements that belong to `ring`.
    fn wrap(ring: &GaloisRing, buf: Buf) -> Self;
    /// The bare elements.
    fn buf(&self) -> &Buf;
    /// The bare elements.
    fn into_buf(self) -> Buf;
}
