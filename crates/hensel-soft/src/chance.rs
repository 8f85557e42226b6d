//! How likely noise alone is to give a codeword as cheap as the one that was found.
//!
//! Against noise, a codeword is a row of uniform symbols. Chernoff's bound for one of them, times the
//! q^k codewords, gives for a cost c
//!
//! ```text
//! chance = q^(k − n) · min over θ ≥ 0 of e^(θc) · ∏_i Z_i(θ),    Z_i(θ) = Σ_y e^(−θ·cost_i(y)).
//! ```
//!
//! It needs no noise level. Every θ gives a true bound, so an inexact minimum errs on the safe side.

use crate::costs::{Costs, Unit};
use crate::elementary::{decay, exp, ln, split};
use hensel_code::Code;
use hensel_kernel::Isa;
use std::f64::consts::LN_2;

/// Sums run in this many lanes on every instruction set, so that their rounding is the same.
const LANES: usize = 16;
/// Newton's method stops once it could lower the logarithm of the bound by only about this much.
const TOLERANCE: f64 = 1e-7;
const MAX_STEPS: usize = 100;

/// The bound, for one word.
pub(crate) struct Chance<'a> {
    costs: &'a Costs,
    isa: Isa,
    /// ln q^(n − k).
    redundancy: f64,
}

/// Σ ln Z_i(θ), with the mean and the variance of the cost of a word whose symbols are drawn in
/// proportion to e^(−θ·cost). The last two are minus its first derivative, and its second.
#[derive(Clone, Copy, Default)]
struct Moments {
    ln_sum: f64,
    mean: f64,
    variance: f64,
}

impl<'a> Chance<'a> {
    pub(crate) fn new(code: &Code, costs: &'a Costs) -> Self {
        Self {
            costs,
            isa: code.ops().isa(),
            redundancy: code.parity() as f64 * costs.alphabet.ln_size,
        }
    }

    /// The bound for a relative cost, at most 1.
    pub(crate) fn of(&self, cost: f64) -> f64 {
        exp(self.ln_bound(cost, f64::MIN).min(0.0))
    }

    /// Whether the bound for a relative cost is at most `limit`.
    pub(crate) fn is_at_most(&self, cost: f64, limit: f64) -> bool {
        limit >= 1.0 || self.ln_bound(cost, ln(limit)) <= ln(limit)
    }

    /// The logarithm of the bound for cost 0, which no other cost can beat.
    pub(crate) fn ln_least(&self) -> f64 {
        let zeros = |costs: &[f64]| costs.iter().filter(|&&cost| cost == 0.0).count() as f64;
        let relative = &self.costs.relative;
        let free = match self.costs.unit {
            Unit::Bit(_) => zeros(relative) * LN_2,
            Unit::Position => zeros(relative) * self.costs.alphabet.ln_size,
            Unit::Choice(size) => relative.chunks(size).map(|row| ln(zeros(row))).sum(),
        };
        free - self.redundancy
    }

    /// Minimises over θ, and stops early at a logarithm of at most `enough`.
    ///
    /// The minimum is where the mean equals `cost`. The mean falls like a power of θ, so Newton's
    /// method runs on the logarithms of both, within the bracket that the earlier steps leave.
    fn ln_bound(&self, cost: f64, enough: f64) -> f64 {
        if cost == 0.0 {
            return self.ln_least();
        }
        let mut ln_theta = ln(self.redundancy.max(1.0) / (4.0 * cost));
        let (mut low, mut high, mut reach) = (f64::MIN, f64::MAX, 1.0);
        let mut least = f64::MAX;
        for _ in 0..MAX_STEPS {
            let theta = exp(ln_theta);
            let moments = self.isa.vectorize(
                #[inline(always)]
                || self.moments(theta),
            );
            least = least.min(theta * cost + moments.ln_sum - self.redundancy);
            let (slope, variance) = (cost - moments.mean, moments.variance.max(1e-300));
            // Towards θ = 0, a convex function cannot fall further than its tangent does.
            let is_flat = slope * slope <= TOLERANCE * variance
                || (0.0..=TOLERANCE).contains(&(slope * theta));
            if least <= enough || is_flat || high - low < TOLERANCE {
                break;
            }
            *(if slope < 0.0 { &mut low } else { &mut high }) = ln_theta;
            let mean = moments.mean.max(1e-300);
            let step = ln(mean / cost) * (mean / (theta * variance).max(1e-300));
            ln_theta = (ln_theta + step.clamp(-reach, reach)).clamp(-50.0, 300.0);
            reach *= 2.0;
            if (ln_theta <= low || ln_theta >= high) && low > f64::MIN && high < f64::MAX {
                ln_theta = (low + high) / 2.0;
            }
        }
        least
    }

