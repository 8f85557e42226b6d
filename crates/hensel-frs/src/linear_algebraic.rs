//! Guruswami's linear-algebraic decoder over a field: interpolate, solve, prune.

use crate::cost::{recovery_cost, window_cost};
use crate::folded_equation::{AffineSpace, Equation, solve};
use crate::windows::window_starts;
use hensel_approximant::Lattice;
use hensel_arith::{Buf, Span};
use hensel_code::plan::{Choices, Coefficients, Positions, Progress, Received};
use hensel_code::{CandidateReach, Code, Entry, Error, Limits, Method, Reach, Vector};
use hensel_dense::{Subset, product_cost};
use hensel_lift::field::{Candidate, CandidateInstance, Cost, FieldDecoder, Instance};
use hensel_prune::internal::prune_candidates;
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
    /// The points at which windows begin, cached for the last set of blocks and window.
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
        let word = Row {
            starts: self.starts(instance.alive, window),
            symbols: instance.symbols.0,
        };
        let equations = self.interpolate(&[word], window, instance.agreement(), instance.progress);
        match self.solutions(&equations) {
            None => Ok(Vec::new()),
            Some(space) if space.directions.is_empty() => {
                Ok(vec![Candidate::Polynomial(Coefficients(space.offset))])
            }
            Some(space) => self.prune(instance, space),
        }
    }

    fn recovery_cost(&self, reach: &CandidateReach, score: usize) -> Cost {
        match reach.least_window(score) {
            Some(window) => recovery_cost(self.code.ops(), reach, window),
            None => self.unfolded.recovery_cost(reach, score),
        }
    }

    fn recover(&self, instance: &CandidateInstance<'_>) -> Result<Vec<Buf>, Error> {
        let (code, choices, score) = (&self.code, instance.choices, instance.score);
        let Some(window) = CandidateReach::of(code, choices)?.least_window(score) else {
            return self.unfolded.recover(instance);
        };
        let words = ranked_words(code, choices);
        let rows = Vec::from_iter(words.iter().map(|(blocks, symbols)| Row {
            starts: self.starts(blocks, window),
            symbols: symbols.span(),
        }));
        match self.solutions(&self.interpolate(&rows, window, score, instance.progress)) {
            None => Ok(Vec::new()),
            Some(space) => {
                let goal = (score, instance.reach.total_weight() - score);
                prune_candidates(code, &self.module(space)?, choices, goal, self.limits)
            }
        }
    }
}

/// n symbols, and the points at which a window begins in one of their blocks that count.
struct Row<'a> {
    starts: Arc<Subset>,
    symbols: Span<'a>,
}

/// The word of each block's first candidate, and then, for each later rank, the word of those
/// candidates minus the first. Each comes with the blocks that have a candidate of its rank.
fn ranked_words(code: &Code, choices: &Choices) -> Vec<(Positions, Buf)> {
    let mut words: Vec<(Positions, Buf)> = Vec::new();
    for rank in 0.. {
        let indices = Vec::from_iter(choices.groups().filter_map(|mut group| group.nth(rank)));
        if indices.is_empty() {
            break;
        }
        let ranked = choices.select(&indices);
        let mut word = ranked.word(code);
        if let Some((_, first)) = words.first() {
            code.ops().sub_assign(&mut word, first);
        }
        words.push((ranked.blocks(), word));
    }
    words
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

    /// The least window that reaches the radius. If none does, the method for the unfolded code.
    pub(crate) fn method(&self, reach: &Reach, radius: usize) -> Option<Method> {
        match reach.method(radius)? {
            folded @ Method::Folded { .. } => Some(folded),
            _ => self.unfolded.method(reach, radius),
        }
    }

    /// Independent equations that every polynomial with `agreement` right blocks satisfies; at
    /// least one. A word is one [`Row`], and candidates are as many as the longest list has.
    ///
    /// Let G vanish at the starts of a row's windows, and let R_i interpolate their i-th symbols.
    /// For the first row, A_0 + Σ A_i·R_i must be a multiple of G, and A_0 must be short. For each
    /// other row, Σ A_i·R_i must be a multiple of G.
    fn interpolate(
        &self,
        rows: &[Row<'_>],
        window: usize,
        agreement: usize,
        progress: Progress<'_>,
    ) -> Vec<Equation> {
        let (domain, field) = (self.code.domain(), self.code.ops());
        let column = |index: usize| {
            let (Row { starts, symbols }, shift) = (&rows[index % rows.len()], index / rows.len());
            let values = symbols.gather(starts.positions.iter().map(|start| start + shift));
            domain.interpolate(starts, values.span())
        };
        let degrees = Vec::from_iter(rows.iter().map(|row| row.starts.positions.len()));
        let count = window * rows.len();
        let nanos = count as f64 * product_cost(field, degrees[0], degrees[0]);
        let columns = share(nanos, 0..count, column);
        let diagonal = (0..rows.len().pow(2)).map(|index| {
            let (row, column) = (index / rows.len(), index % rows.len());
            let vanishing = &rows[row].starts.vanishing;
            vanishing.slice(..if row == column { vanishing.len() } else { 0 })
        });
        // A close message gives this many roots, so the equation may have as many terms.
        let roots = agreement * (self.code.fold() - window + 1);
        let mut product_lengths = vec![0; rows.len()];
        product_lengths[0] = roots;
        let lattice = Lattice {
            entries: diagonal.chain(columns.iter().map(Buf::span)).collect(),
            degrees,
            factor_lengths: vec![roots + 1 - self.code.dimension(); window + rows.len()],
            product_lengths,
        };
        let short = lattice.short_rows(field, window, progress).into_iter();
        let equations = short.map(|mut row| Equation {
            constant: field.neg(&row.products[0]),
            factors: row.factors.split_off(rows.len()),
        });
        equations.collect()
    }

    /// The space of the solutions of the equations, if they have any.
    fn solutions(&self, equations: &[Equation]) -> Option<AffineSpace> {
        solve(self.code.domain(), equations, self.code.dimension())
    }

    fn module(&self, space: AffineSpace) -> Result<AffineModule, Error> {
        let wrap = |polynomial| Vector::wrap(self.code.ring(), polynomial);
        let directions = space.directions.into_iter().map(wrap);
        AffineModule::new(wrap(space.offset), directions.collect())
    }

    fn starts(&self, alive: &Positions, window: usize) -> Arc<Subset> {
        let build = || Arc::new(window_starts(&self.code, alive, window));
        self.starts
            .get_or_insert_with((alive.clone(), window), build)
    }

    fn prune(&self, instance: &Instance<'_>, space: AffineSpace) -> Result<Vec<Candidate>, Error> {
        let word = Received::from_values(&self.code, instance.symbols, instance.alive)?;
        let pruned = Pruner::new(&self.code)
            .limits(self.limits)
            .prune_polynomials(self.module(space)?, &word, instance.radius)?;
        let candidate =
            |entry: Entry| Candidate::Polynomial(Coefficients(entry.into_message().into_buf()));
        Ok(pruned.into_list().into_iter().map(candidate).collect())
    }
}
