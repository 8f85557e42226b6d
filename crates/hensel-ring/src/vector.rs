//! A list of elements, with their ring.

use crate::element::Element;
use crate::error::Error;
use crate::layout::{Number, from_numbers, to_naturals, whole_elements};
use crate::natural::Natural;
use crate::random::RandomStream;
use crate::ring::GaloisRing;
use crate::run::{Run, wraps_run};
use crate::view::{Iter, View, span, view_of};
use crate::wraps::Wraps;
use hensel_arith::{Buf, SpanMut};
use std::fmt;
use std::ops::{Range, RangeBounds};

/// A list of elements of one [`GaloisRing`], stored for SIMD arithmetic.
///
/// `+`, `-` and `*` work on corresponding elements, and `*` also takes one [`Element`] on either
/// side. They panic if the rings or the lengths differ; the methods return the error.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Vector(Run);

wraps_run!(Vector);

/// The bare elements, to change.
#[inline]
pub fn span_mut(vector: &mut Vector) -> SpanMut<'_> {
    vector.0.buf.span_mut()
}

impl Vector {
    /// `len` zeros. Like a `Vec`, it panics if that much memory cannot be addressed.
    pub fn zeros(ring: &GaloisRing, len: usize) -> Self {
        Self::wrap(ring, ring.0.zeros(len))
    }

    /// `len` uniform elements.
    pub fn random(ring: &GaloisRing, len: usize, stream: &mut RandomStream) -> Self {
        Self::wrap(ring, ring.0.random(len, stream))
    }

    /// From ℓ coefficients below p^a for each element, constant terms first.
    pub fn from_coefficients(ring: &GaloisRing, coefficients: &[u128]) -> Result<Self, Error> {
        Self::from_numbers(ring, coefficients)
    }

    /// Like [`from_coefficients`](Self::from_coefficients), from numbers of any size.
    pub fn from_wide_coefficients(
        ring: &GaloisRing,
        coefficients: &[Natural],
    ) -> Result<Self, Error> {
        Self::from_numbers(ring, coefficients)
    }

    fn from_numbers(ring: &GaloisRing, coefficients: &[impl Number]) -> Result<Self, Error> {
        let degree = ring.degree();
        whole_elements(ring, coefficients.len(), degree, "coefficients")?;
        let place = |at| format!("coefficient {} of element {}", at % degree, at / degree);
        Ok(Self::wrap(ring, from_numbers(ring, coefficients, place)?))
    }

    /// Like [`from_coefficients`](Self::from_coefficients), from 64-bit integers.
    pub fn from_u64s(ring: &GaloisRing, coefficients: &[u64]) -> Result<Self, Error> {
        Self::from_coefficients(
            ring,
            &coefficients.iter().map(|&c| c.into()).collect::<Vec<_>>(),
        )
    }

    /// From elements of `ring`.
    pub fn from_elements(ring: &GaloisRing, elements: &[Element]) -> Result<Self, Error> {
        elements
            .iter()
            .try_for_each(|element| ring.require(element.ring()))?;
        Ok(Self::wrap(
            ring,
            ring.0
                .concat(elements.iter().map(|element| element.buf().span())),
        ))
    }

    /// The ring of the elements.
    #[inline]
    pub fn ring(&self) -> &GaloisRing {
        &self.0.ring
    }

    /// The number of elements.
    #[inline]
    pub fn len(&self) -> usize {
        self.0.buf.len()
    }

    /// Whether there are no elements.
    pub fn is_empty(&self) -> bool {
        self.0.buf.is_empty()
    }

    /// The element at `index`.
    pub fn get(&self, index: usize) -> Option<Element> {
        self.view().get(index)
    }

    /// Replaces the element at `index`.
    pub fn set(&mut self, index: usize, element: &Element) -> Result<(), Error> {
        self.0.ring.require(element.ring())?;
        if index >= self.len() {
            let message = format!(
                "index {index} is outside a vector of {} elements",
                self.len()
            );
            return Err(Error::OutOfRange(message));
        }
        self.0.buf.set(index, element.buf());
        Ok(())
    }

