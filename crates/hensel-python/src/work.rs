//! Running the library without the interpreter's lock.
//!
//! Only the main thread hears Ctrl-C, and only while it holds that lock. So a long job gets a
//! thread of its own, and the caller wakes up now and then to listen and to report progress.

use std::panic::resume_unwind;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

use hensel::{Cancel, GaloisRing};
use pyo3::intern;
use pyo3::prelude::*;

use crate::arguments::Given;
use crate::error::OrRefuse;
use crate::exit::guarded;
use crate::package::foreign;

/// The estimate of a job that may take any time.
pub(crate) const UNKNOWN: f64 = f64::INFINITY;
/// A job that is estimated below this number of seconds runs on the caller's thread.
const QUICK: f64 = 0.05;
const WAKE_EVERY: Duration = Duration::from_millis(50);
/// How long an interrupted job may take to stop before it is left to do so alone.
const GRACE: Duration = Duration::from_millis(200);
const STACK_BYTES: usize = 16 << 20;
/// A generous bound on the seconds of a quasi-linear job, for each squared byte of an element.
const SECONDS_A_BYTE: f64 = 1e-6;
/// The same for one product of elements.
const PRODUCT_SECONDS_A_BYTE: f64 = 1e-9;

/// An estimate for `count` products of elements.
pub(crate) fn products(ring: &GaloisRing, count: usize) -> f64 {
    PRODUCT_SECONDS_A_BYTE * count as f64 * ring.element_bytes().pow(2) as f64
}

/// An estimate for a quasi-linear job on `elements` elements.
pub(crate) fn linear(ring: &GaloisRing, elements: usize) -> f64 {
    SECONDS_A_BYTE * elements as f64 * ring.element_bytes().pow(2) as f64
}

/// The fraction of a job that is done, as the bits of an `f64`, and who wants to hear of it.
pub(crate) struct Progress<'py> {
    done: Arc<AtomicU64>,
    listener: Bound<'py, PyAny>,
}

impl<'py> Progress<'py> {
    pub(crate) fn of(progress: Given<'_, 'py>) -> PyResult<Option<Self>> {
        let wrap = |progress: &Bound<'py, PyAny>| {
            let listener = foreign(intern!(progress.py(), "listener"), (progress,))?;
            let done = Arc::default();
            Ok(Self { done, listener })
        };
        progress.map(wrap).transpose()
    }

    /// For the library to call, from any thread. Floats of one sign are ordered as their bits are.
    pub(crate) fn callback(&self) -> impl Fn(f64) + Send + Sync + 'static {
        let done = Arc::clone(&self.done);
        move |fraction| _ = done.fetch_max(fraction.clamp(0.0, 1.0).to_bits(), Ordering::Relaxed)
    }

    fn report(&self) -> PyResult<()> {
        self.tell(f64::from_bits(self.done.load(Ordering::Relaxed)))
    }

    fn tell(&self, fraction: f64) -> PyResult<()> {
        guarded(self.listener.py(), || {
            self.listener.call1((fraction,)).map(drop)
        })
    }
}

/// Runs a job that is estimated to take `seconds`.
pub(crate) fn run<T: Send + 'static>(
    py: Python,
    seconds: f64,
    job: impl FnOnce() -> PyResult<T> + Send + 'static,
) -> PyResult<T> {
    run_with(py, seconds, None, job)
}

/// Like [`run`]. The listener is called on the caller's thread, and last with 1.
pub(crate) fn run_with<T: Send + 'static>(
    py: Python,
    seconds: f64,
    progress: Option<&Progress>,
    job: impl FnOnce() -> PyResult<T> + Send + 'static,
) -> PyResult<T> {
    let answer = match seconds < QUICK {
        true => py.detach(job)?,
        false => watch(py, progress, job)?,
    };
    if let Some(progress) = progress {
        progress.tell(1.0)?;
    }
    Ok(answer)
}

fn watch<T: Send + 'static>(
    py: Python,
    progress: Option<&Progress>,
    job: impl FnOnce() -> PyResult<T> + Send + 'static,
) -> PyResult<T> {
    let cancel = Cancel::new();
    let token = cancel.clone();
    let (sender, receiver) = mpsc::channel();
    let worker = thread::Builder::new()
        .stack_size(STACK_BYTES)
        .spawn(move || _ = sender.send(hensel::cancellable(&token, job)))?;
    // A receiver is not `Sync`, which waiting without the lock asks for.
    let receiver = Mutex::new(receiver);
    let wait = |time| py.detach(|| receiver.lock().expect("one waiter").recv_timeout(time));
    loop {
        match wait(WAKE_EVERY) {
            Ok(answer) => return answer.or_refuse()?,
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                resume_unwind(worker.join().expect_err("only a panic sends no answer"))
            }
        }
        let heard = py.check_signals();
        if let Err(stop) = heard.and_then(|()| progress.map_or(Ok(()), Progress::report)) {
            cancel.cancel();
            drop(wait(GRACE));
            return Err(stop);
        }
    }
}
