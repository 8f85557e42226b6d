//! Uniform elements.

use crate::arithmetic::Arithmetic;
use crate::buffer::Buf;
use crate::coefficient::Coefficient;
use crate::with_coefficient;
use bytemuck::cast_slice_mut;

/// A source of uniform words.
pub trait Entropy {
    /// The next word.
    fn next_word(&mut self) -> u64;

    /// A uniform number from 0 to `max`.
    #[inline]
    fn up_to(&mut self, max: u128) -> u128 {
        let mask = u128::MAX.checked_shr(max.leading_zeros()).unwrap_or(0);
        loop {
            let high = if max >> 64 == 0 { 0 } else { self.next_word() };
            let value = (u128::from(high) << 64 | u128::from(self.next_word())) & mask;
            if value <= max {
                return value;
            }
        }
    }
}

impl Arithmetic {
    /// Uniform elements. The same stream gives the same elements on every machine.
    pub fn random(&self, len: usize, stream: &mut impl Entropy) -> Buf {
        let mut elements = self.zeros(len);
        let bytes = elements.bytes_mut();
        match (self.coefficient_bytes(), self.size().narrow_max()) {
            (None, _) => self.fill_bits(bytes, stream),
            (_, None) => self.fill_limbs(cast_slice_mut(bytes), stream),
            (Some(word), Some(max)) => with_coefficient!(word, |W| {
                cast_slice_mut(bytes).fill_with(|| W::wrap(stream.up_to(max)))
            }),
        }
        elements
    }

    fn fill_bits(&self, bytes: &mut [u8], stream: &mut impl Entropy) {
        let degree = self.size().degree();
        for element in bytes.chunks_mut(self.width()) {
            for (byte, at) in element.iter_mut().zip((0..degree).step_by(8)) {
                *byte = stream.up_to((1 << (degree - at).min(8)) - 1) as u8;
            }
        }
    }

    fn fill_limbs(&self, limbs: &mut [u64], stream: &mut impl Entropy) {
        let max = self.max_limbs();
        let top = max.len() - 1;
        for coefficient in limbs.chunks_mut(max.len()) {
            loop {
                coefficient.fill_with(|| stream.next_word());
                coefficient[top] &= u64::MAX >> max[top].leading_zeros();
                if coefficient.iter().rev().le(max.iter().rev()) {
                    break;
                }
            }
        }
    }
}
