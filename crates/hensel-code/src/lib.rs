//! Reed–Solomon and folded Reed–Solomon codes over Galois rings: encoding, received words, radii,
//! lists and an error channel. A [`Preset`] gives the codes of other software and of standards.
//!
//! ```
//! use hensel_code::{Channel, Code, RandomStream, Vector};
//!
//! let code = Code::new(&"GR(2^64,8)".parse()?, 255, 64)?;
//! let mut stream = RandomStream::new("example", 1, 0);
//! let sent = code.encode(&Vector::random(code.ring(), 64, &mut stream))?;
//! let received = Channel::new(115).corrupt(&code, &sent, &mut stream)?;
//! assert_eq!(code.differences(&sent, &received)?.len(), 115);
//! assert_eq!(code.reach(&received)?.unique(), 95);
//! # Ok::<(), hensel_code::Error>(())
//! ```

mod admission;
mod bands;
mod basis;
mod blocks;
mod budget;
mod builder;
mod candidates;
mod chance;
mod channel;
mod checks;
mod code;
mod decoys;
mod derived;
mod echelon;
mod encoding;
mod error;
mod evidence;
mod fri;
#[doc(hidden)]
pub mod keys;
mod limits;
mod list;
mod matrices;
mod nearest;
mod options;
pub mod plan;
mod planting;
mod positions;
mod preset;
mod reach;
mod received;
mod recover_list;
mod roles;
#[cfg(feature = "serde")]
mod serialize;
mod settings;
mod shards;
mod short;
mod strategy;
mod syndromes;
mod views;
mod word;

pub use builder::CodeBuilder;
pub use candidates::{CandidateReach, Candidates, CostEntry, CostList};
pub use channel::{Channel, Valuation};
pub use code::Code;
pub use error::Error;
pub use hensel_linalg::Matrix;
pub use hensel_ring::{
    Element, Error as RingError, GaloisRing, Natural, RandomStream, RingSize, Vector, View,
};
pub use hensel_runtime::Cancel;
pub use limits::Limits;
pub use list::{Entry, JointEntry, JointList, List};
pub use options::Points;
#[doc(hidden)]
pub use preset::Frames;
pub use preset::{Preset, ShareLayout};
pub use reach::{Method, Radius, Reach};
pub use settings::Algorithm;
pub use word::Word;
