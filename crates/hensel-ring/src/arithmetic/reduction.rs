//! Reduction mod h over the integers, for products that are computed there.

use super::Arithmetic;

impl Arithmetic {
    /// The non-zero terms of x^ℓ mod h, as exponents and the integers nearest to zero.
    pub fn reduction_terms(&self) -> impl Iterator<Item = (usize, i128)> {
        let (max, lower) = (
            self.size.max_coefficient(),
            &self.modulus[..self.size.degree()],
        );
        let negated = move |c: u128| {
            if c - 1 <= max / 2 {
                (c as i128).wrapping_neg()
            } else {
                (max - c + 1) as i128
            }
        };
        lower
            .iter()
            .enumerate()
            .filter(|&(_, &c)| c != 0)
            .map(move |(power, &c)| (power, negated(c)))
    }

    /// A bound on the size of a coefficient of a·b mod h, in squares of the largest coefficient,
    /// if it is reduced over the integers by `reduction_terms`.
    pub fn reduction_growth(&self) -> f64 {
        *self.growth.get_or_init(|| {
            // How far above and below zero each coefficient can be.
            let degree = self.size.degree();
            let mut bounds = Vec::from_iter(
                (1..2 * degree).map(|terms| [terms.min(2 * degree - terms) as f64, 0.0]),
            );
            for high in (degree..bounds.len()).rev() {
                for (power, coefficient) in self.reduction_terms() {
                    for side in [0, 1] {
                        let bound = bounds[high][side ^ usize::from(coefficient < 0)];
                        bounds[high - degree + power][side] +=
                            coefficient.unsigned_abs() as f64 * bound;
                    }
                }
            }
            bounds[..degree]
                .as_flattened()
                .iter()
                .copied()
                .fold(0.0, f64::max)
        })
    }
}
