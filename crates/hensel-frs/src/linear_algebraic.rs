//! Guruswami's linear-algebraic decoder over a field: interpolate, solve, prune.

use crate::folded_equation::{AffineSpace, Equation, solve};
use hensel_code::internal::{Estimate, domain, positions, residue_code};
use hensel_code::{Code, Error, Limits, Method, Reach};
use hensel_lift::field::{Candidate, Cost, FieldDecoder, Instance};
use hensel_linalg::internal::{Lattice, basis_cost};
use hensel_poly::internal::{Subset, product_bytes, product_cost};
use hensel_prune::internal::{Budget, Goal, prune_within};
use hensel_ring::internal::{Buf, share};
use hensel_rs::field::Cheapest;

use std::sync::{Arc, Mutex, PoisonError};

/// What [`Algorithm::Lift`](crate::Algorithm::Lift) takes at a radius, for a word of this code with
/// this reach. It is `None` beyond [`Reach::max`]. The choice goes by estimated time, so it can
/// differ between machines; the list does not.
pub fn method(code: &Code, reach: &Reach, radius: usize) -> Option<Method> {
    LinearAlgebraic::new(code, Limits::default()).method(reach, radius)
}

pub(crate) struct LinearAlgebraic {
    code: Code,
    limits: Limits,
    unfolded: Cheapest,
    /// The points at which the windows of the last word began.
    starts: Mutex<Option<Arc<Subset>>>,
}

impl FieldDecoder for LinearAlgebraic {
    fn cost(&self, reach: &Reach, radius: usize) -> Cost {
        let Some(Method::Folded { window, .. }) = reach.method(radius) else {
            return self.unfolded.cost(reach, radius);
        };
        let (field, k, rows) = (
            domain(&self.code).ops(),
            reach.dimension(),
            window as f64 + 1.0,
        );
        let points = reach.blocks() * (reach.fold() - window + 1);
        let levels = f64::from(points.ilog2());
        let nanos = basis_cost(field, window + 1, points - k + 1)
            + (3.0 * rows + levels) * product_cost(field, points, points)
            + rows * levels * product_cost(field, k, k);
        let stored = 8.0 * rows * (points * field.width()) as f64;
        let spectra = rows * rows * product_bytes(field, points / window / 4 + 1)
            + rows * product_bytes(field, points / 4 + 1);
        Cost {
            estimate: Estimate {
                nanos,
                bytes: stored + spectra,
            },
            entries: window,
        }
    }

    fn candidates(&self, instance: &Instance<'_>) -> Result<Vec<Candidate>, Error> {
        let Some(Method::Folded { window, .. }) = instance.reach.method(instance.radius) else {
            return self.unfolded.candidates(instance);
        };
        let equations = self.interpolate(instance, window);
        match solve(domain(&self.code), &equations, self.code.dimension()) {
            None => Ok(Vec::new()),
            Some(space) if space.directions.is_empty() => {
                Ok(vec![Candidate::Message(space.offset)])
            }
            Some(space) => self.prune(instance, &space),
        }
    }
}

impl LinearAlgebraic {
    pub(crate) fn new(code: &Code, limits: Limits) -> Self {
        Self {
            code: residue_code(code).clone(),
            limits,
            unfolded: Cheapest::new(code),
            starts: Mutex::default(),
        }
    }

    /// A window where one reaches the radius, and otherwise the choice for the unfolded code.
    pub(crate) fn method(&self, reach: &Reach, radius: usize) -> Option<Method> {
        match reach.method(radius)? {
            folded @ Method::Folded { .. } => Some(folded),
            _ => self.unfolded.method(reach, radius),
        }
    }

    /// Independent equations that every close message satisfies; at least one.
    ///
    /// Let G vanish at the starts of the windows, and let R_i interpolate their i-th symbols. Then
    /// A_0 + Σ A_i·R_i must be a multiple of G, and A_0 must be short.
    fn interpolate(&self, instance: &Instance<'_>, window: usize) -> Vec<Equation> {
        let (domain, fold) = (domain(&self.code), self.code.fold());
        let (field, starts) = (domain.ops(), self.starts(instance.alive, window));
        let (count, symbols) = (starts.positions.len(), instance.symbols);
        let column = |i: usize| {
            domain.interpolate(
                &starts,
                symbols
                    .gather(starts.positions.iter().map(|start| start + i))
                    .span(),
            )
        };
        let nanos = window as f64 * product_cost(field, count, count);
        let columns = share(nanos, 0..window, column);
        // A close message gives this many roots, so the equation may have as many terms.
        let roots = (instance.alive.len() - instance.radius) * (fold - window + 1);
        let lattice = Lattice {
            entries: [&starts.vanishing]
                .into_iter()
                .chain(&columns)
                .map(Buf::span)
                .collect(),
            degrees: vec![count],
            factor_lengths: vec![roots + 1 - self.code.dimension(); window + 1],
            product_lengths: vec![roots],
        };
        let rows = lattice
            .short_rows(field, window, instance.progress)
            .into_iter();
        rows.map(|mut row| Equation {
            constant: field.neg(&row.products[0]),
            factors: row.factors.split_off(1),
        })
        .collect()
    }

    fn starts(&self, alive: &[usize], window: usize) -> Arc<Subset> {
        let fold = self.code.fold();
        let positions: Vec<_> = alive
            .iter()
            .flat_map(|block| block * fold..=(block + 1) * fold - window)
            .collect();
        let kept = || self.starts.lock().unwrap_or_else(PoisonError::into_inner);
        let known = kept()
            .clone()
            .filter(|starts| starts.positions == positions);
        known.unwrap_or_else(|| {
            let starts = Arc::new(
                domain(&self.code)
                    .subset(positions)
                    .expect("distinct points"),
            );
            Arc::clone(kept().insert(starts))
        })
    }

    fn prune(&self, instance: &Instance<'_>, space: &AffineSpace) -> Result<Vec<Candidate>, Error> {
        let (code, domain) = (&self.code, domain(&self.code));
        let (field, positions) = (domain.ops(), positions(code, instance.alive));
        let encode = |message: &Buf| {
            domain
                .evaluate(message.span(), code.length())
                .span()
                .gather(positions.iter().copied())
        };
        let residual = field.sub(
            &instance.symbols.gather(positions.iter().copied()),
            &encode(&space.offset),
        );
        let codewords: Vec<_> = space.directions.iter().map(encode).collect();
        let goal = Goal {
            fold: code.fold(),
            dimension: code.dimension(),
            agreement: instance.alive.len() - instance.radius,
        };
        let mut budget = Budget {
            nanos: self.limits.work() * 1e9,
            bytes: self.limits.memory() as f64,
            subspaces: 0,
        };
        let points = prune_within(field, residual.span(), &codewords, goal, &mut budget).ok_or_else(|| {
            let dimension = codewords.len();
            let message = format!("pruning this word's space of dimension {dimension} exceeds the limits (max-work, max-memory)");
            Error::too_costly(message, None)
        })?;
        let message = |point: Buf| {
            let mut message = space.offset.clone();
            point
                .span()
                .iter()
                .zip(&space.directions)
                .for_each(|(weight, direction)| field.add_scaled(&mut message, weight, direction));
            Candidate::Message(message)
        };
        Ok(points.into_iter().map(message).collect())
    }
}
