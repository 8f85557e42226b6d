//! The operations that every ring of words offers.

use crate::{Addends, Isa, Iteration, Word};

/// Arithmetic in a ring whose elements are single words.
pub trait Kernels: Send + Sync + 'static {
    /// An element.
    type Word: Word;

    /// The instruction set in use.
    fn isa(&self) -> Isa;
    /// a + b.
    fn add(&self, a: Self::Word, b: Self::Word) -> Self::Word;
    /// a − b.
    fn sub(&self, a: Self::Word, b: Self::Word) -> Self::Word;
    /// a·b.
    fn mul(&self, a: Self::Word, b: Self::Word) -> Self::Word;
    /// 1/a, if a is a unit.
    fn inverse(&self, a: Self::Word) -> Option<Self::Word>;

    /// `dst[i] += src[i]`.
    fn add_assign(&self, dst: &mut [Self::Word], src: &[Self::Word]);
    /// `dst[i] −= src[i]`.
    fn sub_assign(&self, dst: &mut [Self::Word], src: &[Self::Word]);
    /// `dst[i] *= c`.
    fn scale(&self, dst: &mut [Self::Word], c: Self::Word);
    /// `dst[i] += c·src[i]`.
    fn add_scaled(&self, dst: &mut [Self::Word], c: Self::Word, src: &[Self::Word]);
    /// `dst[i] += a[i]·b[i]`.
    fn add_products(&self, dst: &mut [Self::Word], a: &[Self::Word], b: &[Self::Word]);
    /// `dst[i] += Σ a[j]·b[i + offset − j]`: a window of a polynomial product.
    fn convolve(&self, dst: &mut [Self::Word], a: &[Self::Word], b: &[Self::Word], offset: usize);
    /// `Iteration::advance` on these rows, over a field.
    fn iterate(&self, rows: &mut [Self::Word], state: &mut Iteration);
    /// `dst += a·b` for row-major matrices. `shape` is the rows of a, its columns, and the columns
    /// of b, of which the last two are positive. `b` is followed by 128 bytes of any reduced words.
    fn add_matrix_product(
        &self,
        dst: &mut [Self::Word],
        a: &[Self::Word],
        b: &[Self::Word],
        shape: [usize; 3],
    );
    /// `dsts[r][i] = addends[r][i] + Σ weights[r][j]·sources[j][i]`, for row-major weights and at
    /// least one source.
    fn combine(
        &self,
        dsts: &mut [&mut [Self::Word]],
        addends: Addends<'_, Self::Word>,
        weights: &[Self::Word],
        sources: &[&[Self::Word]],
    );
}
