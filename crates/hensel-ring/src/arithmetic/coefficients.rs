//! Between elements and integers.

use super::Arithmetic;
use crate::backend::Coefficient;
use crate::buffer::Buf;
use crate::span::Span;
use crate::{RandomStream, with_coefficient};
use bytemuck::{cast_slice, cast_slice_mut};
use std::cmp::Ordering;

impl Arithmetic {
    /// The ℓ coefficients of each element, in one list.
    pub fn coefficients<'a>(&self, elements: impl Into<Span<'a>>) -> Vec<u128> {
        let bytes = elements.into().bytes();
        let Some(word) = self.coefficient_bytes() else {
            let bits =
                |element: &'a [u8]| (0..self.size.degree()).map(|i| element[i / 8] >> (i % 8) & 1);
            return bytes
                .chunks(self.width)
                .flat_map(bits)
                .map(u128::from)
                .collect();
        };
        with_coefficient!(word, |W| widen::<W>(cast_slice(bytes)))
    }

    /// The elements with these reduced coefficients; the last one is padded with zeros.
    pub fn from_coefficients(&self, coefficients: &[u128]) -> Buf {
        let degree = self.size.degree();
        let mut elements = self.zeros(coefficients.len().div_ceil(degree));
        let bytes = elements.bytes_mut();
        match self.coefficient_bytes() {
            Some(word) => with_coefficient!(word, |W| {
                let words = cast_slice_mut::<_, W>(bytes).iter_mut();
                words
                    .zip(coefficients)
                    .for_each(|(word, &c)| *word = W::wrap(c));
            }),
            None => {
                for (element, bits) in bytes
                    .chunks_mut(self.width)
                    .zip(coefficients.chunks(degree))
                {
                    for (byte, bits) in element.iter_mut().zip(bits.chunks(8)) {
                        *byte = bits
                            .iter()
                            .rev()
                            .fold(0, |byte, &bit| byte << 1 | bit as u8);
                    }
                }
            }
        }
        elements
    }

    /// One element, the image of an integer.
    pub fn integer(&self, value: u128) -> Buf {
        let characteristic = self.size.max_coefficient().checked_add(1);
        self.from_coefficients(&[characteristic.map_or(value, |modulus| value % modulus)])
    }

    /// The elements whose coefficients are the lowest ℓ base-p digits of `numbers`.
    pub fn from_digits(&self, numbers: impl Iterator<Item = u128>) -> Buf {
        let prime = u128::from(self.size.prime());
        let digits = |number| std::iter::successors(Some(number), move |rest| Some(rest / prime));
        let digits = numbers.flat_map(|number| digits(number).take(self.size.degree()));
        self.from_coefficients(&digits.map(|rest| rest % prime).collect::<Vec<_>>())
    }

    /// The order of the lists of coefficients.
    pub fn compare<'a, 'b>(&self, a: impl Into<Span<'a>>, b: impl Into<Span<'b>>) -> Ordering {
        let (a, b) = (a.into(), b.into());
        match a.iter().zip(b.iter()).find(|(a, b)| a != b) {
            Some((a, b)) => self.coefficients(a).cmp(&self.coefficients(b)),
            None => a.len().cmp(&b.len()),
        }
    }

    /// Uniform elements. The same stream gives the same elements on every machine.
    pub fn random(&self, len: usize, stream: &mut RandomStream) -> Buf {
        let (mut elements, max) = (self.zeros(len), self.size.max_coefficient());
        let bytes = elements.bytes_mut();
        let Some(word) = self.coefficient_bytes() else {
            let degree = self.size.degree();
            for element in bytes.chunks_mut(self.width) {
                for (byte, at) in element.iter_mut().zip((0..degree).step_by(8)) {
                    *byte = stream.up_to((1 << (degree - at).min(8)) - 1) as u8;
                }
            }
            return elements;
        };
        with_coefficient!(word, |W| cast_slice_mut(bytes)
            .fill_with(|| W::wrap(stream.up_to(max))));
        elements
    }
}

fn widen<W: Coefficient>(words: &[W]) -> Vec<u128> {
    words.iter().map(|&word| word.into()).collect()
}
