//! List decoding of Reed–Solomon and folded Reed–Solomon codes over Galois rings.
//!
//! The `hensel` command line is the default feature `cli`.

pub use hensel_code::Code;
pub use hensel_ring::{GaloisRing, RandomStream, Vector};
