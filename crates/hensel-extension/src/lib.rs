//! Extensions R\[X\]/(h) of a Galois ring R, with the embedding and the way back.
//!
//! ```
//! use hensel_extension::{Extension, Vector};
//!
//! // Z/2^64 has two points that are distinct mod 2. This ring has 256.
//! let extension = Extension::new(&"Z/2^64".parse()?, 8)?;
//! assert_eq!(extension.ring().to_string(), "GR(2^64,8)");
//!
//! let data = Vector::from_u64s(extension.base(), &[u64::MAX; 16])?;
//! assert_eq!(extension.restrict(&extension.embed(&data)?)?, data);
//! let packed = extension.pack(&data)?;
//! assert_eq!(packed.len(), 2);
//! assert_eq!(extension.unpack(&packed)?, data);
//! # Ok::<(), hensel_extension::Error>(())
//! ```

mod error;
mod extension;
mod linear_map;
mod primitive;

pub use error::Error;
pub use extension::Extension;
pub use hensel_poly::Polynomial;
pub use hensel_ring::{Element, Error as RingError, GaloisRing, Vector};
pub use primitive::{minimal_polynomial, primitive_polynomial};
