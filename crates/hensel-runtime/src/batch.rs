//! Running many jobs, such as the words of a batch, with at most one on each thread.

use crate::cancel::checkpoint;
use crate::pool;
use crate::sharing::is_worth_sharing;
use std::convert::Infallible;
use std::sync::{Mutex, PoisonError};

/// The result of `work` on each item, in order. It takes `nanos` in all, which may be infinite.
///
/// Items are begun in order. A thread that waits inside one never begins another, so no more are
/// open at once than there are threads. Each may share its own steps.
pub fn batch<T: Send, R: Send>(
    nanos: f64,
    items: impl IntoIterator<Item = T>,
    work: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    let mut slots = Vec::from_iter(items.into_iter().map(|item| (Some(item), None)));
    let shared_nanos = if slots.len() > 1 { nanos } else { 0.0 };
    let Ok(()) = try_for_each(shared_nanos, slots.iter_mut(), |(item, result)| {
        *result = item.take().map(&work);
        Ok::<(), Infallible>(())
    });
    slots.into_iter().filter_map(|slot| slot.1).collect()
}

/// Like [`batch`], for items that are made as they are needed. None is begun after one has failed.
pub fn try_for_each<T, E: Send>(
    nanos: f64,
    mut items: impl Iterator<Item = T> + Send,
    work: impl Fn(T) -> Result<(), E> + Sync,
) -> Result<(), E> {
    if !is_worth_sharing(nanos) {
        return items.try_for_each(|item| {
            checkpoint();
            work(item)
        });
    }
    let queue = Mutex::new(Ok(items.fuse()));
    let lock = || queue.lock().unwrap_or_else(PoisonError::into_inner);
    pool::repeat(&|| {
        checkpoint();
        let next = lock().as_mut().ok().and_then(Iterator::next);
        next.map(&work).is_some_and(|outcome| match outcome {
            Ok(()) => true,
            Err(error) => {
                *lock() = Err(error);
                false
            }
        })
    });
    let outcome = queue.into_inner().unwrap_or_else(PoisonError::into_inner);
    outcome.map(|_| ())
}
