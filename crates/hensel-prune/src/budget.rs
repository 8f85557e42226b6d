//! What a search may spend. Time comes from counts, never from the clock.

use hensel_code::Limits;
use hensel_code::plan::Estimate;

/// The limit that a search ran into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exceeded {
    /// On time.
    Work,
    /// On memory.
    Memory,
}

/// What is left to a search, and what it has done.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    nanos: f64,
    bytes: f64,
    /// The subspaces of positive dimension that were cut by the blocks.
    pub subspaces: u64,
}

impl Budget {
    /// All that the limits allow.
    pub fn new(limits: Limits) -> Self {
        Self {
            nanos: limits.work() * 1e9,
            bytes: limits.memory() as f64,
            subspaces: 0,
        }
    }

    /// Takes time, and memory that stays in use. Negative bytes are given back.
    pub(crate) fn spend(&mut self, cost: Estimate) -> Result<(), Exceeded> {
        hensel_runtime::checkpoint();
        self.nanos -= cost.nanos;
        self.bytes -= cost.bytes;
        self.hold(0)
    }

    /// Checks that there is room to hold so many bytes for a while.
    pub(crate) fn hold(&self, bytes: usize) -> Result<(), Exceeded> {
        match (self.nanos >= 0.0, bytes as f64 <= self.bytes) {
            (false, _) => Err(Exceeded::Work),
            (_, false) => Err(Exceeded::Memory),
            _ => Ok(()),
        }
    }
}
