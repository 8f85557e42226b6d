//! Wu's list decoder, which looks for the errors.
//!
//! The locator of a close codeword is a·A + b·B, where A and B come from the syndromes, and a and b
//! are short. So the ratio a/b equals −B/A at every error. A Q(X, Y) that vanishes to order r at all
//! the points (x_i, −B(x_i)/A(x_i)) then has a/b as a root. At high rates there are few errors and
//! a/b is very short, so r is far lower than that of Guruswami and Sudan.

mod effort;
mod key_equation;
mod ratios;

use super::interpolation::{Curve, Moduli, Shape, interpolate};
use super::points::on_alive_points;
use effort::Effort;
use hensel_arith::Buf;
use hensel_code::{Code, Error, Method, Reach};
use hensel_dense::{Subset, div_rem};
use hensel_lift::field::{Candidate, Cost, FieldDecoder, Instance, located_blocks};
use key_equation::Locators;
use ratios::rational_roots;

/// Looks for the errors. It decodes a folded code as if it were not.
///
/// It takes the radii below the Johnson bound at which Q can have a Y-degree of twice its
/// multiplicity. Those are all of them at rates above about 1/4, and at the others
/// [`GuruswamiSudan`](super::GuruswamiSudan) needs the lower multiplicity anyway.
pub struct Wu {
    code: Code,
}

impl FieldDecoder for Wu {
    fn describe(&self, reach: &Reach, radius: usize) -> Option<Method> {
        Self::method(reach, radius)
    }

    fn candidates(&self, instance: &Instance<'_>) -> Result<Vec<Candidate>, Error> {
        let field = self.code.ops();
        let effort = Effort::least(&instance.reach, instance.radius).ok_or_else(|| {
            let radius = instance.radius;
            Error::InvalidInput(format!("Wu's algorithm does not reach radius {radius} at this rate; Guruswami–Sudan does, up to the Johnson bound"))
        })?;
        let locators = Locators::new(field, &instance.syndromes());
        let found = match locators.factor_degrees(effort.errors) {
            Some(degrees) => {
                let q = on_alive_points(instance, |points| {
                    self.interpolate(instance, points, &locators, effort.shape(degrees))
                });
                let ratios = rational_roots(field, &q, degrees);
                ratios
                    .iter()
                    .map(|ratio| locators.combine(field, ratio))
                    .collect()
            }
            None => vec![locators.first],
        };
        let errors = found
            .iter()
            .filter_map(|locator| located_blocks(&self.code, locator, instance.alive));
        let close = errors.filter(|errors| errors.len() <= instance.radius);
        Ok(close.map(Candidate::Errors).collect())
    }

    fn cost(&self, reach: &Reach, radius: usize) -> Cost {
        Effort::least(reach, radius).map_or(Cost::ENDLESS, |effort| effort.cost(&self.code, reach))
    }
}

impl Wu {
    /// For a code over a ring.
    pub fn new(code: &Code) -> Self {
        let code = code.residue_code().clone();
        Self { code }
    }

    /// The least effort that reaches a radius above the unique one, if any does.
    pub fn method(reach: &Reach, radius: usize) -> Option<Method> {
        Effort::least(reach, radius).map(|effort| Method::Wu {
            multiplicity: effort.multiplicity,
            y_degree: effort.y_degree,
        })
    }

    /// A Q that vanishes at each (x_i, −B(x_i)/A(x_i)). That is Y = ∞ where A vanishes.
    fn interpolate(
        &self,
        instance: &Instance<'_>,
        points: &Subset,
        locators: &Locators,
        shape: Shape,
    ) -> Vec<Buf> {
        let code = &self.code;
        let domain = code.domain();
        let field = domain.ops();
        let values = |polynomial: &Buf| {
            let all = domain.evaluate(polynomial.span(), code.length());
            all.span().gather(points.positions.iter().copied())
        };
        let mut denominators = values(&locators.first);
        let poles = denominators.span().zero_runs(1);
        // Any height will do there, since the division by the other points forgets it.
        poles
            .iter()
            .for_each(|&pole| denominators.set(pole, &field.one()));
        let inverses = field
            .inverse(&denominators)
            .expect("the zeros were replaced");
        let heights = field.neg(&field.mul(&inverses, &values(&locators.second)));

        let poles = Vec::from_iter(poles.iter().map(|&pole| points.positions[pole]));
        let poles = domain.vanishing(&poles);
        let finite = div_rem(field, &points.vanishing, &poles).0;
        let moduli = Moduli::new(field, &finite, shape.multiplicity);
        let height = domain.interpolate(points, heights.span());
        let curve = Curve {
            moduli: &moduli,
            height: moduli.divisor(1).div_rem(field, &height).1,
            poles: Some(poles).filter(|poles| poles.len() > 1),
        };
        interpolate(field, &curve, shape, instance.progress)
    }
}
