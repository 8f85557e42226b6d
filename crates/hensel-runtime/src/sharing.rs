//! Sharing one job between threads. Each function here is a checkpoint if its job is not short.

use crate::cancel::checkpoint;
use crate::pool;

/// The least work, in nanoseconds, that is worth waking threads for.
const WAKING_NANOS: f64 = 400_000.0;
/// The least work, in nanoseconds, that is worth sharing with threads that are awake.
const SHARING_NANOS: f64 = 40_000.0;

/// Whether work of `nanos` nanoseconds should be shared between threads.
#[inline]
pub fn is_worth_sharing(nanos: f64) -> bool {
    nanos > SHARING_NANOS && (nanos > WAKING_NANOS || pool::is_engaged()) && pool::threads() > 1
}

/// Runs a step of a job of `nanos`.
#[inline]
fn step<R>(nanos: f64, job: impl FnOnce() -> R) -> R {
    if nanos > SHARING_NANOS {
        checkpoint();
    }
    job()
}

/// Runs a job of `nanos` that shares many steps. If it is long, threads stay awake between them.
#[inline]
pub fn as_team<R: Send>(nanos: f64, job: impl FnOnce() -> R + Send) -> R {
    if !is_worth_sharing(nanos) || pool::is_engaged() {
        return step(nanos, job);
    }
    let mut job = Some(job);
    let mut result = None;
    pool::lead(&mut || result = job.take().map(|job| step(nanos, job)));
    result.expect("the job has run")
}

/// Runs two jobs, on two threads if they take `nanos` together and that is long.
pub fn join<A: Send, B: Send>(
    nanos: f64,
    a: impl FnOnce() -> A + Send,
    b: impl FnOnce() -> B + Send,
) -> (A, B) {
    if !is_worth_sharing(nanos) {
        return (step(nanos, a), step(nanos, b));
    }
    let (mut a, mut b) = (Some(a), Some(b));
    let (mut first, mut second) = (None, None);
    as_team(nanos, || {
        pool::fork(
            &mut || first = a.take().map(|a| step(nanos, a)),
            &mut || second = b.take().map(|b| step(nanos, b)),
        )
    });
    first.zip(second).expect("both jobs have run")
}

/// Runs `work` on each item, on several threads if it takes `nanos` in all and that is long.
///
/// The items are steps of one job. For jobs of their own, see [`batch`](crate::batch()).
#[inline]
pub fn share<T: Send, R: Send>(
    nanos: f64,
    items: impl IntoIterator<Item = T>,
    work: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    if !is_worth_sharing(nanos) {
        let work = |item| step(nanos, || work(item));
        return items.into_iter().map(work).collect();
    }
    let mut slots = Vec::from_iter(items.into_iter().map(|item| (Some(item), None)));
    halve(nanos, &mut slots, &|(item, result)| {
        *result = item.take().map(&work)
    });
    slots.into_iter().filter_map(|slot| slot.1).collect()
}

fn halve<T: Send>(nanos: f64, slots: &mut [T], work: &(dyn Fn(&mut T) + Sync)) {
    if slots.len() < 2 || !is_worth_sharing(nanos) {
        return slots.iter_mut().for_each(work);
    }
    let (low, high) = slots.split_at_mut(slots.len().div_ceil(2));
    join(
        nanos,
        || halve(nanos / 2.0, low, work),
        || halve(nanos / 2.0, high, work),
    );
}
