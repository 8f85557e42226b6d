//! Reduction mod h over the integers, for products that are computed there.

use super::Arithmetic;
use crate::RingSize;

impl Arithmetic {
    /// The non-zero terms of x^ℓ mod h, as exponents and the integers nearest to zero.
    pub fn reduction_terms(&self) -> impl Iterator<Item = (usize, i128)> {
        terms(self.size, &self.modulus)
    }

    /// A bound on the size of a coefficient of a·b mod h, in squares of the largest coefficient,
    /// if it is reduced over the integers by `reduction_terms`.
    pub fn reduction_growth(&self) -> f64 {
        self.growth
    }
}

fn terms(size: RingSize, monic: &[u128]) -> impl Iterator<Item = (usize, i128)> {
    let max = size.max_coefficient();
    let negated = move |c: u128| {
        if c - 1 <= max / 2 {
            (c as i128).wrapping_neg()
        } else {
            (max - c + 1) as i128
        }
    };
    let lower = monic[..size.degree()].iter().enumerate();
    lower
        .filter(|&(_, &c)| c != 0)
        .map(move |(power, &c)| (power, negated(c)))
}

pub(super) fn growth(size: RingSize, monic: &[u128]) -> f64 {
    let (degree, terms) = (size.degree(), Vec::from_iter(terms(size, monic)));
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
