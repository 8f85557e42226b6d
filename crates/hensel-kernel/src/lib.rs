//! Slice kernels for each instruction set. **Internal to hensel**: nothing here is a stable API.
//!
//! Each loop is written once, over a `Lanes` value that says how one register of words is added
//! and multiplied, and is compiled for AVX-512, AVX2 and plain Rust. Slices that a kernel pairs up
//! must have equal lengths and hold reduced words; a violation can panic, but is never unsound.
//!
//! ```
//! use hensel_kernel::{Isa, Kernels, Modular32};
//!
//! let field = Modular32::new(Isa::portable(), 7);
//! let mut sum = [1, 2, 3];
//! field.add_scaled(&mut sum, 2, &[3, 3, 3]);
//! assert_eq!(sum, [0, 1, 2]);
//! ```
#![doc(hidden)]

#[cfg(target_endian = "big")]
compile_error!("hensel stores field elements as little-endian words");

#[macro_use]
mod isa;
#[macro_use]
mod implement;
mod addends;
mod adder;
mod allocator;
mod bit_newton;
mod bit_points;
mod blocks;
mod combinations;
mod elimination;
mod extension;
mod generated {
    pub(crate) mod tables;
}
mod iteration;
mod kernels;
mod lanes;
mod loops;
mod masks;
mod pages;
mod pivot;
mod pointwise;
mod short;
#[cfg(target_arch = "x86_64")]
mod simd;
mod sums;
mod transform;
mod wide;
mod word_rows;
mod words;

pub use addends::Addends;
pub use allocator::{ScanningAllocator, WipingAllocator};
pub use bit_newton::BitNewton;
pub use bit_points::BitPoints;
pub use blocks::{BLOCK_LANES, Block, BlockJob, BlockOps};
pub use extension::{CoefficientKernels, Modulus};
pub use generated::tables::NTT_PRIMES;
pub use isa::{Isa, prefetch};
pub use iteration::{Iteration, LiveRow, Rows};
pub use kernels::Kernels;
pub use lanes::Word;
pub use masks::pack_signs;
pub use pages::prefer_huge_pages;
pub use pivot::Pivot;
pub use short::{Batch, ByteOrder, Corrections, MAX_PARITY, Outcome, ShortCode, ShortShape};
pub use transform::{
    AdditiveFft, FieldFft, GoldilocksNtt, MIN_TRANSFORM, Ntt, Part, Remainders, TowerFft, Transform,
};
pub use wide::{MAX_LIMBS, TUNED_LIMBS, Wide};
pub use words::{
    Binary8, Binary16, Binary64, BinaryLimbs, Goldilocks, Modular32, Modular64, Wrapping,
};
