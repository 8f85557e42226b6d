//! Exact list decoding of folded Reed–Solomon codes over Galois rings, toward capacity.
//!
//! ```
//! use hensel_frs::{Channel, Code, Decoder, RandomStream, Vector};
//!
//! let code = Code::builder(&"GR(2^64,12)".parse()?, 4032, 1008).fold(64).build()?;
//! let mut stream = RandomStream::new("example", 1, 0);
//! let message = Vector::random(code.ring(), 1008, &mut stream);
//! // Of the 63 blocks, the Johnson bound allows 31 to be wrong.
//! let word = Channel::new(40).corrupt(&code, &code.encode(&message)?, &mut stream)?;
//! let list = Decoder::new(&code, 40)?.decode(&word)?;
//! assert_eq!(list.entries()[0].message(), &message);
//! # Ok::<(), hensel_frs::Error>(())
//! ```

mod cost;
pub mod direct;
mod folded_equation;
mod linear_algebraic;
mod strategy;
mod windows;

pub use hensel_code::{
    Algorithm, Channel, Code, CodeBuilder, Element, Entry, Error, GaloisRing, Limits, List, Matrix,
    Method, Points, Radius, RandomStream, Reach, RingError, Valuation, Vector, Word,
};
pub use linear_algebraic::method;
pub use strategy::strategy;
#[doc(hidden)]
pub use strategy::{direct_strategy, lift_strategy};

hensel_code::fixed_radius_decoder! {
    /// An exact list decoder for a code of any fold, 1 included.
    ///
    /// It takes the least window that reaches the radius, and decodes the unfolded code where only
    /// that reaches it.
    strategy
}
