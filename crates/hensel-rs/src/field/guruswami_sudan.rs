//! The list decoder of Guruswami and Sudan: a Q(X, Y) that vanishes to order r at every symbol has
//! each close message as a root.

use super::interpolation::{Curve, Moduli, Shape, interpolate};
use crate::johnson::beyond_johnson;
use crate::roth_ruckenstein::y_roots;
use crate::vote::frequent;
use hensel_code::internal::{Estimate, all_points, domain, positions, residue_code};
use hensel_code::{Code, Error, Method, Reach};
use hensel_lift::field::{Candidate, Cost, FieldDecoder, Instance};
use hensel_poly::internal::product_cost;
use hensel_ring::internal::Buf;
use std::sync::{Arc, Mutex, PoisonError};

/// Nanoseconds, and bytes, to count one symbol in a vote.
const VOTE_COST: f64 = 50.0;
/// Products of k terms that finding the roots takes, for each power of Y.
const ROOT_PRODUCTS: f64 = 8.0;

/// Looks for the agreements, up to the Johnson radius. It decodes a folded code as if it were not.
pub struct GuruswamiSudan {
    code: Code,
    /// Those of words without erasures, for the multiplicity that was used last.
    moduli: Mutex<Option<(usize, Arc<Moduli>)>>,
}

impl FieldDecoder for GuruswamiSudan {
    fn candidates(&self, instance: &Instance<'_>) -> Result<Vec<Candidate>, Error> {
        let messages = match Way::new(&instance.reach, instance.radius) {
            Way::Vote => vote(instance),
            Way::Interpolate(shape) => {
                let q = self.interpolate(instance, shape);
                y_roots(
                    domain(&self.code).ops(),
                    &q,
                    self.code.dimension(),
                    shape.weighted_degree,
                )
            }
            Way::OutOfReach => return Err(beyond_johnson(&instance.reach, instance.radius)),
        };
        Ok(messages.into_iter().map(Candidate::Message).collect())
    }

    fn cost(&self, reach: &Reach, radius: usize) -> Cost {
        let field = domain(&self.code).ops();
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
            code: residue_code(code).clone(),
            moduli: Mutex::default(),
        }
    }

    fn interpolate(&self, instance: &Instance<'_>, shape: Shape) -> Vec<Buf> {
        let (code, domain) = (&self.code, domain(&self.code));
        let field = domain.ops();
        let erased;
        let (points, moduli) = if instance.alive.len() == code.blocks() {
            (all_points(code), self.whole_moduli(shape.multiplicity))
        } else {
            erased = domain
                .subset(positions(code, instance.alive))
                .expect("distinct points");
            (
                &erased,
                Arc::new(Moduli::new(field, &erased.vanishing, shape.multiplicity)),
            )
        };
        let symbols = instance.symbols.gather(points.positions.iter().copied());
        let curve = Curve {
            moduli: &moduli,
            height: domain.interpolate(points, symbols.span()).trim(),
            poles: None,
        };
        interpolate(field, &curve, shape, instance.progress)
    }

    fn whole_moduli(&self, multiplicity: usize) -> Arc<Moduli> {
        let kept = || self.moduli.lock().unwrap_or_else(PoisonError::into_inner);
        let known = kept().clone().filter(|moduli| moduli.0 == multiplicity);
        known
            .unwrap_or_else(|| {
                let moduli = Arc::new(Moduli::new(
                    domain(&self.code).ops(),
                    &all_points(&self.code).vanishing,
                    multiplicity,
                ));
                kept().insert((multiplicity, moduli)).clone()
            })
            .1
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
    frequent(
        instance.alive.iter().map(first),
        instance.alive.len() - instance.radius,
    )
}
