//! Transforms that turn polynomial products into pointwise ones.

mod additive_fft;
mod butterflies;
mod novel_basis;
mod ntt;

pub use additive_fft::AdditiveFft;
pub use ntt::Ntt;

/// The shortest transform: two of the widest registers.
pub const MIN_TRANSFORM: usize = 32;

/// A transform of any power-of-two length from `MIN_TRANSFORM` to its capacity.
///
/// The order of a spectrum depends on the instruction set; only its pointwise use is defined.
pub trait Transform: Send + Sync {
    /// A coefficient.
    type Word: crate::Word;

    /// The longest length.
    fn capacity(&self) -> usize;
    /// Coefficients to spectrum. Only the first `used` coefficients count. Zeros must follow them
    /// up to the next length of a transform; the rest is ignored.
    fn forward(&self, data: &mut [Self::Word], used: usize);
    /// Overwrites `out` with the sum of the pointwise products of pieces of spectra. Its length is
    /// a multiple of `MIN_TRANSFORM`.
    fn sum_of_products(&self, out: &mut [Self::Word], pairs: &[[&[Self::Word]; 2]]);
    /// The output of `sum_of_products` to coefficients.
    fn backward(&self, data: &mut [Self::Word]);
}
