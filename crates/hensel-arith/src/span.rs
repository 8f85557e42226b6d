//! Borrowed runs of elements, and the ways to move them that need no arithmetic.

use num_bigint::BigUint;
use std::ops::{Bound, Range, RangeBounds};

/// Borrowed elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span<'a> {
    pub(crate) bytes: &'a [u8],
    pub(crate) len: usize,
    pub(crate) width: usize,
}

/// Mutably borrowed elements.
#[derive(Debug)]
pub struct SpanMut<'a> {
    pub(crate) bytes: &'a mut [u8],
    pub(crate) len: usize,
    pub(crate) width: usize,
}

#[inline]
fn resolve(range: impl RangeBounds<usize>, len: usize) -> Range<usize> {
    let start = match range.start_bound() {
        Bound::Included(&start) => start,
        Bound::Excluded(&start) => start + 1,
        Bound::Unbounded => 0,
    };
    match range.end_bound() {
        Bound::Included(&end) => start..end + 1,
        Bound::Excluded(&end) => start..end,
        Bound::Unbounded => start..len,
    }
}

/// Runs `$body` with `$width` as a constant where it is small, so that copies become moves.
macro_rules! by_width {
    ($value:expr, |$width:ident| $body:expr) => {
        by_width!(@ $value, $width, $body, 1 2 4 8 16 32 64 128)
    };
    (@ $value:expr, $width:ident, $body:expr, $($constant:literal)*) => {
        match $value {
            $($constant => {
                let $width: usize = $constant;
                $body
            })*
            $width => $body,
        }
    };
}

#[inline]
fn all_zero(bytes: &[u8]) -> bool {
    bytes
        .chunks(256)
        .all(|chunk| chunk.iter().fold(0, |bits, &byte| bits | byte) == 0)
}

impl<'a> Span<'a> {
    /// Elements of `width` bytes, in the ring's own representation and aligned for it.
    #[inline]
    pub fn new(bytes: &'a [u8], width: usize) -> Self {
        let len = bytes.len() / width;
        debug_assert_eq!(len * width, bytes.len());
        Self { bytes, len, width }
    }

    /// The number of elements.
    #[inline]
    pub fn len(self) -> usize {
        self.len
    }

    /// Whether there are no elements.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.len == 0
    }

    /// The bytes, in the ring's own representation.
    #[inline]
    pub fn bytes(self) -> &'a [u8] {
        self.bytes
    }

    /// A range of the elements.
    #[inline]
    pub fn slice(self, range: impl RangeBounds<usize>) -> Self {
        let (range, width) = (resolve(range, self.len), self.width);
        Self {
            bytes: &self.bytes[range.start * width..range.end * width],
            len: range.len(),
            width,
        }
    }

    /// The same bytes as elements of another width, such as coefficients.
    pub fn regroup(self, width: usize) -> Self {
        Self {
            bytes: self.bytes,
            len: self.bytes.len() / width,
            width,
        }
    }

    /// The part of `range` that exists.
    #[inline]
    pub fn clip(self, range: impl RangeBounds<usize>) -> Self {
        let range = resolve(range, self.len);
        let end = range.end.min(self.len);
        self.slice(range.start.min(end)..end)
    }

    /// One element.
    #[inline]
    pub fn at(self, index: usize) -> Self {
        self.slice(index..index + 1)
    }

    /// The elements, one by one.
    pub fn iter(self) -> impl DoubleEndedIterator<Item = Span<'a>> + ExactSizeIterator + Clone {
        (0..self.len).map(move |index| self.at(index))
    }

    /// Whether every element is zero.
    #[inline]
    pub fn is_zero(self) -> bool {
        by_width!(self.bytes.len(), |bytes| all_zero(&self.bytes[..bytes]))
    }

    /// The number of zeros before the first other element.
    pub fn leading_zeros(self) -> usize {
        let skipped = 32
            * self
                .bytes
                .chunks_exact(32)
                .take_while(|chunk| all_zero(chunk))
                .count();
        let first = self.bytes[skipped..].iter().position(|&byte| byte != 0);
        first.map_or(self.len, |first| (skipped + first) / self.width)
    }

    /// Without the zeros at the end.
    pub fn trimmed(self) -> Self {
        let skipped = 32
            * self
                .bytes
                .rchunks_exact(32)
                .take_while(|chunk| all_zero(chunk))
                .count();
        let last = self.bytes[..self.bytes.len() - skipped]
            .iter()
            .rposition(|&byte| byte != 0);
        self.slice(..last.map_or(0, |last| last / self.width + 1))
    }

    /// The indices of the runs of `run` elements that are all zero.
    pub fn zero_runs(self, run: usize) -> Vec<usize> {
        by_width!(self.width * run, |width| {
            // Gathered without a branch, as their places are unpredictable.
            let (mut zeros, mut waiting, mut count) = (Vec::new(), [0; 64], 0);
            for (index, run) in self.bytes.chunks_exact(width).enumerate() {
                waiting[count] = index;
                count += usize::from(all_zero(run));
                if count == waiting.len() {
                    zeros.extend(waiting);
                    count = 0;
                }
            }
            zeros.extend(&waiting[..count]);
            zeros
        })
    }

    /// Tells `visit` of each element, by its index, whether it is zero.
    #[inline]
    pub fn for_each_zero(self, mut visit: impl FnMut(usize, bool)) {
        by_width!(self.width, |width| {
            for (index, element) in self.bytes.chunks_exact(width).enumerate() {
                visit(index, all_zero(element));
            }
        })
    }
}

