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
//! assert_eq!(&unit * unit.inverse()?, ring.one());
//! assert_eq!(ring.element(&[8, 12])?.valuation(), 2);
//! # Ok::<(), hensel_ring::Error>(())
//! ```
//!
//! # Wide rings
//!
//! A ring is *wide* if p^a is above 2^128, or odd and above 2^64. The limit is 2^1024. It is a
//! [`GaloisRing`] like any other, but its numbers may not fit a `u64` or a `u128`. So `parse`, `new`,
//! `with_modulus` and `Deserialize` refuse it, and a program gets one only by asking, through
//! [`GaloisRing::wide`] or by parsing a curve's name. Such a program reads numbers as [`Natural`],
//! from the getters whose names start with `wide_`. Those work in every ring; the others panic
//! rather than cut a number short.
//!
//! ```
//! use hensel_ring::{Element, GaloisRing};
//!
//! let field: GaloisRing = "secp256k1".parse()?;
//! let scalar = Element::from_be_bytes(&field, &[7; 32])?; // k256: `scalar.to_bytes()`
//! let same = Element::from_limbs(&field, &[0x0707070707070707; 4])?; // arkworks: `x.into_bigint().0`
//! assert_eq!((scalar + same).to_be_bytes(), [14; 32]);
//! assert_eq!(format!("{:#x}", field.parse_element("255")?), "0xff");
//! # Ok::<(), hensel_ring::Error>(())
//! ```

mod builder;
mod conversions;
mod element;
mod error;
mod generated {
    pub(crate) mod conway;
}
mod layout;
mod modulus;
mod natural;
mod operators;
mod random;
mod ring;
mod run;
#[cfg(feature = "serde")]
mod serialize;
mod size;
mod spelling;
mod text;
mod vector;
mod view;
mod wraps;

pub use builder::RingBuilder;
pub use element::Element;
pub use error::Error;
pub use natural::Natural;
pub use random::RandomStream;
pub use ring::GaloisRing;
#[cfg(feature = "serde")]
pub use serialize::Wide;
pub use size::RingSize;
pub use vector::{IntoIter, Vector};
pub use view::{Iter, Unsigned, View};

/// The instruction set in use: `avx512`, `avx2` or `portable`.
///
/// It is the fastest that the processor has, unless the variable `HENSEL_SIMD` names another.
/// If that is one that cannot run, this and every constructor of a ring fail.
pub fn instruction_set() -> Result<&'static str, Error> {
    Ok(builder::selected_isa()?.name())
}

/// For the other hensel crates only: the bridges between the public types and `hensel-arith`.
#[doc(hidden)]
pub mod internal {
    pub use crate::conversions::le_bytes;
    pub use crate::natural::{from_big, to_big};
    pub use crate::ring::{arithmetic, with_isa};
    pub use crate::vector::span_mut;
    pub use crate::view::{span, view_of};
    pub use crate::wraps::Wraps;
}
