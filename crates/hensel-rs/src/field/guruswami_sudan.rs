//! The list decoder of Guruswami and Sudan: a Q(X, Y) that vanishes to order r at every symbol has
//! each close message as a root.

use super::interpolation::{Curve, Moduli, Shape, interpolate};
use super::points::on_alive_points;
use crate::johnson::beyond_johnson;
use crate::roth_ruckenstein::{ROOT_PRODUCTS, y_roots};
use crate::vote::frequent;
use hensel_arith::Buf;
use hensel_code::plan::{Coefficients, Estimate};
use hensel_code::{Code, Error, Method, Reach};
use hensel_dense::{Subset, product_cost};
use hensel_lift::field::{Candidate, Cost, FieldDecoder, Instance};
use hensel_runtime::Cache;
use std::sync::Arc;

/// Nanoseconds, and bytes, to count one symbol in a vote.
const VOTE_COST: f64 = 50.0;

/// Looks for the agreements, up to the Johnson radius. It decodes a folded code as if it were not.
pub struct GuruswamiSudan {
    code: Code,
    /// Those of words without erasures, for the multiplicity that was used last.
    moduli: Cache<usize, Arc<Moduli>>,
}

impl FieldDecoder for GuruswamiSudan {
    fn describe(&self, reach: &Reach, radius: usize) -> Option<Method> {
        reach.unfolded_method(radius)
    }

    fn candidates(&self, instance: &Instance<'_>) -> Result<Vec<Candidate>, Error> {
        let polynomials = match Way::new(&instance.reach, instance.radius) {
            Way::Vote => vote(instance),
            Way::Interpolate(shape) => {
                let q =
                    on_alive_points(instance, |points| self.interpolate(instance, points, shape));
                y_roots(
                    self.code.ops(),
                    &q,
                    self.code.dimension(),
                    shape.weighted_degree,
                )
            }
            Way::OutOfReach => return Err(beyond_johnson(&instance.reach, instance.radius)),
        };
        let polynomials = polynomials.into_iter().map(Coefficients);
        Ok(polynomials.map(Candidate::Polynomial).collect())
    }

    fn cost(&self, reach: &Reach, radius: usize) -> Cost {
        let field = self.code.ops();
        let symbols = reach.blocks() * reach.fold();
        match Way::new(reach, radius) {
            Way::Vote => Cost {
                estimate: Estimate {
                    nanos: VOTE_COST * symbols as f64,
                    bytes: VOTE_COST * symbols as f64,
                },
                entries: reach.blocks() / (reach.blocks() - radius),
            },
            Way::Interpolate(shape) => {
                let mut estimate = shape.estimate(field, symbols);
                let product = product_cost(field, reach.dimension(), reach.dimension());
                estimate.nanos += ROOT_PRODUCTS * (shape.y_degree as f64 + 1.0) * product;
                Cost {
                    estimate,
                    entries: shape.y_degree,
                }
            }
            Way::OutOfReach => Cost::ENDLESS,
        }
    }
}

impl GuruswamiSudan {
    /// For a code over a ring.
    pub fn new(code: &Code) -> Self {
        Self {
            code: code.residue_code().clone(),
            moduli: Cache::new(1),
        }
    }

    /// A Q that vanishes along the polynomial through the word.
    fn interpolate(&self, instance: &Instance<'_>, points: &Subset, shape: Shape) -> Vec<Buf> {
        let field = self.code.ops();
        let build = || Arc::new(Moduli::new(field, &points.vanishing, shape.multiplicity));
        let moduli = match points.positions.len() == self.code.length() {
            true => self.moduli.get_or_insert_with(shape.multiplicity, build),
            false => build(),
        };
        let symbols = instance.symbols.gather(points.positions.iter().copied());
        let curve = Curve {
            moduli: &moduli,
            height: self
                .code
                .domain()
                .interpolate(points, symbols.span())
                .trim(),
            poles: None,
        };
        interpolate(field, &curve, shape, instance.progress)
    }
}

/// How a radius is reached.
enum Way {
    /// k is 1.
    Vote,
    Interpolate(Shape),
    /// Beyond the Johnson radius, or a multiplicity that no machine word holds.
    OutOfReach,
}

impl Way {
    fn new(reach: &Reach, radius: usize) -> Self {
        match reach.unfolded_method(radius) {
            Some(Method::Vote) => Self::Vote,
            Some(Method::GuruswamiSudan {
                multiplicity,
                y_degree,
            }) if let Some(weighted_degree) =
                multiplicity.checked_mul((reach.blocks() - radius) * reach.fold()) =>
            {
                Self::Interpolate(Shape {
                    multiplicity,
                    y_degree: y_degree.max(multiplicity),
                    weighted_degree,
                    y_weight: reach.dimension() - 1,
                })
            }
            _ => Self::OutOfReach,
        }
    }
}

/// The constants that begin enough blocks.
fn vote(instance: &Instance<'_>) -> Vec<Buf> {
    let first = |block: &usize| instance.symbols.at(block * instance.code.fold());
    frequent(instance.alive.iter().map(first), instance.agreement())
}
