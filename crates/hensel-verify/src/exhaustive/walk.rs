//! Running a search on all threads, and collecting what it finds.

use super::cover::Cover;
use super::search::{Branch, Search};
use hensel_code::Error;
use hensel_code::plan::Progress;
use hensel_runtime::try_for_each;
use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

/// A search is cut into about this many parts, for the threads and for reports of progress.
const PARTS: f64 = 256.0;

/// One search through the sets of one cover.
pub(super) struct Walk<'a> {
    pub(super) search: &'a Search<'a>,
    pub(super) cover: Cover,
    /// The user's radius, which an error names.
    pub(super) radius: usize,
    /// The estimated time, which decides whether other threads help.
    pub(super) nanos: f64,
    /// The most entries that the limit on memory allows.
    pub(super) room: f64,
}

impl Walk<'_> {
    /// For each close tuple of polynomials, the indices of the columns that all of them match.
    pub(super) fn close_sets(
        &self,
        is_close: impl Fn(&[usize]) -> bool + Sync,
        progress: Progress<'_>,
    ) -> Result<BTreeSet<Vec<usize>>, Error> {
        let Self { search, radius, .. } = *self;
        let total = search.total_sets(self.cover);
        let found = Mutex::new(BTreeSet::new());
        let done = Mutex::new(0.0);
        let explore = |branch: Branch| {
            let sets = search.sets(&branch);
            for matches in search.matches(branch).filter(|matches| is_close(matches)) {
                let mut found = found.lock().unwrap_or_else(PoisonError::into_inner);
                found.insert(matches);
                if found.len() as f64 > self.room {
                    let message = format!(
                        "the list at radius {radius} outgrows the limit on memory (max-memory)"
                    );
                    return Err(Error::too_costly(message, None));
                }
            }
            let fraction = {
                let mut done = done.lock().unwrap_or_else(PoisonError::into_inner);
                *done += sets;
                *done / total
            };
            progress(fraction.min(1.0));
            Ok(())
        };
        let branches = search.branches(self.cover, (total / PARTS).max(1.0));
        try_for_each(self.nanos, branches, explore)?;
        Ok(found.into_inner().unwrap_or_else(PoisonError::into_inner))
    }
}
