//! Linear algebra over Galois rings, where entries may be zero divisors.
//!
//! ```
//! use hensel_linalg::{GaloisRing, Matrix, Vector};
//!
//! let ring: GaloisRing = "Z/8".parse()?;
//! let a = Matrix::new(2, 2, Vector::from_u64s(&ring, &[1, 2, 3, 2])?)?;
//! assert_eq!(a.smith_form()?.valuations(), [0, 2]); // diag(1, 4)
//! assert_eq!(a.mccoy_rank(), 1);
//!
//! let solutions = a.solve(&Vector::from_u64s(&ring, &[3, 5])?)?.expect("x = y = 1 solves it");
//! assert_eq!(solutions.iter().count(), 4);
//! assert!(a.solve(&Vector::from_u64s(&ring, &[3, 4])?)?.is_none());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod array;
mod coset;
mod error;
mod matrix;
mod operators;
mod smith;
mod solve;
mod submodule;

pub use array::{Array, Selection};
pub use coset::{Coset, Members};
pub use error::Error;
pub use hensel_ring::{Element, Error as RingError, GaloisRing, Vector};
pub use matrix::Matrix;
pub use smith::SmithForm;
pub use submodule::Submodule;
