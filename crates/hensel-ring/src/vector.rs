//! A list of elements, with their ring.

use crate::buffer::Buf;
use crate::{Element, Error, GaloisRing, RandomStream};
use std::borrow::Cow;
use std::fmt;

/// A list of elements of one [`GaloisRing`], stored for SIMD arithmetic.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Vector {
    ring: GaloisRing,
    buf: Buf,
}

/// Between the public types and their bare elements.
pub trait Wraps {
    /// From elements that belong to `ring`.
    fn wrap(ring: &GaloisRing, buf: Buf) -> Self;
    /// The bare elements.
    fn buf(&self) -> &Buf;
    /// The bare elements.
    fn into_buf(self) -> Buf;
}

impl Wraps for Vector {
    #[inline]
    fn wrap(ring: &GaloisRing, buf: Buf) -> Self {
        Self {
            ring: ring.clone(),
            buf,
        }
    }

    #[inline]
    fn buf(&self) -> &Buf {
        &self.buf
    }

    #[inline]
    fn into_buf(self) -> Buf {
        self.buf
    }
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
        let (degree, max) = (ring.degree(), ring.max_coefficient());
        whole_elements(ring, coefficients.len(), degree, "coefficients")?;
        if let Some(at) = coefficients.iter().position(|&c| c > max) {
            let place = || format!("coefficient {} of element {}", at % degree, at / degree);
            ring.size().check(coefficients[at], place)?;
        }
        Ok(Self::wrap(ring, ring.0.from_coefficients(coefficients)))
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

    /// From the bytes of [`to_le_bytes`](Self::to_le_bytes), which are checked.
    pub fn from_le_bytes(ring: &GaloisRing, bytes: &[u8]) -> Result<Self, Error> {
        let (ops, element) = (&ring.0, ring.element_bytes());
        whole_elements(ring, bytes.len(), element, "bytes")?;
        let (len, (stored, held)) = (bytes.len() / element, unit_bytes(ring));
        let buf = if stored == held {
            Buf::copy_of(element, len, bytes)
        } else {
            let mut buf = ops.zeros(len);
            repack(buf.bytes_mut(), held, bytes, stored);
            buf
        };

        let max = ring.max_coefficient();
        let faulty = if ops.coefficient_bytes().is_none() {
            let spare =
                |element: &[u8]| u16::from(element[stored - 1]) >> ((ring.degree() - 1) % 8 + 1);
            bytes.chunks(stored).position(|element| spare(element) != 0)
        } else if max.count_ones() as usize == 8 * stored {
            None
        } else {
            let too_large = crate::with_coefficient!(held, |W| {
                let limit = <W as crate::backend::Coefficient>::wrap(max);
                bytemuck::cast_slice::<_, W>(buf.span().bytes())
                    .iter()
                    .position(|&c| c > limit)
            });
            too_large.map(|at| at / ring.degree())
        };
        match faulty {
            Some(index) => Err(Error::OutOfRange(format!(
                "element {index} is too large for {ring}"
            ))),
            None => Ok(Self::wrap(ring, buf)),
        }
    }

    /// The elements as bytes, in a layout that will not change.
    ///
    /// An element of GF(2^ℓ) is its ℓ bits, lowest first, in ⌈ℓ/8⌉ bytes. Any other is its ℓ
    /// coefficients, each little-endian in as many bytes as p^a − 1 needs.
    pub fn to_le_bytes(&self) -> Vec<u8> {
        le_bytes(self).into_owned()
    }

    /// The ring of the elements.
    #[inline]
    pub fn ring(&self) -> &GaloisRing {
        &self.ring
    }

    /// The number of elements.
    #[inline]
    pub fn len(&self) -> usize {
        self.buf.len()
    }

    /// Whether there are no elements.
    pub fn is_empty(&self) -> bool {
        self.buf.is_empty()
    }

    /// The element at `index`.
    pub fn get(&self, index: usize) -> Option<Element> {
        (index < self.len()).then(|| Element::wrap(&self.ring, self.buf.get(index)))
    }

    /// Replaces the element at `index`.
    pub fn set(&mut self, index: usize, element: &Element) -> Result<(), Error> {
        self.ring.require(element.ring())?;
        if index >= self.len() {
            let message = format!(
                "index {index} is outside a vector of {} elements",
                self.len()
            );
            return Err(Error::OutOfRange(message));
        }
        self.buf.set(index, element.buf());
        Ok(())
    }

