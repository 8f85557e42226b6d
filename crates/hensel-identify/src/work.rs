//! The estimated time that a search has used.

use std::cell::Cell;
use std::time::Instant;

/// A count of estimated nanoseconds. A search stops by this count, so it gives the same answer on a
/// busy machine, unless its caller has also set a deadline.
pub struct Work<'a> {
    limit: f64,
    deadline: Option<Instant>,
    spent: Cell<f64>,
    /// The fraction that was last reported.
    shown: Cell<f64>,
    progress: Option<&'a (dyn Fn(f64) + Send + Sync)>,
}

impl<'a> Work<'a> {
    pub fn new(
        seconds: f64,
        deadline: Option<Instant>,
        progress: Option<&'a (dyn Fn(f64) + Send + Sync)>,
    ) -> Self {
        Self {
            limit: seconds * 1e9,
            deadline,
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
        if fraction >= self.shown.get() + 0.01 {
            self.shown.set(fraction);
            if self
                .deadline
                .is_some_and(|deadline| Instant::now() > deadline)
            {
                self.spend(self.limit);
            }
            if let Some(progress) = self.progress {
                hensel_runtime::shielded(|| progress(fraction.min(1.0)));
            }
        }
        self.spent.get() >= self.limit
    }
}
