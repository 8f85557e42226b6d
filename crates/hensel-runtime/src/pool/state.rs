//! What a thread is doing.

use crate::cancel::{Watch, shielded, watched};
use crate::finally::Finally;
use std::cell::Cell;
use std::thread::LocalKey;

thread_local! {
    /// Whether it is inside a shared job, or standing by for one.
    pub(super) static ENGAGED: Cell<bool> = const { Cell::new(false) };
    /// Whether a job, or a step of one, is open on its stack.
    pub(super) static OCCUPIED: Cell<bool> = const { Cell::new(false) };
    /// Whether it must not share its work.
    pub(super) static ALONE: Cell<bool> = const { Cell::new(false) };
}

#[inline]
pub(crate) fn is_engaged() -> bool {
    ENGAGED.get()
}

/// Runs a job with a flag set.
pub(super) fn with<R>(flag: &'static LocalKey<Cell<bool>>, job: impl FnOnce() -> R) -> R {
    let outer = flag.replace(true);
    let _restore = Finally(|| flag.set(outer));
    job()
}

/// Runs a job, or a step of one, under the tokens of the thread that it came from.
pub(super) fn occupy<R>(watch: &Option<Watch>, job: impl FnOnce() -> R) -> R {
    with(&OCCUPIED, || watched(watch.clone(), job))
}

/// Runs a job on a thread of the pool, unless it comes from outside and the thread that finds it is
/// occupied. The job gets the caller's tokens, which are not in force. Returns whether it ran.
pub(super) fn enter(job: impl FnOnce(&Option<Watch>) + Send) -> bool {
    let watch = Watch::current();
    if rayon::current_thread_index().is_some() {
        shielded(|| job(&watch));
        return true;
    }
    rayon::scope(|_| {
        let is_free = !OCCUPIED.get();
        if is_free {
            job(&watch);
        }
        is_free
    })
}
