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

mod berlekamp_massey;
mod custom;
pub mod field;
mod fit;
mod group;
mod lift;
mod newton;
mod unique;

pub use custom::{decode_unique, decode_with};
pub use hensel_code::{Code, Entry, Error, GaloisRing, List, Vector, Word};
pub use lift::Lift;

/// For the other hensel crates only.
#[doc(hidden)]
pub mod internal {
    pub use crate::lift::Lift;
    pub use crate::unique::field_decodes;
}
