//! The steps of [`Algorithm::Direct`](crate::Algorithm::Direct): Guruswami–Sudan over the ring itself.
//!
//! ```
//! use hensel_rs::direct::Bivariate;
//! use hensel_rs::{Channel, Code, Limits, RandomStream, Vector};
//!
//! let code = Code::new(&"GR(2^8,4)".parse()?, 15, 3)?;
//! let mut stream = RandomStream::new("example", 1, 0);
//! let message = Vector::random(code.ring(), 3, &mut stream);
//! let word = Channel::new(9).corrupt(&code, &code.encode(&message)?, &mut stream)?;
//! let q = Bivariate::interpolate(&code, &word, 9, Limits::default())?;
//! assert!(q.y_roots(3).iter().any(|coset| coset.contains(&message)));
//! # Ok::<(), hensel_rs::Error>(())
//! ```

mod bivariate;
mod constraints;
mod resolve;
mod strategy;

pub use bivariate::{Bivariate, RootCoset};
pub use hensel_poly::Polynomial;
pub use strategy::Direct;
