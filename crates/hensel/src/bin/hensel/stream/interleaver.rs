//! Joining the blocks of documents into a stream.

use anyhow::{Result, ensure};
use hensel::{Code, Vector};

use super::frame::Lane;
use crate::wipe::wipe;

/// A message or a word as bytes.
pub struct Block {
    pub bytes: Vec<u8>,
    pub width: usize,
    /// Whether one symbol less would leave a cyclic code no message.
    is_shortest: bool,
    is_secret: bool,
}

impl Drop for Block {
    fn drop(&mut self) {
        if self.is_secret {
            wipe(&mut self.bytes);
        }
    }
}

impl Block {
    /// Secrets, which belong to no code. The bytes are wiped when the block is dropped.
    pub fn of(elements: &Vector) -> Self {
        Self {
            bytes: elements.to_bytes(),
            width: elements.ring().element_bytes(),
            is_shortest: false,
            is_secret: true,
        }
    }

    pub fn new(code: &Code, bytes: Vec<u8>) -> Self {
        Self {
            bytes,
            width: code.ring().element_bytes(),
            is_shortest: code.first_root().is_some() && code.dimension() == 1,
            is_secret: false,
        }
    }
}

pub struct Interleaver {
    depth: usize,
    /// Those of the frame that is not yet full.
    blocks: Vec<Block>,
}

impl Interleaver {
    pub fn new(depth: usize) -> Self {
        Self {
            depth,
            blocks: Vec::new(),
        }
    }

    /// Takes a block, and appends its frame to `out` if that is now full.
    pub fn push(&mut self, block: Block, out: &mut Vec<u8>) -> Result<()> {
        self.blocks.push(block);
        if self.blocks.len() == self.depth {
            self.flush(out)?;
        }
        Ok(())
    }

    /// Appends the frame in hand. Only blocks that have no message may be missing from it.
    pub fn flush(&mut self, out: &mut Vec<u8>) -> Result<()> {
        let depth = self.depth;
        let Some(first) = self.blocks.first() else {
            return Ok(());
        };
        let width = first.width;
        let longest = first.bytes.len();
        let missing = depth - self.blocks.len();
        ensure!(
            missing == 0 || self.blocks.iter().all(|block| block.is_shortest),
            "--interleave {depth} needs {depth} blocks for each frame, but the last has {}",
            self.blocks.len()
        );
        let fits = |block: &Block| block.width == width && block.bytes.len() + width >= longest;
        ensure!(
            self.blocks.iter().all(fits)
                && (self.blocks).is_sorted_by(|a, b| a.bytes.len() >= b.bytes.len()),
            "--interleave {depth} needs blocks of one length in each frame"
        );
        let start = out.len();
        let given: usize = self.blocks.iter().map(|block| block.bytes.len()).sum();
        out.resize(start + given + missing * (longest - width), 0);
        for (block, Block { bytes, .. }) in self.blocks.iter().enumerate() {
            let lane = Lane {
                block,
                depth,
                width,
            };
            lane.scatter(bytes, 0, &mut out[start..]);
        }
        self.blocks.clear();
        Ok(())
    }
}
