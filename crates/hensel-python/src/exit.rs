//! Keeps daemon threads from aborting the process when the interpreter exits.
//!
//! Before Python 3.14, a thread that asks for the interpreter's lock during shutdown is ended by
//! `pthread_exit`, which aborts if it unwinds through Rust. Any Python code may ask for the lock. So
//! just before shutdown, the exiting thread waits for the Python code that Rust has called on other
//! threads, and those threads then sleep instead of calling any more.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::thread;
use std::time::Duration;

use pyo3::prelude::*;

/// The exit waits for at most `MAX_PAUSES` pauses, since a callback may be blocked for good.
const PAUSE: Duration = Duration::from_millis(1);
const MAX_PAUSES: usize = 2000;

static IS_EXITING: AtomicBool = AtomicBool::new(false);
/// The calls of [`guarded`] that have not returned, on all threads.
static RUNNING: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    static IS_EXITING_THREAD: Cell<bool> = const { Cell::new(false) };
    /// This thread's part of `RUNNING`.
    static DEPTH: Cell<usize> = const { Cell::new(0) };
}

/// Runs `call`, which calls Python code. If another thread is shutting the interpreter down, it
/// never returns.
pub(crate) fn guarded<T>(py: Python, call: impl FnOnce() -> T) -> T {
    if IS_EXITING.load(SeqCst) && !IS_EXITING_THREAD.get() {
        RUNNING.fetch_sub(DEPTH.get(), SeqCst);
        py.detach(|| {
            loop {
                thread::park();
            }
        })
    }
    RUNNING.fetch_add(1, SeqCst);
    DEPTH.set(DEPTH.get() + 1);
    let answer = call();
    DEPTH.set(DEPTH.get() - 1);
    RUNNING.fetch_sub(1, SeqCst);
    answer
}

pub(crate) fn register(py: Python) -> PyResult<()> {
    let hook = Hook(AtomicBool::new(false));
    py.import("atexit")?.call_method1("register", (hook,))?;
    Ok(())
}

/// An exit handler that acts when it is dropped after its call. That is after all other handlers
/// have run, so those can still join threads that use the package.
#[pyclass(module = "hensel_codes._native", frozen)]
struct Hook(AtomicBool);

#[pymethods]
impl Hook {
    fn __call__(&self) {
        self.0.store(true, SeqCst);
    }
}

impl Drop for Hook {
    fn drop(&mut self) {
        if !self.0.load(SeqCst) {
            return;
        }
        IS_EXITING_THREAD.set(true);
        IS_EXITING.store(true, SeqCst);
        Python::try_attach(|py| {
            for _ in (0..MAX_PAUSES).take_while(|_| RUNNING.load(SeqCst) > DEPTH.get()) {
                py.detach(|| thread::sleep(PAUSE));
            }
        });
    }
}
