//! Reed–Solomon words in a stream, as a receiver gets them: behind markers, masked and interleaved.
//!
//! ```
//! use hensel_frame::{Code, Framing, Layout, Preset, Stream};
//!
//! let framing = Framing::of(Preset::CADU).layout(Layout::interleaved(4));
//! let stream = Stream::builder(&Code::preset(Preset::CADU, 255, 223)?).framing(framing).build()?;
//! let data = [42; 3 * 892];
//!
//! let mut capture = b"noise".to_vec();
//! capture.extend(stream.encode(&data)?);
//! capture[1500..1560].fill(0);
//!
//! let decoded = stream.decode(&capture)?;
//! assert_eq!(decoded.data, data);
//! assert_eq!((decoded.stats.frames, decoded.stats.lost, decoded.stats.bytes_skipped), (3, 0, 5));
//! # Ok::<(), hensel_frame::Error>(())
//! ```
//!
//! A *frame* is the bytes that follow one marker. It holds one or more words, and a [`Framing`]
//! says where. A [`Receiver`] decodes a stream piece by piece as it arrives.
//!
//! A program with threads of its own uses the steps below that. The input is appended to a
//! [`Signal`]. A [`Cutter`] finds the frames in it and hands them out in [`Chunk`]s, which any
//! thread can decode or encode. A [`Joiner`] makes frames of words that come one at a time.

mod burst;
mod chunk;
mod correct;
mod cutter;
mod decoders;
mod framing;
mod hex;
mod joiner;
mod layout;
mod marker;
mod mask;
mod reader;
mod receiver;
mod report;
mod run;
mod search;
mod setup;
mod shape;
mod signal;
mod slip;
mod stream;
mod sync;
mod trial;

pub use chunk::{Block, Chunk};
pub use cutter::Cutter;
pub use framing::Framing;
pub use hensel_code::{Algorithm, Code, Error, Limits, Preset, Radius};
pub use joiner::Joiner;
pub use layout::Layout;
pub use marker::{Marker, Sighting};
pub use mask::Mask;
pub use receiver::{Decoded, Receiver};
pub use report::{Cause, Loss, Report, Stats};
pub use shape::Part;
pub use signal::{Form, Signal, read_bits};
pub use stream::{Stream, StreamBuilder};
