//! One exact decoder for every code, algorithm and radius.
//!
//! ```
//! use hensel_decoder::{Code, Decoder, Preset, Radius};
//!
//! let code = Code::preset(Preset::QR, 9, 5)?;
//! let mut block = *b"hello\0\0\0\0";
//! code.encode_in_place(&mut block)?;
//! block[0] = b'j';
//! assert_eq!(Decoder::new(&code, Radius::Unique)?.correct(&mut block)?, 1);
//! assert!(block.starts_with(b"hello"));
//! # Ok::<(), hensel_decoder::Error>(())
//! ```

mod algorithms;
mod candidates;
mod decoder;
mod line;

pub use decoder::{Decoder, DecoderBuilder};
pub use hensel_code::{
    Algorithm, Cancel, CandidateReach, Candidates, Code, CostEntry, CostList, Entry, Error,
    JointEntry, JointList, Limits, List, Method, Points, Preset, Radius, Vector, View, Word,
};
pub use hensel_locator::Damage;
pub use hensel_poly::Coset;
pub use line::{Line, LineSample};
