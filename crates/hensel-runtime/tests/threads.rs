//! Sharing, batches and cancelling in a pool.

use hensel_runtime::*;
use rayon::prelude::*;
use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Barrier, mpsc};

const LONG: f64 = 1e9;

fn pool(threads: usize) -> rayon::ThreadPool {
    let builder = rayon::ThreadPoolBuilder::new().num_threads(threads);
    builder.build().unwrap()
}

#[test]
fn teams_inside_other_parallel_work_finish_in_order() {
    let table = |size: usize| {
        as_team(LONG, || {
            share(LONG, 0..size, |i| share(LONG, 0..i, |j| i * j))
        })
    };
    let wanted = pool(1).install(|| Vec::from_iter((0..40).map(table)));
    assert_eq!(wanted[4][3], [0, 3, 6]);
    for threads in [2, 3, 8] {
        let tables: Vec<_> = pool(threads).install(|| (0..40).into_par_iter().map(table).collect());
        assert_eq!(tables, wanted);
    }
}

#[test]
fn long_jobs_run_side_by_side() {
    // The first job cannot end unless another thread runs the second.
    let (sender, receiver) = mpsc::channel();
    let (received, ()) = pool(2).install(|| {
        join(
            LONG,
            move || receiver.recv(),
            move || sender.send(7).unwrap(),
        )
    });
    assert_eq!(received, Ok(7));
}

#[test]
fn a_panic_reaches_the_caller_and_leaves_the_pool_usable() {
    let pool = pool(2);
    for bad in [0, 5] {
        let job = || pool.install(|| share(LONG, 0..6, |i| assert_ne!(i, bad)));
        assert!(std::panic::catch_unwind(std::panic::AssertUnwindSafe(job)).is_err());
        assert_eq!(pool.install(|| share(LONG, 0..3, |i| 2 * i)), [0, 2, 4]);
    }
}

thread_local! {
    static OPEN: Cell<usize> = const { Cell::new(0) };
}

/// A job with many waits in it, which fails if another is open on its thread.
fn unnested(size: usize) -> usize {
    assert_eq!(OPEN.replace(1), 0);
    let parts = share(LONG, 0..size, |i| {
        std::thread::yield_now();
        i
    });
    OPEN.set(0);
    parts.iter().sum()
}

#[test]
fn a_batch_never_opens_one_item_inside_another() {
    let sums = Vec::from_iter((1..60).map(|size| size * (size - 1) / 2));
    for threads in [1, 2, 5] {
        let found = pool(threads).install(|| batch(LONG, 1..60, unnested));
        assert_eq!(found, sums);
    }
}

#[test]
fn jobs_from_outside_the_pool_do_not_nest() {
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| (0..20).for_each(|_| assert_eq!(as_team(LONG, || unnested(20)), 190)));
        }
    });
}

#[test]
fn a_batch_uses_every_thread() {
    let barrier = Barrier::new(3);
    let leaders = pool(3).install(|| batch(LONG, 0..3, |_| barrier.wait().is_leader()));
    assert_eq!(leaders.iter().filter(|&&leader| leader).count(), 1);
}

#[test]
fn a_failure_ends_an_endless_batch() {
    for threads in [1, 3] {
        let work = |i| if i == 50 { Err(i) } else { Ok(()) };
        let outcome = pool(threads).install(|| try_for_each(LONG, 0u64.., work));
        assert_eq!(outcome, Err(50));
    }
}

#[test]
fn alone_keeps_a_job_on_its_thread() {
    let counts = pool(3).install(|| (threads(), alone(threads), threads()));
    assert_eq!(counts, (3, 1, 3));
}

fn forever() {
    loop {
        checkpoint();
        std::thread::yield_now();
    }
}

#[test]
fn cancelling_reaches_every_thread_of_a_job() {
    let pool = pool(3);
    for is_batch in [false, true] {
        let token = Cancel::new();
        let begun = AtomicUsize::new(0);
        let work = |_| {
            if begun.fetch_add(1, Relaxed) == 2 {
                token.cancel();
            }
            forever();
        };
        let job = || match is_batch {
            true => batch(LONG, 0..9, work),
            false => share(LONG, 0..9, work),
        };
        assert_eq!(pool.install(|| cancellable(&token, job)), Err(Cancelled));
    }
}

#[test]
fn cancelling_follows_a_job_into_the_global_pool() {
    let token = Cancel::new();
    let job = || {
        token.cancel();
        forever();
    };
    assert_eq!(cancellable(&token, || as_team(LONG, job)), Err(Cancelled));
}

#[test]
fn a_job_that_a_waiting_thread_steals_is_not_cancelled() {
    let token = Cancel::new();
    let barrier = Barrier::new(2);
    let (sender, receiver) = mpsc::channel();
    // Only the thread that waits for `second` is free to run the foreign job.
    let first = || {
        barrier.wait();
    };
    let second = || {
        barrier.wait();
        token.cancel();
        rayon::spawn(move || {
            sender
                .send(std::panic::catch_unwind(checkpoint).is_ok())
                .unwrap()
        });
        receiver.into_iter().next()
    };
    let outcome = pool(2).install(|| cancellable(&token, || join(LONG, first, second)));
    assert_eq!(outcome, Ok(((), Some(true))));
}
