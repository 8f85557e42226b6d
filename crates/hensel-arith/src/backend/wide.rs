//! Rings whose coefficients take several limbs.

use super::operations::{Backend, euclid, tiles};
use super::rows::ElementRows;
use crate::buffer::Buf;
use crate::primes::fixed;
use crate::size::Size;
use bytemuck::{cast_slice, cast_slice_mut};
use crypto_bigint::{Odd, U256, U1024, Uint};
use hensel_kernel::{Isa, Iteration, Wide};
use num_bigint::BigUint;

pub(super) struct Limbs {
    kernels: Wide,
    inversion: Inversion,
}

enum Inversion {
    /// In Z/m, for these bytes of m.
    Integer(Vec<u8>),
    /// In an extension of this ring, modulo this h.
    Polynomial(Box<Limbs>, Buf),
}

impl Limbs {
    pub(super) fn new(isa: Isa, size: &Size, monic: &[BigUint]) -> Self {
        let word = 8 * size.bits().div_ceil(64) as usize;
        let mut modulus = Buf::zeros(word, monic.len());
        modulus.span_mut().fill_with_numbers(word, monic);
        let lower_terms = cast_slice(modulus.slice(..monic.len() - 1).bytes());
        let kernels = match size.is_even() {
            true => Wide::power_of_two(isa, size.bits(), lower_terms),
            false => Wide::odd(isa, &size.characteristic().to_u64_digits(), lower_terms),
        };
        let inversion = if monic.len() == 2 {
            Inversion::Integer(size.characteristic().to_bytes_le())
        } else {
            let integers = Self::new(isa, size, &[0u8.into(), 1u8.into()]);
            Inversion::Polynomial(Box::new(integers), modulus)
        };
        Self { kernels, inversion }
    }
}

fn invert_integer<const N: usize>(element: &mut [u8], modulus: &[u8]) -> bool {
    let modulus = Odd::new(fixed::<N>(modulus)).expect("a wide prime is odd");
    let inverse: Option<Uint<N>> = fixed(element).invert_odd_mod_vartime(&modulus).into();
    let store = |inverse: Uint<N>| {
        element.copy_from_slice(&cast_slice(&inverse.as_words()[..])[..element.len()]);
    };
    inverse.map(store).is_some()
}

impl Backend for Limbs {
    fn width(&self) -> usize {
        8 * self.kernels.width()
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
        self.kernels.scale(cast_slice_mut(dst), cast_slice(c));
    }

    fn add_scaled(&self, dst: &mut [u8], c: &[u8], src: &[u8]) {
        let dst = cast_slice_mut(dst);
        self.kernels.add_scaled(dst, cast_slice(c), cast_slice(src));
    }

    fn add_products(&self, dst: &mut [u8], a: &[u8], b: &[u8]) {
        let dst = cast_slice_mut(dst);
        self.kernels.add_products(dst, cast_slice(a), cast_slice(b));
    }

    fn add_dot(&self, dst: &mut [u8], a: &[u8], b: &[u8]) -> bool {
        let dst = cast_slice_mut(dst);
        self.kernels.add_dot(dst, cast_slice(a), cast_slice(b));
        true
    }

    fn convolve(&self, dst: &mut [u8], a: &[u8], b: &[u8], offset: usize) {
        let dst = cast_slice_mut(dst);
        self.kernels
            .convolve(dst, cast_slice(a), cast_slice(b), offset);
    }

    fn add_combination(&self, dst: &mut [u8], weights: &[u8], rows: &[u8]) {
        let dst = cast_slice_mut(dst);
        self.kernels
            .add_combination(dst, cast_slice(weights), cast_slice(rows));
    }

    /// Copies each tile of the sources into one block, so that a sum is reduced once.
    fn add_combinations(&self, dsts: &mut [&mut [u8]], weights: &[u8], sources: &[&[u8]]) {
        let width = self.width();
        let longest = tiles(width, sources).next().map_or(0, |tile| tile.len());
        let mut block = Buf::zeros(longest, sources.len());
        for tile in tiles(width, sources) {
            for (row, source) in block.bytes_mut().chunks_mut(tile.len()).zip(sources) {
                row.copy_from_slice(&source[tile.clone()]);
            }
            for (dst, weights) in dsts.iter_mut().zip(weights.chunks(sources.len() * width)) {
                self.add_combination(&mut dst[tile.clone()], weights, block.span().bytes());
            }
        }
        block.wipe();
    }

    fn invert(&self, element: &mut [u8]) -> bool {
        match &self.inversion {
            Inversion::Polynomial(field, modulus) => euclid(&**field, modulus, element),
            Inversion::Integer(prime) if element.len() <= U256::BYTES => {
                invert_integer::<{ U256::LIMBS }>(element, prime)
            }
            Inversion::Integer(prime) => invert_integer::<{ U1024::LIMBS }>(element, prime),
        }
    }

    fn iterate(&self, rows: &mut [u8], state: &mut Iteration) {
        state.advance(ElementRows::new(self, rows));
    }
}
