//! The p-adic structure: valuations, digits, and the ways to and from quotient rings.

use crate::arithmetic::Arithmetic;
use crate::buffer::Buf;
use crate::coefficient::Coefficient;
use crate::span::Span;
use crate::with_coefficient;
use bytemuck::{cast_slice, cast_slice_mut};
use num_bigint::BigUint;

/// Elements that are converted at a time, so that their numbers stay in cache.
const BATCH: usize = 64;

impl Arithmetic {
    /// The least valuation of the elements; a if all are zero.
    pub fn valuation<'a>(&self, elements: impl Into<Span<'a>>) -> u32 {
        let elements = elements.into();
        let size = self.size();
        let precision = size.precision();
        match self.coefficient_bytes().filter(|_| precision > 1) {
            None => elements.is_zero().into(),
            Some(word) if size.is_wide() => self.wide_valuation(elements.regroup(word)),
            Some(word) => with_coefficient!(word, |W| {
                least_valuation::<W>(cast_slice(elements.bytes()), size.prime(), precision)
            }),
        }
    }

    fn wide_valuation(&self, coefficients: Span<'_>) -> u32 {
        let size = self.size();
        let mut least = size.precision();
        let coefficients = coefficients.iter().filter(|c| !c.is_zero());
        if size.is_even() {
            let lowest_bit = |c: Span<'_>| {
                let byte = c.regroup(1).leading_zeros();
                8 * byte as u32 + c.bytes()[byte].trailing_zeros()
            };
            return coefficients.map(lowest_bit).min().unwrap_or(least);
        }
        let mut power = size.characteristic().clone();
        for c in coefficients.map(|c| BigUint::from_bytes_le(c.bytes())) {
            // Most values are units, and need no way down through all the powers.
            if (&c % size.big_prime()).bits() > 0 {
                return 0;
            }
            if (&c % &power).bits() > 0 {
                // Bisection: p^divides divides c, and p^least does not.
                let mut divides = 1;
                while divides + 1 < least {
                    let middle = divides.midpoint(least);
                    match (&c % size.big_prime().pow(middle)).bits() {
                        0 => divides = middle,
                        _ => least = middle,
                    }
                }
                least = divides;
                power = size.big_prime().pow(least);
            }
        }
        least
    }

    /// Base-p digit number `place` < a of each coefficient, as elements of the residue field.
    pub fn digit<'a>(&self, elements: impl Into<Span<'a>>, place: u32) -> Buf {
        let elements = elements.into();
        let size = self.size();
        let field = self.field();
        let Some(word) = self.coefficient_bytes().filter(|_| size.precision() > 1) else {
            return elements.to_buf();
        };
        if !size.is_even() && size.is_wide() {
            let unit = size.big_prime().pow(place);
            return self.map_big_into(field, elements, &|c| c / &unit % size.big_prime());
        }
        if !size.is_even() {
            let prime = size.prime();
            let unit = prime.pow(place);
            return self.map_into(field, elements, |c| (c as u64 / unit % prime).into());
        }
        let mut digits = field.zeros(elements.len());
        let packed = digits.bytes_mut();
        let place = place as usize;
        match size.is_wide() {
            true => pack_wide_bits(packed, field.width(), elements, word, place),
            false => with_coefficient!(word, |W| {
                pack_bits::<{ size_of::<W>() }>(packed, field.width(), elements, place)
            }),
        }
        digits
    }

    /// The images in the residue field.
    pub fn residue<'a>(&self, elements: impl Into<Span<'a>>) -> Buf {
        self.digit(elements, 0)
    }

    /// The same coefficients, reduced if need be, in a ring that differs only in its precision.
    /// This is the projection to a quotient, and the plain lift from one.
    pub fn convert<'a>(&self, target: &Arithmetic, elements: impl Into<Span<'a>>) -> Buf {
        let elements = elements.into();
        if self.size().is_wide() {
            return self.map_big_into(target, elements, &|c| c % target.size().characteristic());
        }
        match target.size().narrow_max() {
            None => self.map_into(target, elements, |c| c),
            Some(max) if self.size().is_even() => self.map_into(target, elements, |c| c & max),
            Some(max) => self.map_into(target, elements, |c| (c as u64 % (max as u64 + 1)).into()),
        }
    }

    /// The coefficients divided by p^power, rounded down.
    pub fn shift_down<'a>(&self, elements: impl Into<Span<'a>>, power: u32) -> Buf {
        let elements = elements.into();
        let size = self.size();
        if power >= size.precision() {
            return self.zeros(elements.len());
        }
        match (size.is_wide(), size.is_even()) {
            (false, true) => self.map_into(self, elements, |c| c >> power),
            (true, true) => self.map_big_into(self, elements, &|c| c >> power),
            (false, false) => {
                let unit = size.prime().pow(power);
                self.map_into(self, elements, |c| (c as u64 / unit).into())
            }
            (true, false) => {
                let unit = size.big_prime().pow(power);
                self.map_big_into(self, elements, &|c| c / &unit)
            }
        }
    }

    /// One element, p^power.
    pub fn prime_power(&self, power: u32) -> Buf {
        let size = self.size();
        match (power < size.precision(), size.is_wide()) {
            (false, _) => self.zero(),
            (true, true) => self.big_integer(&size.big_prime().pow(power)),
            (true, false) => self.integer(u128::from(size.prime()).pow(power)),
        }
    }

    fn map_big_into(
        &self,
        target: &Arithmetic,
        elements: Span<'_>,
        map: &dyn Fn(BigUint) -> BigUint,
    ) -> Buf {
        let mut images = target.zeros(elements.len());
        for start in (0..elements.len()).step_by(BATCH) {
            let coefficients = self.big_coefficients(elements.clip(start..start + BATCH));
            let coefficients = Vec::from_iter(coefficients.into_iter().map(map));
            images.set(start, &target.from_big_coefficients(&coefficients));
        }
        images
    }

    /// From a ring that is not wide.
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
                for start in (0..elements.len()).step_by(BATCH) {
                    let mut coefficients = self.coefficients(elements.clip(start..start + BATCH));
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

/// Like `pack_bits`, for coefficients of `word` bytes.
fn pack_wide_bits(packed: &mut [u8], width: usize, elements: Span<'_>, word: usize, place: usize) {
    for (bytes, element) in packed.chunks_mut(width).zip(elements.iter()) {
        for (power, coefficient) in element.bytes().chunks(word).enumerate() {
            bytes[power / 8] |= (coefficient[place / 8] >> (place % 8) & 1) << (power % 8);
        }
    }
}
