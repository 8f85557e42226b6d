//! Rings whose coefficients take several 64-bit limbs, lowest first, in ordinary form.
//!
//! Every product is part of a sum that is reduced once. Up to four limbs the loops are compiled for
//! the exact count; wider coefficients share one copy.

#[cfg(target_arch = "x86_64")]
mod digits;
mod limbs;
mod odd;
mod power_of_two;
mod sums;

use crate::Isa;
use odd::Odd;
use power_of_two::PowerOfTwo;
use sums::{Engine, Loops, Walk};

pub use limbs::{MAX_LIMBS, TUNED_LIMBS};

/// (Z/m)\[x\]/(h), for m odd or a power of two. An element is its ℓ coefficients.
pub struct Wide {
    loops: Box<dyn Loops>,
    /// Limbs in an element.
    width: usize,
}

impl Wide {
    /// For the limbs of an odd m > 2^64, and of the coefficients of a monic h but its last.
    pub fn odd(isa: Isa, characteristic: &[u64], lower_terms: &[u64]) -> Self {
        let m = characteristic;
        let loops = match m.len() {
            2 => Engine::boxed(isa, Odd::<2>::new(m), lower_terms),
            3 => Engine::boxed(isa, Odd::<3>::new(m), lower_terms),
            4 => Engine::boxed(isa, Odd::<4>::new(m), lower_terms),
            _ => Engine::boxed(isa, Odd::<MAX_LIMBS>::new(m), lower_terms),
        };
        let width = lower_terms.len();
        Self { loops, width }
    }

    /// For m = 2^bits > 2^128, and the limbs of the coefficients of a monic h but its last.
    pub fn power_of_two(isa: Isa, bits: u32, lower_terms: &[u64]) -> Self {
        let loops = match bits.div_ceil(64) {
            3 => Engine::boxed(isa, PowerOfTwo::<3>::new(bits), lower_terms),
            4 => Engine::boxed(isa, PowerOfTwo::<4>::new(bits), lower_terms),
            _ => Engine::boxed(isa, PowerOfTwo::<MAX_LIMBS>::new(bits), lower_terms),
        };
        let width = lower_terms.len();
        Self { loops, width }
    }

    /// Limbs in an element.
    pub fn width(&self) -> usize {
        self.width
    }

    /// `dst[i] += src[i]`.
    pub fn add_assign(&self, dst: &mut [u64], src: &[u64]) {
        self.loops.add_assign(dst, src);
    }

    /// `dst[i] −= src[i]`.
    pub fn sub_assign(&self, dst: &mut [u64], src: &[u64]) {
        self.loops.sub_assign(dst, src);
    }

    /// `dst[i] *= c`.
    pub fn scale(&self, dst: &mut [u64], c: &[u64]) {
        limbs::with_scratch(dst.len(), |copy| {
            copy.swap_with_slice(dst);
            self.add_scaled(dst, c, copy);
        });
    }

    /// `dst[i] += c·src[i]`.
    pub fn add_scaled(&self, dst: &mut [u64], c: &[u64], src: &[u64]) {
        assert_eq!(dst.len(), src.len());
        self.add_combination(dst, c, src);
    }

    /// `dst[i] += a[i]·b[i]`.
    pub fn add_products(&self, dst: &mut [u64], a: &[u64], b: &[u64]) {
        assert!(a.len() == dst.len() && b.len() == dst.len());
        let each = |limbs| Walk::new(limbs, 0, self.width, 0);
        self.loops.add_sums(dst, 1, each(a), each(b));
    }

    /// `dst += Σ a[j]·b[j]`, for one element `dst`.
    pub fn add_dot(&self, dst: &mut [u64], a: &[u64], b: &[u64]) {
        let all = |limbs| Walk::new(limbs, 0, 0, self.width as isize);
        self.loops
            .add_sums(dst, a.len() / self.width, all(a), all(b));
    }

    /// `dst += Σ weights[j]·(row j)`, for rows as long as `dst`, stored one after another.
    pub fn add_combination(&self, dst: &mut [u64], weights: &[u64], rows: &[u64]) {
        if self.loops.add_long_combination(dst, weights, rows) {
            return;
        }
        let terms = weights.len() / self.width;
        let weights = Walk::new(weights, 0, 0, self.width as isize);
        let rows = Walk::new(rows, 0, self.width, dst.len() as isize);
        self.loops.add_sums(dst, terms, weights, rows);
    }

    /// `dst[i] += Σ a[j]·b[i + offset − j]`: a window of a polynomial product.
    pub fn convolve(&self, dst: &mut [u64], a: &[u64], b: &[u64], offset: usize) {
        let width = self.width;
        let a_len = a.len() / width;
        let b_len = b.len() / width;
        for (dst, index) in dst.chunks_exact_mut(width).zip(offset..) {
            let first = (index + 1).saturating_sub(b_len);
            let end = a_len.min(index + 1);
            if first < end {
                let rising = Walk::new(a, first * width, 0, width as isize);
                let falling = Walk::new(b, (index - first) * width, 0, -(width as isize));
                self.loops.add_sums(dst, end - first, rising, falling);
            }
        }
    }
}
