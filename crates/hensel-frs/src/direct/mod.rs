//! The steps of [`Algorithm::Direct`](crate::Algorithm::Direct): interpolating, solving and pruning
//! over the ring itself, as in Algorithms 3 to 6 of Yuan and Zhu.
//!
//! ```
//! use hensel_frs::direct::{Equation, Pruner};
//! use hensel_frs::{Channel, Code, Limits, RandomStream, Vector};
//!
//! let code = Code::builder(&"GR(2^8,7)".parse()?, 120, 8).fold(10).build()?;
//! let mut stream = RandomStream::new("example", 1, 0);
//! let message = Vector::random(code.ring(), 8, &mut stream);
//! let word = Channel::new(9).corrupt(&code, &code.encode(&message)?, &mut stream)?;
//!
//! let q = Equation::interpolate(&code, &word, 9, Limits::default())?;
//! let module = q.module()?.expect("there is a solution");
//! assert!(module.rank() < q.window());
//! let pruned = Pruner::new(&code).prune(&module, &word, 9)?;
//! assert_eq!(pruned.list().entries()[0].message(), &message);
//! # Ok::<(), hensel_frs::Error>(())
//! ```

mod equation;
mod free_module;
mod interpolation;
mod solutions;
pub(crate) mod strategy;

pub use equation::Equation;
pub use hensel_poly::Polynomial;
pub use hensel_prune::{AffineModule, Pruned, Pruner};
