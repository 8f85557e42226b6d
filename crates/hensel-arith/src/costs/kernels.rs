//! The times of the kernels, in nanoseconds, with one row for each instruction set.

use hensel_kernel::Isa;

/// The times of one instruction set's kernels.
#[derive(Debug)]
pub struct KernelCosts {
    isa: &'static str,
    /// How many coefficients of 1, 2, 4, 8 and 16 bytes one step multiplies.
    pub(super) lanes: [usize; 5],
    /// A product by a constant, and a pointwise product, in fields of up to 8, 16, 64 and 128 bits.
    pub(super) binary_fields: [[f64; 2]; 4],
    /// A product of two limbs of a wider binary field.
    pub(super) carryless_limbs: f64,
    /// One step of products modulo a power of two of up to 32, 64 and 128 bits.
    pub(super) wrapping: [f64; 3],
    /// One step of products modulo an odd number of up to 31 and 64 bits.
    pub(super) modular: [f64; 2],
    /// One step of products modulo the Goldilocks prime.
    pub(super) goldilocks: f64,
    /// Adding one row of coefficients, in Horner's rule on party points.
    pub row_addition: f64,
    /// The most planes for which the tower transform beats the one on limbs.
    pub tower_planes: usize,
    /// The additive FFT over GF(2^16).
    pub tower: TransformCosts,
    /// The additive FFT in a field of 64 to 128 bits, for each limb.
    pub whole_field: TransformCosts,
    /// The additive FFT on the 32-bit limbs of any other binary field.
    pub limb_fft: TransformCosts,
    /// The transform modulo the Goldilocks prime.
    pub goldilocks_ntt: TransformCosts,
    /// The transform modulo a 31-bit prime. Its conversion is for each byte of a coefficient.
    pub ntt: TransformCosts,
}

/// The times of a product through one kind of transform.
#[derive(Clone, Copy, Debug)]
pub struct TransformCosts {
    /// For each word and level of a transform.
    pub butterfly: f64,
    /// For each pointwise product.
    pub pointwise: f64,
    /// To bring one word to or from a transform.
    pub conversion: f64,
}

const fn times(butterfly: f64, pointwise: f64, conversion: f64) -> TransformCosts {
    TransformCosts {
        butterfly,
        pointwise,
        conversion,
    }
}

static TABLE: &[KernelCosts] = &[
    KernelCosts {
        isa: "portable",
        lanes: [1; 5],
        binary_fields: [[0.5, 0.7], [0.6, 1.0], [30.0, 30.0], [120.0, 120.0]],
        carryless_limbs: 30.0,
        wrapping: [0.2, 0.3, 0.7],
        modular: [0.7, 0.8],
        goldilocks: 0.8,
        row_addition: 1.6,
        tower_planes: usize::MAX,
        tower: times(1.6, 2.5, 3.0),
        whole_field: times(10.0, 8.0, 1.5),
        limb_fft: times(5.0, 8.0, 0.8),
        goldilocks_ntt: times(0.6, 0.7, 0.5),
        ntt: times(0.4, 0.5, 0.12),
    },
    KernelCosts {
        isa: "avx2",
        lanes: [32, 16, 8, 4, 1],
        binary_fields: [[0.02, 0.15], [0.1, 0.6], [0.7, 0.9], [1.1, 1.6]],
        carryless_limbs: 3.0,
        wrapping: [0.3, 0.38, 0.6],
        modular: [1.0, 3.2],
        goldilocks: 2.2,
        row_addition: 0.8,
        tower_planes: 1,
        tower: times(0.22, 0.4, 0.3),
        whole_field: times(0.45, 0.3, 1.5),
        limb_fft: times(0.45, 0.6, 0.8),
        goldilocks_ntt: times(0.36, 0.45, 0.5),
        ntt: times(0.09, 0.1, 0.04),
    },
    KernelCosts {
        isa: "avx512",
        lanes: [64, 32, 16, 8, 8],
        binary_fields: [[0.006, 0.1], [0.02, 0.3], [0.3, 0.5], [0.6, 0.9]],
        carryless_limbs: 3.0,
        wrapping: [0.3, 0.2, 2.5],
        modular: [1.0, 3.0],
        goldilocks: 2.2,
        row_addition: 0.5,
        tower_planes: usize::MAX,
        tower: times(0.03, 0.02, 0.15),
        whole_field: times(0.2, 0.15, 1.5),
        limb_fft: times(0.2, 0.2, 0.8),
        goldilocks_ntt: times(0.16, 0.2, 0.5),
        ntt: times(0.045, 0.06, 0.03),
    },
];

impl KernelCosts {
    /// The row of `isa`. An instruction set that has not been measured gets that of plain Rust.
    pub(super) fn of(isa: Isa) -> &'static Self {
        let measured = TABLE.iter().find(|row| row.isa == isa.name());
        measured.unwrap_or(&TABLE[0])
    }
}
