//! Keeping what was costly to build.
//!
//! Nothing here waits for long. A value is built with no lock held, since the thread that waits for
//! it might be the one that has to finish it. And a lock that stays taken is passed by, since after
//! `fork` its holder may not exist.

use std::borrow::Borrow;
use std::sync::{Mutex, MutexGuard, OnceLock, RwLock, TryLockError, TryLockResult};

/// How often a lock is tried. Between tries the thread yields to whoever holds it.
const LOCK_TRIES: usize = 64;

fn acquire<G>(attempt: impl Fn() -> TryLockResult<G>) -> Option<G> {
    for _ in 0..LOCK_TRIES {
        match attempt() {
            Ok(guard) => return Some(guard),
            Err(TryLockError::Poisoned(poisoned)) => return Some(poisoned.into_inner()),
            Err(TryLockError::WouldBlock) => std::thread::yield_now(),
        }
    }
    None
}

/// Locks something that the caller can do without, or gives up if it stays locked.
pub fn lock_briefly<T>(mutex: &Mutex<T>) -> Option<MutexGuard<'_, T>> {
    acquire(|| mutex.try_lock())
}

/// The value in the cell, built if there is none. Two threads may both build it, and one is kept.
#[inline]
pub fn cached<T>(cell: &OnceLock<T>, build: impl FnOnce() -> T) -> &T {
    cell.get().unwrap_or_else(|| {
        let value = build();
        cell.get_or_init(|| value)
    })
}

struct Entry<K, V> {
    key: K,
    value: V,
    weight: u64,
}

/// The values that were inserted last, up to a number and a total weight. The newest always stays.
///
/// It is searched from the newest to the oldest, so it suits some dozens of entries. Values are
/// handed out as clones: put large ones in an `Arc`. A look-up may miss at any time.
pub struct Cache<K, V> {
    entries: RwLock<Vec<Entry<K, V>>>,
    max_entries: usize,
    max_weight: u64,
}

impl<K, V> Cache<K, V> {
    /// An empty cache for up to `max_entries` entries.
    pub const fn new(max_entries: usize) -> Self {
        Self::weighed(max_entries, u64::MAX)
    }

    /// An empty cache for up to `max_entries` entries, whose weights add up to at most `max_weight`.
    pub const fn weighed(max_entries: usize, max_weight: u64) -> Self {
        Self {
            entries: RwLock::new(Vec::new()),
            max_entries,
            max_weight,
        }
    }
}

impl<K: PartialEq, V: Clone> Cache<K, V> {
    /// The newest value that `serves`.
    pub fn find(&self, serves: impl Fn(&K, &V) -> bool) -> Option<V> {
        let entries = acquire(|| self.entries.try_read())?;
        let found = entries
            .iter()
            .find(|entry| serves(&entry.key, &entry.value));
        found.map(|entry| entry.value.clone())
    }

    /// The value of a key.
    pub fn get<Q: PartialEq + ?Sized>(&self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
    {
        self.find(|known, _| known.borrow() == key)
    }

    /// The value of a key, which is built and inserted if there is none.
    pub fn get_or_insert_with(&self, key: K, build: impl FnOnce() -> V) -> V {
        self.get(&key).unwrap_or_else(|| self.insert(key, build()))
    }

    /// Keeps a value of no weight in place of any that the key had, and returns it.
    pub fn insert(&self, key: K, value: V) -> V {
        self.insert_weighing(key, value, 0)
    }

    /// Keeps a value in place of any that the key had, and returns it.
    pub fn insert_weighing(&self, key: K, value: V, weight: u64) -> V {
        let entry = Entry {
            key,
            value: value.clone(),
            weight,
        };
        // What is evicted may take long to free, so that happens after the lock is released.
        drop(self.displace(entry));
        value
    }

    fn displace(&self, new: Entry<K, V>) -> Vec<Entry<K, V>> {
        let Some(mut entries) = acquire(|| self.entries.try_write()) else {
            return vec![new];
        };
        let mut evicted = Vec::from_iter(entries.extract_if(.., |old| old.key == new.key));
        entries.insert(0, new);
        let mut held = 0u64;
        let fitting = entries.iter().take(self.max_entries).take_while(|entry| {
            held = held.saturating_add(entry.weight);
            held <= self.max_weight
        });
        let kept = fitting.count().max(1);
        evicted.extend(entries.drain(kept..));
        evicted
    }
}
