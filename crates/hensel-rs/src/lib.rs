//! Exact list decoding of Reed–Solomon codes over Galois rings, up to the Johnson bound.
//!
//! ```
//! use hensel_rs::{Channel, Code, Decoder, RandomStream, Vector};
//!
//! let code = Code::new(&"GR(2^64,8)".parse()?, 255, 64)?;
//! let mut stream = RandomStream::new("example", 1, 0);
//! let message = Vector::random(code.ring(), 64, &mut stream);
//! // Unique decoding stops at 95 errors.
//! let word = Channel::new(115).corrupt(&code, &code.encode(&message)?, &mut stream)?;
//! let list = Decoder::new(&code, 115)?.decode(&word)?;
//! assert_eq!(list.entries()[0].message(), &message);
//! # Ok::<(), hensel_rs::Error>(())
//! ```

pub mod direct;
pub mod field;
mod johnson;
mod roth_ruckenstein;
mod strategy;
mod vote;

pub use hensel_code::{
    Algorithm, Channel, Code, CodeBuilder, Element, Entry, Error, GaloisRing, Limits, List, Matrix,
    Method, Points, Radius, RandomStream, Reach, RingError, Valuation, Vector, Word,
};
pub use strategy::strategy;
#[doc(hidden)]
pub use strategy::unfolded_strategy;

hensel_code::fixed_radius_decoder! {
    /// An exact list decoder for a Reed–Solomon code that is not folded.
    strategy
}
