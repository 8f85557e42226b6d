//! Rough times of the operations, which choose algorithms and estimate work. They never affect an
//! answer.

use crate::RingSize;
use crate::backend::coefficient_bytes;
use hensel_kernel::Isa;

/// Nanoseconds of one core, as measured on a Zen 5.
#[derive(Clone, Copy, Debug)]
pub struct Costs {
    /// For each element of a long `add_scaled` or `convolve`.
    pub scaled: f64,
    /// For each element of a long `add_products`.
    pub pointwise: f64,
    /// For a call that multiplies by a new constant.
    pub call: f64,
}

impl Costs {
    pub(super) fn new(isa: Isa, size: RingSize) -> Self {
        let pick = |[portable, avx2, avx512]: [f64; 3]| match isa.register_bytes() {
            64 => avx512,
            32 => avx2,
            _ => portable,
        };
        let degree = size.degree() as f64;
        let Some(bytes) = coefficient_bytes(size) else {
            let limbs = (degree / 64.0).ceil();
            let (scaled, pointwise) = match size.degree() {
                ..=8 => ([0.5, 0.02, 0.006], [0.7, 0.15, 0.1]),
                9..=16 => ([0.6, 0.1, 0.02], [1.0, 0.6, 0.3]),
                17..=64 => ([30.0, 1.7, 0.5], [30.0, 1.7, 0.5]),
                _ => (
                    [30.0, 3.0, 3.0].map(|t| t * limbs * limbs),
                    [30.0, 3.0, 3.0].map(|t| t * limbs * limbs),
                ),
            };
            return Self {
                scaled: pick(scaled),
                pointwise: pick(pointwise),
                call: 8.0,
            };
        };
        // For one register, or one word of plain Rust.
        let step = pick(match (size.prime(), bytes) {
            (2, 16) => [0.7, 0.7, 2.5],
            (2, 8) => [0.3, 0.5, 0.2],
            (2, _) => [0.2, 0.3, 0.3],
            (_, 4) => [0.7, 1.0, 1.0],
            _ => [0.8, 3.2, 3.0],
        });
        let lanes = match (isa.register_bytes(), bytes) {
            (64, 16) => 8,
            (8, _) | (_, 16) => 1,
            (register, _) => register / bytes,
        };
        let word = step / lanes as f64;
        match size.degree() {
            1 => Self {
                scaled: word,
                pointwise: 2.0 * word,
                call: 10.0,
            },
            _ => Self {
                scaled: degree * size.degree().div_ceil(lanes) as f64 * step,
                pointwise: degree * (1.5 * degree * word + 0.8),
                call: 20.0 + degree * (8.0 + degree * word),
            },
        }
    }
}
