//! Stopping a job from another thread.
//!
//! A checkpoint unwinds the stack to the `cancellable` that began the job, so that no function in
//! between needs an error for it. This is no panic: the hook is not called and nothing is printed.

use crate::finally::Finally;
use std::cell::RefCell;
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// A request to stop, which any thread may make. Clones share it, and it cannot be taken back.
///
/// In a program built with `panic = "abort"`, a job that has begun runs to its end.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// A token that is not cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops the jobs that run under this token, and refuses later ones.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) was called on it or on a clone.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// A job was stopped by its [`Cancel`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cancelled;

impl fmt::Display for Cancelled {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the job was cancelled")
    }
}

impl std::error::Error for Cancelled {}

/// The token of a job, and those of the jobs around it.
#[derive(Clone)]
pub(crate) struct Watch {
    token: Cancel,
    outer: Option<Arc<Watch>>,
}

impl Watch {
    pub(crate) fn current() -> Option<Self> {
        WATCH.with_borrow(Clone::clone)
    }

    fn is_cancelled(&self) -> bool {
        self.token.is_cancelled() || self.outer.as_deref().is_some_and(Self::is_cancelled)
    }
}

thread_local! {
    static WATCH: RefCell<Option<Watch>> = const { RefCell::new(None) };
}

/// Runs a job under these tokens and no others.
pub(crate) fn watched<R>(watch: Option<Watch>, job: impl FnOnce() -> R) -> R {
    let mut outer = WATCH.replace(watch);
    let _restore = Finally(|| WATCH.set(outer.take()));
    job()
}

/// Runs a job that no token around it can stop, such as a user's callback.
pub fn shielded<R>(job: impl FnOnce() -> R) -> R {
    watched(None, job)
}

/// Runs a job until it ends, or meets a [`checkpoint`] after the token is cancelled.
///
/// What the job was changing may be left half done. Tables are safe, as they are kept only once built.
pub fn cancellable<R>(token: &Cancel, job: impl FnOnce() -> R) -> Result<R, Cancelled> {
    if token.is_cancelled() {
        return Err(Cancelled);
    }
    let watch = Watch {
        token: token.clone(),
        outer: Watch::current().map(Arc::new),
    };
    match catch_unwind(AssertUnwindSafe(|| watched(Some(watch), job))) {
        Ok(result) => Ok(result),
        Err(payload) if payload.is::<Cancelled>() && token.is_cancelled() => Err(Cancelled),
        Err(payload) => resume_unwind(payload),
    }
}

/// Leaves the current job if it is cancelled. It takes about as long as a function call.
#[inline]
pub fn checkpoint() {
    let is_cancelled =
        |watch: &RefCell<Option<Watch>>| watch.borrow().as_ref().is_some_and(Watch::is_cancelled);
    if cfg!(panic = "unwind") && WATCH.try_with(is_cancelled) == Ok(true) {
        leave();
    }
}

#[cold]
fn leave() {
    // Unwinding out of a destructor that runs for an earlier unwinding would abort.
    if !std::thread::panicking() {
        resume_unwind(Box::new(Cancelled));
    }
}
