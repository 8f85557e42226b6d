//! Exact list decoding of Reed–Solomon and folded Reed–Solomon codes over finite fields and Galois
//! rings, such as extensions of Z/2^64, and secret sharing that names the liars.
//!
//! Correct bytes in place, here with one error more than any unique decoder allows:
//!
//! ```
//! use hensel::{Code, Decoder, Preset};
//!
//! let code = Code::preset(Preset::CCSDS, 255, 223)?;
//! let mut sent = [7; 255];
//! code.encode_in_place(&mut sent)?;
//!
//! let mut frame = sent;
//! frame[100..117].fill(0);
//! assert_eq!(Decoder::new(&code, 17)?.correct(&mut frame)?, 17);
//! assert_eq!(frame, sent);
//! # Ok::<(), hensel::Error>(())
//! ```
//!
//! List every message within 115 errors of a word, where unique decoding stops at 95:
//!
//! ```
//! use hensel::{Channel, Code, Decoder, RandomStream, Vector};
//!
//! let code = Code::new(&"GR(2^64,8)".parse()?, 255, 64)?;
//! let mut stream = RandomStream::new("example", 1, 0);
//! let message = Vector::random(code.ring(), 64, &mut stream);
//! let word = Channel::new(115).corrupt(&code, &code.encode(&message)?, &mut stream)?;
//! let list = Decoder::new(&code, 115)?.decode(&word)?;
//! assert!(list.iter().any(|entry| *entry.message() == message));
//! # Ok::<(), hensel::Error>(())
//! ```
//!
//! Recover secrets, and name the parties that lie:
//!
//! ```
//! use hensel::{Share, Sharing, Vector};
//!
//! let ring = "GF(2^61-1)".parse()?;
//! let sharing = Sharing::new(&ring, 7, 3)?;
//! let mut shares = sharing.share(&Vector::from_u64s(&ring, &[1234])?)?;
//! shares[4] = Share::new(5, Vector::from_u64s(&ring, &[666])?);
//! let found = sharing.recover(&shares)?;
//! assert_eq!(found.secrets().coefficients(), [1234]);
//! assert_eq!(found.liars(), [5]);
//! # Ok::<(), hensel::Error>(())
//! ```
//!
//! | to | start from |
//! |---|---|
//! | use the code of a standard or of other software | [`Code::preset`], or [`GaloisRing::binary_field`] and [`CodeBuilder::first_root`] |
//! | learn which bytes were wrong, or mark lost ones | [`Decoder::correct_with_positions`] |
//! | correct many frames | [`Decoder::correct_batch`], or [`Stream`] for markers and interleaving |
//! | make, check and repair shards | [`Code::encode_shards`], [`Decoder::check_shards`], [`Decoder::repair`] |
//! | see how far a code can be decoded | [`Code::reach_on`] |
//! | bound the time and memory, or stop a job | [`Limits`], [`Cancel`] |
//!
//! A block that cannot be corrected gives [`Error::Undecodable`] and stays as it was. An empty
//! [`List`] is an answer, not an error. `?` turns a [`RingError`] into an [`Error`], but polynomials,
//! matrices and file formats have error types of their own.
//!
//! The root has what these jobs need. Each module is one of the small crates, which also work alone.
//!
//! | feature | default | gives |
//! |---|---|---|
//! | `cli` | yes | the `hensel` binary; a library's users turn it off |
//! | `rayon` | yes | threads, in the caller's pool; without it the crate builds for WebAssembly |
//! | `serde` | no | `Serialize` and `Deserialize` for rings, vectors, codes, words and lists |

pub mod simulate;

pub use hensel_code::{
    Algorithm, Cancel, CandidateReach, Candidates, Channel, Code, CodeBuilder, CostEntry, CostList,
    Entry, Error, JointEntry, JointList, Limits, List, Matrix, Method, Points, Preset, Radius,
    Reach, Valuation, Word,
};
pub use hensel_decoder::{Damage, Decoder, DecoderBuilder, Line, LineSample};
pub use hensel_frame::{Framing, Layout, Stream, StreamBuilder};
pub use hensel_poly::{Coset, Polynomial, Roots};
pub use hensel_ring::{
    Element, Error as RingError, GaloisRing, Natural, RandomStream, RingSize, Vector, View,
};
pub use hensel_shard::ShardFiles;
pub use hensel_share::{Candidate, Online, Recovered, Recovery, Scheme, Share, Sharing};
pub use hensel_soft::{SoftDecoder, SoftDecoderBuilder, SoftEntry, SoftList, SoftWord};

pub use hensel_code as code;
pub use hensel_extension as extension;
pub use hensel_format as format;
pub use hensel_frame as frame;
pub use hensel_frs as frs;
pub use hensel_identify as identify;
pub use hensel_lift as lift;
pub use hensel_linalg as linalg;
pub use hensel_locator as locator;
pub use hensel_poly as poly;
pub use hensel_prune as prune;
pub use hensel_ring as ring;
pub use hensel_rs as rs;
pub use hensel_shard as shard;
pub use hensel_share as share;
pub use hensel_soft as soft;
pub use hensel_verify as verify;

/// Runs any job of this library so that `token` stops it, with [`Error::Cancelled`].
///
/// The job is left by unwinding, as if it had panicked, so it should own what it changes. For
/// decoding, [`DecoderBuilder::cancel`] does the same.
pub fn cancellable<R>(token: &Cancel, job: impl FnOnce() -> R) -> Result<R, Error> {
    hensel_runtime::cancellable(token, job).map_err(|_| Error::Cancelled)
}
