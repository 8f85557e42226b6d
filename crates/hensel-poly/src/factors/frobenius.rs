//! Powers of the Frobenius map modulo a polynomial, by Brent and Kung's modular composition.

use hensel_arith::{Arithmetic, Buf};
use hensel_dense::Divisor;
use hensel_runtime::checkpoint;

/// The map g ↦ g(image) modulo a polynomial. For the image X^(q^i) it is g ↦ g^(q^i).
pub(super) struct Substitution<'a> {
    field: &'a Arithmetic,
    modulus: &'a Divisor,
    degree: usize,
    /// The first powers of the image, as rows of `degree` coefficients.
    rows: Buf,
    /// The next power.
    stride: Buf,
}

impl<'a> Substitution<'a> {
    pub(super) fn new(
        field: &'a Arithmetic,
        modulus: &'a Divisor,
        degree: usize,
        image: &Buf,
    ) -> Self {
        let count = degree.isqrt() + 1;
        let mut rows = field.zeros(count * degree);
        let mut stride = field.one();
        for row in 0..count {
            rows.set(row * degree, &stride);
            stride = modulus.mul_mod(field, &stride, image);
        }
        Self {
            field,
            modulus,
            degree,
            rows,
            stride,
        }
    }

    /// The result has exactly `degree` coefficients. Costs √n products and n² field operations.
    pub(super) fn apply(&self, polynomial: &Buf) -> Buf {
        let Self { field, degree, .. } = *self;
        let count = self.rows.len() / degree;
        let starts = (0..polynomial.len()).step_by(count).rev();
        starts.fold(field.zeros(degree), |higher, start| {
            checkpoint();
            let shifted = self
                .modulus
                .mul_mod(field, higher.span().trimmed(), &self.stride);
            let weights = polynomial.span().clip(start..start + count);
            let mut sum = shifted.span().resized(degree);
            field.add_combination(
                sum.span_mut(),
                weights,
                self.rows.slice(..weights.len() * degree),
            );
            sum
        })
    }

    /// g + g^q + … + g^(q^(terms − 1)), if this is the map g ↦ g^q. Takes O(log terms) steps.
    pub(super) fn trace(&self, polynomial: &Buf, terms: usize) -> Buf {
        let Self {
            field,
            modulus,
            degree,
            ..
        } = *self;
        let mut sum = polynomial.clone();
        // X^(q^i), for the number i of terms in the sum so far.
        let mut image = self.rows.slice(degree..2 * degree).to_buf();
        for bit in (0..terms.ilog2()).rev() {
            let shift = Substitution::new(field, modulus, degree, &image);
            (sum, image) = (field.add(&sum, &shift.apply(&sum)), shift.apply(&image));
            if terms >> bit & 1 == 1 {
                (sum, image) = (field.add(polynomial, &self.apply(&sum)), self.apply(&image));
            }
        }
        sum
    }
}
