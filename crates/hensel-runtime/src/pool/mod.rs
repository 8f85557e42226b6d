//! Running jobs in the current rayon pool.
//!
//! A thread that waits in rayon runs whatever other job it finds. So a job's tokens are taken off
//! the thread while it waits, and a thread that is inside one job declines to begin another.

mod global;
mod lanes;
mod state;
mod team;

pub(crate) use lanes::repeat;
pub(crate) use state::is_engaged;
pub(crate) use team::{fork, lead};

/// The number of threads that a job begun here can use.
pub fn threads() -> usize {
    let has_pool = || rayon::current_thread_index().is_some() || global::is_alive();
    if !state::ALONE.get() && has_pool() {
        rayon::current_num_threads()
    } else {
        1
    }
}

/// Runs a job on this thread only.
pub fn alone<R>(job: impl FnOnce() -> R) -> R {
    state::with(&state::ALONE, job)
}
