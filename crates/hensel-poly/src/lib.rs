//! Polynomials over Galois rings, with quasi-linear products, division, evaluation and
//! interpolation, and with factors, Hensel lifting and roots.
//!
//! ```
//! use hensel_poly::{GaloisRing, Polynomial, Vector};
//!
//! let ring: GaloisRing = "Z/257^3".parse()?;
//! let f = Polynomial::new(Vector::from_u64s(&ring, &[5, 0, 1])?); // 5 + X²
//! let points = Vector::from_u64s(&ring, &[1, 2, 3])?;
//! let values = f.evaluate_many(&points)?;
//! assert_eq!(values.coefficients(), [6, 9, 14]);
//! assert_eq!(Polynomial::interpolate(&points, &values)?, f);
//!
//! let g: Polynomial = "x - 1 in Z/257^3".parse()?;
//! assert_eq!((&f % g).to_string(), "6");
//!
//! // X² vanishes on all the multiples of 257².
//! let roots = Polynomial::new(Vector::from_u64s(&ring, &[0, 0, 1])?).roots();
//! assert_eq!((roots.cosets()[0].precision(), roots.count()), (2, "257".into()));
//! # Ok::<(), hensel_poly::Error>(())
//! ```

mod error;
mod factors;
mod operators;
mod polynomial;
mod roots;
mod text;

pub use error::Error;
pub use hensel_ring::{Element, Error as RingError, GaloisRing, Vector, View};
pub use polynomial::Polynomial;
pub use roots::{Coset, Roots};
