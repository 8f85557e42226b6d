//! Unchecked arithmetic on runs of elements that do not carry their ring. **Internal to hensel**:
//! nothing here is a stable API.
//!
//! An [`Arithmetic`] is one Galois ring. It works on a [`Buf`], which owns elements, and on a
//! [`Span`] or [`SpanMut`], which borrow them.
//!
//! ```
//! use hensel_arith::{Arithmetic, Isa, Size};
//!
//! let size = Size::new(7u32.into(), 2, 1);
//! let ops = Arithmetic::new(Isa::portable(), size, vec![0u32.into(), 1u32.into()]);
//! let powers = ops.powers(&ops.integer(10), 3);
//! assert_eq!(ops.coefficients(&powers), [1, 10, 2]);
//! ```
#![doc(hidden)]

mod arithmetic;
mod backend;
mod buffer;
mod coefficient;
mod coefficients;
mod costs;
mod digits;
mod operators;
mod orders;
mod primes;
mod random;
mod reduction;
mod size;
mod span;
mod units;

pub use arithmetic::Arithmetic;
pub use buffer::Buf;
pub use coefficient::Coefficient;
pub use costs::{Costs, KernelCosts, TransformCosts, overhead, threshold};
pub use hensel_kernel::{Isa, Iteration, LiveRow, MAX_LIMBS, prefetch};
pub use primes::{is_prime, prime_factors};
pub use random::Entropy;
pub use size::Size;
pub use span::{Span, SpanMut};