impl<'a> SpanMut<'a> {
    /// Elements of `width` bytes, in the ring's own representation and aligned for it.
    #[inline]
    pub fn new(bytes: &'a mut [u8], width: usize) -> Self {
        let len = Span::new(bytes, width).len;
        Self { bytes, len, width }
    }

    /// Writes numbers over zeros, each in `word` bytes, which are whole limbs.
    pub(crate) fn fill_with_numbers(&mut self, word: usize, numbers: &[BigUint]) {
        for (bytes, number) in self.bytes.chunks_mut(word).zip(numbers) {
            for (limb, digit) in bytes
                .as_chunks_mut()
                .0
                .iter_mut()
                .zip(number.iter_u64_digits())
            {
                *limb = digit.to_le_bytes();
            }
        }
    }

    /// The number of elements.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no elements.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The bytes, in the ring's own representation.
    #[inline]
    pub fn into_bytes(self) -> &'a mut [u8] {
        self.bytes
    }

    /// The same elements, to read.
    #[inline]
    pub fn span(&self) -> Span<'_> {
        Span {
            bytes: self.bytes,
            len: self.len,
            width: self.width,
        }
    }

    /// A range of the elements.
    #[inline]
    pub fn slice_mut(&mut self, range: impl RangeBounds<usize>) -> SpanMut<'_> {
        SpanMut {
            bytes: &mut *self.bytes,
            ..*self
        }
        .into_slice(range)
    }

    /// A range of the elements, for as long as they are borrowed.
    #[inline]
    pub fn into_slice(self, range: impl RangeBounds<usize>) -> Self {
        let (range, width) = (resolve(range, self.len), self.width);
        Self {
            bytes: &mut self.bytes[range.start * width..range.end * width],
            len: range.len(),
            width,
        }
    }

    /// The same bytes as elements of another width, such as coefficients.
    pub fn regroup(self, width: usize) -> Self {
        Self {
            len: self.bytes.len() / width,
            bytes: self.bytes,
            width,
        }
    }

    /// The elements before `middle`, and the rest.
    #[inline]
    pub fn split_at(self, middle: usize) -> (Self, Self) {
        let (left, right) = self.bytes.split_at_mut(middle * self.width);
        let part = |bytes, len| Self {
            bytes,
            len,
            width: self.width,
        };
        (part(left, middle), part(right, self.len - middle))
    }

    /// Consecutive runs of `len` elements; the last may be shorter.
    pub fn chunks(self, len: usize) -> impl ExactSizeIterator<Item = SpanMut<'a>> {
        let width = self.width;
        let chunks = self.bytes.chunks_mut(len * width);
        chunks.map(move |bytes| SpanMut {
            len: bytes.len() / width,
            bytes,
            width,
        })
    }

    /// Overwrites the elements with equally many others.
    #[inline]
    pub fn copy_from<'b>(&mut self, source: impl Into<Span<'b>>) {
        let source = source.into().bytes;
        by_width!(self.bytes.len(), |bytes| self.bytes[..bytes]
            .copy_from_slice(&source[..bytes]));
        debug_assert_eq!(source.len(), self.bytes.len());
    }

    /// Overwrites the elements with those of `source` at `indices`.
    #[inline]
    pub fn pick(&mut self, source: Span<'_>, indices: impl Iterator<Item = usize>) {
        self.pick_from(indices.map(|index| (source, index)));
    }

    /// Overwrites the elements with those at an index of a source each.
    #[inline]
    pub fn pick_from<'b>(&mut self, places: impl Iterator<Item = (Span<'b>, usize)>) {
        by_width!(self.width, |width| {
            for (element, (source, index)) in self.bytes.chunks_exact_mut(width).zip(places) {
                element.copy_from_slice(&source.bytes[index * width..][..width]);
            }
        });
    }

    /// Writes the elements of `source` to `indices`.
    pub fn scatter(&mut self, indices: impl Iterator<Item = usize>, source: Span<'_>) {
        by_width!(self.width, |width| {
            for (element, index) in source.bytes.chunks_exact(width).zip(indices) {
                self.bytes[index * width..][..width].copy_from_slice(element);
            }
        });
    }

    /// Sets every element to zero.
    #[inline]
    pub fn clear(&mut self) {
        self.bytes.fill(0);
    }

    /// Moves the elements `by` places up. The last ones are lost, and zeros come in.
    #[inline]
    pub fn shift_up(&mut self, by: usize) {
        let (by, bytes) = (by.min(self.len) * self.width, self.bytes.len());
        self.bytes.copy_within(..bytes - by, by);
        by_width!(by, |by| self.bytes[..by].fill(0));
    }
}
