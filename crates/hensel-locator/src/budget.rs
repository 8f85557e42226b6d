//! Counting estimated work against the limits, as a search learns what it costs.

use hensel_code::plan::Estimate;
use hensel_code::{Code, Error, Limits, Vector};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// What one job has spent. Sums do not depend on the order of their terms, so neither the number of
/// threads nor their timing decides whether a job is refused.
pub(crate) struct Budget {
    limits: Limits,
    nanos: AtomicU64,
    bytes: AtomicU64,
}

impl Budget {
    pub(crate) fn new(limits: Limits) -> Self {
        Self {
            limits,
            nanos: AtomicU64::new(0),
            bytes: AtomicU64::new(0),
        }
    }

    pub(crate) fn spent(&self) -> Estimate {
        Estimate {
            nanos: self.nanos.load(Relaxed) as f64,
            bytes: self.bytes.load(Relaxed) as f64,
        }
    }

    /// Whether a step fits what is left.
    pub(crate) fn allows(&self, cost: Estimate) -> bool {
        self.limits.allows(self.spent() + cost)
    }

    /// Refuses a radius whose cost does not fit what is left, and names the largest that does.
    pub(crate) fn admit_radius(
        &self,
        radius: usize,
        cost: &dyn Fn(usize) -> Estimate,
    ) -> Result<(), Error> {
        let spent = self.spent();
        self.limits
            .admit_radius(radius, &|radius| spent + cost(radius))
    }

    /// Refuses a step that does not fit what is left.
    pub(crate) fn admit(&self, cost: Estimate) -> Result<(), Error> {
        self.limits
            .admit("finding the errors at this radius", self.spent() + cost)
    }

    /// Refuses a list that does not fit what is left, if one message takes `nanos` to find.
    pub(crate) fn admit_entries(
        &self,
        code: &Code,
        entries: usize,
        words: usize,
        nanos: f64,
    ) -> Result<(), Error> {
        let messages = entries as f64 * words as f64;
        let bytes = size_of::<Vector>() + code.dimension() * code.ops().width();
        let cost = Estimate {
            nanos: messages * nanos,
            bytes: messages * bytes as f64,
        };
        match self.allows(cost) {
            true => Ok(()),
            false => (self.limits).admit(&format!("a list of {entries}"), self.spent() + cost),
        }
    }

    /// Counts a step, unless it does not fit. Its bytes are those that it keeps.
    pub(crate) fn spend(&self, cost: Estimate) -> Result<(), Error> {
        self.admit(cost)?;
        for (total, amount) in [(&self.nanos, cost.nanos), (&self.bytes, cost.bytes)] {
            total.update(Relaxed, Relaxed, |sum| sum.saturating_add(amount as u64));
        }
        self.admit(Estimate::default())
    }
}

/// The cost of a step that keeps no memory.
pub(crate) fn time(nanos: f64) -> Estimate {
    Estimate { nanos, bytes: 0.0 }
}
