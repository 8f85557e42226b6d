//! Sharing work between threads, where it is long enough to pay.

use rayon::prelude::*;

/// Work of this many nanoseconds is worth sharing between threads.
const PARALLEL_NANOS: f64 = 60_000.0;

/// Whether work of so many nanoseconds should be shared between threads.
#[inline]
pub fn is_worth_sharing(nanos: f64) -> bool {
    nanos > PARALLEL_NANOS && rayon::current_num_threads() > 1
}

/// Runs `work` on each item, on several threads if it takes `nanos` in all and that is long.
pub fn share<T: Send, R: Send>(
    nanos: f64,
    items: Vec<T>,
    work: impl Fn(T) -> R + Send + Sync,
) -> Vec<R> {
    match items.len() > 1 && is_worth_sharing(nanos) {
        true => items.into_par_iter().map(work).collect(),
        false => items.into_iter().map(work).collect(),
    }
}

/// Runs two jobs, on two threads if `parallel`.
pub fn join_if<A: Send, B: Send>(
    parallel: bool,
    a: impl FnOnce() -> A + Send,
    b: impl FnOnce() -> B + Send,
) -> (A, B) {
    if parallel {
        rayon::join(a, b)
    } else {
        (a(), b())
    }
}
