//! Keeping the threads awake for one job.
//!
//! Rayon puts a thread to sleep after some microseconds without work, and waking it can take a
//! hundred. A long decode shares out thousands of steps that are no longer than that, with serial
//! ones between them. So while it runs, the threads keep looking for work.

use super::state::{ENGAGED, enter, occupy, with};
use crate::cancel::{Watch, shielded};
use crate::finally::Finally;
use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// How long a thread looks for work before it goes back to rayon. It may have been holding up the
/// very job that it waits for, so this limit also rules out a deadlock.
const PATIENCE: Duration = Duration::from_millis(2);

/// The threads that stay awake for one job.
#[derive(Default)]
struct Team {
    /// Whether they have been called, and none has lost patience since.
    called: AtomicBool,
    finished: AtomicBool,
}

thread_local! {
    /// The team of the job that this thread began.
    static TEAM: RefCell<Option<Arc<Team>>> = const { RefCell::new(None) };
}

type Job<'a> = &'a mut (dyn FnMut() + Send);

/// Runs a job inside the pool, with a team that is called when it first shares something. If the pool
/// is taken, it runs on this thread, and its long steps try again.
pub(crate) fn lead(job: Job<'_>) {
    let has_run = enter(|watch| {
        let team = Arc::new(Team::default());
        let mut outer = TEAM.replace(Some(Arc::clone(&team)));
        let _dismiss = Finally(|| {
            team.finished.store(true, Ordering::Release);
            TEAM.set(outer.take());
        });
        with(&ENGAGED, || occupy(watch, &mut *job));
    });
    if !has_run {
        job();
    }
}

/// Runs two steps of a job that is led, side by side if it is inside the pool.
pub(crate) fn fork(a: Job<'_>, b: Job<'_>) {
    if !ENGAGED.get() {
        a();
        return b();
    }
    TEAM.with_borrow(|team| team.iter().for_each(call));
    let watch = Watch::current();
    let finished = AtomicBool::new(false);
    let first = || {
        occupy(&watch, a);
        help_until(&finished);
    };
    let second = || {
        let _finish = Finally(|| finished.store(true, Ordering::Release));
        with(&ENGAGED, || occupy(&watch, b));
    };
    shielded(|| rayon::join(first, second));
}

fn call(team: &Arc<Team>) {
    if team.called.swap(true, Ordering::Relaxed) {
        return;
    }
    let team = Arc::clone(team);
    rayon::spawn_broadcast(move |_| {
        // A thread that is engaged must get back to its own job.
        if !ENGAGED.get() {
            with(&ENGAGED, || help_until(&team.finished));
            team.called.store(false, Ordering::Relaxed);
        }
    });
}

/// Does any work of the pool until the flag is set, or patience runs out.
fn help_until(flag: &AtomicBool) {
    let mut idle_since = None;
    while !flag.load(Ordering::Acquire) {
        match rayon::yield_now() {
            Some(rayon::Yield::Executed) => idle_since = None,
            _ if idle_since.get_or_insert_with(Instant::now).elapsed() > PATIENCE => return,
            _ => std::thread::yield_now(),
        }
    }
}
