//! The budget of a pruning search, and its count of subspaces.

use hensel_code::Limits;
use hensel_code::plan::{self, Estimate};

/// The limit that a search ran into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exceeded {
    /// On time.
    Work,
    /// On memory.
    Memory,
}

/// A [`plan::Budget`] that says which limit was passed, and counts the work of the search.
#[derive(Debug)]
pub struct Budget {
    used: plan::Budget,
    /// The subspaces of positive dimension that were cut by the blocks.
    pub subspaces: u64,
}

impl Budget {
    /// All that the limits allow.
    pub fn new(limits: Limits) -> Self {
        let used = plan::Budget::new(limits);
        Self { used, subspaces: 0 }
    }

    /// Counts time, and memory that stays in use. Negative bytes are memory that was freed.
    pub(crate) fn spend(&mut self, cost: Estimate) -> Result<(), Exceeded> {
        hensel_runtime::checkpoint();
        self.used.record(cost);
        self.hold(0)
    }

    /// Checks that `bytes` more bytes fit for a while.
    pub(crate) fn hold(&self, bytes: usize) -> Result<(), Exceeded> {
        let bytes = bytes as f64;
        match self.used.allows(Estimate { nanos: 0.0, bytes }) {
            true => Ok(()),
            false if self.used.spent().nanos / 1e9 <= self.used.limits().work() => {
                Err(Exceeded::Memory)
            }
            false => Err(Exceeded::Work),
        }
    }
}
