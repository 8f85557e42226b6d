//! Rings, seeds and hard words for the tests of the hensel crates. It is not published.
//!
//! The feature `codes` adds planted words and the obvious decoder.
//!
//! ```
//! use hensel_ring::Vector;
//! use hensel_testing::{for_seeds, sample_rings};
//!
//! for ring in sample_rings().take(3) {
//!     for_seeds(4, |stream| {
//!         let vector = Vector::random(&ring, 5, stream);
//!         assert_eq!(vector.sub(&vector), Ok(Vector::zeros(&ring, 5)));
//!     });
//! }
//! ```

#[cfg(feature = "codes")]
mod planting;
mod rings;
mod seeds;

#[cfg(feature = "codes")]
pub use planting::{Planted, brute_force, plant};
pub use rings::{all_rings, sample_rings, wide_rings};
pub use seeds::{affordable, below, for_seeds, length, seeded, shuffle};
