//! Division by a polynomial whose leading coefficient is a unit.

use crate::product::{add_product, multiply, product_cost, product_window};
use hensel_arith::{Arithmetic, Buf, Span, overhead};
use hensel_runtime::checkpoint;
use num_bigint::BigUint;

/// A quotient with no more terms than this is always found by long division.
const MAX_PLAIN_TERMS: usize = 8;
/// The time of Newton's division, in products, apart from its fixed overhead.
const NEWTON_PRODUCTS: f64 = 4.0;
/// The least number of terms in a piece, when a long quotient by a short divisor is found in pieces.
const MIN_PIECE: usize = 256;
/// The most nonzero lower terms of a divisor that counts as sparse, as the powers of X^n − 1 do.
const MAX_SPARSE_TERMS: usize = 32;
/// The least gap below the leading term of a sparse divisor, for each of its lower terms.
const MIN_SPARSE_GAP: usize = 8;

/// 1/series mod X^len, by Newton's iteration. The constant term must be a unit.
pub fn series_inverse<'a>(ops: &Arithmetic, series: impl Into<Span<'a>>, len: usize) -> Buf {
    let series = series.into();
    if len <= 1 {
        return ops
            .inverse(series.at(0))
            .expect("the constant term is a unit")
            .span()
            .resized(len);
    }
    let known = len.div_ceil(2);
    let low = series_inverse(ops, series, known);
    let excess = ops.neg(&product_window(ops, series, &low, known, len - known));
    let mut inverse = low.span().resized(len);
    add_product(
        ops,
        inverse.slice_mut(known..),
        low.span(),
        excess.span(),
        0,
    );
    inverse
}

/// A divisor, ready for many divisions.
pub struct Divisor {
    negative: Buf,
    /// The leading coefficients of X^e/divisor, highest last.
    reciprocal: Buf,
    /// The powers of the lower terms, if it is sparse.
    sparse: Option<Vec<usize>>,
}

impl Divisor {
    /// For a divisor whose last coefficient is a unit. Quotients of up to `precision` terms then
    /// take one product.
    pub fn new<'a>(ops: &Arithmetic, divisor: impl Into<Span<'a>>, precision: usize) -> Self {
        let divisor = divisor.into();
        let sparse = sparse_terms(divisor);
        let precision = if sparse.is_some() {
            1
        } else {
            precision.max(1)
        };
        let top = divisor
            .slice(divisor.len().saturating_sub(precision)..)
            .reversed();
        let reciprocal = series_inverse(ops, &top, precision).span().reversed();
        Self {
            negative: ops.neg(divisor),
            reciprocal,
            sparse,
        }
    }

    /// The quotient, and the remainder without trailing zeros.
    pub fn div_rem<'a>(&self, ops: &Arithmetic, dividend: impl Into<Span<'a>>) -> (Buf, Buf) {
        checkpoint();
        let degree = self.negative.len() - 1;
        // Within the gap of a sparse divisor, the other terms of its reciprocal are zero.
        let precision = match &self.sparse {
            Some(powers) => degree - powers.last().unwrap_or(&0),
            None => self.reciprocal.len(),
        };
        let mut remainder = dividend.into().to_buf();
        let mut quotient = ops.zeros(remainder.len().saturating_sub(degree));
        while remainder.len() > degree {
            checkpoint();
            let start = (remainder.len() - degree).saturating_sub(precision);
            let top = remainder.slice(start + degree..);
            let end = remainder.len() - degree;
            add_product(
                ops,
                quotient.slice_mut(start..end),
                top,
                self.reciprocal.span(),
                self.reciprocal.len() - 1,
            );
            remainder.truncate(start + degree);
            let piece = quotient.slice(start..end);
            let Some(powers) = &self.sparse else {
                add_product(
                    ops,
                    remainder.slice_mut(start..),
                    piece,
                    self.negative.span(),
                    0,
                );
                continue;
            };
            for &power in powers {
                let target = remainder.slice_mut(start + power..end + power);
                ops.add_scaled(target, self.negative.at(power), piece);
            }
        }
        (quotient, remainder.trim())
    }

    /// a·b mod the divisor.
    pub fn mul_mod<'a, 'b>(
        &self,
        ops: &Arithmetic,
        a: impl Into<Span<'a>>,
        b: impl Into<Span<'b>>,
    ) -> Buf {
        self.div_rem(ops, &multiply(ops, a, b)).1
    }
}

