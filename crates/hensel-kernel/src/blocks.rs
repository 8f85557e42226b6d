//! Arithmetic on blocks of 64 elements of GF(2^ℓ), ℓ ≤ 8, for loops that keep their data in registers.
//!
//! A slice kernel pays for a call and a dispatch each time. Here the caller's whole loop is a
//! [`BlockJob`], which is compiled once for each instruction set with the operations inlined.

use crate::lanes::Lanes;
use crate::masks::{MaskLanes, Masks};
use crate::{Binary8, Kernels};

/// The elements in a block, which is also the number of bits in a mask.
pub const BLOCK_LANES: usize = 64;

/// One element in each byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(align(64))]
pub struct Block(pub [u8; BLOCK_LANES]);

/// The operations on blocks, for one field and one instruction set.
pub trait BlockOps: Copy {
    /// The sum in each lane.
    fn add(self, a: &Block, b: &Block) -> Block;
    /// The product in each lane.
    fn mul(self, a: &Block, b: &Block) -> Block;
    /// Each lane times `factor`.
    fn scale(self, factor: u8, a: &Block) -> Block;
    /// A mask whose bit i says whether lane i holds `value`.
    fn equal(self, a: &Block, value: u8) -> u64;
}

/// A loop over blocks. `run`, and all that it calls with `ops`, must be `#[inline(always)]`.
pub trait BlockJob {
    /// Runs the loop.
    fn run(self, ops: impl BlockOps);
}

impl Binary8 {
    /// Runs a job on this field's instruction set.
    pub fn run_blocks(&self, job: impl BlockJob) {
        dispatch!(self, |lanes| job.run(Ops(lanes)));
    }
}

#[derive(Clone, Copy)]
struct Ops<L>(L);

impl<L: MaskLanes<Word = u8>> Ops<L> {
    /// The block whose register at each offset is `register(offset)`.
    #[inline(always)]
    fn gather(self, register: impl Fn(usize) -> <L as Lanes>::Vector) -> Block {
        let mut block = Block([0; BLOCK_LANES]);
        for index in 0..BLOCK_LANES / L::COUNT {
            let at = index * L::COUNT;
            self.0.store(&mut block.0[at..], register(at));
        }
        block
    }
}

impl<L: MaskLanes<Word = u8>> BlockOps for Ops<L> {
    #[inline(always)]
    fn add(self, a: &Block, b: &Block) -> Block {
        let lanes = self.0;
        self.gather(
            #[inline(always)]
            |at| lanes.add(lanes.load(&a.0[at..]), lanes.load(&b.0[at..])),
        )
    }

    #[inline(always)]
    fn mul(self, a: &Block, b: &Block) -> Block {
        let lanes = self.0;
        self.gather(
            #[inline(always)]
            |at| lanes.mul(lanes.load(&a.0[at..]), lanes.load(&b.0[at..])),
        )
    }

    #[inline(always)]
    fn scale(self, factor: u8, a: &Block) -> Block {
        let (lanes, factor) = (self.0, self.0.factor(factor));
        self.gather(
            #[inline(always)]
            |at| lanes.scale(factor, lanes.load(&a.0[at..])),
        )
    }

    #[inline(always)]
    fn equal(self, a: &Block, value: u8) -> u64 {
        self.0.masks().equal(&a.0, value)
    }
}
