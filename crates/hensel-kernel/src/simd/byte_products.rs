//! Products in any GF(2^ℓ), ℓ ≤ 8, from GFNI's product, which knows only one modulus.

use super::{Avx512, Simd};
use crate::words::logarithms::{bit_matrix, slow_product};
use std::arch::x86_64::__m512i;

/// The modulus of the field in which GFNI multiplies.
const GFNI_MODULUS: u32 = 0x11b;

/// The bit matrices that turn GFNI's product into that of another field.
///
/// A field of 256 elements is isomorphic to GFNI's. In a smaller one, the second factor is cut into
/// pieces so short that GFNI's products are not reduced at all, and a matrix reduces each.
#[derive(Clone, Copy)]
pub(crate) struct ByteProducts {
    /// The matrix for the first factor, if there is one piece.
    first: u64,
    /// For each piece, the matrix that makes it from the second factor, and the one for its product.
    pieces: [[u64; 2]; 4],
    count: usize,
}

impl ByteProducts {
    /// For an irreducible `modulus`, with its leading bit.
    pub(crate) fn new(modulus: u32) -> Self {
        let degree = modulus.ilog2();
        if degree == 8 {
            return Self::isomorphic(modulus);
        }
        let bits = 9 - degree;
        let reduce = |value: u32| {
            (degree..16).rev().fold(value, |value, bit| {
                value ^ ((value >> bit & 1) * (modulus << (bit - degree)))
            })
        };
        let piece = |index: usize| {
            let shift = (index as u32 * bits).min(8);
            let cut = bit_matrix(|b| b >> shift & ((1 << bits) - 1));
            [cut, bit_matrix(|product| reduce(product << shift))]
        };
        Self {
            first: bit_matrix(|a| a),
            pieces: std::array::from_fn(piece),
            count: degree.div_ceil(bits) as usize,
        }
    }

    /// Maps x to a root of the modulus in GFNI's field.
    fn isomorphic(modulus: u32) -> Self {
        let value_at = |polynomial: u32, x: u32| {
            (0..9).rev().fold(0, |sum, bit| {
                slow_product(sum, x, GFNI_MODULUS) ^ (polynomial >> bit & 1)
            })
        };
        let root = (0..256).find(|&x| value_at(modulus, x) == 0);
        let root = root.expect("the modulus is irreducible");
        let powers: [u32; 8] = std::array::from_fn(|bit| value_at(1 << bit, root));
        let (mut images, mut sources) = ([0; 256], [0; 256]);
        for element in 1..256usize {
            let lowest = powers[element.trailing_zeros() as usize];
            images[element] = images[element & (element - 1)] ^ lowest;
            sources[images[element] as usize] = element as u32;
        }
        let there = bit_matrix(|element| images[element as usize]);
        Self {
            first: there,
            pieces: [[there, bit_matrix(|image| sources[image as usize])]; 4],
            count: 1,
        }
    }

    /// The product in each byte.
    #[inline(always)]
    pub(crate) fn mul(&self, s: Avx512, a: __m512i, b: __m512i) -> __m512i {
        if self.count == 1 {
            return self.piece(s, 0, s.bit_matrix(a, s.splat64(self.first)), b);
        }
        let sum = s.xor(self.piece(s, 0, a, b), self.piece(s, 1, a, b));
        match self.count {
            2 => sum,
            _ => s.xor(sum, s.xor(self.piece(s, 2, a, b), self.piece(s, 3, a, b))),
        }
    }

    #[inline(always)]
    fn piece(&self, s: Avx512, index: usize, a: __m512i, b: __m512i) -> __m512i {
        let [cut, reduce] = self.pieces[index];
        let product = s.field_products8(a, s.bit_matrix(b, s.splat64(cut)));
        s.bit_matrix(product, s.splat64(reduce))
    }
}
