//! Streams of bytes: messages or words, one after another or interleaved.
//!
//! The [`Cutter`] cuts the input into [frames](frame::Frame). From there, `in_place` goes straight to
//! bytes, and [`Blocks`] makes documents. The [`Interleaver`] is the way from documents to bytes.

mod blocks;
mod cutter;
mod frame;
mod interleaver;

pub use blocks::Blocks;
pub use cutter::{Chunk, Cutter, Source};
pub use frame::{Lane, Part};
pub use interleaver::{Block, Interleaver};
