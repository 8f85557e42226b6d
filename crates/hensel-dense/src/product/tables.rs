//! The twiddle tables that were used last, which all rings share.

use hensel_kernel::{NTT_PRIMES, Transform};
use hensel_runtime::Cache;
use std::sync::Arc;

/// Every fixed prime, and some of the users' own.
const KEPT: usize = NTT_PRIMES.len() + 24;
const KEPT_BYTES: u64 = 128 << 20;

pub(super) struct Tables<K, T>(Cache<K, Arc<T>>);

impl<K: PartialEq, T: Transform> Tables<K, T> {
    pub(super) const fn new() -> Self {
        Self(Cache::weighed(KEPT, KEPT_BYTES))
    }

    /// A table that serves transforms of `size`. It has about a word for each point.
    pub(super) fn get(&self, key: K, size: usize, build: impl FnOnce() -> T) -> Arc<T> {
        let known = self
            .0
            .find(|known, table| *known == key && table.capacity() >= size);
        known.unwrap_or_else(|| {
            let table = Arc::new(build());
            let bytes = table.capacity() * size_of::<T::Word>();
            self.0.insert_weighing(key, table, bytes as u64)
        })
    }
}
