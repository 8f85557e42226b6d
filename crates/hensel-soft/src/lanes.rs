//! Arithmetic on blocks of 64 field elements, so that each search is written once for every field.
//!
//! Fields of at most 256 elements in characteristic 2 keep a block in vector registers. Any other
//! field goes through the slice kernels, which take some tens of times as long.

use hensel_arith::{Arithmetic, Buf, Span};
use hensel_kernel::{Binary8, Block, BlockJob, BlockOps};

/// The elements in a block, which is also the number of bits in a mask.
pub(crate) const LANES: usize = hensel_kernel::BLOCK_LANES;

/// The operations on the blocks of one field.
pub(crate) trait LaneOps: Copy {
    type Block: Clone;

    /// Up to `LANES` elements, followed by zeros.
    fn load(self, elements: Span<'_>) -> Self::Block;
    /// One lane of `a`, in every lane.
    fn spread(self, a: &Self::Block, lane: usize) -> Self::Block;
    fn sub(self, a: &Self::Block, b: &Self::Block) -> Self::Block;
    fn mul(self, a: &Self::Block, b: &Self::Block) -> Self::Block;
    /// `a` times one lane of `factors`.
    fn scale(self, factors: &Self::Block, lane: usize, a: &Self::Block) -> Self::Block;
    fn is_zero(self, a: &Self::Block, lane: usize) -> bool;
    /// A mask of the lanes that are zero.
    fn zeros(self, a: &Self::Block) -> u64;
    /// A mask of the lanes of `a` that equal one lane of `b`.
    fn equal(self, a: &Self::Block, b: &Self::Block, lane: usize) -> u64;
}

/// A loop over blocks. `run`, and all that it calls with `ops`, must be `#[inline(always)]`.
pub(crate) trait Job {
    fn run(self, ops: impl LaneOps);
}

/// Runs a job in the `bytes` field if there is one, and otherwise on the slice kernels.
pub(crate) fn run(bytes: Option<&Binary8>, field: &Arithmetic, job: impl Job) {
    match bytes {
        Some(bytes) => bytes.run_blocks(InRegisters(job)),
        None => job.run(field),
    }
}

/// A mask of the first `count` lanes.
#[inline(always)]
pub(crate) fn first_lanes(count: usize) -> u64 {
    if count < LANES { (1 << count) - 1 } else { !0 }
}

#[derive(Clone, Copy)]
struct InRegisters<T>(T);

impl<J: Job> BlockJob for InRegisters<J> {
    #[inline(always)]
    fn run(self, ops: impl BlockOps) {
        self.0.run(InRegisters(ops));
    }
}

impl<O: BlockOps> LaneOps for InRegisters<O> {
    type Block = Block;

    fn load(self, elements: Span<'_>) -> Block {
        let mut block = Block([0; LANES]);
        block.0[..elements.len()].copy_from_slice(elements.bytes());
        block
    }

    #[inline(always)]
    fn spread(self, a: &Block, lane: usize) -> Block {
        Block([a.0[lane % LANES]; LANES])
    }

    #[inline(always)]
    fn sub(self, a: &Block, b: &Block) -> Block {
        self.0.add(a, b)
    }

    #[inline(always)]
    fn mul(self, a: &Block, b: &Block) -> Block {
        self.0.mul(a, b)
    }

    #[inline(always)]
    fn scale(self, factors: &Block, lane: usize, a: &Block) -> Block {
        self.0.scale(factors.0[lane % LANES], a)
    }

    #[inline(always)]
    fn is_zero(self, a: &Block, lane: usize) -> bool {
        a.0[lane % LANES] == 0
    }

    #[inline(always)]
    fn zeros(self, a: &Block) -> u64 {
        self.0.equal(a, 0)
    }

    #[inline(always)]
    fn equal(self, a: &Block, b: &Block, lane: usize) -> u64 {
        self.0.equal(a, b.0[lane % LANES])
    }
}

impl LaneOps for &Arithmetic {
    type Block = Buf;

    fn load(self, elements: Span<'_>) -> Buf {
        elements.resized(LANES)
    }

    fn spread(self, a: &Buf, lane: usize) -> Buf {
        self.repeat(a.at(lane), LANES)
    }

    fn sub(self, a: &Buf, b: &Buf) -> Buf {
        Arithmetic::sub(self, a, b)
    }

    fn mul(self, a: &Buf, b: &Buf) -> Buf {
        Arithmetic::mul(self, a, b)
    }

    fn scale(self, factors: &Buf, lane: usize, a: &Buf) -> Buf {
        Arithmetic::mul(self, factors.at(lane), a)
    }

    fn is_zero(self, a: &Buf, lane: usize) -> bool {
        a.at(lane).is_zero()
    }

    fn zeros(self, a: &Buf) -> u64 {
        let mut mask = 0;
        (a.span()).for_each_zero(|lane, is_zero| mask |= u64::from(is_zero) << lane);
        mask
    }

    fn equal(self, a: &Buf, b: &Buf, lane: usize) -> u64 {
        LaneOps::zeros(self, &Arithmetic::sub(self, a, &self.spread(b, lane)))
    }
}
