//! Rough times of the operations, which choose algorithms and estimate work. They never affect an
//! answer.

use crate::size::Size;
use hensel_kernel::{Goldilocks, Isa, TUNED_LIMBS};

/// A product of two limbs with its carries, where the loops are unrolled.
const TUNED_LIMB_NANOS: f64 = 0.55;
/// The same in the loops that wider coefficients share.
const PLAIN_LIMB_NANOS: f64 = 1.0;

/// Nanoseconds of one core, as measured on a Zen 5.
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
}

impl Costs {
    /// For a ring of this size.
    pub fn new(isa: Isa, size: &Size) -> Self {
        let [scaled, pointwise, call] = match size.is_wide() {
            true => Self::on_limbs(size),
            false => Self::on_words(isa, size),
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
        }
    }

    fn on_words(isa: Isa, size: &Size) -> [f64; 3] {
        let pick = |[portable, avx2, avx512]: [f64; 3]| match isa.register_bytes() {
            64 => avx512,
            32 => avx2,
            _ => portable,
        };
        let degree = size.degree() as f64;
        let Some(bytes) = size.coefficient_bytes() else {
            let limbs = (degree / 64.0).ceil();
            let (scaled, pointwise) = match size.degree() {
                ..=8 => ([0.5, 0.02, 0.006], [0.7, 0.15, 0.1]),
                9..=16 => ([0.6, 0.1, 0.02], [1.0, 0.6, 0.3]),
                17..=64 => ([30.0, 0.7, 0.3], [30.0, 0.9, 0.5]),
                65..=128 => ([120.0, 1.1, 0.6], [120.0, 1.6, 0.9]),
                _ => (
                    [30.0, 3.0, 3.0].map(|t| t * limbs * limbs),
                    [30.0, 3.0, 3.0].map(|t| t * limbs * limbs),
                ),
            };
            return [pick(scaled), pick(pointwise), 8.0];
        };
        // For one register, or one word of plain Rust.
        let step = pick(match (size.is_even(), bytes) {
            (true, 16) => [0.7, 0.6, 2.5],
            (true, 8) => [0.3, 0.38, 0.2],
            (true, _) => [0.2, 0.3, 0.3],
            (_, 4) => [0.7, 1.0, 1.0],
            _ if size.small_prime() == Some(Goldilocks::PRIME) => [0.8, 2.2, 2.2],
            _ => [0.8, 3.2, 3.0],
        });
        let lanes = match (isa.register_bytes(), bytes) {
            (64, 16) => 8,
            (8, _) | (_, 16) => 1,
            (register, _) => register / bytes,
        };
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
            true => TUNED_LIMB_NANOS,
            false => PLAIN_LIMB_NANOS,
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
