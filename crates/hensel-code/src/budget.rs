//! Counts estimated work against the limits, for a search that learns its cost as it goes.

use crate::Error;
use crate::limits::{Estimate, Limits};
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

/// The time and memory that one job has used. Threads may share it: the totals are integers, so
/// the order in which they are added does not decide whether the job is refused.
#[derive(Debug)]
pub struct Budget {
    limits: Limits,
    nanos: AtomicI64,
    bytes: AtomicI64,
}

impl Budget {
    /// A budget of which nothing is used.
    pub fn new(limits: Limits) -> Self {
        Self {
            limits,
            nanos: AtomicI64::new(0),
            bytes: AtomicI64::new(0),
        }
    }

    /// The limits for the whole job.
    pub fn limits(&self) -> Limits {
        self.limits
    }

    /// The time that was used, and the memory that is in use.
    #[inline]
    pub fn spent(&self) -> Estimate {
        Estimate {
            nanos: self.nanos.load(Relaxed) as f64,
            bytes: self.bytes.load(Relaxed) as f64,
        }
    }

    /// Whether a step fits what is left.
    #[inline]
    pub fn allows(&self, cost: Estimate) -> bool {
        self.limits.allows(self.spent() + cost)
    }

    /// Refuses a radius whose cost does not fit what is left, and names the largest that does.
    pub fn admit_radius(
        &self,
        radius: usize,
        cost: &dyn Fn(usize) -> Estimate,
    ) -> Result<(), Error> {
        let spent = self.spent();
        self.limits
            .admit_radius(radius, &|radius| spent + cost(radius))
    }

    /// Refuses a step that does not fit what is left. The message calls it `job`.
    pub fn admit_as(&self, job: &str, cost: Estimate) -> Result<(), Error> {
        self.limits.admit(job, self.spent() + cost)
    }

    /// Refuses a step of a search that does not fit what is left.
    pub fn admit(&self, cost: Estimate) -> Result<(), Error> {
        self.admit_as("finding the errors at this radius", cost)
    }

    /// Counts a step, unless it does not fit. Its bytes are those that it keeps.
    pub fn spend(&self, cost: Estimate) -> Result<(), Error> {
        self.admit(cost)?;
        self.record(cost);
        // Another thread may have spent in between.
        self.admit(Estimate::default())
    }

    /// Counts a step whether or not it fits. Negative bytes are memory that was freed.
    #[inline]
    pub fn record(&self, cost: Estimate) {
        for (total, amount) in [(&self.nanos, cost.nanos), (&self.bytes, cost.bytes)] {
            if amount != 0.0 {
                total.update(Relaxed, Relaxed, |sum| sum.saturating_add(amount as i64));
            }
        }
    }
}
