//! The linear equation that close messages satisfy.

use hensel_arith::{Arithmetic, Buf};
use hensel_code::{Code, Error, Limits};
use hensel_linalg::{Coset, Matrix};
use hensel_poly::Polynomial;
use hensel_ring::Vector;
use hensel_ring::internal::Wraps;
use hensel_runtime::checkpoint;

/// Q = A_0(X) + A_1(X)·Y_1 + … + A_s(X)·Y_s, as an equation for the polynomials f of a code:
/// A_0(X) + A_1(X)·f(X) + A_2(X)·f(γX) + … + A_s(X)·f(γ^(s−1)·X) = 0.
#[derive(Clone, Debug)]
pub struct Equation {
    pub(super) code: Code,
    pub(super) limits: Limits,
    gamma: Buf,
    coefficients: Vec<Polynomial>,
}

impl Equation {
    /// From A_0, …, A_s with s ≥ 1. The limits apply to each way of solving it.
    ///
    /// The points of the code must be powers of γ; with a first root, γ stands here for the inverse of
    /// the code's. Q must not be a multiple of p, since then the
    /// top digit of every coefficient of f would be free.
    pub fn new(code: &Code, coefficients: Vec<Polynomial>, limits: Limits) -> Result<Self, Error> {
        let gamma = require_gamma(code)?;
        for coefficient in &coefficients {
            code.ring().require(coefficient.ring())?;
        }
        if coefficients.len() < 2 {
            return Err(Error::InvalidInput(
                "an equation needs at least A_0 and A_1".into(),
            ));
        }
        if coefficients
            .iter()
            .all(|a| a.coefficients().valuation() > 0)
        {
            let message = "Q is a multiple of p; divide it by p, and solve over the quotient ring";
            return Err(Error::InvalidInput(message.into()));
        }
        Ok(Self {
            code: code.clone(),
            limits,
            gamma,
            coefficients,
        })
    }

    /// A_0, …, A_s.
    pub fn coefficients(&self) -> &[Polynomial] {
        &self.coefficients
    }

    /// s.
    pub fn window(&self) -> usize {
        self.coefficients.len() - 1
    }

    pub(super) fn ops(&self) -> &Arithmetic {
        self.code.ops()
    }

    /// A_0.
    pub(super) fn constant(&self) -> &Buf {
        self.coefficients[0].buf()
    }

    /// A_1, …, A_s.
    pub(super) fn factors(&self) -> impl Iterator<Item = &Buf> {
        self.coefficients[1..].iter().map(Wraps::buf)
    }

    /// The number of terms in the longest of A_1, …, A_s.
    pub(super) fn factor_terms(&self) -> usize {
        self.factors().map(Buf::len).max().unwrap_or(0)
    }

    /// The least power of X that has a unit in one of A_1, …, A_s.
    pub(super) fn first_unit(&self) -> Option<usize> {
        let first = |factor: &Buf| {
            let residues = self.ops().residue(factor);
            Some(residues.span().leading_zeros()).filter(|&order| order < factor.len())
        };
        self.factors().filter_map(first).min()
    }

    /// For each j < k, Σ A_(i+1)(X)·γ^(ij). The term f_j·X^j adds f_j·X^j times this to the equation.
    pub(super) fn responses(&self) -> impl Iterator<Item = Buf> {
        let ops = self.ops();
        let terms = self.factor_terms();
        let powers = ops.powers(&self.gamma, self.code.dimension());
        (0..powers.len()).map(move |degree| {
            checkpoint();
            let mut sum = ops.zeros(terms);
            let twists = ops.powers(powers.at(degree), self.window());
            for (factor, twist) in self.factors().zip(twists.span().iter()) {
                ops.add_scaled(sum.slice_mut(..factor.len()), twist, factor);
            }
            sum
        })
    }

    /// All x with A·x + `constants` = 0, for the entries of A row after row.
    pub(super) fn solve(
        &self,
        entries: Buf,
        unknowns: usize,
        constants: &Buf,
    ) -> Result<Option<Coset>, Error> {
        let wrap = |elements| Vector::wrap(self.code.ring(), elements);
        Matrix::new(constants.len(), unknowns, wrap(entries))
            .and_then(|matrix| matrix.solve(&wrap(self.ops().neg(constants))))
            .map_err(|too_large| Error::too_costly(too_large.to_string(), None))
    }
}

pub(super) fn require_gamma(code: &Code) -> Result<Buf, Error> {
    let gamma = code.domain().ratio().cloned();
    gamma.ok_or_else(|| {
        Error::InvalidInput("the folded equation needs points that are powers of gamma".into())
    })
}
