//! Storage for elements that do not carry their ring. A single element is a run of length one.

use crate::span::{Span, SpanMut};
use std::hash::{Hash, Hasher};
use std::ops::RangeBounds;
use zeroize::Zeroize;

const ALIGNMENT: usize = 64;
const INLINE_WORDS: usize = 4;
/// From this size on, memory may come zeroed from the system.
const FRESH_BYTES: usize = 1 << 16;

/// Owned elements: inline if they are small, and otherwise aligned to a cache line.
#[derive(Debug)]
pub struct Buf {
    store: Store,
    len: usize,
    width: usize,
}

#[derive(Debug)]
enum Store {
    Inline([u128; INLINE_WORDS]),
    Heap { bytes: Vec<u8>, start: usize },
}

impl Buf {
    /// `len` zeros of `width` bytes each.
    #[inline]
    pub(crate) fn zeros(width: usize, len: usize) -> Self {
        let size = width.saturating_mul(len);
        if size <= INLINE_WORDS * 16 {
            return Self {
                store: Store::Inline([0; INLINE_WORDS]),
                len,
                width,
            };
        }
        let size = size.saturating_add(ALIGNMENT - 1);
        let bytes = if size < FRESH_BYTES {
            // Hidden from the optimiser, which would turn this into the slower `calloc`.
            let mut bytes = std::hint::black_box(Vec::with_capacity(size));
            bytes.resize(size, 0);
            bytes
        } else {
            let mut bytes = vec![0; size];
            hensel_kernel::prefer_huge_pages(&mut bytes);
            bytes
        };
        let start = bytes.as_ptr().addr().wrapping_neg() % ALIGNMENT;
        Self {
            store: Store::Heap { bytes, start },
            len,
            width,
        }
    }

    /// The `len` elements that `source` holds.
    #[inline]
    pub(crate) fn copy_of(width: usize, len: usize, source: &[u8]) -> Self {
        if source.len() <= INLINE_WORDS * 16 || source.len() >= FRESH_BYTES {
            let mut copy = Self::zeros(width, len);
            copy.span_mut().copy_from(Span {
                bytes: source,
                len,
                width,
            });
            return copy;
        }
        let mut bytes: Vec<u8> = Vec::with_capacity(source.len() + ALIGNMENT - 1);
        let start = bytes.as_ptr().addr().wrapping_neg() % ALIGNMENT;
        bytes.extend_from_slice(&[0; ALIGNMENT]);
        bytes.truncate(start);
        bytes.extend_from_slice(source);
        Self {
            store: Store::Heap { bytes, start },
            len,
            width,
        }
    }

    /// The elements, to read.
    #[inline]
    pub fn span(&self) -> Span<'_> {
        let bytes = match &self.store {
            Store::Inline(words) => bytemuck::bytes_of(words),
            Store::Heap { bytes, start } => &bytes[*start..],
        };
        Span {
            bytes: &bytes[..self.len * self.width],
            len: self.len,
            width: self.width,
        }
    }

    /// The elements, to change.
    #[inline]
    pub fn span_mut(&mut self) -> SpanMut<'_> {
        let bytes = match &mut self.store {
            Store::Inline(words) => bytemuck::bytes_of_mut(words),
            Store::Heap { bytes, start } => &mut bytes[*start..],
        };
        SpanMut {
            bytes: &mut bytes[..self.len * self.width],
            len: self.len,
            width: self.width,
        }
    }

    /// The bytes, in the ring's own representation.
    #[inline]
    pub fn bytes_mut(&mut self) -> &mut [u8] {
        self.span_mut().bytes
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

    /// Whether every element is zero.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.span().is_zero()
    }

    /// A range of the elements, to read.
    #[inline]
    pub fn slice(&self, range: impl RangeBounds<usize>) -> Span<'_> {
        self.span().slice(range)
    }

    /// A range of the elements, to change.
    #[inline]
    pub fn slice_mut(&mut self, range: impl RangeBounds<usize>) -> SpanMut<'_> {
        self.span_mut().into_slice(range)
    }

    /// One element, to read.
    #[inline]
    pub fn at(&self, index: usize) -> Span<'_> {
        self.span().at(index)
    }

    /// One element, to change.
    #[inline]
    pub fn at_mut(&mut self, index: usize) -> SpanMut<'_> {
        self.slice_mut(index..index + 1)
    }

    /// A copy of one element.
    #[inline]
    pub fn get(&self, index: usize) -> Buf {
        self.at(index).to_buf()
    }

    /// Overwrites the elements from `index` on with `values`.
    #[inline]
    pub fn set<'a>(&mut self, index: usize, values: impl Into<Span<'a>>) {
        let values = values.into();
        self.slice_mut(index..index + values.len).copy_from(values);
    }

    /// Drops the elements from `len` on.
    #[inline]
    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    /// Zeroes the elements, and any that were dropped, in a way that the compiler keeps.
    pub fn wipe(&mut self) {
        match &mut self.store {
            Store::Inline(words) => words.zeroize(),
            Store::Heap { bytes, .. } => {
                let (head, words, tail) = bytemuck::pod_align_to_mut::<u8, u64>(bytes);
                head.zeroize();
                words.zeroize();
                tail.zeroize();
            }
        }
    }

    /// Without the zeros at the end.
    #[inline]
    pub fn trim(mut self) -> Self {
        self.len = self.span().trimmed().len;
        self
    }
}

impl Span<'_> {
    /// An owned copy.
    #[inline]
    pub fn to_buf(self) -> Buf {
        Buf::copy_of(self.width, self.len, self.bytes)
    }

    /// A copy that is cut, or padded with zeros, to `len`.
    #[inline]
    pub fn resized(self, len: usize) -> Buf {
        let mut copy = Buf::zeros(self.width, len);
        let kept = self.clip(..len);
        copy.slice_mut(..kept.len).copy_from(kept);
        copy
    }

    /// A copy in the opposite order.
    pub fn reversed(self) -> Buf {
        if !matches!(self.width, 1 | 2 | 4 | 8) {
            return self.gather((0..self.len).rev());
        }
        let mut copy = self.to_buf();
        crate::with_coefficient!(self.width, |W| bytemuck::cast_slice_mut::<_, W>(
            copy.bytes_mut()
        )
        .reverse());
        copy
    }

    /// The elements at `indices`.
    pub fn gather(self, indices: impl ExactSizeIterator<Item = usize>) -> Buf {
        let mut picked = Buf::zeros(self.width, indices.len());
        picked.span_mut().pick(self, indices);
        picked
    }
}

impl Clone for Buf {
    fn clone(&self) -> Self {
        self.span().to_buf()
    }
}

impl PartialEq for Buf {
    fn eq(&self, other: &Self) -> bool {
        self.span() == other.span()
    }
}

impl Eq for Buf {}

impl Hash for Buf {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.span().bytes.hash(state);
    }
}

impl<'a> From<&'a Buf> for Span<'a> {
    #[inline]
    fn from(buf: &'a Buf) -> Self {
        buf.span()
    }
}

impl<'a> From<&'a mut Buf> for SpanMut<'a> {
    #[inline]
    fn from(buf: &'a mut Buf) -> Self {
        buf.span_mut()
    }
}
