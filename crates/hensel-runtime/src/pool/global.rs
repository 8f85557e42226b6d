//! Whether rayon's global pool has its threads in this process.
//!
//! After `fork` the child has the pool but none of its threads, and a job sent there never returns.

use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
use std::sync::mpsc;
use std::time::Duration;

/// How long the first job waits for a sign of life. Until one comes, jobs stay on their own threads.
const PROBE_PATIENCE: Duration = Duration::from_millis(100);
/// No process has this identifier.
const NOBODY: u32 = 0;

/// The process that asked first. Any other is its descendant.
static OWNER: AtomicU32 = AtomicU32::new(NOBODY);
static ANSWERED: AtomicBool = AtomicBool::new(false);

pub(super) fn is_alive() -> bool {
    if !cfg!(unix) {
        return true;
    }
    let this = std::process::id();
    match OWNER.compare_exchange(NOBODY, this, Ordering::SeqCst, Ordering::SeqCst) {
        Ok(_) => probe(),
        Err(owner) => owner == this && ANSWERED.load(Ordering::Relaxed),
    }
}

/// A parent may have started the pool for work of its own, so even the owner has to ask.
fn probe() -> bool {
    if rayon::current_num_threads() == 1 {
        return false;
    }
    let (sender, receiver) = mpsc::channel::<()>();
    rayon::spawn(move || {
        ANSWERED.store(true, Ordering::Relaxed);
        drop(sender);
    });
    receiver.recv_timeout(PROBE_PATIENCE) == Err(mpsc::RecvTimeoutError::Disconnected)
}
