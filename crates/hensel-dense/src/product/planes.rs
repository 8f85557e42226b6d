//! Memory for spectra. Fresh pages from the system cost as much as the transform that fills them,
//! so large blocks are used again.

use bytemuck::{Pod, cast_slice, cast_slice_mut};
use hensel_kernel::prefer_huge_pages;
use hensel_runtime::lock_briefly;
use std::marker::PhantomData;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread::{self, ThreadId};

/// Smaller blocks are left to the allocator.
const MIN_POOLED_BYTES: usize = 1 << 16;
/// Longer blocks do not stay in a cache from one use to the next.
const MAX_CACHED_BYTES: usize = 4 << 20;
/// The most memory that is kept while no spectrum is in use.
const MAX_IDLE_BYTES: usize = 96 << 20;

struct Pool {
    /// Oldest first, each with the thread whose cache may still hold it.
    spare: Vec<(Vec<u64>, ThreadId)>,
}

static POOL: Mutex<Pool> = Mutex::new(Pool { spare: Vec::new() });
/// The blocks of pooled sizes that are in use.
static LENT: AtomicUsize = AtomicUsize::new(0);

impl Pool {
    fn take(&mut self, words: usize) -> Option<Vec<u64>> {
        let this = thread::current().id();
        // A short block is not taken from another thread: moving its lines costs more than a new one.
        let fits = |(_, (block, user)): &(usize, &(Vec<u64>, ThreadId))| {
            (words..=4 * words).contains(&block.len())
                && (*user == this || 8 * words > MAX_CACHED_BYTES)
        };
        // The tightest, and of those the warmest.
        let fitting = self.spare.iter().enumerate().rev().filter(fits);
        let found = fitting
            .min_by_key(|(_, spare)| spare.0.len())
            .map(|(index, _)| index);
        let found = found.map(|index| self.spare.remove(index).0);
        if found.is_none() {
            // Make room, so that spare blocks do not add to the peak.
            self.shrink(
                self.spare_bytes()
                    .saturating_sub(8 * words)
                    .max(MAX_IDLE_BYTES / 2),
            );
        }
        found
    }

    fn give_back(&mut self, block: Vec<u64>, is_last: bool) {
        self.spare.push((block, thread::current().id()));
        if is_last {
            self.shrink(MAX_IDLE_BYTES);
        }
    }

    fn spare_bytes(&self) -> usize {
        self.spare.iter().map(|block| 8 * block.0.len()).sum()
    }

    fn shrink(&mut self, limit: usize) {
        let mut bytes = self.spare_bytes();
        while bytes > limit {
            bytes -= 8 * self.spare.remove(0).0.len();
        }
    }
}

/// Planes of one length, aligned to cache lines. They start with any contents.
pub(super) struct Planes<W> {
    block: Vec<u64>,
    count: usize,
    size: usize,
    word: PhantomData<W>,
}

impl<W: Pod> Planes<W> {
    /// One cache line. It also parts the planes, which would otherwise all meet in one cache set.
    const LINE: usize = 64 / size_of::<W>();

    pub(super) fn new(count: usize, size: usize) -> Self {
        let bytes = ((size + Self::LINE) * count + Self::LINE) * size_of::<W>();
        let mut used = None;
        if bytes >= MIN_POOLED_BYTES {
            LENT.fetch_add(1, Relaxed);
            used = lock_briefly(&POOL).and_then(|mut pool| pool.take(bytes / 8));
        }
        let fresh = || {
            let mut block = vec![0; bytes / 8];
            prefer_huge_pages(&mut block);
            block
        };
        Self {
            block: used.unwrap_or_else(fresh),
            count,
            size,
            word: PhantomData,
        }
    }

    fn start(&self) -> usize {
        self.block.as_ptr().addr().wrapping_neg() % 64 / size_of::<W>()
    }

    pub(super) fn count(&self) -> usize {
        self.count
    }

    pub(super) fn plane(&self, index: usize) -> &[W] {
        &cast_slice(&self.block)[self.start() + index * (self.size + Self::LINE)..][..self.size]
    }

    /// All the words, and the distance from one plane to the next.
    pub(super) fn strided(&self) -> (&[W], usize) {
        (
            &cast_slice(&self.block)[self.start()..],
            self.size + Self::LINE,
        )
    }

    pub(super) fn all(&mut self) -> impl ExactSizeIterator<Item = &mut [W]> {
        let start = self.start();
        let size = self.size;
        let planes = cast_slice_mut(&mut self.block)[start..].chunks_exact_mut(size + Self::LINE);
        planes.take(self.count).map(move |plane| &mut plane[..size])
    }
}

/// For each run of `run` words from `from` on, its piece of every plane.
pub(super) fn runs<'a, W>(
    planes: impl ExactSizeIterator<Item = &'a mut [W]>,
    from: usize,
    len: usize,
    run: usize,
) -> Vec<Vec<&'a mut [W]>> {
    let mut runs = Vec::from_iter((0..len.div_ceil(run)).map(|_| Vec::with_capacity(planes.len())));
    for plane in planes {
        let pieces = plane[from..from + len].chunks_mut(run);
        runs.iter_mut()
            .zip(pieces)
            .for_each(|(run, piece)| run.push(piece));
    }
    runs
}

impl<W> Drop for Planes<W> {
    fn drop(&mut self) {
        if 8 * self.block.len() < MIN_POOLED_BYTES {
            return;
        }
        let is_last = LENT.fetch_sub(1, Relaxed) == 1;
        if let Some(mut pool) = lock_briefly(&POOL) {
            pool.give_back(std::mem::take(&mut self.block), is_last);
        }
    }
}
