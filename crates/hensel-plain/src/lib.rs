//! Reads words, messages, polynomials, secrets and shares from plain text. This is no stable API.
//!
//! An [`Input`] cleans up lines as they arrive. If they are a [`Batch`], each row is read alone.
//! Otherwise the whole text goes to [`forms::read`], which tries every form and decides between
//! those that fit, or to [`shares::read`]. No reader guesses in silence: it gives what the author
//! meant, with a note if it skipped something that could be data, or it refuses and names the line.
//!
//! ```
//! use hensel_plain::{Content, Wanted, forms};
//! use hensel_value::{layout::Layout, quoting::Privacy};
//!
//! let layout = Layout::new(&"GF(2^8)".parse()?, Privacy::Open);
//! let wanted = Wanted::new(Content::Word, &layout, 1 << 20);
//! for text in ["[171, 205, None]", "171;205;NA", "ab cd ??"] {
//!     let word = forms::read(text, &wanted, &mut Vec::new()).unwrap().remove(0).packed;
//!     assert_eq!((&word.bytes[..], word.erasures), (&[171, 205, 0][..], vec![2]));
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// Each module imports only those in the groups above its own.
mod tokens;
mod wanted;

mod numbers;
mod text;

mod row;
mod titles;

mod csv;
pub mod hex;
pub mod notation;

mod columns;

mod input;

mod batch;
pub mod forms;
pub mod shares;

pub use batch::Batch;
pub use input::{Input, Source};
pub use wanted::{Content, Wanted};
