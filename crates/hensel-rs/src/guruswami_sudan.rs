//! The list decoder of Guruswami and Sudan over a field.

use crate::interpolation::{Moduli, Shape, interpolate};
use crate::roth_ruckenstein::y_roots;
use hensel_code::internal::{Estimate, all_points, domain, positions, residue_code};
use hensel_code::{Code, Error, Method, Reach};
use hensel_lift::internal::{FieldDecoder, Instance};
use hensel_linalg::internal::basis_cost;
use hensel_poly::internal::{product_bytes, product_cost};
use hensel_ring::internal::Buf;
use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

/// Beyond so many constraints an estimate is not worth making.
const MAX_CONSTRAINTS: f64 = 1e12;

/// Decodes the code mod p as if it were not folded.
pub struct GuruswamiSudan {
    code: Code,
    /// Those of words without erasures, for the multiplicity that was used last.
    moduli: Mutex<Option<Arc<Moduli>>>,
}

impl GuruswamiSudan {
    /// For a code over a ring.
    pub fn new(code: &Code) -> Self {
        Self {
            code: residue_code(code).clone(),
            moduli: Mutex::default(),
        }
    }

    fn shape(reach: &Reach, radius: usize) -> Option<Shape> {
        let Method::GuruswamiSudan {
            multiplicity,
            y_degree,
        } = reach.unfolded_method(radius)?
        else {
            return None;
        };
        let (agreement, dimension) = ((reach.blocks() - radius) * reach.fold(), reach.dimension());
        Some(Shape {
            multiplicity,
            y_degree: y_degree.max(multiplicity),
            agreement,
            dimension,
        })
    }

    fn whole_moduli(&self, multiplicity: usize) -> Arc<Moduli> {
        let kept = || self.moduli.lock().unwrap_or_else(PoisonError::into_inner);
        let known = kept()
            .clone()
            .filter(|moduli| moduli.multiplicity() == multiplicity);
        known.unwrap_or_else(|| {
            let moduli = Arc::new(Moduli::new(
                domain(&self.code).ops(),
                &all_points(&self.code).vanishing,
                multiplicity,
            ));
            Arc::clone(kept().insert(moduli))
        })
    }
}

impl FieldDecoder for GuruswamiSudan {
    fn estimate(&self, reach: &Reach, radius: usize) -> (Estimate, usize) {
        let (field, n, k) = (
            domain(&self.code).ops(),
            reach.blocks() * reach.fold(),
            reach.dimension(),
        );
        let Some(Shape {
            multiplicity,
            y_degree,
            ..
        }) = Self::shape(reach, radius)
        else {
            return (
                Estimate {
                    nanos: 50.0 * n as f64,
                    bytes: 50.0 * n as f64,
                },
                reach.blocks() / (reach.blocks() - radius),
            );
        };
        let (r, rows) = (multiplicity as f64, y_degree as f64 + 1.0);
        let constraints = (n - k + 1) as f64 * r * (r + 1.0) / 2.0;
        if constraints * rows > MAX_CONSTRAINTS {
            return (Estimate::ENDLESS, 1);
        }
        let generators =
            rows * r * (r / 4.0 + 2.0) * product_cost(field, n, n * multiplicity.div_ceil(2));
        let nanos = basis_cost(field, y_degree + 1, constraints as usize)
            + generators
            + 8.0 * rows * product_cost(field, k, k);
        // The generators, their reversals and the bases on the way down; then the spectra of a matrix.
        let stored = 4.0 * rows * n as f64 * r * (r + 1.0) / 2.0 * field.width() as f64;
        let spectra = rows * rows * product_bytes(field, (constraints / rows / 4.0) as usize + 1);
        (
            Estimate {
                nanos,
                bytes: stored + spectra,
            },
            y_degree,
        )
    }

    fn candidates(&self, instance: &Instance<'_>) -> Result<Vec<Buf>, Error> {
        let Some(shape) = Self::shape(&instance.reach, instance.radius) else {
            return Ok(vote(instance));
        };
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
        let word = domain.interpolate(
            points,
            instance
                .symbols
                .gather(points.positions.iter().copied())
                .span(),
        );
        let q = interpolate(field, &moduli, word.trim(), shape, instance.progress);
        Ok(y_roots(
            field,
            &q,
            shape.dimension,
            shape.multiplicity * shape.agreement,
        ))
    }
}

/// For k = 1: the constants that begin enough blocks.
fn vote(instance: &Instance<'_>) -> Vec<Buf> {
    let (mut votes, mut winners) = (HashMap::new(), Vec::new());
    for symbol in instance
        .alive
        .iter()
        .map(|block| instance.symbols.at(block * instance.code.fold()))
    {
        let count = votes.entry(symbol.bytes()).or_insert(0);
        *count += 1;
        if *count == instance.alive.len() - instance.radius {
            winners.push(symbol.to_buf());
        }
    }
    winners
}
