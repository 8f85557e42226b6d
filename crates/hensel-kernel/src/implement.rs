//! The macros that give a ring of words every kernel, by running the shared loops on its lanes.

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

            fn iterate(&self, words: &mut [$word], state: &mut $crate::Iteration) {
                dispatch!(self, |lanes| state.advance($crate::word_rows::WordRows {
                    lanes,
                    field: self,
                    words
                }))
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

            fn combine(
                &self,
                dsts: &mut [&mut [$word]],
                addends: $crate::Addends<'_, $word>,
                weights: &[$word],
                sources: &[&[$word]],
            ) {
                use $crate::combinations::combine;
                dispatch!(self, |lanes| combine(
                    lanes, dsts, addends, weights, sources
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
