//! The multiplicity and the Y-degree that a radius needs, and what they cost.

use super::ratios::Degrees;
use crate::field::interpolation::Shape;
use crate::roth_ruckenstein::ROOT_PRODUCTS;
use hensel_approximant::basis_cost;
use hensel_arith::overhead;
use hensel_code::plan::{Estimate, least};
use hensel_code::{Code, Reach};
use hensel_dense::product_cost;
use hensel_lift::field::Cost;

/// No limit on work allows a higher one.
const MAX_MULTIPLICITY: usize = 1 << 12;
/// Products of n terms that the curve takes, with the evaluation of a few locators.
const CURVE_PRODUCTS: f64 = 8.0;

#[derive(Clone, Copy)]
pub(super) struct Effort {
    pub(super) multiplicity: usize,
    pub(super) y_degree: usize,
    /// The radius in symbols.
    pub(super) errors: usize,
    /// deg a + deg b, which is the same for every word.
    excess: usize,
}

impl Effort {
    /// The least multiplicity r, and then the least Y-degree L ≥ 2r, for which the
    /// (L + 1)(r·errors − L·excess/2) monomials outnumber the n·r(r + 1)/2 constraints.
    pub(super) fn least(reach: &Reach, radius: usize) -> Option<Self> {
        if radius > reach.johnson() {
            return None;
        }
        let symbols = reach.blocks() * reach.fold();
        let errors = radius * reach.fold();
        let excess = (2 * errors).checked_sub(symbols - reach.dimension() + 1)?;
        (1..=MAX_MULTIPLICITY).find_map(|multiplicity| {
            let constraints = (symbols * multiplicity) as i128 * (multiplicity + 1) as i128;
            let suffices = |y_degree: usize| {
                let terms = (2 * multiplicity * errors) as i128 - y_degree as i128 * excess as i128;
                (y_degree as i128 + 1) * terms > constraints
            };
            // The count rises up to this Y-degree, and falls beyond it.
            let peak = (multiplicity * errors)
                .checked_div(excess)
                .unwrap_or(multiplicity * symbols);
            let last = peak.max(2 * multiplicity);
            suffices(last).then(|| Self {
                multiplicity,
                y_degree: least(2 * multiplicity, last, suffices),
                errors,
                excess,
            })
        })
    }

    /// The Q for which b^L·Q(X, a/b) has degree below r·errors, and so must be zero. With e fewer
    /// errors it has re fewer roots, but its degree falls by Le.
    pub(super) fn shape(self, degrees: Degrees) -> Shape {
        Shape {
            multiplicity: self.multiplicity,
            y_degree: self.y_degree,
            weighted_degree: self.multiplicity * self.errors - self.y_degree * degrees.denominator,
            y_weight: degrees.numerator - degrees.denominator,
        }
    }

    pub(super) fn cost(self, code: &Code, reach: &Reach) -> Cost {
        let field = code.ops();
        let symbols = reach.blocks() * reach.fold();
        // The more the two degrees differ, the fewer constraints there are.
        let even = Degrees {
            numerator: self.excess.div_ceil(2),
            denominator: self.excess / 2,
        };
        let series = product_cost(field, self.excess + 1, self.excess + 1);
        let around = Estimate {
            nanos: overhead::WU_SETUP
                + basis_cost(field, 2, symbols - reach.dimension())
                + CURVE_PRODUCTS * product_cost(field, code.length(), code.length())
                + ROOT_PRODUCTS * (self.y_degree as f64 + 1.0) * series,
            bytes: (code.length() * field.width()) as f64,
        };
        Cost {
            estimate: self.shape(even).estimate(field, symbols) + around,
            entries: self.y_degree,
        }
    }
}
