//! The memory limit, shared among the documents that are being decoded at one time.

use std::sync::{Condvar, Mutex};

use crate::lock::{lock, lock_unless};

pub struct Budget {
    limit: u64,
    state: Mutex<State>,
    changed: Condvar,
}

/// Jobs are served in the order of their coming, so that small ones cannot starve a large one.
#[derive(Default)]
struct State {
    spent: u64,
    come: u64,
    served: u64,
}

/// Memory that goes back to the budget when this is dropped.
pub struct Reservation<'a> {
    budget: &'a Budget,
    bytes: u64,
}

impl Budget {
    pub fn new(limit: u64) -> Self {
        Self {
            limit,
            state: Mutex::default(),
            changed: Condvar::new(),
        }
    }

    /// Waits until `bytes` are free, or all of the budget if that is less.
    pub fn reserve(&self, bytes: u64) -> Reservation<'_> {
        let bytes = bytes.min(self.limit);
        let turn = {
            let mut state = lock(&self.state);
            state.come += 1;
            state.come - 1
        };
        let mut state = lock_unless(&self.state, &self.changed, |state| {
            state.served != turn || bytes > self.limit - state.spent
        });
        state.spent += bytes;
        state.served += 1;
        self.changed.notify_all();
        Reservation {
            budget: self,
            bytes,
        }
    }
}

impl Drop for Reservation<'_> {
    fn drop(&mut self) {
        lock(&self.budget.state).spent -= self.bytes;
        self.budget.changed.notify_all();
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicU64, Ordering::SeqCst};

    use super::*;

    #[test]
    fn jobs_together_stay_within_the_limit() {
        let budget = Budget::new(100);
        let in_use = AtomicU64::new(0);
        let job = |bytes: u64| {
            for _ in 0..200 {
                let _held = budget.reserve(bytes);
                assert!(in_use.fetch_add(bytes, SeqCst) + bytes <= 100);
                std::thread::yield_now();
                in_use.fetch_sub(bytes, SeqCst);
            }
        };
        std::thread::scope(|scope| {
            for bytes in [30, 45, 60, 100] {
                scope.spawn(move || job(bytes));
            }
        });
        drop(budget.reserve(u64::MAX));
    }
}
