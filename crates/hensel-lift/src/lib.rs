//! Decodes in the residue field and lifts to the Galois ring, exactly.
//!
//! A close message reduces to a close message mod p, and can agree with the word only where that
//! one does. On those blocks, interpolation over the ring either gives the message, or leaves a
//! multiple of p to decode in the same way, on fewer blocks.
//!
//! ```
//! use hensel_lift::{Code, Vector, Word, decode_unique};
//!
//! let code = Code::new(&"Z/7^20".parse()?, 6, 2)?;
//! let message = Vector::from_u64s(code.ring(), &[12345, 678])?;
//! let mut symbols = code.encode(&message)?.symbols().clone();
//! symbols.set(4, &code.ring().zero())?;
//! let list = decode_unique(&code, &Word::new(symbols))?;
//! assert_eq!((list.entries()[0].message(), list.entries()[0].errors()), (&message, &[4][..]));
//! # Ok::<(), hensel_lift::Error>(())
//! ```
//!
//! To lift a list decoder of your own, pass a function to [`decode_with`]. For a decoder that is
//! planned once and has a cost, implement [`field::FieldDecoder`] and put it in a [`Lift`].

mod candidates;
mod cost;
mod custom;
pub mod field;
mod fit;
#[doc(hidden)]
pub mod key_equation;
mod lift;
mod residue_list;
mod shortcuts;
mod strategy;
mod task;
mod ways;
mod word;

pub use custom::{decode_unique, decode_with, decode_with_limits};
pub use hensel_code::{Code, Entry, Error, GaloisRing, Limits, List, Vector, Word};
pub use strategy::Lift;
#[doc(hidden)]
pub use ways::Ways;
