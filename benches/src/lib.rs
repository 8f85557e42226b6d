//! The workloads by which hensel's speed is measured. `docs/benchmarks.md` has the results.
//!
//! Without the features, they use only the first release's API, and so build against any revision.

#[cfg(feature = "front-door")]
mod bytes;
#[cfg(feature = "internals")]
mod candidates;
mod catalogue;
#[cfg(feature = "front-door")]
mod census;
mod decoding;
#[cfg(feature = "internals")]
mod kernels;
#[cfg(feature = "front-door")]
mod limits;
mod polynomials;
#[cfg(feature = "internals")]
mod processes;
#[cfg(feature = "front-door")]
mod secrets;
#[cfg(feature = "internals")]
mod shards;
#[cfg(feature = "internals")]
mod soft;
mod workload;

pub use catalogue::{LENGTHS, STEPS, workloads};
pub use workload::{Losses, Measurement, Sample, Trial, Workload};
