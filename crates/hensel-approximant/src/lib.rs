//! Shifted minimal approximant bases over a field: the one engine behind the interpolation of every
//! hensel decoder. This is no stable API.
//!
//! Given a matrix F of power series, it finds the polynomial rows u with (u·F)_j ≡ 0 mod X^order_j.
//! The degree of a row is the largest deg u_i + shift_i. Constraints at points come here through
//! [`Lattice`], which restates them at infinity, where multiplying by X is only a move in memory.
//!
//! ```
//! use hensel_approximant::{Column, Wanted, minimal_basis};
//! use hensel_ring::internal::arithmetic;
//!
//! // The Fibonacci numbers are the series of 1/(1 − X − X²).
//! let ring = "GF(101)".parse()?;
//! let field = arithmetic(&ring);
//! let series = field.from_coefficients(&[1, 1, 2, 3, 5, 8]);
//! let one = field.one();
//! let column = Column { series: vec![series.span(), one.span()], order: 6 };
//! let wanted = Wanted { degree: 2, rows: 1, progress: &|_| {} };
//! let basis = minimal_basis(field, &[column], &[0, 0], wanted);
//! let denominator = hensel_dense::monic(field, &basis[0].entries[0]);
//! assert_eq!(field.coefficients(&denominator), [100, 1, 1]);
//! # Ok::<(), hensel_ring::Error>(())
//! ```

mod iterative;
mod lattice;
mod pm_basis;
mod problem;

pub use lattice::{Lattice, ShortRow};
pub use pm_basis::{basis_cost, minimal_basis};
pub use problem::{Column, Row, Wanted};
