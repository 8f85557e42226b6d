//! Inverses in GF(2^16) from small tables. One of every inverse would not stay in cache.
//!
//! With b = c·a^256, the product a·b lies in c·GF(2^8), and 1/a is b/(a·b).

use super::logarithms::{Logarithms, slow_product};

pub(super) struct Norms {
    /// b for the low and for the high byte of a, since it is linear in a.
    conjugates: [[u16; 256]; 2],
    /// The inverses on c·GF(2^8). The constant c is one for which low bytes tell them apart.
    inverses: [u16; 256],
}

impl Norms {
    pub(super) fn new(modulus: u32, logarithms: &Logarithms<u16>) -> Self {
        let product = |a: u32, b: u32| slow_product(a, b, modulus);
        let conjugate = |a: u32| (0..8).fold(a, |power, _| product(power, power));
        let conjugates =
            [0, 8].map(|at| Vec::from_iter((0..256).map(|byte| conjugate(byte << at))));
        let is_fixed =
            |&a: &u32| a == conjugates[0][a as usize & 255] ^ conjugates[1][a as usize >> 8];
        let subfield = Vec::from_iter((1..1 << 16).filter(is_fixed));
        let separates = |&c: &u32| subfield.iter().all(|&norm| product(norm, c) & 255 != 0);
        // These lines cut the field into 257 parts, and the multiples of x^8 meet at most 255.
        let constant = (1..1 << 16).find(separates).expect("some line misses them");
        let mut inverses = [0; 256];
        for norm in subfield.iter().map(|&norm| product(norm, constant) as u16) {
            inverses[usize::from(norm & 255)] = logarithms.invert(norm).expect("it is not zero");
        }
        Self {
            conjugates: conjugates
                .map(|table| std::array::from_fn(|byte| product(table[byte], constant) as u16)),
            inverses,
        }
    }

    /// 1/a, or zero for zero.
    #[inline(always)]
    pub(super) fn invert(&self, a: u16, product: impl Fn(u16, u16) -> u16) -> u16 {
        let [low, high] = a.to_le_bytes().map(usize::from);
        let conjugate = self.conjugates[0][low] ^ self.conjugates[1][high];
        product(
            conjugate,
            self.inverses[usize::from(product(a, conjugate) & 255)],
        )
    }
}
