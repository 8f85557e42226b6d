//! Symbols of a binary field that are written in another basis.

use crate::Error;
use crate::options::invalid;
use hensel_arith::{Buf, Span};
use hensel_ring::Vector;
use hensel_ring::internal::{Wraps, arithmetic};

/// The way between symbols and the elements that they stand for.
pub(crate) struct Basis {
    pub(crate) to_elements: BitMap,
    pub(crate) to_symbols: BitMap,
}

/// A GF(2)-linear map of packed elements, by the image of each value of each byte.
pub(crate) struct BitMap(Buf);

impl Basis {
    /// Bit j of a symbol stands for `elements[j]`.
    pub(crate) fn new(elements: &Vector) -> Result<Self, Error> {
        let ring = elements.ring();
        let degree = ring.degree();
        if arithmetic(ring).coefficient_bytes().is_some() {
            return invalid(format!("a basis needs a field GF(2^m), not {ring}"));
        }
        if elements.len() != degree {
            let given = elements.len();
            return invalid(format!(
                "the basis has {given} elements, but {ring} needs {degree}"
            ));
        }
        let Some(inverse) = inverse(elements) else {
            return invalid("the elements of the basis are linearly dependent".into());
        };
        Ok(Self {
            to_elements: BitMap::new(elements.buf().span()),
            to_symbols: BitMap::new(inverse.span()),
        })
    }
}

/// The symbol of each power of x, by Gauss–Jordan elimination on pairs of element and symbol.
fn inverse(elements: &Vector) -> Option<Buf> {
    let ops = arithmetic(elements.ring());
    let degree = elements.len();
    let has_bit = |pair: &Buf, bit: usize| pair.at(0).bytes()[bit / 8] >> (bit % 8) & 1 == 1;
    let pair = |bit: usize| {
        let mut pair = elements.buf().at(bit).resized(2);
        pair.at_mut(1).into_bytes()[bit / 8] = 1 << (bit % 8);
        pair
    };
    let mut pairs = Vec::from_iter((0..degree).map(pair));
    for bit in 0..degree {
        let found = (bit..degree).find(|&row| has_bit(&pairs[row], bit))?;
        pairs.swap(bit, found);
        let pivot = pairs[bit].clone();
        for (row, pair) in pairs.iter_mut().enumerate() {
            if row != bit && has_bit(pair, bit) {
                ops.add_assign(pair, &pivot);
            }
        }
    }
    Some(ops.concat(pairs.iter().map(|pair| pair.at(1))))
}

fn add_bits(sum: &mut [u8], term: &[u8]) {
    sum.iter_mut().zip(term).for_each(|(a, b)| *a ^= b);
}

impl BitMap {
    /// The map with these images of the single bits.
    fn new(images: Span<'_>) -> Self {
        let mut table = images.slice(..0).resized(256 * images.len().div_ceil(8));
        for index in 0..table.len() {
            let entry = table.at_mut(index).into_bytes();
            for bit in (0..8).filter(|bit| index >> bit & 1 == 1) {
                let at = index / 256 * 8 + bit;
                add_bits(entry, images.clip(at..=at).bytes());
            }
        }
        Self(table)
    }

    pub(crate) fn apply(&self, elements: Span<'_>) -> Buf {
        let mut images = elements.slice(..0).resized(elements.len());
        if let Ok(table) = <&[u8; 256]>::try_from(self.0.span().bytes()) {
            let pairs = images.bytes_mut().iter_mut().zip(elements.bytes());
            pairs.for_each(|(image, &byte)| *image = table[usize::from(byte)]);
            return images;
        }
        for (image, element) in images.span_mut().chunks(1).zip(elements.iter()) {
            let image = image.into_bytes();
            let pages = (0..self.0.len()).step_by(256);
            for (page, &byte) in pages.zip(element.bytes()) {
                add_bits(image, self.0.at(page + usize::from(byte)).bytes());
            }
        }
        images
    }
}
