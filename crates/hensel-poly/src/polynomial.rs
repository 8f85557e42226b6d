//! The public polynomial type.

use crate::error::Error;
use hensel_arith::{Arithmetic, Buf};
use hensel_dense::{Domain, derivative, div_rem, evaluate_at, field_roots, multiply, vanishing};
use hensel_ring::internal::{Wraps, arithmetic};
use hensel_ring::{Element, Error as RingError, GaloisRing, IntoIter, Iter, Vector, View};
use std::ops::RangeBounds;

/// A polynomial in one variable over a [`GaloisRing`].
///
/// The operators `+`, `-`, `*`, `/` and `%` take values or references. They panic if the rings differ,
/// or if a divisor's leading coefficient is no unit; the methods return those errors.
///
/// Below, M(n) = O(n log n) is the cost of a product of n terms.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Polynomial(Vector);

impl Wraps for Polynomial {
    fn wrap(ring: &GaloisRing, buf: Buf) -> Self {
        Self(Vector::wrap(ring, buf.trim()))
    }

    fn buf(&self) -> &Buf {
        self.0.buf()
    }

    fn into_buf(self) -> Buf {
        self.0.into_buf()
    }
}

impl From<Vector> for Polynomial {
    fn from(coefficients: Vector) -> Self {
        Self::new(coefficients)
    }
}

/// The coefficients, constant term first.
impl IntoIterator for Polynomial {
    type Item = Element;
    type IntoIter = IntoIter;

    fn into_iter(self) -> IntoIter {
        self.0.into_iter()
    }
}

impl<'a> IntoIterator for &'a Polynomial {
    type Item = Element;
    type IntoIter = Iter<'a>;

    fn into_iter(self) -> Iter<'a> {
        self.iter()
    }
}

impl Polynomial {
    /// From its coefficients, constant term first.
    pub fn new(coefficients: Vector) -> Self {
        Self::wrap(&coefficients.ring().clone(), coefficients.into_buf())
    }

    /// ∏ (X − root). Costs O(M(n) log n).
    pub fn from_roots(roots: &Vector) -> Self {
        Self::wrap(
            roots.ring(),
            vanishing(arithmetic(roots.ring()), roots.buf().span()),
        )
    }

    /// The one polynomial of degree below n with these values at n points that are distinct mod p.
    /// Costs O(M(n) log n).
    pub fn interpolate(points: &Vector, values: &Vector) -> Result<Self, Error> {
        points.ring().require(values.ring())?;
        if points.len() != values.len() {
            let message = format!(
                "{} values were given for {} points",
                values.len(),
                points.len()
            );
            return Err(RingError::Length(message).into());
        }
        let domain = Domain::listed(points.ring(), points.buf().clone());
        let all = domain
            .subset((0..points.len()).collect())
            .ok_or(Error::PointsCollide)?;
        Ok(Self::wrap(
            points.ring(),
            domain.interpolate(&all, values.buf().span()),
        ))
    }

    /// The ring of the coefficients.
    pub fn ring(&self) -> &GaloisRing {
        self.0.ring()
    }

    /// The coefficients, constant term first. The last is not zero.
    pub fn coefficients(&self) -> &Vector {
        &self.0
    }

    /// The coefficient of X^power, which is zero past the degree.
    pub fn coefficient(&self, power: usize) -> Element {
        self.0.get(power).unwrap_or_else(|| self.ring().zero())
    }

    /// The coefficients one by one, constant term first.
    pub fn iter(&self) -> Iter<'_> {
        (&self.0).into_iter()
    }

    /// The coefficients of a range of powers, unless it reaches past the degree.
    pub fn slice(&self, powers: impl RangeBounds<usize>) -> Option<View<'_>> {
        self.0.slice(powers)
    }

    /// The degree, or `None` for the zero polynomial.
    pub fn degree(&self) -> Option<usize> {
        self.0.len().checked_sub(1)
    }

    /// The sum.
    pub fn add(&self, other: &Self) -> Result<Self, Error> {
        let mut sum = self.padded_for(other)?;
        self.ops()
            .add_assign(sum.slice_mut(..other.0.len()), other.buf());
        Ok(Self::wrap(self.ring(), sum))
    }

    /// The difference.
    pub fn sub(&self, other: &Self) -> Result<Self, Error> {
        let mut difference = self.padded_for(other)?;
        self.ops()
            .sub_assign(difference.slice_mut(..other.0.len()), other.buf());
        Ok(Self::wrap(self.ring(), difference))
    }

    /// The negative.
    pub fn neg(&self) -> Self {
        Self::wrap(self.ring(), self.ops().neg(self.buf()))
    }

    /// Each coefficient times `factor`.
    pub fn scale(&self, factor: &Element) -> Result<Self, Error> {
        Ok(Self::new(self.0.scale(factor)?))
    }

    /// The product. Costs M(n).
    pub fn mul(&self, other: &Self) -> Result<Self, Error> {
        self.ring().require(other.ring())?;
        Ok(Self::wrap(
            self.ring(),
            multiply(self.ops(), self.buf(), other.buf()),
        ))
    }

    /// The quotient and remainder by a divisor whose leading coefficient is a unit. Costs O(M(n)).
    pub fn div_rem(&self, divisor: &Self) -> Result<(Self, Self), Error> {
        self.ring().require(divisor.ring())?;
        if !divisor
            .0
            .iter()
            .next_back()
            .is_some_and(|leading| leading.is_unit())
        {
            return Err(Error::LeadingCoefficient);
        }
        let (quotient, remainder) = div_rem(self.ops(), self.buf(), divisor.buf());
        Ok((
            Self::wrap(self.ring(), quotient),
            Self::wrap(self.ring(), remainder),
        ))
    }

    /// The formal derivative.
    pub fn derivative(&self) -> Self {
        Self::wrap(self.ring(), derivative(self.ops(), self.buf()))
    }

    /// The value at one point.
    pub fn evaluate(&self, point: &Element) -> Result<Element, Error> {
        self.ring().require(point.ring())?;
        Ok(Element::wrap(
            self.ring(),
            evaluate_at(self.ops(), self.buf(), point.buf()),
        ))
    }

    /// The values at any n points. Costs O(M(n) log n).
    pub fn evaluate_many(&self, points: &Vector) -> Result<Vector, Error> {
        self.ring().require(points.ring())?;
        let domain = Domain::listed(self.ring(), points.buf().clone());
        Ok(Vector::wrap(
            self.ring(),
            domain.evaluate(self.buf().span(), points.len()),
        ))
    }

    /// The distinct roots of the polynomial mod p, as elements of the residue field, in the order
    /// of their coefficient lists.
    pub fn residue_roots(&self) -> Result<Vector, Error> {
        let reduced = self.ops().residue(self.buf()).trim();
        if reduced.is_empty() {
            return Err(Error::ZeroModuloPrime);
        }
        let field = self.ops().field();
        Ok(Vector::wrap(
            &self.ring().residue_field(),
            field_roots(field, &reduced),
        ))
    }

    pub(crate) fn ops(&self) -> &Arithmetic {
        arithmetic(self.ring())
    }

    fn padded_for(&self, other: &Self) -> Result<Buf, Error> {
        self.ring().require(other.ring())?;
        Ok(self.buf().span().resized(self.0.len().max(other.0.len())))
    }
}
