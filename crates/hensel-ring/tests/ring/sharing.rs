use hensel_ring::internal::{as_team, join, share};
use rayon::prelude::*;
use std::sync::mpsc;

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
