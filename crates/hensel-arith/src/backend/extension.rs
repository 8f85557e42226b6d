//! (Z/p^a)\[x\]/(h) for ℓ > 1.
//!
//! To multiply many elements by one constant is to multiply them by its ℓ × ℓ matrix, which needs
//! no reduction mod h.

use super::operations::{Backend, euclid};
use super::rows::ElementRows;
use super::words::Words;
use crate::buffer::Buf;
use crate::coefficient::Coefficient;
use crate::span::Span;
use bytemuck::{Zeroable, cast_slice, cast_slice_mut};
use hensel_kernel::{CoefficientKernels, Iteration, Modulus};
use std::cell::RefCell;

pub(super) struct Extension<K: CoefficientKernels> {
    integers: Words<K>,
    modulus: Modulus<K::Word>,
    monic: Buf,
}

thread_local! {
    static MATRIX: RefCell<Buf> = RefCell::new(Buf::zeros(1, 0));
}

impl<K: CoefficientKernels<Word: Coefficient>> Extension<K> {
    pub(super) fn new(kernels: K, monic: &[u128]) -> Self {
        let negated = |&c: &u128| kernels.sub(K::Word::zeroed(), K::Word::wrap(c));
        let dense = monic[..monic.len() - 1].iter().map(negated).collect();
        let modulus = Modulus::new(&kernels, dense, K::Word::wrap(1));
        let monic = Vec::from_iter(monic.iter().map(|&c| K::Word::wrap(c)));
        Self {
            integers: Words(kernels),
            modulus,
            monic: Span::new(cast_slice(&monic), size_of::<K::Word>()).to_buf(),
        }
    }

    /// Runs `work` with a function that adds c·src to dst.
    fn with_multiplier(&self, c: &[u8], work: impl FnOnce(&dyn Fn(&mut [u8], &[u8]))) {
        MATRIX.with_borrow_mut(|scratch| {
            let degree = self.modulus.degree();
            // The kernel reads one vector past the end.
            let bytes = degree * self.width() + 128;
            if scratch.len() < bytes {
                *scratch = Buf::zeros(1, bytes);
            }
            let matrix = cast_slice_mut(&mut scratch.bytes_mut()[..bytes]);
            self.integers
                .0
                .multiplication_matrix(&self.modulus, matrix, cast_slice(c));
            matrix[degree * degree..].fill(K::Word::zeroed());
            work(&|dst, src| {
                let shape = [src.len() / c.len(), degree, degree];
                self.integers.0.add_matrix_product(
                    cast_slice_mut(dst),
                    cast_slice(src),
                    matrix,
                    shape,
                );
            });
        });
    }
}

impl<K: CoefficientKernels<Word: Coefficient>> Backend for Extension<K> {
    fn width(&self) -> usize {
        self.modulus.degree() * size_of::<K::Word>()
    }

    fn add_assign(&self, dst: &mut [u8], src: &[u8]) {
        self.integers
            .0
            .add_assign(cast_slice_mut(dst), cast_slice(src));
    }

    fn sub_assign(&self, dst: &mut [u8], src: &[u8]) {
        self.integers
            .0
            .sub_assign(cast_slice_mut(dst), cast_slice(src));
    }

    fn scale(&self, dst: &mut [u8], c: &[u8]) {
        let tile = dst.len().min(64 * self.width()).max(1);
        let mut copy = Buf::zeros(1, tile);
        self.with_multiplier(c, |add_multiple| {
            for dst in dst.chunks_mut(tile) {
                let copy = &mut copy.bytes_mut()[..dst.len()];
                copy.copy_from_slice(dst);
                dst.fill(0);
                add_multiple(dst, copy);
            }
        });
    }

    fn add_scaled(&self, dst: &mut [u8], c: &[u8], src: &[u8]) {
        if !self
            .modulus
            .scales_pointwise(self.integers.0.isa(), dst.len() / c.len())
        {
            return self.with_multiplier(c, |add_multiple| add_multiple(dst, src));
        }
        self.integers.0.add_extension_products(
            &self.modulus,
            cast_slice_mut(dst),
            cast_slice(c),
            cast_slice(src),
        );
    }

    fn add_products(&self, dst: &mut [u8], a: &[u8], b: &[u8]) {
        if dst.len() == self.width() {
            return self.add_scaled(dst, a, b);
        }
        let (dst, a, b) = (cast_slice_mut(dst), cast_slice(a), cast_slice(b));
        self.integers
            .0
            .add_extension_products(&self.modulus, dst, a, b);
    }

    fn convolve(&self, dst: &mut [u8], a: &[u8], b: &[u8], offset: usize) {
        let (width, window) = (self.width(), dst.len());
        let offset = offset * width;
        for (term, at) in a.chunks(width).zip((0..).step_by(width)) {
            let (start, end) = (offset.max(at), (offset + window).min(at + b.len()));
            if start < end {
                self.add_scaled(
                    &mut dst[start - offset..end - offset],
                    term,
                    &b[start - at..end - at],
                );
            }
        }
    }

    fn invert(&self, element: &mut [u8]) -> bool {
        euclid(&self.integers, &self.monic, element)
    }

    fn iterate(&self, rows: &mut [u8], state: &mut Iteration) {
        state.advance(ElementRows::new(self, rows));
    }
}
