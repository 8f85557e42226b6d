//! The p-adic structure: valuations, digits, and the ways to and from quotient rings.

use super::Arithmetic;
use crate::backend::Coefficient;
use crate::buffer::Buf;
use crate::span::Span;
use crate::with_coefficient;
use bytemuck::{cast_slice, cast_slice_mut};

impl Arithmetic {
    /// The least valuation of the elements; a if all are zero.
    pub fn valuation<'a>(&self, elements: impl Into<Span<'a>>) -> u32 {
        let (elements, precision) = (elements.into(), self.size.precision());
        match self.coefficient_bytes().filter(|_| precision > 1) {
            Some(word) => with_coefficient!(word, |W| {
                least_valuation::<W>(cast_slice(elements.bytes()), self.size.prime(), precision)
            }),
            None => elements.is_zero().into(),
        }
    }

    /// Base-p digit number `place` < a of each coefficient, as elements of the residue field.
    pub fn digit<'a>(&self, elements: impl Into<Span<'a>>, place: u32) -> Buf {
        let (elements, field) = (elements.into(), self.field());
        let Some(word) = self
            .coefficient_bytes()
            .filter(|_| self.size.precision() > 1)
        else {
            return elements.to_buf();
        };
        let prime = self.size.prime();
        if prime != 2 {
            let unit = prime.pow(place);
            return self.map_into(field, elements, |c| (c as u64 / unit % prime).into());
        }
        let mut digits = field.zeros(elements.len());
        with_coefficient!(word, |W| pack_bits::<{ size_of::<W>() }>(
            digits.bytes_mut(),
            field.width,
            elements,
            place as usize
        ));
        digits
    }

    /// The images in the residue field.
    pub fn residue<'a>(&self, elements: impl Into<Span<'a>>) -> Buf {
        self.digit(elements, 0)
    }

    /// The same coefficients, reduced if need be, in a ring that differs only in its precision.
    /// This is the projection to a quotient, and the plain lift from one.
    pub fn convert<'a>(&self, target: &Arithmetic, elements: impl Into<Span<'a>>) -> Buf {
        let max = target.size.max_coefficient();
        match self.size.prime() {
            2 => self.map_into(target, elements.into(), |c| c & max),
            _ => self.map_into(target, elements.into(), |c| {
                (c as u64 % (max as u64 + 1)).into()
            }),
        }
    }

    /// The coefficients divided by p^power, rounded down.
    pub fn shift_down<'a>(&self, elements: impl Into<Span<'a>>, power: u32) -> Buf {
        let elements = elements.into();
        match self.size.prime() {
            _ if power >= self.size.precision() => self.zeros(elements.len()),
            2 => self.map_into(self, elements, |c| c >> power),
            prime => self.map_into(self, elements, |c| (c as u64 / prime.pow(power)).into()),
        }
    }

    /// One element, p^power.
    pub fn prime_power(&self, power: u32) -> Buf {
        match power < self.size.precision() {
            true => self.integer(u128::from(self.size.prime()).pow(power)),
            false => self.zero(),
        }
    }

    /// The elements congruent to these mod p that satisfy t^q = t.
    pub fn teichmuller<'a>(&self, elements: impl Into<Span<'a>>) -> Buf {
        // Each p-th power fixes one more digit, and ℓ of them come back to the same residue.
        let steps = (self.size.precision() as usize - 1).next_multiple_of(self.size.degree());
        (0..steps).fold(elements.into().to_buf(), |lift, _| {
            self.pow(&lift, self.size.prime().into())
        })
    }

    fn map_into(&self, target: &Arithmetic, elements: Span<'_>, map: impl Fn(u128) -> u128) -> Buf {
        let mut images = target.zeros(elements.len());
        match (self.coefficient_bytes(), target.coefficient_bytes()) {
            (Some(from), Some(to)) if from == to => with_coefficient!(from, |W| {
                map_words::<W>(
                    cast_slice_mut(images.bytes_mut()),
                    cast_slice(elements.bytes()),
                    map,
                )
            }),
            _ => {
                for start in (0..elements.len()).step_by(64) {
                    let mut coefficients = self.coefficients(elements.clip(start..start + 64));
                    coefficients.iter_mut().for_each(|c| *c = map(*c));
                    images.set(start, &target.from_coefficients(&coefficients));
                }
            }
        }
        images
    }
}

fn map_words<W: Coefficient>(images: &mut [W], words: &[W], map: impl Fn(u128) -> u128) {
    images
        .iter_mut()
        .zip(words)
        .for_each(|(image, &word)| *image = W::wrap(map(word.into())));
}

fn least_valuation<W: Coefficient>(words: &[W], prime: u64, precision: u32) -> u32 {
    if prime == 2 {
        let bits: u128 = words
            .iter()
            .fold(W::zeroed(), |bits, &word| bits | word)
            .into();
        return bits.trailing_zeros().min(precision);
    }
    let (mut least, mut power) = (precision, prime.pow(precision));
    for &word in words {
        while least > 0 && !(word.into() as u64).is_multiple_of(power) {
            (least, power) = (least - 1, power / prime);
        }
    }
    least
}

/// Packs one bit of each coefficient of `WORD` bytes into elements of `width` bytes.
fn pack_bits<const WORD: usize>(packed: &mut [u8], width: usize, elements: Span<'_>, place: usize) {
    let pack = |words: &[[u8; WORD]]| {
        let bytes = words.iter().rev().fold(0, |bytes, word| {
            bytes << 8 | u64::from(word[place / 8 % WORD])
        });
        // The product moves bit 0 of byte i to bit 56 + i.
        ((bytes >> (place % 8) & 0x0101_0101_0101_0101).wrapping_mul(0x0102_0408_1020_4080) >> 56)
            as u8
    };
    if elements.bytes().len() == 4 * WORD * elements.len() {
        // The usual ring of secret sharing. With its length known, the loop is unrolled.
        let elements = elements.bytes().as_chunks().0.as_chunks::<4>().0;
        return packed
            .iter_mut()
            .zip(elements)
            .for_each(|(byte, words)| *byte = pack(words));
    }
    for (bytes, element) in packed.chunks_mut(width).zip(elements.iter()) {
        let (whole, rest) = element.bytes().as_chunks().0.as_chunks::<8>();
        bytes
            .iter_mut()
            .zip(whole)
            .for_each(|(byte, words)| *byte = pack(words));
        if !rest.is_empty() {
            bytes[whole.len()] = pack(rest);
        }
    }
}
