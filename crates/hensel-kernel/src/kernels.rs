//! The operations that every ring of words offers.

use crate::{Isa, Modulus, Pivot};
use bytemuck::Pod;
use std::fmt::Debug;

/// The machine type of one ring element.
pub trait Word: Pod + Eq + Debug + Send + Sync {}

impl<W: Pod + Eq + Debug + Send + Sync> Word for W {}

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
    /// Clears the pivot's column in the other rows, over a field. Each becomes a unit times itself,
    /// plus a multiple of the pivot's row.
    fn eliminate(&self, rows: &mut [Self::Word], pivot: &Pivot);
    /// `dst += a·b` for row-major matrices. `shape` is the rows of a, its columns, and the columns
    /// of b, of which the last two are positive. `b` is followed by 128 bytes of any reduced words.
    fn add_matrix_product(
        &self,
        dst: &mut [Self::Word],
        a: &[Self::Word],
        b: &[Self::Word],
        shape: [usize; 3],
    );
    /// `dsts[r][i] += Σ weights[r][j]·sources[j][i]`, for row-major weights and at least one source.
    fn add_combinations(
        &self,
        dsts: &mut [&mut [Self::Word]],
        weights: &[Self::Word],
        sources: &[&[Self::Word]],
    );
}

/// What a ring Z/m offers to its extensions (Z/m)\[x\]/(h) of degree ℓ.
pub trait CoefficientKernels: Kernels {
    /// `dst[i] += a[i]·b[i]` for elements of ℓ words. `a` may be one element for all i.
    fn add_extension_products(
        &self,
        modulus: &Modulus<Self::Word>,
        dst: &mut [Self::Word],
        a: &[Self::Word],
        b: &[Self::Word],
    );
    /// Writes the ℓ × ℓ matrix whose row j is x^j·c.
    fn multiplication_matrix(
        &self,
        modulus: &Modulus<Self::Word>,
        matrix: &mut [Self::Word],
        c: &[Self::Word],
    );
}

/// Implements `Kernels` for a type with a field `isa`, the methods `portable`, `avx2` and `avx512`
/// that give its lanes, and `product` and `invert` for single words.
macro_rules! impl_kernels {
    ($ring:ty, $word:ty) => {
        impl $crate::Kernels for $ring {
            type Word = $word;

            #[inline]
            fn isa(&self) -> $crate::Isa {
                self.isa
            }

            #[inline]
            fn add(&self, a: $word, b: $word) -> $word {
                let lanes = self.portable();
                $crate::lanes::stored(lanes, lanes.add(a, b))
            }

            #[inline]
            fn sub(&self, a: $word, b: $word) -> $word {
                let lanes = self.portable();
                $crate::lanes::stored(lanes, lanes.sub(a, b))
            }

            #[inline]
            fn mul(&self, a: $word, b: $word) -> $word {
                self.product(a, b)
            }

            #[inline]
            fn inverse(&self, a: $word) -> Option<$word> {
                self.invert(a)
            }

            fn add_assign(&self, dst: &mut [$word], src: &[$word]) {
                dispatch!(self, |lanes| $crate::loops::add_assign(lanes, dst, src))
            }

            fn sub_assign(&self, dst: &mut [$word], src: &[$word]) {
                dispatch!(self, |lanes| $crate::loops::update(
                    lanes,
                    dst,
                    src,
                    src,
                    #[inline(always)]
                    |d, s, _| lanes.sub(d, s)
                ))
            }

            fn scale(&self, dst: &mut [$word], c: $word) {
                dispatch!(self, |lanes| $crate::loops::scale(lanes, dst, c))
            }

            fn add_scaled(&self, dst: &mut [$word], c: $word, src: &[$word]) {
                dispatch!(self, |lanes| $crate::loops::add_scaled(lanes, dst, c, src))
            }

            fn add_products(&self, dst: &mut [$word], a: &[$word], b: &[$word]) {
                dispatch!(self, |lanes| $crate::loops::update(
                    lanes,
                    dst,
                    a,
                    b,
                    #[inline(always)]
                    |d, a, b| lanes.add(d, lanes.mul(a, b))
                ))
            }

            fn eliminate(&self, rows: &mut [$word], pivot: &$crate::Pivot) {
                dispatch!(self, |lanes| lanes.eliminate(self, rows, pivot))
            }

            fn convolve(&self, dst: &mut [$word], a: &[$word], b: &[$word], offset: usize) {
                dispatch!(self, |lanes| $crate::sums::convolve(
                    lanes, dst, a, b, offset
                ))
            }

            fn add_matrix_product(
                &self,
                dst: &mut [$word],
                a: &[$word],
                b: &[$word],
                shape: [usize; 3],
            ) {
                dispatch!(self, |lanes| $crate::sums::Sums::add_matrix_product(
                    lanes, dst, a, b, shape
                ))
            }

            fn add_combinations(
                &self,
                dsts: &mut [&mut [$word]],
                weights: &[$word],
                sources: &[&[$word]],
            ) {
                use $crate::combinations::add_combinations;
                dispatch!(self, |lanes| add_combinations(
                    lanes, dsts, weights, sources
                ))
            }
        }
    };
}

/// Implements `Kernels` and `CoefficientKernels`.
macro_rules! impl_coefficient_kernels {
    ($ring:ty, $word:ty) => {
        impl_kernels!($ring, $word);

        impl $crate::CoefficientKernels for $ring {
            fn add_extension_products(
                &self,
                modulus: &$crate::Modulus<$word>,
                dst: &mut [$word],
                a: &[$word],
                b: &[$word],
            ) {
                use $crate::{Kernels, pointwise::add_products};
                dispatch!(self, |lanes| add_products(lanes, modulus, dst, a, b))
            }

            fn multiplication_matrix(
                &self,
                modulus: &$crate::Modulus<$word>,
                matrix: &mut [$word],
                c: &[$word],
            ) {
                use $crate::{Kernels, extension::multiplication_matrix};
                dispatch!(self, |lanes| multiplication_matrix(
                    lanes, modulus, matrix, c
                ))
            }
        }
    };
}
