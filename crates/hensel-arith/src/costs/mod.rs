//! Every measured time in hensel. The times choose between algorithms and estimate work, and never
//! affect an answer. They are nanoseconds of one core of a Zen 5.

mod kernels;
pub mod overhead;
pub mod threshold;

pub use kernels::{KernelCosts, TransformCosts};

use crate::size::Size;
use hensel_kernel::{Goldilocks, Isa, TUNED_LIMBS};

/// The times of one ring's operations on one instruction set.
#[derive(Clone, Copy, Debug)]
pub struct Costs {
    /// For each element of a long `add_scaled` or `convolve`.
    pub scaled: f64,
    /// For each element of a long `add_products`.
    pub pointwise: f64,
    /// For a call that multiplies by a new constant.
    pub call: f64,
    /// For the inverse of one element of the residue field.
    pub inverse: f64,
    /// The times of the instruction set's kernels.
    pub kernels: &'static KernelCosts,
}

impl Costs {
    /// For a ring of this size.
    pub fn new(isa: Isa, size: &Size) -> Self {
        let kernels = KernelCosts::of(isa);
        let [scaled, pointwise, call] = match size.is_wide() {
            true => Self::on_limbs(size),
            false => Self::on_words(kernels, size),
        };
        let degree = size.degree() as f64;
        let bits = size.big_prime().bits() as f64;
        // Euclid's algorithm: on bits, on integers, or on polynomials over the integers mod p.
        let inverse = match (size.is_even(), size.degree()) {
            (true, _) => degree * (3.0 + degree / 16.0),
            (false, 1) => bits * (3.0 + bits / 32.0),
            (false, _) => degree * (100.0 + bits * (3.0 + bits / 32.0)) + 2.0 * scaled,
        };
        Self {
            scaled,
            pointwise,
            call,
            inverse,
            kernels,
        }
    }

    fn on_words(kernels: &KernelCosts, size: &Size) -> [f64; 3] {
        let degree = size.degree() as f64;
        let Some(bytes) = size.coefficient_bytes() else {
            let [scaled, pointwise] = match size.degree() {
                ..=8 => kernels.binary_fields[0],
                9..=16 => kernels.binary_fields[1],
                17..=64 => kernels.binary_fields[2],
                65..=128 => kernels.binary_fields[3],
                _ => [kernels.carryless_limbs * (degree / 64.0).ceil().powi(2); 2],
            };
            return [scaled, pointwise, 8.0];
        };
        let step = match (size.is_even(), bytes) {
            (true, 16) => kernels.wrapping[2],
            (true, 8) => kernels.wrapping[1],
            (true, _) => kernels.wrapping[0],
            (_, 4) => kernels.modular[0],
            _ if size.small_prime() == Some(Goldilocks::PRIME) => kernels.goldilocks,
            _ => kernels.modular[1],
        };
        let lanes = kernels.lanes[bytes.ilog2() as usize];
        let word = step / lanes as f64;
        // A vector holds several whole elements of the usual extensions of a 31-bit prime.
        let packed = !size.is_even() && bytes == 4 && lanes > 1 && matches!(size.degree(), 2 | 4);
        let row = match packed {
            true => degree * word,
            false => size.degree().div_ceil(lanes) as f64 * step,
        };
        match size.degree() {
            1 => [word, 2.0 * word, 10.0],
            _ => [
                degree * row,
                degree * (1.5 * degree * word + 0.8),
                20.0 + degree * (8.0 + degree * word),
            ],
        }
    }

    fn on_limbs(size: &Size) -> [f64; 3] {
        let count = size.bits().div_ceil(64) as usize;
        let limbs = count as f64;
        let step = match count <= TUNED_LIMBS {
            true => overhead::UNROLLED_LIMB_PRODUCT,
            false => overhead::LIMB_PRODUCT,
        };
        let (product, reduction) = match size.is_even() {
            true => (step * limbs * (limbs + 1.0) / 2.0, step * limbs),
            false => (step * limbs * limbs, step * (limbs + 2.0).powi(2)),
        };
        let degree = size.degree() as f64;
        let sum = degree * degree * product;
        let reductions = (2.0 * degree - 1.0) * reduction;
        // A window of a product reduces less often than this, and a multiple more often.
        [sum + reductions / 4.0, sum + reductions, 15.0]
    }
}
