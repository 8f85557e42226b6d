//! What a representation offers, and the operations that several derive from the others.

use crate::buffer::Buf;
use crate::span::Span;
use hensel_kernel::Pivot;
use std::ops::Range;

/// The bytes of each source that are combined at a time.
const TILE_BYTES: usize = 4096;
/// Enough elements to make up for preparing a constant factor.
const MIN_TILE_ELEMENTS: usize = 64;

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

    /// `dst += Σ a[i]·b[i]`, if there is a better way than to add up the products.
    fn add_dot(&self, _dst: &mut [u8], _a: &[u8], _b: &[u8]) -> bool {
        false
    }

    /// See `Arithmetic::eliminate`.
    fn eliminate(&self, rows: &mut [u8], pivot: &Pivot);
}

/// Ranges of bytes, of whole elements, that cut the sources into pieces that stay in cache.
pub(super) fn tiles(width: usize, sources: &[&[u8]]) -> impl Iterator<Item = Range<usize>> + use<> {
    let len = sources[0].len();
    let step = (TILE_BYTES / width).max(MIN_TILE_ELEMENTS) * width;
    (0..len)
        .step_by(step)
        .map(move |start| start..len.min(start + step))
}

/// −1/c, if c is a unit.
fn negated_inverse(ring: &dyn Backend, c: &[u8]) -> Option<Buf> {
    let mut inverse = Span::new(c, c.len()).to_buf();
    let mut negated = Buf::zeros(c.len(), 1);
    ring.invert(inverse.bytes_mut()).then(|| {
        ring.sub_assign(negated.bytes_mut(), inverse.span().bytes());
        negated
    })
}

/// `Backend::eliminate`, by adding a multiple of the pivot's row to each other row.
pub(super) fn eliminate_by_inverse(field: &dyn Backend, rows: &mut [u8], pivot: &Pivot) {
    let width = field.width();
    let lead = pivot.column * width..(pivot.column + 1) * width;
    let range = pivot.support.start * width..pivot.support.end * width;
    let (own, others) = pivot.split(rows, width);
    let factor = negated_inverse(field, &own[lead.clone()]).expect("a pivot is a unit");
    for row in others.filter(|row| row[lead.clone()].iter().any(|&byte| byte != 0)) {
        let mut multiple = Buf::zeros(width, 1);
        field.add_scaled(
            multiple.bytes_mut(),
            &row[lead.clone()],
            factor.span().bytes(),
        );
        field.add_scaled(
            &mut row[range.clone()],
            multiple.span().bytes(),
            &own[range.clone()],
        );
    }
}

/// Inverts a polynomial over a prime field modulo a monic one, which may be reducible.
pub(super) fn euclid(field: &dyn Backend, monic: &Buf, element: &mut [u8]) -> bool {
    let word = field.width();
    let degree = monic.len() - 1;
    // Each remainder is its cofactor times minus the element.
    let mut large = (monic.clone(), Buf::zeros(word, degree));
    let mut small = (Buf::zeros(word, degree), Buf::zeros(word, degree));
    field.sub_assign(small.0.bytes_mut(), element);
    small.0.truncate(small.0.span().trimmed().len());
    small.1.bytes_mut()[0] = 1;
    while let Some(top) = small.0.len().checked_sub(1) {
        let factor = negated_inverse(field, small.0.at(top).bytes()).expect("it is not zero");
        if top == 0 {
            element.copy_from_slice(small.1.span().bytes());
            field.scale(element, factor.span().bytes());
            return true;
        }
        while let Some(shift) = large.0.len().checked_sub(small.0.len()) {
            let mut multiple = large.0.get(shift + top);
            field.scale(multiple.bytes_mut(), factor.span().bytes());
            let multiple = multiple.span().bytes();
            let remainder = large.0.slice_mut(shift..).into_bytes();
            field.add_scaled(remainder, multiple, small.0.span().bytes());
            let cofactor = large.1.slice_mut(shift..).into_bytes();
            field.add_scaled(cofactor, multiple, small.1.slice(..degree - shift).bytes());
            large.0.truncate(large.0.span().trimmed().len());
        }
        std::mem::swap(&mut small, &mut large);
    }
    false
}
