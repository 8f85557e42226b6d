//! Reduction mod h over the integers, for products that are computed there.

use crate::size::Size;
use num_bigint::{BigInt, BigUint};

/// The non-zero terms of x^ℓ mod h, as exponents and the integers nearest to zero, if those fit.
pub(crate) fn terms(size: &Size, monic: &[BigUint]) -> Option<Vec<(usize, i128)>> {
    let characteristic = size.characteristic();
    let negated = |c: &BigUint| match c << 1u8 <= *characteristic {
        true => i128::try_from(-BigInt::from(c.clone())).ok(),
        false => i128::try_from(characteristic - c).ok(),
    };
    let lower = monic[..size.degree()].iter().enumerate();
    lower
        .filter(|(_, c)| c.bits() > 0)
        .map(|(power, c)| Some((power, negated(c)?)))
        .collect()
}

/// See `Arithmetic::reduction_growth`.
pub(crate) fn growth(size: &Size, monic: &[BigUint]) -> f64 {
    let degree = size.degree();
    let Some(terms) = terms(size, monic) else {
        return f64::INFINITY;
    };
    // How far above and below zero each coefficient can be.
    let mut bounds =
        Vec::from_iter((1..2 * degree).map(|count| [count.min(2 * degree - count) as f64, 0.0]));
    for high in (degree..bounds.len()).rev() {
        for &(power, coefficient) in &terms {
            for side in [0, 1] {
                let bound = bounds[high][side ^ usize::from(coefficient < 0)];
                bounds[high - degree + power][side] += coefficient.unsigned_abs() as f64 * bound;
            }
        }
    }
    bounds[..degree]
        .as_flattened()
        .iter()
        .copied()
        .fold(0.0, f64::max)
}