    /// The elements, borrowed.
    #[inline]
    pub fn view(&self) -> View<'_> {
        view_of(self.ring(), self.buf().span())
    }

    /// A range of the elements, unless it reaches outside them.
    pub fn slice(&self, range: impl RangeBounds<usize>) -> Option<View<'_>> {
        self.view().slice(range)
    }

    /// The elements, in order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Element> + ExactSizeIterator + '_ {
        self.view().iter()
    }

    /// The ℓ coefficients of each element, in one list.
    ///
    /// # Panics
    /// In a wide ring, if one does not fit. See [`wide_coefficients`](Self::wide_coefficients).
    pub fn coefficients(&self) -> Vec<u128> {
        self.0.ring.0.coefficients(&self.0.buf)
    }

    /// The ℓ coefficients of each element, in one list, in any ring.
    pub fn wide_coefficients(&self) -> Vec<Natural> {
        to_naturals(self.ring(), self.buf().span())
    }

    /// Makes every element 0, by writes that the compiler cannot leave out.
    pub fn wipe(&mut self) {
        self.0.buf.wipe();
    }

    /// The sums of corresponding elements.
    pub fn add(&self, other: &Self) -> Result<Self, Error> {
        self.0.add(&other.0).map(Self)
    }

    /// The differences of corresponding elements.
    pub fn sub(&self, other: &Self) -> Result<Self, Error> {
        self.0.sub(&other.0).map(Self)
    }

    /// The products of corresponding elements.
    pub fn mul(&self, other: &Self) -> Result<Self, Error> {
        self.0.mul(&other.0).map(Self)
    }

    /// The sum of the products of corresponding elements.
    pub fn dot(&self, other: &Self) -> Result<Element, Error> {
        self.view().dot(other.view())
    }

    /// Each element times `factor`.
    pub fn scale(&self, factor: &Element) -> Result<Self, Error> {
        self.0.ring.require(factor.ring())?;
        Ok(Self::wrap(
            &self.0.ring,
            self.0.ring.0.mul(factor.buf(), &self.0.buf),
        ))
    }

    /// The negatives.
    pub fn neg(&self) -> Self {
        Self::wrap(&self.0.ring, self.0.ring.0.neg(&self.0.buf))
    }

    /// The inverses, if all are units, for one inversion and three products each.
    pub fn inverses(&self) -> Result<Self, Error> {
        self.0.inverses().map(Self)
    }

    /// Whether every element is 0.
    pub fn is_zero(&self) -> bool {
        self.0.buf.is_zero()
    }

    /// The largest v ≤ a such that p^v divides every element.
    pub fn valuation(&self) -> u32 {
        self.0.ring.0.valuation(&self.0.buf)
    }

    /// The exact quotients by p^power, with coefficients below p^(a − power).
    pub fn divide_by_prime_power(&self, power: u32) -> Result<Self, Error> {
        self.0.divide_by_prime_power(power).map(Self)
    }

    /// The images in a [quotient](GaloisRing::quotient) of the ring.
    pub fn reduce(&self, quotient: &GaloisRing) -> Result<Self, Error> {
        self.0.reduce(quotient).map(Self)
    }

    /// The same coefficients in a ring of which this one is a quotient.
    pub fn lift(&self, ring: &GaloisRing) -> Result<Self, Error> {
        self.0.lift(ring).map(Self)
    }
}

impl Element {
    /// The a Teichmüller elements t_i with self = Σ t_i·p^i.
    pub fn teichmuller_digits(&self) -> Vector {
        let (ring, ops) = (self.ring(), &self.ring().0);
        let (mut digits, mut rest) = (ops.zeros(ring.precision() as usize), self.buf().clone());
        for place in 0..digits.len() {
            digits.set(place, &ops.teichmuller(&rest));
            rest = ops.shift_down(&ops.sub(&rest, digits.at(place)), 1);
        }
        Vector::wrap(ring, digits)
    }
}

impl View<'_> {
    /// A copy of the elements.
    pub fn to_vector(self) -> Vector {
        Vector::wrap(self.ring(), span(self).to_buf())
    }
}

impl<'a> From<&'a Vector> for View<'a> {
    fn from(vector: &'a Vector) -> Self {
        vector.view()
    }
}

impl<'a> IntoIterator for &'a Vector {
    type Item = Element;
    type IntoIter = Iter<'a>;

    fn into_iter(self) -> Iter<'a> {
        self.view().iter()
    }
}

/// The elements of a [`Vector`] that was given up.
#[derive(Clone, Debug)]
pub struct IntoIter {
    vector: Vector,
    left: Range<usize>,
}

impl IntoIterator for Vector {
    type Item = Element;
    type IntoIter = IntoIter;

    fn into_iter(self) -> IntoIter {
        let left = 0..self.len();
        IntoIter { vector: self, left }
    }
}

impl Iterator for IntoIter {
    type Item = Element;

    fn next(&mut self) -> Option<Element> {
        self.vector.get(self.left.next()?)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.left.size_hint()
    }
}

impl DoubleEndedIterator for IntoIter {
    fn next_back(&mut self) -> Option<Element> {
        self.vector.get(self.left.next_back()?)
    }
}

impl ExactSizeIterator for IntoIter {}

/// As `[1, x + 2]`, which [`GaloisRing::parse_vector`] reads.
impl fmt::Display for Vector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.view(), f)
    }
}

impl fmt::Debug for Vector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.view(), f)
    }
}
