//! Algorithm 4: exactly the solutions, one coefficient after another.
//!
//! Each f_j starts as a parameter. Each power of X then fixes a parameter that it has with a unit
//! factor, if there is one. The powers that fix none are equations for the parameters that are left,
//! and are solved together at the end.

use super::equation::Equation;
use hensel_arith::Buf;
use hensel_code::plan::Estimate;
use hensel_code::{Error, Vector};
use hensel_dense::{elimination_nanos, transpose};
use hensel_ring::internal::Wraps;
use hensel_runtime::checkpoint;

impl Equation {
    /// Exactly the messages whose polynomials satisfy the equation, each once (Algorithm 4).
    ///
    /// There can be |R|^(s−1) of them, so each is computed when it is asked for.
    pub fn solutions(&self) -> Result<impl Iterator<Item = Vector> + use<>, Error> {
        let code = self.code.clone();
        let k = self.code.dimension();
        let mut weights = None;
        let mut offset = self.ops().zeros(k);
        let mut basis = self.ops().zeros(0);
        if let Some(order) = self.first_unit() {
            let powers = self.constant().len().max(self.factor_terms() + k - 1);
            self.limits
                .admit("solving this equation", self.sweep_cost(order, powers))?;
            let (fixed, parameters) = self.sweep(powers);
            let images = self
                .ops()
                .concat(parameters.iter().map(|parameter| parameter.slice(k..)));
            let entries = transpose(images.span(), parameters.len());
            let solved = self.solve(entries, parameters.len(), &fixed.slice(k..).to_buf())?;
            weights = solved.map(|coset| coset.iter());
            offset.set(0, fixed.slice(..k));
            basis = self
                .ops()
                .concat(parameters.iter().map(|parameter| parameter.slice(..k)));
        }
        Ok(weights.into_iter().flatten().map(move |weights| {
            let mut polynomial = offset.clone();
            code.ops()
                .add_combination(polynomial.span_mut(), weights.buf().span(), basis.span());
            code.message(&Vector::wrap(code.ring(), polynomial))
                .expect("it has k terms")
        }))
    }

    /// The part of f that is fixed, and the part that each parameter left multiplies. Each is k
    /// coefficients, followed by what it adds to each of the `powers` of X in the equation.
    fn sweep(&self, powers: usize) -> (Buf, Vec<Buf>) {
        let ops = self.ops();
        let k = self.code.dimension();
        let mut fixed = ops.zeros(k + powers);
        let mut parameters = Vec::new();
        fixed.set(k, self.constant());
        let mut responses = self.responses();
        for power in 0..powers {
            checkpoint();
            if let Some(response) = responses.next() {
                let mut parameter = ops.zeros(k + powers);
                parameter.set(power, &ops.one());
                parameter.set(k + power, &response);
                parameters.push(parameter);
            }
            let inverse = |(index, parameter): (usize, &Buf)| {
                Some((index, ops.inverse(parameter.at(k + power))?))
            };
            let Some((index, inverse)) = parameters.iter().enumerate().find_map(inverse) else {
                continue;
            };
            let pivot = ops.mul(&ops.neg(&inverse), &parameters.remove(index));
            for other in parameters.iter_mut().chain([&mut fixed]) {
                let factor = other.get(k + power);
                ops.add_scaled(other, &factor, &pivot);
            }
        }
        (fixed, parameters)
    }

    /// A parameter waits `order` powers to be fixed, and fewer than s never are.
    fn sweep_cost(&self, order: usize, powers: usize) -> Estimate {
        let ops = self.ops();
        let k = self.code.dimension();
        let window = self.window();
        let held = (order + window).min(k) as f64 + 2.0;
        let length = (k + powers) as f64;
        let step = (held + window as f64) * (ops.costs().call + length * ops.costs().scaled);
        let left = window.min(k) as f64;
        Estimate {
            nanos: k as f64 * step + elimination_nanos(ops, length, left),
            bytes: (held + 3.0 * left) * length * ops.width() as f64,
        }
    }
}
