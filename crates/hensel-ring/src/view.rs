//! Borrowed elements, with their ring.

use crate::element::Element;
use crate::error::Error;
use crate::layout::{Layout, too_large, whole_elements};
use crate::ring::GaloisRing;
use crate::run::require_pair;
use crate::wraps::Wraps;
use hensel_arith::Span;
use std::fmt;
use std::ops::{Bound, RangeBounds};

mod sealed {
    pub trait Sealed: bytemuck::Pod {}
}

/// `u8`, `u16`, `u32`, `u64` or `u128`: what a [`View`] can borrow.
pub trait Unsigned: sealed::Sealed {}

macro_rules! unsigned {
    ($($word:ty),*) => {$(
        impl sealed::Sealed for $word {}
        impl Unsigned for $word {}
    )*};
}
unsigned!(u8, u16, u32, u64, u128);

/// Elements of one [`GaloisRing`] that are borrowed: from a [`Vector`](crate::Vector), or from your
/// own words with no copy.
///
/// The words must be those that the ring computes in:
///
/// | ring | an element is |
/// |---|---|
/// | GF(2^ℓ) | its bits, in a `u8` up to ℓ = 8, a `u16` up to 16, and then 1, 2, 3, 4 or 8 `u64` |
/// | p = 2, 1 < a ≤ 128 | ℓ of the least type that holds a bits |
/// | odd p^a < 2^64 | ℓ `u32` if p^a < 2^31, and otherwise ℓ `u64` |
/// | wide | ℓ coefficients, each in the fewest `u64`, lowest first |
///
/// A `u128` may stand for a number of two `u64`.
///
/// ```
/// use hensel_ring::{GaloisRing, View};
///
/// let ring: GaloisRing = "Z/2^64".parse()?;
/// let (a, b) = ([1u64, 2, 3], [u64::MAX, 5, 6]);
/// let dot = View::new(&ring, &a)?.dot(View::new(&ring, &b)?)?;
/// assert_eq!(dot, ring.element(&[27])?);
/// # Ok::<(), hensel_ring::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct View<'a> {
    ring: &'a GaloisRing,
    span: Span<'a>,
}

/// Refuses a type of word that the ring does not compute in.
fn require_words<W: Unsigned>(ring: &GaloisRing) -> Result<(), Error> {
    let number = Layout::little_endian(ring).held();
    let in_limbs = number > 8 && (ring.is_wide() || ring.is_field());
    let word = if in_limbs { 8 } else { number };
    match size_of::<W>() == word || size_of::<W>() == number {
        true => Ok(()),
        false => Err(Error::Length(format!(
            "{ring} computes in u{}, so it has no view of u{}; copy those into a `Vector`",
            8 * word,
            8 * size_of::<W>()
        ))),
    }
}

impl<'a> View<'a> {
    /// The elements that these words hold, which are checked to be in range.
    pub fn new<W: Unsigned>(ring: &'a GaloisRing, words: &'a [W]) -> Result<Self, Error> {
        require_words::<W>(ring)?;
        let width = ring.0.width();
        whole_elements(ring, words.len(), width / size_of::<W>(), "words")?;
        let span = Span::new(bytemuck::cast_slice(words), width);
        match ring.0.first_unreduced(span) {
            Some(index) => Err(too_large(ring, index)),
            None => Ok(Self { ring, span }),
        }
    }

    /// The words that hold the elements, if the ring computes in this type.
    pub fn as_words<W: Unsigned>(self) -> Result<&'a [W], Error> {
        require_words::<W>(self.ring)?;
        bytemuck::try_cast_slice(self.span.bytes())
            .map_err(|_| Error::Length("these words are not aligned for u128; ask for u64".into()))
    }

    /// The ring of the elements.
    pub fn ring(self) -> &'a GaloisRing {
        self.ring
    }

    /// The number of elements.
    pub fn len(self) -> usize {
        self.span.len()
    }

    /// Whether there are no elements.
    pub fn is_empty(self) -> bool {
        self.span.is_empty()
    }

    /// The element at `index`.
    pub fn get(self, index: usize) -> Option<Element> {
        (index < self.len()).then(|| Element::wrap(self.ring, self.span.at(index).to_buf()))
    }

    /// A range of the elements, unless it reaches outside them.
    pub fn slice(self, range: impl RangeBounds<usize>) -> Option<Self> {
        let range: (Bound<usize>, Bound<usize>) =
            (range.start_bound().cloned(), range.end_bound().cloned());
        // Any slice of this length knows the rules of ranges.
        self.span.bytes()[..self.len()].get(range)?;
        Some(view_of(self.ring, self.span.slice(range)))
    }

    /// The elements, in order.
    pub fn iter(self) -> Iter<'a> {
        Iter(self)
    }

    /// The sum of the products of corresponding elements.
    pub fn dot(self, other: View<'_>) -> Result<Element, Error> {
        require_pair((self.ring, self.span), (other.ring, other.span))?;
        Ok(Element::wrap(
            self.ring,
            self.ring.0.dot(self.span, other.span),
        ))
    }
}

/// From elements that belong to `ring`.
#[inline]
pub fn view_of<'a>(ring: &'a GaloisRing, span: Span<'a>) -> View<'a> {
    View { ring, span }
}

/// The bare elements.
#[inline]
pub fn span(view: View<'_>) -> Span<'_> {
    view.span
}

/// The elements of a [`View`] or of a borrowed [`Vector`](crate::Vector).
#[derive(Clone, Debug)]
pub struct Iter<'a>(View<'a>);

impl Iterator for Iter<'_> {
    type Item = Element;

    fn next(&mut self) -> Option<Element> {
        self.nth(0)
    }

    fn nth(&mut self, skipped: usize) -> Option<Element> {
        let element = self.0.get(skipped);
        self.0.span = self.0.span.clip(skipped.saturating_add(1)..);
        element
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.0.len(), Some(self.0.len()))
    }
}

impl DoubleEndedIterator for Iter<'_> {
    fn next_back(&mut self) -> Option<Element> {
        let last = self.0.len().checked_sub(1)?;
        let element = self.0.get(last);
        self.0.span = self.0.span.slice(..last);
        element
    }
}

impl ExactSizeIterator for Iter<'_> {}

impl<'a> IntoIterator for View<'a> {
    type Item = Element;
    type IntoIter = Iter<'a>;

    fn into_iter(self) -> Iter<'a> {
        self.iter()
    }
}

impl fmt::Display for View<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let elements = Vec::from_iter(self.iter().map(|element| element.to_string()));
        f.pad(&format!("[{}]", elements.join(", ")))
    }
}

impl fmt::Debug for View<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}