    #[inline(always)]
    fn moments(&self, theta: f64) -> Moments {
        let (relative, ln_size) = (&self.costs.relative[..], self.costs.alphabet.ln_size);
        match self.costs.unit {
            Unit::Bit(_) => two_costs(relative, theta, 0.0),
            Unit::Position => two_costs(relative, theta, ln_size + ln(1.0 - exp(-ln_size))),
            Unit::Choice(size) => {
                let mut total = Moments::default();
                for row in relative.chunks(size) {
                    let [sum, first, second] = power_sums(row, theta);
                    total.ln_sum += ln(sum);
                    total.mean += first / sum;
                    total.variance += second / sum - (first / sum) * (first / sum);
                }
                total
            }
        }
    }
}

/// Runs `visit` on each run of `LANES` costs. The last run is filled with costs too high to matter.
#[inline(always)]
fn for_each_run(costs: &[f64], mut visit: impl FnMut(&[f64; LANES])) {
    let (runs, rest) = costs.as_chunks::<LANES>();
    for run in runs {
        visit(run);
    }
    if !rest.is_empty() {
        let mut last = [1e140; LANES];
        last[..rest.len()].copy_from_slice(rest);
        visit(&last);
    }
}

/// e^(−x) for x ≥ 0, or 0 where that is negligible. This keeps the sums clear of subnormal numbers.
#[inline(always)]
fn weight(x: f64) -> f64 {
    let weight = decay(x);
    if x < 100.0 { weight } else { 0.0 }
}

/// The moments where each unit has one free symbol, and e^`ln_others` symbols at its cost.
#[inline(always)]
fn two_costs(costs: &[f64], theta: f64, ln_others: f64) -> Moments {
    // Each ln Z is max(x, 0) + ln(1 + e^(−|x|)). The second parts are kept as a product.
    let (mut products, mut twos) = ([1.0; LANES], [0; LANES]);
    let [mut linear, mut mean, mut variance] = [[0.0; LANES]; 3];
    for_each_run(
        costs,
        #[inline(always)]
        |run| {
            for (lane, &cost) in run.iter().enumerate() {
                let x = ln_others - theta * cost;
                let rare = weight(x.abs());
                let (mantissa, exponent) = split(products[lane] * (1.0 + rare));
                (products[lane], twos[lane]) = (mantissa, twos[lane] + exponent);
                let usual = 1.0 / (1.0 + rare);
                linear[lane] += if x > 0.0 { x } else { 0.0 };
                mean[lane] += cost * usual * if x > 0.0 { 1.0 } else { rare };
                variance[lane] += (cost * usual) * (cost * usual * rare);
            }
        },
    );
    let twos = twos.iter().sum::<i64>() as f64;
    Moments {
        ln_sum: linear.iter().sum::<f64>() + ln(products.iter().product()) + twos * LN_2,
        mean: mean.iter().sum(),
        variance: variance.iter().sum(),
    }
}

/// Σ cost^j·e^(−θ·cost) over a row, for j = 0, 1 and 2.
#[inline(always)]
fn power_sums(row: &[f64], theta: f64) -> [f64; 3] {
    let mut sums = [[0.0; LANES]; 3];
    for_each_run(
        row,
        #[inline(always)]
        |run| {
            for (lane, &cost) in run.iter().enumerate() {
                let weight = weight(theta * cost);
                sums[0][lane] += weight;
                sums[1][lane] += weight * cost;
                sums[2][lane] += weight * cost * cost;
            }
        },
    );
    sums.map(|lanes| lanes.iter().sum())
}
