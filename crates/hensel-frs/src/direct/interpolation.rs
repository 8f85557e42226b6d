//! Algorithm 3: a Q that vanishes on every window of s neighbouring symbols within a block.
//!
//! Of the P windows, a close message agrees on at least T, so it solves the equation if A_0 has at
//! most T terms and the other A_i have at most T − k + 1. A_0 exists exactly if the values
//! Σ A_i(x)·y_i have P − T zero syndromes, so only those are equations, and A_0 is interpolated.

use super::equation::{Equation, require_gamma};
use crate::windows::window_starts;
use hensel_arith::Buf;
use hensel_code::plan::{Estimate, Received};
use hensel_code::{Code, Error, Limits, Reach, Word};
use hensel_dense::{elimination_nanos, transpose, unit_kernel_vector};
use hensel_dense::{product_bytes, product_cost};
use hensel_poly::Polynomial;
use hensel_ring::internal::Wraps;

/// For each shift of the word: products as long as it, and copies of it.
const SHIFT_TRANSFORMS: f64 = 3.0;
const SHIFT_COPIES: f64 = 3.0;
/// Copies of the word that are held beside those.
const WORD_COPIES: f64 = 8.0;

/// The least window that reaches a radius.
pub(super) fn least_window(reach: &Reach, radius: usize) -> Option<usize> {
    match reach.radius_at_window(1) >= Some(radius) {
        true => Some(1),
        false => reach.least_window(radius, reach.fold()),
    }
}

/// The cost of Q. It is that of the dearest radius up to this one, so that it never falls.
pub(super) fn estimate(code: &Code, reach: &Reach, radius: usize) -> Estimate {
    let Some(window) = least_window(reach, radius) else {
        return Estimate::ENDLESS;
    };
    let equations =
        |window| Some(reach.radius_at_window(window)?.min(radius) * (code.fold() - window + 1));
    let side = (1..=window).filter_map(equations).max().unwrap_or(0) as f64 + 1.0;
    let ops = code.ops();
    let length = code.length();
    let transforms = SHIFT_TRANSFORMS * window as f64 + f64::from(length.ilog2());
    let elements = side * side + (SHIFT_COPIES * window as f64 + WORD_COPIES) * length as f64;
    Estimate {
        nanos: elimination_nanos(ops, side, side) + transforms * product_cost(ops, length, length),
        bytes: elements * ops.width() as f64 + product_bytes(ops, length),
    }
}

impl Equation {
    /// An equation that every message within the radius satisfies, with the least window that
    /// reaches the radius (Algorithm 3). One of A_1, …, A_s has a unit.
    ///
    /// Q vanishes on each window of the surviving blocks, after any multipliers and basis are removed.
    /// Finding it is one elimination on radius·(m − s + 1) equations over the ring. A radius that no
    /// window reaches, or that is above the limits, is refused.
    pub fn interpolate(
        code: &Code,
        word: &Word,
        radius: usize,
        limits: Limits,
    ) -> Result<Self, Error> {
        require_gamma(code)?;
        let word = Received::new(code, word)?;
        let Some(window) = least_window(word.reach(), radius) else {
            let radii =
                (1..=code.fold()).filter_map(|window| word.reach().radius_at_window(window));
            let max = radii.max().unwrap_or(0);
            let message = format!(
                "radius {radius} is beyond the reach of every window; the largest is {max}"
            );
            return Err(Error::radius_too_large(message, max));
        };
        limits.admit_radius(radius, &|radius| estimate(code, word.reach(), radius))?;
        Self::new(code, coefficients(code, &word, radius, window), limits)
    }
}

/// A_0, …, A_s, for a window that reaches the radius.
pub(super) fn coefficients(
    code: &Code,
    word: &Received<'_>,
    radius: usize,
    window: usize,
) -> Vec<Polynomial> {
    let domain = code.domain();
    let fold = code.fold();
    let starts = window_starts(code, word.alive(), window);
    let shifted = |by| {
        word.symbols()
            .gather(starts.positions.iter().map(|start| start + by))
    };
    let ops = domain.ops();
    let symbols = Vec::from_iter((0..window).map(shifted));

    // Unknown d·s + i is the coefficient of X^d in A_(i+1). One more than the equations suffices,
    // and the window reaches the radius exactly if their degrees are then low enough.
    let equations = radius * (fold - window + 1);
    let unknowns = equations + 1;
    let terms = equations / window + 1;
    let syndromes = |values: &Buf| domain.syndromes(&starts, values.span(), equations + terms - 1);
    let syndromes = Vec::from_iter(symbols.iter().map(syndromes));
    let interleaved = transpose(ops.concat(syndromes.iter().map(Buf::span)).span(), window);
    let rows = (0..equations).map(|row| interleaved.slice(row * window..row * window + unknowns));
    let solution = unit_kernel_vector(ops, ops.concat(rows), equations, unknowns)
        .expect("there are more unknowns than equations");
    let factors = transpose(solution.span().resized(terms * window).span(), terms);
    let factors = (0..window).map(|index| factors.slice(index * terms..(index + 1) * terms));

    let mut sums = ops.zeros(starts.positions.len());
    for (factor, symbols) in factors.clone().zip(&symbols) {
        let values = domain.evaluate(factor, code.length());
        ops.add_products(
            &mut sums,
            &values.span().gather(starts.positions.iter().copied()),
            symbols,
        );
    }
    let constant = ops.neg(&domain.interpolate(&starts, sums.span()));
    let all = [constant.span()].into_iter().chain(factors);
    all.map(|terms| Polynomial::wrap(code.ring(), terms.trimmed().to_buf()))
        .collect()
}
