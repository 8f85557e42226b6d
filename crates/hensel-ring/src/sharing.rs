//! Sharing one job between the threads of the current rayon pool.
//!
//! Rayon puts a thread to sleep after some microseconds without work, and waking it can take a
//! hundred. A long decode shares out thousands of steps that are no longer than that, with serial
//! ones between them. So while it runs, the threads keep looking for work.

use std::cell::{Cell, RefCell};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Work of this many nanoseconds is worth waking threads for.
const WAKING_NANOS: f64 = 400_000.0;
/// Work of this many nanoseconds is worth sharing with threads that are awake.
const SHARING_NANOS: f64 = 40_000.0;
/// A thread that finds no work for so long goes back to rayon. It may have been holding up the very
/// job that it waits for, so this also rules out a deadlock.
const PATIENCE: Duration = Duration::from_millis(2);

/// The threads that stay awake for one job.
#[derive(Default)]
struct Team {
    /// Whether they have been called, and none has lost patience since.
    called: AtomicBool,
    finished: AtomicBool,
}

thread_local! {
    /// Whether this thread is inside a shared job, or standing by for one.
    static ENGAGED: Cell<bool> = const { Cell::new(false) };
    /// The team of the job that this thread began.
    static TEAM: RefCell<Option<Arc<Team>>> = const { RefCell::new(None) };
}

/// Runs a closure when dropped, so also on a panic.
struct Finally<F: FnMut()>(F);

impl<F: FnMut()> Drop for Finally<F> {
    fn drop(&mut self) {
        self.0();
    }
}

/// Whether work of so many nanoseconds should be shared between threads.
#[inline]
pub fn is_worth_sharing(nanos: f64) -> bool {
    nanos > SHARING_NANOS
        && (nanos > WAKING_NANOS || ENGAGED.get())
        && rayon::current_num_threads() > 1
}

/// Runs a job of `nanos` that shares many steps. If it is long, threads stay awake between them.
#[inline]
pub fn as_team<R: Send>(nanos: f64, job: impl FnOnce() -> R + Send) -> R {
    if !is_worth_sharing(nanos) || ENGAGED.get() {
        return job();
    }
    let (mut job, mut result) = (Some(job), None);
    lead(&mut || result = job.take().map(|job| job()));
    result.expect("the job has run")
}

/// Runs two jobs, on two threads if they take `nanos` together and that is long.
pub fn join<A: Send, B: Send>(
    nanos: f64,
    a: impl FnOnce() -> A + Send,
    b: impl FnOnce() -> B + Send,
) -> (A, B) {
    if !is_worth_sharing(nanos) {
        return (a(), b());
    }
    let (mut a, mut b, mut first, mut second) = (Some(a), Some(b), None, None);
    as_team(nanos, || {
        fork(&mut || first = a.take().map(|a| a()), &mut || {
            second = b.take().map(|b| b())
        })
    });
    first.zip(second).expect("both jobs have run")
}

/// Runs `work` on each item, on several threads if it takes `nanos` in all and that is long.
#[inline]
pub fn share<T: Send, R: Send>(
    nanos: f64,
    items: impl IntoIterator<Item = T>,
    work: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    if !is_worth_sharing(nanos) {
        return items.into_iter().map(work).collect();
    }
    let mut slots = Vec::from_iter(items.into_iter().map(|item| (Some(item), None)));
    halve(nanos, &mut slots, &|(item, result)| {
        *result = item.take().map(&work)
    });
    slots.into_iter().filter_map(|slot| slot.1).collect()
}

fn halve<T: Send>(nanos: f64, slots: &mut [T], work: &(dyn Fn(&mut T) + Sync)) {
    if slots.len() < 2 || !is_worth_sharing(nanos) {
        return slots.iter_mut().for_each(work);
    }
    let (low, high) = slots.split_at_mut(slots.len().div_ceil(2));
    join(
        nanos,
        || halve(nanos / 2.0, low, work),
        || halve(nanos / 2.0, high, work),
    );
}

type Job<'a> = &'a mut (dyn FnMut() + Send);

/// Runs a job inside the pool, with a team that is called when it first shares something.
fn lead(job: Job<'_>) {
    rayon::scope(|_| {
        let team = Arc::new(Team::default());
        let mut outer = TEAM.replace(Some(Arc::clone(&team)));
        let _dismiss = Finally(|| {
            team.finished.store(true, Ordering::Release);
            TEAM.set(outer.take());
        });
        engaged(job);
    });
}

fn fork(a: Job<'_>, b: Job<'_>) {
    TEAM.with_borrow(|team| team.iter().for_each(call));
    let finished = AtomicBool::new(false);
    rayon::join(
        || {
            a();
            help_until(&finished);
        },
        || {
            engaged(b);
            finished.store(true, Ordering::Release);
        },
    );
}

fn call(team: &Arc<Team>) {
    if team.called.swap(true, Ordering::Relaxed) {
        return;
    }
    let team = Arc::clone(team);
    rayon::spawn_broadcast(move |_| {
        // A thread that is engaged must get back to its own job.
        if !ENGAGED.get() {
            engaged(&mut || help_until(&team.finished));
            team.called.store(false, Ordering::Relaxed);
        }
    });
}

fn engaged(job: Job<'_>) {
    let outer = ENGAGED.replace(true);
    let _restore = Finally(|| ENGAGED.set(outer));
    job();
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
