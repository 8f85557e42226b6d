//! Threads that each see one task through before they take the next.
//!
//! A rayon thread that waits for part of its job takes up any other job of its pool. If tasks shared
//! a pool, a quick one would stay unfinished under a slow one, and any number of them could hold their
//! memory at once. So no two tasks are ever in one pool.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, mpsc};
use std::thread;

use anyhow::{Context, Result};
use hensel_runtime::alone;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::lock::lock;

/// Runs `work` on each task, on as many lanes as the global pool has threads.
///
/// A task that `can_share` gets the threads that the others leave idle.
pub fn run<T: Send>(
    tasks: impl Iterator<Item = T>,
    can_share: impl Fn(&T) -> bool + Sync,
    work: impl Fn(T) + Sync,
) -> Result<()> {
    let threads = rayon::current_num_threads();
    if threads == 1 {
        tasks.for_each(work);
        return Ok(());
    }
    let (sender, receiver) = mpsc::channel();
    let receiver = Mutex::new(receiver);
    let unfinished = AtomicUsize::new(0);
    let idle_pools = Mutex::new(Vec::new());
    let lane = || {
        let receive = || lock(&receiver).recv().ok();
        while let Some((number, task)) = receive() {
            let width = threads / unfinished.load(Relaxed).max(1);
            if number == 0 {
                // The first task, often the only one, has the global pool.
                work(task);
            } else if width > 1 && can_share(&task) {
                in_pool(&idle_pools, width, || work(task));
            } else {
                alone(|| work(task));
            }
            unfinished.fetch_sub(1, Relaxed);
        }
    };
    thread::scope(|scope| {
        let sender = sender;
        let mut lanes = 0;
        for numbered in (0u64..).zip(tasks) {
            if unfinished.fetch_add(1, Relaxed) >= lanes && lanes < threads {
                let spawned = thread::Builder::new().spawn_scoped(scope, lane);
                spawned.context("cannot start a thread; lower --threads")?;
                lanes += 1;
            }
            // The receiver outlives this loop.
            let _ = sender.send(numbered);
        }
        Ok(())
    })
}

/// Runs `work` alone in a pool of about `width` threads, or here if there can be no such pool.
fn in_pool(idle: &Mutex<Vec<ThreadPool>>, width: usize, work: impl FnOnce() + Send) {
    let fits = |pool: &ThreadPool| (width / 2 + 1..=width).contains(&pool.current_num_threads());
    let kept = {
        let mut idle = lock(idle);
        idle.iter().position(fits).map(|at| idle.swap_remove(at))
    };
    match kept.or_else(|| ThreadPoolBuilder::new().num_threads(width).build().ok()) {
        Some(pool) => {
            pool.install(work);
            lock(idle).push(pool);
        }
        None => alone(work),
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;

    #[test]
    fn no_task_starts_inside_another() {
        thread_local!(static DEPTH: Cell<u32> = const { Cell::new(0) });
        let done = AtomicUsize::new(0);
        let work = |_| {
            assert_eq!(DEPTH.replace(1), 0);
            // This is what a thread does while it waits for part of its job.
            for _ in 0..50 {
                rayon::yield_now();
                thread::yield_now();
            }
            DEPTH.set(0);
            done.fetch_add(1, Relaxed);
        };
        let pool = ThreadPoolBuilder::new().num_threads(4).build().unwrap();
        pool.install(|| run(0..40, |_| true, work)).unwrap();
        assert_eq!(done.into_inner(), 40);
    }
}
