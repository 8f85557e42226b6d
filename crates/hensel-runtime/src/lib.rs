//! Threads, cancelling and bounded caches for the other hensel crates. This is no stable API.
//!
//! Each job comes with its estimated nanoseconds, and only long ones are shared. With the feature
//! `rayon` they run in the caller's pool. Without it, and in a child process after `fork`, they run
//! on the calling thread.
//!
//! ```
//! use hensel_runtime::{Cancel, Cancelled, cancellable, share};
//!
//! let token = Cancel::new();
//! let squares = || share(1e6, 1..4, |i| i * i);
//! assert_eq!(cancellable(&token, squares), Ok(vec![1, 4, 9]));
//! token.cancel();
//! assert_eq!(cancellable(&token, squares), Err(Cancelled));
//! ```

mod batch;
mod cache;
mod cancel;
mod finally;
#[cfg_attr(feature = "rayon", path = "pool/mod.rs")]
#[cfg_attr(not(feature = "rayon"), path = "serial.rs")]
mod pool;
mod sharing;

pub use batch::{batch, try_for_each};
pub use cache::{Cache, cached, lock_briefly};
pub use cancel::{Cancel, Cancelled, cancellable, checkpoint, shielded};
pub use pool::{alone, threads};
pub use sharing::{as_team, is_worth_sharing, join, share};
