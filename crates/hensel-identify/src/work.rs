//! The estimated time that a search has used.

use std::cell::Cell;

/// A count of estimated nanoseconds. A search stops by this count and not by a clock, so it gives
/// the same answer on a busy machine.
pub struct Work<'a> {
    limit: f64,
    spent: Cell<f64>,
    /// The fraction that was last reported.
    shown: Cell<f64>,
    progress: Option<&'a (dyn Fn(f64) + Send + Sync)>,
}

impl<'a> Work<'a> {
    pub fn new(seconds: f64, progress: Option<&'a (dyn Fn(f64) + Send + Sync)>) -> Self {
        Self {
            limit: seconds * 1e9,
            spent: Cell::new(0.0),
            shown: Cell::new(0.0),
            progress,
        }
    }

    pub fn spend(&self, nanos: f64) {
        self.spent.set(self.spent.get() + nanos);
    }

    /// Whether the limit is reached. This is also where a search reports progress and is cancelled.
    pub fn is_spent(&self) -> bool {
        hensel_runtime::checkpoint();
        let fraction = self.spent.get() / self.limit;
        if let Some(progress) = self
            .progress
            .filter(|_| fraction >= self.shown.get() + 0.01)
        {
            self.shown.set(fraction);
            hensel_runtime::shielded(|| progress(fraction.min(1.0)));
        }
        fraction >= 1.0
    }
}
