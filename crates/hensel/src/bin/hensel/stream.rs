//! Streams on the command line. `hensel-frame` does the work.
//!
//! A [`Source`] reads the input and gives chunks of frames. From there, `in_place` goes straight to
//! bytes, and [`Blocks`] makes documents. A [`Block`] is an answer on its way from a document to bytes.

mod advice;
mod block;
mod blocks;
mod flags;
mod source;

pub use advice::advise;
pub use block::Block;
pub use blocks::Blocks;
pub use flags::{FrameFlags, StreamForm};
pub use hensel::frame::Part;
pub use source::{Source, Tap};
