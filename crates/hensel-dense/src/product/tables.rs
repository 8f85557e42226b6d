//! The twiddle tables that were used last, which all rings share.

use hensel_kernel::Transform;
use std::sync::{Arc, Mutex, PoisonError};

pub(super) struct Tables<K, T>(Mutex<Vec<(K, Arc<T>)>>);

impl<K: PartialEq, T: Transform> Tables<K, T> {
    const KEPT: usize = 48;

    pub(super) const fn new() -> Self {
        Self(Mutex::new(Vec::new()))
    }

    pub(super) fn get(&self, key: K, size: usize, build: impl FnOnce() -> T) -> Arc<T> {
        let mut tables = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, table)) = tables
            .iter()
            .find(|(known, table)| *known == key && table.capacity() >= size)
        {
            return Arc::clone(table);
        }
        tables.retain(|(known, _)| *known != key);
        tables.truncate(Self::KEPT - 1);
        tables.insert(0, (key, Arc::new(build())));
        Arc::clone(&tables[0].1)
    }
}
