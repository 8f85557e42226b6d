//! Many small systems of linear equations over a field, worked on side by side.
//!
//! The systems are stacked and stored by columns, so that each step is one long vector operation
//! however small they are. The last column is the constant: a row says Σ c_j·x_j + c = 0.

use hensel_arith::{Arithmetic, Buf, Span};
use hensel_dense::transpose;
use std::ops::Range;

/// Systems in the same unknowns.
pub(crate) struct Systems {
    columns: Vec<Buf>,
    /// The first row of each system, and the end of the last.
    starts: Vec<usize>,
}

/// The solutions of one system, as a function of its free unknowns: those without a pivot.
pub(crate) struct Substitution {
    /// For each free unknown and for the constant: the index of its column, and its coefficient in
    /// the formula for each bound unknown.
    columns: Vec<(usize, Buf)>,
    /// The unknowns that have a pivot.
    bound: Vec<usize>,
}

impl Substitution {
    /// From the rows of a solvable system in reduced echelon form.
    pub(crate) fn new(field: &Arithmetic, rows: Span<'_>, unknowns: usize) -> Self {
        let stride = unknowns + 1;
        let negated = field.neg(rows);
        let starts = (0..rows.len()).step_by(stride);
        let bound = Vec::from_iter(starts.clone().map(|at| rows.slice(at..).leading_zeros()));
        let weights = |column| negated.span().gather(starts.clone().map(|at| at + column));
        let free = (0..stride).filter(|column| bound.binary_search(column).is_err());
        Self {
            columns: free.map(|column| (column, weights(column))).collect(),
            bound,
        }
    }
}

impl Systems {
    /// Systems of `size` rows each.
    pub(crate) fn new(columns: Vec<Buf>, size: usize) -> Self {
        let starts = (0..=columns[0].len()).step_by(size).collect();
        Self { columns, starts }
    }

    /// One system, x_j = 0 for each j. After substitutions, its rows give the first unknowns in
    /// terms of the new ones.
    pub(crate) fn identity(field: &Arithmetic, unknowns: usize) -> Self {
        let mut columns = vec![field.zeros(unknowns); unknowns + 1];
        (0..unknowns).for_each(|index| columns[index].set(index, &field.one()));
        Self {
            columns,
            starts: vec![0, unknowns],
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub(crate) fn unknowns(&self) -> usize {
        self.columns.len() - 1
    }

    /// The number of stored elements.
    pub(crate) fn entries(&self) -> usize {
        self.columns.len() * self.constants().len()
    }

    pub(crate) fn rows(&self, system: usize) -> Range<usize> {
        self.starts[system]..self.starts[system + 1]
    }

    pub(crate) fn constants(&self) -> Span<'_> {
        self.columns[self.unknowns()].span()
    }

    /// The entries, row after row.
    pub(crate) fn by_rows(&self, field: &Arithmetic) -> Buf {
        let columns = field.concat(self.columns.iter().map(Buf::span));
        transpose(columns.span(), self.columns.len())
    }

    /// The rows of one system, one after another.
    pub(crate) fn system(&self, field: &Arithmetic, index: usize) -> Buf {
        self.select(&[index]).by_rows(field)
    }

    /// The systems at these indices.
    pub(crate) fn select(&self, systems: &[usize]) -> Self {
        self.gather(systems.iter().map(|&system| self.rows(system)))
    }

    /// One system for each team, with the equations of all its members.
    pub(crate) fn join(&self, teams: impl Iterator<Item = impl Iterator<Item = usize>>) -> Self {
        self.gather(teams.map(|team| team.flat_map(|system| self.rows(system))))
    }

    /// Substitutes the solutions of one system, which leaves equations in its free unknowns.
    pub(crate) fn substitute(&self, field: &Arithmetic, substitution: &Substitution) -> Self {
        let column = |(free, weights): &(usize, Buf)| {
            let mut column = self.columns[*free].clone();
            for (&bound, weight) in substitution.bound.iter().zip(weights.span().iter()) {
                if !weight.is_zero() {
                    field.add_scaled(&mut column, weight, &self.columns[bound]);
                }
            }
            column
        };
        let columns = substitution.columns.iter().map(column).collect();
        Self {
            columns,
            starts: self.starts.clone(),
        }
    }

    /// The solvable systems in reduced echelon form, without zero rows, and their indices.
    ///
    /// Two reduced systems have the same rows exactly if they have the same solutions.
    pub(crate) fn reduce(mut self, field: &Arithmetic) -> (Self, Vec<usize>) {
        // The rows of each system, with its pivots first.
        let mut order = Vec::from_iter(0..self.constants().len());
        let mut ranks = vec![0; self.len()];
        for column in 0..self.unknowns() {
            let mut pivots = Vec::with_capacity(self.len());
            for (system, rank) in ranks.iter_mut().enumerate() {
                let rest = &mut order[self.rows(system)][*rank..];
                let entries = self.columns[column].span();
                if let Some(found) = rest.iter().position(|&row| !entries.at(row).is_zero()) {
                    rest.swap(0, found);
                    pivots.push((system, rest[0]));
                    *rank += 1;
                }
            }
            self.clear_column(field, column, &pivots);
        }
        let parts = |system: usize| order[self.rows(system)].split_at(ranks[system]);
        let holds = |&row: &usize| self.constants().at(row).is_zero();
        let solvable = (0..self.len()).filter(|&system| parts(system).1.iter().all(holds));
        let solvable = Vec::from_iter(solvable);
        let pivots = solvable
            .iter()
            .map(|&system| parts(system).0.iter().copied());
        (self.gather(pivots), solvable)
    }

    /// Scales each pivot to 1, and clears the rest of its column within its system.
    fn clear_column(&mut self, field: &Arithmetic, column: usize, pivots: &[(usize, usize)]) {
        if pivots.is_empty() {
            return;
        }
        let pivot_rows = || pivots.iter().map(|&(_, row)| row);
        let entries = self.columns[column].span();
        let inverses = field
            .inverse(&entries.gather(pivot_rows()))
            .expect("pivots are not zero");
        // `owners` maps each row to its system's pivot. A system without a pivot in this column has
        // factors of 0, so it does not matter which pivot its rows map to.
        let mut owners = vec![0; entries.len()];
        let mut factors = field.zeros(entries.len());
        for (index, &(system, _)) in pivots.iter().enumerate() {
            owners[self.rows(system)].fill(index);
            factors.set(self.starts[system], entries.slice(self.rows(system)));
        }
        let factors = field.neg(&factors);
        for target in &mut self.columns[column..] {
            let leading = target.span().gather(pivot_rows());
            if !leading.is_zero() {
                let scaled = field.mul(&inverses, &leading);
                let spread = scaled.span().gather(owners.iter().copied());
                field.add_products(&mut *target, &factors, &spread);
                target.span_mut().scatter(pivot_rows(), scaled.span());
            }
        }
    }

    fn gather(&self, systems: impl Iterator<Item = impl Iterator<Item = usize>>) -> Self {
        let mut rows = Vec::new();
        let mut starts = vec![0];
        for system in systems {
            rows.extend(system);
            starts.push(rows.len());
        }
        let column = |column: &Buf| column.span().gather(rows.iter().copied());
        Self {
            columns: self.columns.iter().map(column).collect(),
            starts,
        }
    }
}
