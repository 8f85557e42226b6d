//! Dense polynomials and matrices on elements that do not carry their ring, for the other hensel
//! crates. Nothing is checked, and this is no stable API.
//!
//! A polynomial is a span of coefficients, constant term first, and may end in zeros unless a
//! function says otherwise. A matrix is stored row after row.
//!
//! ```
//! use hensel_dense::{div_rem, multiply};
//! use hensel_ring::internal::arithmetic;
//!
//! let ring = "Z/8".parse()?;
//! let ops = arithmetic(&ring);
//! let factor = ops.from_coefficients(&[3, 1]);
//! let square = multiply(ops, &factor, &factor);
//! assert_eq!(ops.coefficients(&square), [1, 6, 1]);
//! assert_eq!(div_rem(ops, &square, &factor).0, factor);
//! # Ok::<(), hensel_ring::Error>(())
//! ```

mod derivative;
mod division;
mod domain;
mod elimination;
mod field_roots;
mod horner;
mod matrix;
mod party_points;
mod product;

pub use derivative::derivative;
pub use division::{Divisor, div_rem, gcd, monic, pow_mod, series_inverse};
pub use domain::{Domain, Subset, vanishing};
pub use elimination::{Elimination, elimination_nanos, unit_kernel_vector};
pub use field_roots::{field_roots, field_roots_cost, half_of_the_roots};
pub use horner::evaluate_at;
pub use matrix::{matrix_product, transpose, unit_columns};
pub use party_points::{Additions, PartyPoints};
pub use product::{
    Reused, add_matrix_product, add_product, matrix_product_cost, multiply, power, product_bytes,
    product_cost, product_window,
};
