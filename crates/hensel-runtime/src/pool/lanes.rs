//! One loop on each free thread of the pool.

use super::state::{OCCUPIED, enter, occupy};
use crate::cancel::Watch;
use crate::finally::Finally;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

struct Lanes<'a> {
    turn: &'a (dyn Fn() -> bool + Sync),
    watch: &'a Option<Watch>,
    /// The threads that neither have a lane nor are offered one.
    vacant: AtomicUsize,
    finished: AtomicBool,
}

/// Calls `turn` from every free thread, again and again, until a call returns false.
pub(crate) fn repeat(turn: &(dyn Fn() -> bool + Sync)) {
    let start = |watch: &Option<Watch>| {
        let lanes = Lanes {
            turn,
            watch,
            vacant: AtomicUsize::new(rayon::current_num_threads() - 1),
            finished: AtomicBool::new(false),
        };
        rayon::in_place_scope(|scope| lanes.run(scope));
    };
    // While the pool is taken, the caller works by itself.
    while !enter(start) && turn() {}
}

impl Lanes<'_> {
    fn run<'scope>(&'scope self, scope: &rayon::Scope<'scope>) {
        let _finish = Finally(|| self.finished.store(true, Relaxed));
        while !self.finished.load(Relaxed) {
            self.offer(scope);
            if !occupy(self.watch, self.turn) {
                return;
            }
        }
    }

    /// Offers a lane to one more thread. One that is declined is offered again before a later turn.
    fn offer<'scope>(&'scope self, scope: &rayon::Scope<'scope>) {
        let claim = |vacant: usize| vacant.checked_sub(1);
        if self.vacant.fetch_update(Relaxed, Relaxed, claim).is_ok() {
            scope.spawn(move |scope| {
                if OCCUPIED.get() {
                    self.vacant.fetch_add(1, Relaxed);
                } else {
                    self.run(scope);
                }
            });
        }
    }
}
