//! The twin of the pool for builds without threads.

/// The number of threads that a job begun here can use.
pub fn threads() -> usize {
    1
}

/// Runs a job on this thread only.
pub fn alone<R>(job: impl FnOnce() -> R) -> R {
    job()
}

pub(crate) fn is_engaged() -> bool {
    false
}

pub(crate) fn lead(job: &mut dyn FnMut()) {
    job();
}

pub(crate) fn fork(a: &mut dyn FnMut(), b: &mut dyn FnMut()) {
    a();
    b();
}

pub(crate) fn repeat(turn: &dyn Fn() -> bool) {
    while turn() {}
}
