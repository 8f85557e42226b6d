//! Locks whose data stay sound if another thread has panicked.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Locks `mutex` once `is_blocked` is false. Whoever changes that must signal `changed`.
pub fn lock_unless<'a, T>(
    mutex: &'a Mutex<T>,
    changed: &Condvar,
    is_blocked: impl FnMut(&mut T) -> bool,
) -> MutexGuard<'a, T> {
    changed
        .wait_while(lock(mutex), is_blocked)
        .unwrap_or_else(PoisonError::into_inner)
}

pub fn unlocked<T>(mutex: Mutex<T>) -> T {
    mutex.into_inner().unwrap_or_else(PoisonError::into_inner)
}
