//! The elements of an array as numbers in base p: valuations, digits, and other precisions.

use super::{Array, checked_size};
use crate::error::Error;
use hensel_arith::Buf;
use hensel_ring::internal::{Wraps, arithmetic};
use hensel_ring::{GaloisRing, Vector};

impl Array {
    /// For each element in order, the largest v ≤ a such that p^v divides it.
    pub fn valuations(&self) -> Vec<u32> {
        let valuation = |element| self.ops().valuation(element);
        self.span().iter().map(valuation).collect()
    }

    /// The a digits of each element, lowest first along a new last axis, over the residue field.
    /// The coefficients of digit i are the base-p digits number i of the element's coefficients.
    pub fn digits(&self) -> Result<Self, Error> {
        let field = self.ring().residue_field();
        self.expand(&field, |place| self.ops().digit(self.span(), place))
    }

    /// The a Teichmüller elements t_i of each element Σ t_i·p^i, along a new last axis.
    pub fn teichmuller_digits(&self) -> Result<Self, Error> {
        let ops = self.ops();
        let mut rest = self.span().to_buf();
        self.expand(self.ring(), |_| {
            let digits = ops.teichmuller(&rest);
            rest = ops.shift_down(&ops.sub(&rest, &digits), 1);
            digits
        })
    }

    /// For each element, the one t that is congruent to it mod p and has t^q = t, where q = p^ℓ.
    pub fn teichmuller(&self) -> Self {
        self.with_shape(self.shape.clone(), self.ops().teichmuller(self.span()))
    }

    /// The exact quotients by p^power, with coefficients below p^(a − power).
    pub fn divide_by_prime_power(&self, power: u32) -> Result<Self, Error> {
        Ok(self.with_elements(self.elements.divide_by_prime_power(power)?))
    }

    /// The images in a [quotient](GaloisRing::quotient) of the ring.
    pub fn reduce(&self, quotient: &GaloisRing) -> Result<Self, Error> {
        Ok(self.with_elements(self.elements.reduce(quotient)?))
    }

    /// The same coefficients in a ring of which this one is a quotient.
    pub fn lift(&self, ring: &GaloisRing) -> Result<Self, Error> {
        checked_size(ring, &self.shape)?;
        Ok(self.with_elements(self.elements.lift(ring)?))
    }

    /// An array over `ring` with a new last axis, whose index i holds `digits(i)` for each i below a.
    fn expand(&self, ring: &GaloisRing, mut digits: impl FnMut(u32) -> Buf) -> Result<Self, Error> {
        let count = self.ring().precision() as usize;
        let shape = [&self.shape[..], &[count]].concat();
        let mut all = arithmetic(ring).zeros(checked_size(ring, &shape)?);
        for place in 0..count {
            let places = (place..all.len()).step_by(count);
            all.span_mut().scatter(places, digits(place as u32).span());
        }
        Self::new(&shape, Vector::wrap(ring, all))
    }
}
