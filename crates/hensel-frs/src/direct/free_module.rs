//! Algorithm 5: an affine free module of rank below the window that holds the solutions.
//!
//! Let X^h be the first power that has a unit in one of A_1, …, A_s, and let B have their
//! coefficients of X^h. In the coefficient of X^(h+j) of the equation, f_j has the factor B(γ^j),
//! and the later f have multiples of p. So the equations in which B(γ^j) is a unit are triangular
//! modulo p, and can be eliminated with unit pivots. B has at most s − 1 roots modulo p.

use super::equation::Equation;
use hensel_code::plan::Estimate;
use hensel_code::{Code, Error};
use hensel_dense::elimination_nanos;
use hensel_prune::AffineModule;

/// The square, its rows that have a unit, and their elimination.
const MATRIX_COPIES: f64 = 3.0;

/// The cost for factors of `terms` terms.
pub(super) fn estimate(code: &Code, window: usize, terms: usize) -> Estimate {
    let ops = code.ops();
    let side = code.dimension() as f64;
    let response = window as f64 * (2.0 * ops.costs().call + terms as f64 * ops.costs().scaled);
    Estimate {
        nanos: side * response + elimination_nanos(ops, side, side),
        bytes: MATRIX_COPIES * side * side * ops.width() as f64,
    }
}

impl Equation {
    /// An affine free module of rank below the window that holds the message of every solution
    /// (Algorithm 5). Under a basis its rank is larger: see [`AffineModule::messages`].
    ///
    /// It can hold other messages too, even if there is no solution. It is `None` if only A_0 has a
    /// unit, since then there is none. It costs one elimination on k unknowns.
    pub fn module(&self) -> Result<Option<AffineModule>, Error> {
        self.polynomials()?
            .map(|module| module.messages(&self.code))
            .transpose()
    }

    /// The same for the polynomials.
    pub(super) fn polynomials(&self) -> Result<Option<AffineModule>, Error> {
        let Some(order) = self.first_unit() else {
            return Ok(None);
        };
        let ops = self.ops();
        let k = self.code.dimension();
        let cost = estimate(&self.code, self.window(), self.factor_terms());
        self.limits.admit("the module of this equation", cost)?;

        // Row j is the coefficient of X^(order + j).
        let mut square = ops.zeros(k * k);
        for (column, response) in self.responses().enumerate() {
            let first = column.saturating_sub(order);
            let terms = response
                .span()
                .clip(order + first - column..order + k - column);
            square
                .span_mut()
                .scatter((first..k).map(|row| row * k + column), terms);
        }
        let rows =
            Vec::from_iter((0..k).filter(|row| ops.valuation(square.at(row * k + row)) == 0));
        let entries = ops.concat(rows.iter().map(|row| square.slice(row * k..(row + 1) * k)));
        let constant = self.constant().span().resized(order + k);
        let constants = constant.span().gather(rows.iter().map(|row| order + row));

        let solutions = self
            .solve(entries, k, &constants)?
            .expect("the rows are independent mod p");
        let basis = solutions.module().generators();
        let basis = (0..basis.rows()).filter_map(|row| basis.row(row)).collect();
        AffineModule::new(solutions.offset().clone(), basis).map(Some)
    }
}
