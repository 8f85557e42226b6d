//! Soft-decision decoding of Reed–Solomon codes over finite fields.
//!
//! A [`SoftWord`] gives each symbol at each position a cost, and a [`SoftDecoder`] looks for the
//! codeword of least total cost. **This is a search, not a complete list.** It can miss a codeword,
//! and it gives one only if noise is unlikely to have produced it.
//!
//! ```
//! use hensel_soft::{Code, Preset, SoftDecoder};
//!
//! let code = Code::preset(Preset::CCSDS, 255, 223)?;
//! let mut sent = [7; 255];
//! code.encode_in_place(&mut sent)?;
//!
//! // One value for each bit, highest first. Positive means 0.
//! let bit = |at: usize| sent[at / 8] >> (7 - at % 8) & 1;
//! let mut llr = Vec::from_iter((0..2040).map(|at| if bit(at) == 0 { 40i8 } else { -40 }));
//! // 25 bytes get a wrong bit that the receiver is unsure of. Hard decoding corrects 16.
//! (0..25).for_each(|byte| llr[80 * byte] /= -8);
//!
//! let mut frame = [0; 255];
//! assert_eq!(SoftDecoder::new(&code)?.correct(&llr[..], &mut frame)?, 25);
//! assert_eq!(frame, sent);
//! # Ok::<(), hensel_soft::Error>(())
//! ```

mod alphabet;
mod answer;
mod bit_checks;
mod bit_sets;
mod chance;
mod chase;
mod combinations;
mod costs;
mod decoder;
mod draws;
mod easy;
mod elementary;
mod erasing;
mod information_sets;
mod judge;
mod lanes;
mod modulation;
mod numbers;
mod plan;
mod search;
mod ties;
mod word;

pub use answer::{SoftEntry, SoftList};
pub use decoder::{SoftDecoder, SoftDecoderBuilder};
pub use hensel_code::{Code, Entry, Error, Limits, Preset, RandomStream, Vector, Word};
pub use modulation::Modulation;
pub use numbers::{Numbers, hard_bits};
pub use word::SoftWord;
