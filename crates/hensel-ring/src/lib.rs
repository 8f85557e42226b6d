//! Galois rings GR(p^a, ℓ) = (Z/p^a)\[x\]/(h), with their elements and vectors.
//!
//! A ring is a run-time value. Finite fields (a = 1) and Z/p^a (ℓ = 1) are ordinary cases.
//! Arithmetic is not constant-time.
//!
//! ```
//! use hensel_ring::GaloisRing;
//!
//! let ring: GaloisRing = "GR(2^64,8)".parse()?;
//! let unit = ring.element(&[3, 1])?; // 3 + x
//! assert_eq!(unit.mul(&unit.inverse()?)?, ring.one());
//! assert_eq!(ring.element(&[8, 12])?.valuation(), 2);
//! # Ok::<(), hensel_ring::Error>(())
//! ```

mod arithmetic;
mod backend;
mod buffer;
mod element;
mod error;
mod generated {
    pub(crate) mod conway;
}
mod modulus;
mod random;
mod ring;
#[cfg(feature = "serde")]
mod serialize;
mod sharing;
mod size;
mod span;
mod vector;

pub use element::Element;
pub use error::Error;
pub use random::RandomStream;
pub use ring::GaloisRing;
pub use size::RingSize;
pub use vector::Vector;

/// The instruction set in use: `avx512`, `avx2` or `portable`.
///
/// It is the fastest that the processor has, unless the variable `HENSEL_SIMD` names another.
/// If that is one that cannot run, this and every constructor of a ring fail.
pub fn instruction_set() -> Result<&'static str, Error> {
    Ok(ring::selected_isa()?.name())
}

/// For the other hensel crates only: unchecked arithmetic on elements that do not carry their ring.
#[doc(hidden)]
pub mod internal {
    pub use crate::arithmetic::{Arithmetic, Costs, prime_factors};
    pub use crate::backend::Coefficient;
    pub use crate::buffer::Buf;
    pub use crate::ring::{arithmetic, sample_rings, with_isa};
    pub use crate::sharing::{as_team, is_worth_sharing, join, share};
    pub use crate::span::{Span, SpanMut};
    pub use crate::vector::{Wraps, le_bytes};
    pub use crate::with_coefficient;
    pub use hensel_kernel::{Isa, Pivot, prefetch};
}
