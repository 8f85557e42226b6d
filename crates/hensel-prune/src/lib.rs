//! Pruning: from an affine module of messages to exactly those whose codewords are near a word.
//!
//! It works at any radius below the code's distance. It never enumerates the module, and uses no
//! randomness.
//!
//! ```
//! use hensel_prune::{AffineModule, Code, Pruner, Vector, Word};
//!
//! let code = Code::new(&"Z/257^3".parse()?, 8, 3)?;
//! let vector = |values: &[u64]| Vector::from_u64s(code.ring(), values);
//! // The 257^6 messages a + X + b·X².
//! let module = AffineModule::new(vector(&[0, 1])?, vec![vector(&[1])?, vector(&[0, 0, 1])?])?;
//!
//! let message = vector(&[70_000, 1, 9])?;
//! let mut symbols = code.encode(&message)?.symbols().coefficients();
//! symbols[..5].copy_from_slice(&[3, 1, 4, 1, 5]);
//! let word = Word::new(Vector::from_coefficients(code.ring(), &symbols)?);
//!
//! let pruned = Pruner::new(&code).prune(&module, &word, 5)?;
//! assert_eq!(pruned.list().entries()[0].message(), &message);
//! assert_eq!(pruned.candidates(1).unwrap()[0].coefficients(), [70_000 % 257, 1, 9]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod anchors;
mod budget;
mod candidates;
mod cost;
mod layers;
mod module;
mod pruner;
mod search;
mod subspace;
mod systems;

pub use hensel_code::{Code, Entry, Error, GaloisRing, Limits, List, Vector, Word};
pub use module::AffineModule;
pub use pruner::{Pruned, Pruner};

/// The search over a field alone, for list recovery, and for this crate's tests and benchmark.
#[doc(hidden)]
pub mod internal {
    pub use crate::budget::Budget;
    pub use crate::candidates::prune_candidates;
    pub use crate::search::{Goal, prune_space};
}
