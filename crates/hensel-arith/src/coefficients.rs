//! Between elements and integers.

use crate::arithmetic::Arithmetic;
use crate::buffer::Buf;
use crate::coefficient::Coefficient;
use crate::span::Span;
use crate::with_coefficient;
use bytemuck::{cast_slice, cast_slice_mut};
use num_bigint::BigUint;
use std::cmp::Ordering;

impl Arithmetic {
    /// The ℓ coefficients of each element, in one list. They must be below 2^128.
    pub fn coefficients<'a>(&self, elements: impl Into<Span<'a>>) -> Vec<u128> {
        let bytes = elements.into().bytes();
        let Some(word) = self.coefficient_bytes() else {
            let bits = |element: &'a [u8]| {
                (0..self.size().degree()).map(|i| element[i / 8] >> (i % 8) & 1)
            };
            return bytes
                .chunks(self.width())
                .flat_map(bits)
                .map(u128::from)
                .collect();
        };
        if !self.size().is_wide() {
            return with_coefficient!(word, |W| widen::<W>(cast_slice(bytes)));
        }
        let narrow = |coefficient: &[u8]| {
            let (low, high) = coefficient.split_first_chunk().expect("two limbs or more");
            let fits = high.iter().all(|&byte| byte == 0);
            assert!(
                fits,
                "a coefficient does not fit in 128 bits; call `wide_coefficients`"
            );
            u128::from_le_bytes(*low)
        };
        bytes.chunks(word).map(narrow).collect()
    }

    /// The ℓ coefficients of each element, in one list.
    pub fn big_coefficients<'a>(&self, elements: impl Into<Span<'a>>) -> Vec<BigUint> {
        let elements = elements.into();
        match self.coefficient_bytes() {
            Some(word) => elements
                .bytes()
                .chunks(word)
                .map(BigUint::from_bytes_le)
                .collect(),
            None => self
                .coefficients(elements)
                .into_iter()
                .map(BigUint::from)
                .collect(),
        }
    }

    /// The elements with these reduced coefficients; the last one is padded with zeros.
    pub fn from_big_coefficients(&self, coefficients: &[BigUint]) -> Buf {
        if !self.size().is_wide() {
            let narrow = |c| u128::try_from(c).expect("the coefficients are reduced");
            return self.from_coefficients(&Vec::from_iter(coefficients.iter().map(narrow)));
        }
        let mut elements = self.zeros(coefficients.len().div_ceil(self.size().degree()));
        let word = self.integers().width();
        elements.span_mut().fill_with_numbers(word, coefficients);
        elements
    }

    /// The elements with these reduced coefficients; the last one is padded with zeros.
    pub fn from_coefficients(&self, coefficients: &[u128]) -> Buf {
        let degree = self.size().degree();
        let mut elements = self.zeros(coefficients.len().div_ceil(degree));
        let bytes = elements.bytes_mut();
        match self.coefficient_bytes() {
            Some(word) if self.size().is_wide() => {
                for (bytes, c) in bytes.chunks_mut(word).zip(coefficients) {
                    bytes[..16].copy_from_slice(&c.to_le_bytes());
                }
            }
            Some(word) => with_coefficient!(word, |W| {
                let words = cast_slice_mut::<_, W>(bytes).iter_mut();
                words
                    .zip(coefficients)
                    .for_each(|(word, &c)| *word = W::wrap(c));
            }),
            None => {
                for (element, bits) in bytes
                    .chunks_mut(self.width())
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
        let characteristic = u128::try_from(self.size().characteristic());
        self.from_coefficients(&[characteristic.map_or(value, |modulus| value % modulus)])
    }

    /// One element, the image of an integer.
    pub fn big_integer(&self, value: &BigUint) -> Buf {
        self.from_big_coefficients(&[value % self.size().characteristic()])
    }

    /// One element, x^ℓ mod h.
    pub fn reduction(&self) -> Buf {
        self.neg(&self.from_big_coefficients(&self.big_modulus()[..self.size().degree()]))
    }

    /// The elements whose coefficients are the lowest ℓ base-p digits of `numbers`.
    pub fn from_digits(&self, numbers: impl Iterator<Item = u128>) -> Buf {
        let prime = u128::try_from(self.size().big_prime()).ok();
        let mut digits = Vec::new();
        for mut rest in numbers {
            for _ in 0..self.size().degree() {
                digits.push(prime.map_or(rest, |prime| rest % prime));
                rest = prime.map_or(0, |prime| rest / prime);
            }
        }
        self.from_coefficients(&digits)
    }

    /// The index of the first element whose bytes stand for no element of the ring.
    pub fn first_unreduced(&self, elements: Span<'_>) -> Option<usize> {
        let size = self.size();
        let degree = size.degree();
        let bytes = elements.bytes();
        let Some(word) = self.coefficient_bytes() else {
            let spills = |element: &[u8]| {
                let (last, above) = element[degree / 8..].split_at(1);
                last[0] >> (degree % 8) != 0 || above.iter().any(|&byte| byte != 0)
            };
            let has_room = degree < 8 * self.width();
            return has_room.then(|| bytes.chunks(self.width()).position(spills))?;
        };
        if size.is_even() && size.bits() as usize == 8 * word {
            return None;
        }
        let coefficient = match size.narrow_max() {
            Some(max) => with_coefficient!(word, |W| {
                let limit = W::wrap(max);
                cast_slice::<_, W>(bytes).iter().position(|&c| c > limit)
            }),
            None => {
                let max = self.max_limbs();
                let mut coefficients = cast_slice::<_, u64>(bytes).chunks(max.len());
                coefficients.position(|c| c.iter().rev().gt(max.iter().rev()))
            }
        };
        coefficient.map(|at| at / degree)
    }

    /// The order of the lists of coefficients.
    pub fn compare<'a, 'b>(&self, a: impl Into<Span<'a>>, b: impl Into<Span<'b>>) -> Ordering {
        let (a, b) = (a.into(), b.into());
        match a.iter().zip(b.iter()).find(|(a, b)| a != b) {
            Some((a, b)) if self.size().is_wide() => {
                self.big_coefficients(a).cmp(&self.big_coefficients(b))
            }
            Some((a, b)) => self.coefficients(a).cmp(&self.coefficients(b)),
            None => a.len().cmp(&b.len()),
        }
    }
}

fn widen<W: Coefficient>(words: &[W]) -> Vec<u128> {
    words.iter().map(|&word| word.into()).collect()
}
