//! (Z/p^a)\[x\]/(h) for ℓ > 1.
//!
//! To multiply many elements by one constant is to multiply them by its ℓ × ℓ matrix, which needs
//! no reduction mod h.

use super::{Backend, Coefficient};
use crate::buffer::Buf;
use bytemuck::{Zeroable, cast_slice, cast_slice_mut};
use hensel_kernel::{CoefficientKernels, Modulus, Pivot};
use std::cell::RefCell;

pub(super) struct Extension<K: CoefficientKernels> {
    kernels: K,
    modulus: Modulus<K::Word>,
}

thread_local! {
    static MATRIX: RefCell<Buf> = RefCell::new(Buf::zeros(1, 0));
}

impl<K: CoefficientKernels<Word: Coefficient>> Extension<K> {
    pub(super) fn new(kernels: K, monic: &[u128]) -> Self {
        let negated = |&c: &u128| kernels.sub(K::Word::zeroed(), K::Word::wrap(c));
        let dense = monic[..monic.len() - 1].iter().map(negated).collect();
        let modulus = Modulus::new(&kernels, dense, K::Word::wrap(1));
        Self { kernels, modulus }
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
            self.kernels
                .multiplication_matrix(&self.modulus, matrix, cast_slice(c));
            matrix[degree * degree..].fill(K::Word::zeroed());
            work(&|dst, src| {
                let shape = [src.len() / c.len(), degree, degree];
                self.kernels.add_matrix_product(
                    cast_slice_mut(dst),
                    cast_slice(src),
                    matrix,
                    shape,
                );
            });
        });
    }

    /// Euclid's algorithm over the prime field. The modulus may be reducible.
    fn inverse(&self, element: &[K::Word]) -> Option<Vec<K::Word>> {
        let (field, degree) = (&self.kernels, element.len());
        let (zero, one) = (K::Word::zeroed(), K::Word::wrap(1));
        let trim =
            |remainder: &mut Vec<K::Word>| while remainder.pop_if(|c| *c == zero).is_some() {};
        let monic = self
            .modulus
            .dense()
            .iter()
            .map(|&c| field.sub(zero, c))
            .chain([one]);
        // Each remainder is its cofactor times the element.
        let mut large = (monic.collect::<Vec<_>>(), vec![zero; degree]);
        let mut small = (element.to_vec(), vec![zero; degree]);
        small.1[0] = one;
        loop {
            trim(&mut small.0);
            let inverse = field.inverse(*small.0.last()?)?;
            if small.0.len() == 1 {
                field.scale(&mut small.1, inverse);
                return Some(small.1);
            }
            while let Some(shift) = large.0.len().checked_sub(small.0.len()) {
                let multiple = field.sub(zero, field.mul(inverse, *large.0.last()?));
                field.add_scaled(&mut large.0[shift..], multiple, &small.0);
                field.add_scaled(&mut large.1[shift..], multiple, &small.1[..degree - shift]);
                trim(&mut large.0);
            }
            std::mem::swap(&mut small, &mut large);
        }
    }
}

impl<K: CoefficientKernels<Word: Coefficient>> Backend for Extension<K> {
    fn width(&self) -> usize {
        self.modulus.degree() * size_of::<K::Word>()
    }

    fn add_assign(&self, dst: &mut [u8], src: &[u8]) {
        self.kernels
            .add_assign(cast_slice_mut(dst), cast_slice(src));
    }

    fn sub_assign(&self, dst: &mut [u8], src: &[u8]) {
        self.kernels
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
        if !self.modulus.is_unrolled() {
            return self.with_multiplier(c, |add_multiple| add_multiple(dst, src));
        }
        self.kernels.add_extension_products(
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
        self.kernels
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
        let inverse = self.inverse(cast_slice(element));
        inverse
            .map(|inverse| element.copy_from_slice(cast_slice(&inverse)))
            .is_some()
    }

    fn eliminate(&self, rows: &mut [u8], pivot: &Pivot) {
        let width = self.width();
        let lead = pivot.column * width..(pivot.column + 1) * width;
        let range = pivot.support.start * width..pivot.support.end * width;
        let (pivot, others) = pivot.split(rows, width);
        let inverse = self
            .inverse(cast_slice(&pivot[lead.clone()]))
            .expect("a pivot is a unit");
        let mut factor = vec![K::Word::zeroed(); inverse.len()];
        self.kernels.sub_assign(&mut factor, &inverse);
        for row in others.filter(|row| row[lead.clone()].iter().any(|&byte| byte != 0)) {
            let mut multiple = factor.clone();
            self.scale(cast_slice_mut(&mut multiple), &row[lead.clone()]);
            self.add_scaled(
                &mut row[range.clone()],
                cast_slice(&multiple),
                &pivot[range.clone()],
            );
        }
    }
}
