//! The solvers of the key equation.

mod agreement;
mod short;