    /// The elements, in order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Element> + ExactSizeIterator + '_ {
        self.buf
            .span()
            .iter()
            .map(|element| Element::wrap(&self.ring, element.to_buf()))
    }

    /// The ℓ coefficients of each element, in one list.
    pub fn coefficients(&self) -> Vec<u128> {
        self.ring.0.coefficients(&self.buf)
    }

    /// The sums of corresponding elements.
    pub fn add(&self, other: &Self) -> Result<Self, Error> {
        Ok(Self::wrap(
            &self.ring,
            self.ring.0.add(&self.buf, self.partner(other)?),
        ))
    }

    /// The differences of corresponding elements.
    pub fn sub(&self, other: &Self) -> Result<Self, Error> {
        Ok(Self::wrap(
            &self.ring,
            self.ring.0.sub(&self.buf, self.partner(other)?),
        ))
    }

    /// The products of corresponding elements.
    pub fn mul(&self, other: &Self) -> Result<Self, Error> {
        Ok(Self::wrap(
            &self.ring,
            self.ring.0.mul(&self.buf, self.partner(other)?),
        ))
    }

    /// The sum of the products of corresponding elements.
    pub fn dot(&self, other: &Self) -> Result<Element, Error> {
        Ok(Element::wrap(
            &self.ring,
            self.ring.0.dot(&self.buf, self.partner(other)?),
        ))
    }

    /// Each element times `factor`.
    pub fn scale(&self, factor: &Element) -> Result<Self, Error> {
        self.ring.require(factor.ring())?;
        Ok(Self::wrap(
            &self.ring,
            self.ring.0.mul(factor.buf(), &self.buf),
        ))
    }

    /// The negatives.
    pub fn neg(&self) -> Self {
        Self::wrap(&self.ring, self.ring.0.neg(&self.buf))
    }

    /// The inverses, if all are units, for one inversion and three products each.
    pub fn inverses(&self) -> Result<Self, Error> {
        Ok(Self::wrap(
            &self.ring,
            self.ring.0.inverse(&self.buf).ok_or(Error::NotUnit)?,
        ))
    }

    /// Whether every element is 0.
    pub fn is_zero(&self) -> bool {
        self.buf.is_zero()
    }

    /// The largest v ≤ a such that p^v divides every element.
    pub fn valuation(&self) -> u32 {
        self.ring.0.valuation(&self.buf)
    }

    /// The exact quotients by p^power, with coefficients below p^(a − power).
    pub fn divide_by_prime_power(&self, power: u32) -> Result<Self, Error> {
        let valuation = self.valuation();
        if power > valuation {
            let prime = self.ring.prime();
            let message =
                format!("{prime}^{power} does not divide a value of valuation {valuation}");
            return Err(Error::NotDivisible(message));
        }
        Ok(Self::wrap(
            &self.ring,
            self.ring.0.shift_down(&self.buf, power),
        ))
    }

    /// The images in a [quotient](GaloisRing::quotient) of the ring.
    pub fn reduce(&self, quotient: &GaloisRing) -> Result<Self, Error> {
        self.ring.require_quotient(quotient)?;
        Ok(Self::wrap(
            quotient,
            self.ring.0.convert(&quotient.0, &self.buf),
        ))
    }

    /// The same coefficients in a ring of which this one is a quotient.
    pub fn lift(&self, ring: &GaloisRing) -> Result<Self, Error> {
        ring.require_quotient(&self.ring)?;
        Ok(Self::wrap(ring, self.ring.0.convert(&ring.0, &self.buf)))
    }

    fn partner<'a>(&self, other: &'a Self) -> Result<&'a Buf, Error> {
        self.ring.require(&other.ring)?;
        match (self.len(), other.len()) {
            (own, others) if own == others => Ok(&other.buf),
            (own, others) => Err(Error::Length(format!(
                "vectors of {own} and {others} elements were paired"
            ))),
        }
    }
}

fn whole_elements(ring: &GaloisRing, given: usize, each: usize, unit: &str) -> Result<(), Error> {
    match given.is_multiple_of(each) {
        true => Ok(()),
        false => Err(Error::Length(format!(
            "{given} {unit} are no whole number of elements of {ring}, which have {each} each"
        ))),
    }
}

/// The bytes of a coefficient, or of a packed element, when it is stored and in memory.
fn unit_bytes(ring: &GaloisRing) -> (usize, usize) {
    match ring.0.coefficient_bytes() {
        Some(held) => (ring.element_bytes() / ring.degree(), held),
        None => (ring.element_bytes(), ring.0.width()),
    }
}

/// `Vector::to_le_bytes`, without a copy if the elements are held in that layout.
#[inline]
pub fn le_bytes(vector: &Vector) -> Cow<'_, [u8]> {
    let ((stored, held), own) = (unit_bytes(&vector.ring), vector.buf.span().bytes());
    if stored == held {
        return own.into();
    }
    let mut bytes = vec![0; vector.len() * vector.ring.element_bytes()];
    repack(&mut bytes, stored, own, held);
    bytes.into()
}

/// Copies little-endian numbers of `from` bytes into zeroed ones of `to` bytes.
fn repack(target: &mut [u8], to: usize, source: &[u8], from: usize) {
    for (target, source) in target.chunks_mut(to).zip(source.chunks(from)) {
        target
            .iter_mut()
            .zip(source)
            .for_each(|(target, source)| *target = *source);
    }
}

impl fmt::Debug for Vector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}
