//! Transforms that turn polynomial products into pointwise ones.

#[macro_use]
mod additive_fft;
#[cfg(target_arch = "x86_64")]
mod basis_blocks;
mod blocks;
mod butterflies;
mod field_fft;
mod goldilocks_ntt;
mod novel_basis;
mod ntt;
mod ntt_lanes;
mod planes;
mod remainders;
mod tower_fft;

pub use additive_fft::AdditiveFft;
pub use field_fft::FieldFft;
pub use goldilocks_ntt::GoldilocksNtt;
pub use ntt::Ntt;
pub use remainders::Remainders;
pub use tower_fft::TowerFft;

/// The shortest transform: two of the widest registers.
pub const MIN_TRANSFORM: usize = 64;

/// The points of a transform that a spectrum is taken at. Each half can be had without the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// All of them.
    Whole,
    /// The first half.
    Low,
    /// The second half.
    High,
}

impl Part {
    /// The first point of a part of `len`.
    fn start(self, len: usize) -> usize {
        if self == Self::High { len } else { 0 }
    }
}

/// A transform of any power-of-two length from `MIN_TRANSFORM` to its capacity.
///
/// The order of a spectrum depends on the instruction set; only its pointwise use is defined.
pub trait Transform: Send + Sync {
    /// A coefficient.
    type Word: crate::Word;

    /// The longest length.
    fn capacity(&self) -> usize;
    /// Rewrites the first `used` coefficients in the basis that `forward` takes. `data` reaches to
    /// the next length of a transform.
    fn prepare(&self, _data: &mut [Self::Word], _used: usize) {}
    /// Folds the prepared coefficients that overflow a half onto the first ones.
    fn wrap(&self, lower: &mut [Self::Word], upper: &[Self::Word], half: Part);
    /// Prepared coefficients, which are the first `used` words, to one part of their spectrum. That
    /// has the length of a transform itself.
    fn forward(&self, data: &mut [Self::Word], used: usize, part: Part);
    /// Overwrites `out` with the sum of the pointwise products of pieces of spectra. Its length is
    /// a multiple of `MIN_TRANSFORM`.
    fn sum_of_products(&self, out: &mut [Self::Word], pairs: &[[&[Self::Word]; 2]]);
    /// The output of `sum_of_products` to coefficients, or for a half to the input of `unite`.
    fn backward(&self, data: &mut [Self::Word], part: Part);
    /// Both halves, side by side, to coefficients.
    fn unite(&self, data: &mut [Self::Word]);
}
