//! Guruswami's linear-algebraic decoder over a field: interpolate, solve, prune.

use crate::cost::window_cost;
use crate::folded_equation::{AffineSpace, Equation, solve};
use crate::windows::window_starts;
use hensel_approximant::Lattice;
use hensel_arith::Buf;
use hensel_code::plan::{Positions, Received};
use hensel_code::{Code, Entry, Error, Limits, Method, Reach, Vector};
use hensel_dense::{Subset, product_cost};
use hensel_lift::field::{Candidate, Cost, FieldDecoder, Instance};
use hensel_prune::{AffineModule, Pruner};
use hensel_ring::internal::Wraps;
use hensel_rs::field::Cheapest;
use hensel_runtime::{Cache, share};
use std::sync::Arc;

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
    starts: Cache<(Positions, usize), Arc<Subset>>,
}

impl FieldDecoder for LinearAlgebraic {
    fn cost(&self, reach: &Reach, radius: usize) -> Cost {
        match reach.method(radius) {
            Some(Method::Folded { window, .. }) => window_cost(self.code.ops(), reach, window),
            _ => self.unfolded.cost(reach, radius),
        }
    }

    fn candidates(&self, instance: &Instance<'_>) -> Result<Vec<Candidate>, Error> {
        let Some(Method::Folded { window, .. }) = instance.reach.method(instance.radius) else {
            return self.unfolded.candidates(instance);
        };
        let equations = self.interpolate(instance, window);
        match solve(self.code.domain(), &equations, self.code.dimension()) {
            None => Ok(Vec::new()),
            Some(space) if space.directions.is_empty() => {
                Ok(vec![Candidate::Polynomial(space.offset)])
            }
            Some(space) => self.prune(instance, space),
        }
    }
}

impl LinearAlgebraic {
    pub(crate) fn new(code: &Code, limits: Limits) -> Self {
        Self {
            code: code.residue_code().clone(),
            limits,
            unfolded: Cheapest::new(code),
            starts: Cache::new(1),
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
        let domain = self.code.domain();
        let fold = self.code.fold();
        let field = domain.ops();
        let starts = self.starts(instance.alive, window);
        let count = starts.positions.len();
        let symbols = instance.symbols;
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
        let roots = instance.agreement() * (fold - window + 1);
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

    fn starts(&self, alive: &Positions, window: usize) -> Arc<Subset> {
        let build = || Arc::new(window_starts(&self.code, alive, window));
        self.starts
            .get_or_insert_with((alive.clone(), window), build)
    }

    fn prune(&self, instance: &Instance<'_>, space: AffineSpace) -> Result<Vec<Candidate>, Error> {
        let wrap = |polynomial| Vector::wrap(self.code.ring(), polynomial);
        let space = AffineModule::new(
            wrap(space.offset),
            space.directions.into_iter().map(wrap).collect(),
        )?;
        let word = Received::from_values(&self.code, instance.symbols, instance.alive)?;
        let pruned = Pruner::new(&self.code)
            .limits(self.limits)
            .prune_polynomials(space, &word, instance.radius)?;
        let candidate = |entry: Entry| Candidate::Polynomial(entry.into_message().into_buf());
        Ok(pruned.into_list().into_iter().map(candidate).collect())
    }
}
