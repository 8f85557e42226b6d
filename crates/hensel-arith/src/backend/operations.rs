//! What a representation offers, and the operations that several derive from the others.

use crate::buffer::Buf;
use crate::span::Span;
use hensel_kernel::Iteration;
use std::ops::Range;

/// The bytes of each source that are combined at a time.
const TILE_BYTES: usize = 4096;
/// Bytes are combined several rows at a time, so their sources need only fit the second-level cache.
const BYTE_SOURCES: usize = 1 << 18;
/// Enough elements to make up for preparing a constant factor.
const MIN_TILE_ELEMENTS: usize = 64;
/// Up to this degree, Euclid's algorithm scales its rows, since that is quicker than an inverse.
const MAX_FRACTION_FREE_DEGREE: usize = 16;

/// The operations of `Arithmetic` that depend on the representation.
pub(crate) trait Backend: Send + Sync {
    fn width(&self) -> usize;
    fn add_assign(&self, dst: &mut [u8], src: &[u8]);
    fn sub_assign(&self, dst: &mut [u8], src: &[u8]);
    fn scale(&self, dst: &mut [u8], c: &[u8]);
    fn add_scaled(&self, dst: &mut [u8], c: &[u8], src: &[u8]);
    fn add_products(&self, dst: &mut [u8], a: &[u8], b: &[u8]);
    fn convolve(&self, dst: &mut [u8], a: &[u8], b: &[u8], offset: usize);
    /// Inverts one element in place, if it is a unit. Extensions and wide rings must have precision 1.
    fn invert(&self, element: &mut [u8]) -> bool;

    fn add_combination(&self, dst: &mut [u8], weights: &[u8], rows: &[u8]) {
        for (weight, row) in weights.chunks(self.width()).zip(rows.chunks(dst.len())) {
            self.add_scaled(dst, weight, row);
        }
    }

    /// See `Arithmetic::add_combinations`. Nothing is empty.
    fn add_combinations(&self, dsts: &mut [&mut [u8]], weights: &[u8], sources: &[&[u8]]) {
        let width = self.width();
        for tile in tiles(width, sources) {
            for (dst, weights) in dsts.iter_mut().zip(weights.chunks(sources.len() * width)) {
                for (weight, source) in weights.chunks(width).zip(sources) {
                    self.add_scaled(&mut dst[tile.clone()], weight, &source[tile.clone()]);
                }
            }
        }
    }

    /// See `Arithmetic::set_combinations`. Nothing is empty.
    fn set_combinations(
        &self,
        dsts: &mut [&mut [u8]],
        addends: Option<&[&[u8]]>,
        weights: &[u8],
        sources: &[&[u8]],
    ) {
        for (row, dst) in dsts.iter_mut().enumerate() {
            match addends {
                Some(addends) => dst.copy_from_slice(addends[row]),
                None => dst.fill(0),
            }
        }
        self.add_combinations(dsts, weights, sources);
    }

    /// `dst += Σ a[i]·b[i]`, if there is a better way than to add up the products.
    fn add_dot(&self, _dst: &mut [u8], _a: &[u8], _b: &[u8]) -> bool {
        false
    }

    /// See `Arithmetic::iterate`.
    fn iterate(&self, rows: &mut [u8], state: &mut Iteration);
}

/// Ranges of bytes, of whole elements, that cut the sources into pieces that stay in cache.
pub(super) fn tiles(width: usize, sources: &[&[u8]]) -> impl Iterator<Item = Range<usize>> + use<> {
    let len = sources[0].len();
    let step = match width {
        1 => BYTE_SOURCES
            .div_ceil(sources.len())
            .next_multiple_of(TILE_BYTES),
        _ => (TILE_BYTES / width).max(MIN_TILE_ELEMENTS) * width,
    };
    (0..len)
        .step_by(step)
        .map(move |start| start..len.min(start + step))
}

/// −1/c, if c is a unit.
pub(super) fn negated_inverse(ring: &dyn Backend, c: &[u8]) -> Option<Buf> {
    let mut inverse = Span::new(c, c.len()).to_buf();
    let mut negated = Buf::zeros(c.len(), 1);
    ring.invert(inverse.bytes_mut()).then(|| {
        ring.sub_assign(negated.bytes_mut(), inverse.span().bytes());
        negated
    })
}

/// Inverts a polynomial over a prime field modulo a monic one, which may be reducible.
pub(super) fn euclid(field: &dyn Backend, monic: &Buf, element: &mut [u8]) -> bool {
    let word = field.width();
    let degree = monic.len() - 1;
    let fraction_free = degree <= MAX_FRACTION_FREE_DEGREE;
    // A row is a cofactor of ℓ terms, and then a remainder that is the cofactor times the element.
    let mut rows = Buf::zeros(word, 4 * degree + 1);
    rows.bytes_mut()[0] = 1;
    rows.set(degree, Span::new(element, word));
    rows.set(3 * degree, monic);
    let (small, large) = rows.bytes_mut().split_at_mut(2 * degree * word);
    let (mut small, mut large) = (trimmed(small, word), large);
    while small.len() > (degree + 1) * word {
        let lead = &small[small.len() - word..];
        let mut weight = Buf::zeros(word, 1);
        if fraction_free {
            field.sub_assign(weight.bytes_mut(), lead);
        } else {
            weight = negated_inverse(field, lead).expect("it is not zero");
            field.scale(small, weight.span().bytes());
        }
        while let Some(shift) = large.len().checked_sub(small.len()) {
            let multiple = Span::new(&large[large.len() - word..], word).to_buf();
            if fraction_free {
                field.scale(large, weight.span().bytes());
            }
            field.add_scaled(&mut large[shift..], multiple.span().bytes(), small);
            large = trimmed(large, word);
        }
        std::mem::swap(&mut small, &mut large);
    }
    let Some((cofactor, constant)) = small.split_at_mut_checked(degree * word) else {
        return false;
    };
    let is_unit = !constant.is_empty() && field.invert(constant);
    if is_unit {
        field.scale(cofactor, constant);
        element.copy_from_slice(cofactor);
    }
    is_unit
}

/// Without the words at the end that are zero.
fn trimmed(bytes: &mut [u8], word: usize) -> &mut [u8] {
    let len = Span::new(bytes, word).trimmed().bytes().len();
    &mut bytes[..len]
}