/// The powers of the lower terms of a sparse polynomial.
fn sparse_terms(polynomial: Span<'_>) -> Option<Vec<usize>> {
    let degree = polynomial.len() - 1;
    let powers = (0..degree).filter(|&power| !polynomial.at(power).is_zero());
    let powers = Vec::from_iter(powers.take(MAX_SPARSE_TERMS + 1));
    let gap = degree - powers.last().unwrap_or(&0);
    (powers.len() <= MAX_SPARSE_TERMS && gap >= MIN_SPARSE_GAP * powers.len().max(1))
        .then_some(powers)
}

/// The quotient, and the remainder without trailing zeros, by a divisor whose last coefficient is
/// a unit.
pub fn div_rem<'a, 'b>(
    ops: &Arithmetic,
    dividend: impl Into<Span<'a>>,
    divisor: impl Into<Span<'b>>,
) -> (Buf, Buf) {
    let dividend = dividend.into();
    let divisor = divisor.into();
    let degree = divisor.len() - 1;
    let costs = ops.costs();
    let terms = dividend.len().saturating_sub(degree);
    let long_division = terms as f64 * (3.0 * costs.call + degree as f64 * costs.scaled);
    if terms > MAX_PLAIN_TERMS
        && long_division
            > overhead::NEWTON_DIVISION + NEWTON_PRODUCTS * product_cost(ops, terms, degree)
    {
        return Divisor::new(ops, divisor, terms.min(degree.max(MIN_PIECE))).div_rem(ops, dividend);
    }
    let inverse = ops
        .inverse(divisor.at(degree))
        .expect("the leading coefficient is a unit");
    let mut quotient = ops.zeros(terms);
    let mut remainder = dividend.to_buf();
    for shift in (0..terms).rev() {
        checkpoint();
        let term = ops.mul(&inverse, remainder.at(shift + degree));
        ops.add_scaled(
            remainder.slice_mut(shift..shift + degree),
            &ops.neg(&term),
            divisor.slice(..degree),
        );
        quotient.set(shift, &term);
    }
    remainder.truncate(degree);
    (quotient, remainder.trim())
}

/// Divided by its last non-zero coefficient, which must be a unit. Zero stays zero.
pub fn monic<'a>(ops: &Arithmetic, polynomial: impl Into<Span<'a>>) -> Buf {
    let polynomial = polynomial.into().trimmed();
    match polynomial.iter().next_back() {
        Some(leading) => ops.mul(&ops.inverse(leading).expect("a unit"), polynomial),
        None => ops.zeros(0),
    }
}

/// The monic greatest common divisor over a field, by Euclid's algorithm.
pub fn gcd<'a, 'b>(field: &Arithmetic, a: impl Into<Span<'a>>, b: impl Into<Span<'b>>) -> Buf {
    let (mut a, mut b) = (a.into().trimmed().to_buf(), b.into().trimmed().to_buf());
    while !b.is_empty() {
        let remainder = div_rem(field, &a, &b).1;
        a = std::mem::replace(&mut b, remainder);
    }
    monic(field, &a)
}

/// base^exponent mod the divisor.
pub fn pow_mod<'a>(
    ops: &Arithmetic,
    base: impl Into<Span<'a>>,
    exponent: &BigUint,
    divisor: &Divisor,
) -> Buf {
    if exponent.bits() == 0 {
        return divisor.div_rem(ops, &ops.one()).1;
    }
    let base = divisor.div_rem(ops, base).1;
    (0..exponent.bits() - 1)
        .rev()
        .fold(base.clone(), |power, bit| {
            let square = divisor.mul_mod(ops, &power, &power);
            if exponent.bit(bit) {
                divisor.mul_mod(ops, &square, &base)
            } else {
                square
            }
        })
}
