//! Estimated times, in nanoseconds, at which work is divided or another algorithm is considered.

/// No transform beats a schoolbook product that takes less than this.
pub const SCHOOLBOOK: f64 = 1500.0;
/// Splitting an interpolation must save this much to pay for its products.
pub const BASIS_SPLIT: f64 = 8_000.0;
/// A locator search that takes less than this is not compared with other ways.
pub const CHEAP_SEARCH: f64 = 1e5;
/// One thread's share of a long operation on vectors.
pub const THREAD_GRAIN: f64 = 25_000.0;
/// A longer evaluation is cut in two, for threads and for cancelling.
pub const HORNER_SPLIT: f64 = 250_000.0;
/// It is not cut if a step of either half would take less than this.
pub const HORNER_MIN_STEP: f64 = 1000.0;
/// A longer part of a search is divided, for threads and for reports of progress.
pub const SEARCH_SPLIT: f64 = 1e6;
/// The most work in one group of words of a batch.
pub const BATCH_GROUP: f64 = 2e7;
