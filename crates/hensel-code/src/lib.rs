//! Reed–Solomon and folded Reed–Solomon codes over Galois rings: encoding, received words, radii,
//! lists and an error channel.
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

mod builder;
mod channel;
mod code;
mod decoder;
mod error;
mod limits;
mod list;
mod matrices;
mod plan;
mod planting;
mod reach;
mod syndromes;
mod word;

pub use builder::{CodeBuilder, Points};
pub use channel::{Channel, Valuation};
pub use code::Code;
pub use decoder::Algorithm;
pub use error::Error;
pub use hensel_linalg::Matrix;
pub use hensel_ring::{Element, Error as RingError, GaloisRing, RandomStream, Vector};
pub use limits::Limits;
pub use list::{Entry, List};
pub use reach::{Method, Radius, Reach};
pub use word::Word;

/// For the other hensel crates only.
#[doc(hidden)]
pub mod internal {
    pub use crate::builder::MAX_LENGTH;
    pub use crate::code::{all_points, domain, positions, residue_code};
    pub use crate::limits::Estimate;
    pub use crate::list::{entry, list, list_within};
    pub use crate::plan::{Plan, Progress, Settings, Strategy};
    pub use crate::planting::{Planted, brute_force, plant};
    pub use crate::reach::least;
    pub use crate::syndromes::{drop_positions, first_syndromes, syndromes};
    pub use crate::word::{Received, difference};
}
