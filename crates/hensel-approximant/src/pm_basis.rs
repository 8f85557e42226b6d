//! The PM-basis recursion, which halves the constraints while that is cheaper than the iteration.

#[cfg(test)]
mod tests;

use crate::iterative;
use crate::problem::{Column, Row, Wanted};
use hensel_arith::{Arithmetic, Buf, Span, threshold};
use hensel_dense::{Reused, matrix_product_cost};
use hensel_runtime::is_worth_sharing;
use std::cell::Cell;

/// No fewer constraints are split.
const MAX_PLAIN_CONSTRAINTS: usize = 32;
/// The steps that a merge shares out, one after another.
const MERGE_STEPS: f64 = 8.0;
/// The part of its time that a merge takes when it is shared.
const SHARED_MERGE: f64 = 0.7;
/// Constraints are cut in the middle if their products fill this share of a transform.
const MIN_FILL: f64 = 0.8;
/// Otherwise those of the first half fill this share, which leaves room for uneven degrees.
const FULL_FILL: f64 = 0.94;
/// Shorter transforms are not worth fitting.
const MIN_FITTED_SIZE: usize = 256;

/// The wanted rows of a minimal basis, by rising degree.
///
/// For m rows and c constraints it costs O(m·c²) while that is cheap, and O(m²·c·log² c) beyond.
pub fn minimal_basis(
    field: &Arithmetic,
    columns: &[Column<'_>],
    shifts: &[usize],
    wanted: Wanted<'_>,
) -> Vec<Row> {
    let splits = |rows, total| splitting_pays(field, rows, total, true);
    Recursion {
        field,
        splits: &splits,
    }
    .solve(columns, shifts, wanted)
}

/// Estimated nanoseconds for `minimal_basis`.
pub fn basis_cost(field: &Arithmetic, rows: usize, constraints: usize) -> f64 {
    match splitting_pays(field, rows, constraints, false) {
        true => {
            2.0 * basis_cost(field, rows, constraints / 2) + merge_cost(field, rows, constraints)
        }
        false => iterative::cost(field, rows, constraints),
    }
}

/// The residual and the product of the two bases, whose entries share the constraints evenly.
fn merge_cost(field: &Arithmetic, rows: usize, constraints: usize) -> f64 {
    let len = constraints / (2 * rows) + 1;
    2.0 * matrix_product_cost(field, rows, [len, len])
}

/// The iteration runs on one thread, so more threads favour the products.
fn splitting_pays(field: &Arithmetic, rows: usize, constraints: usize, may_share: bool) -> bool {
    let saving = || {
        iterative::cost(field, rows, constraints)
            - 2.0 * iterative::cost(field, rows, constraints / 2)
    };
    let merge = || match merge_cost(field, rows, constraints) {
        nanos if may_share && is_worth_sharing(nanos / MERGE_STEPS) => SHARED_MERGE * nanos,
        nanos => nanos,
    };
    constraints > MAX_PLAIN_CONSTRAINTS && saving() > threshold::BASIS_SPLIT && saving() > merge()
}

/// The constraints of the first half. The product of the halves has about total/rows terms, which
/// should nearly fill a transform. If they do not, the first half is cut so that its own products do.
fn first_half(rows: usize, total: usize) -> usize {
    let size = (total / rows + 1).next_power_of_two();
    let full = (FULL_FILL * (rows * size / 2) as f64) as usize;
    let is_poor = (total as f64) < MIN_FILL * (rows * size) as f64;
    if is_poor && size >= MIN_FITTED_SIZE {
        full
    } else {
        total / 2
    }
}

/// The PM-basis method of Giorgi, Jeannerod and Villard.
struct Recursion<'a> {
    field: &'a Arithmetic,
    /// Whether to halve a problem, given its number of rows and its number of constraints.
    splits: &'a dyn Fn(usize, usize) -> bool,
}

/// A problem of which only the least row is wanted. That row may be known long before the end.
struct Whole<'a> {
    columns: &'a [Column<'a>],
    is_solved: Cell<bool>,
}

impl Recursion<'_> {
    fn solve(&self, columns: &[Column<'_>], shifts: &[usize], wanted: Wanted<'_>) -> Vec<Row> {
        let whole = Whole {
            columns,
            is_solved: Cell::new(false),
        };
        self.divide(
            columns,
            shifts,
            wanted,
            (wanted.rows == 1).then_some(&whole),
        )
    }

    /// `whole` is given only if these are its first constraints.
    fn divide(
        &self,
        columns: &[Column<'_>],
        shifts: &[usize],
        wanted: Wanted<'_>,
        whole: Option<&Whole<'_>>,
    ) -> Vec<Row> {
        let field = self.field;
        let total: usize = columns.iter().map(|column| column.order).sum();
        if shifts.is_empty() || !(self.splits)(shifts.len(), total) {
            (wanted.progress)(total);
            return iterative::basis(field, columns, shifts, wanted);
        }
        // The first half ends inside column `cut`, after `done` of its terms.
        let mut cut = 0;
        let mut done = first_half(shifts.len(), total);
        while done >= columns[cut].order {
            done -= columns[cut].order;
            cut += 1;
        }
        let mut early = columns[..=cut].to_vec();
        early[cut].order = done;
        let mut first = self.divide(
            &early,
            shifts,
            Wanted {
                rows: usize::MAX,
                ..wanted
            },
            whole,
        );
        if first.is_empty() || whole.is_some_and(|whole| whole.is_solved.get()) {
            return first;
        }

        let mut basis = Reused::new(entries(&first));
        let residuals = residuals(field, &mut basis, first.len(), &columns[cut..], done);
        if let Some(whole) = whole
            && residuals.iter().all(|series| series[0].is_zero())
            && solves(field, &first[0], &whole.columns[cut..], done)
        {
            whole.is_solved.set(true);
            drop(basis);
            first.truncate(1);
            return first;
        }
        let late = residuals.iter().map(|series| Column {
            order: series[0].len(),
            series: series.iter().map(Buf::span).collect(),
        });
        let degrees = Vec::from_iter(first.iter().map(|row| row.degree));
        let second = self.divide(&Vec::from_iter(late), &degrees, wanted, None);
        drop(residuals);
        compose(field, &second, &first, basis)
    }
}

/// Whether a row meets the constraints that are left after `done` terms of the first column.
fn solves(field: &Arithmetic, row: &Row, columns: &[Column<'_>], done: usize) -> bool {
    let mut row = Reused::new(entries(std::slice::from_ref(row)));
    let left = residuals(field, &mut row, 1, columns, done);
    left.iter().flatten().all(Buf::is_zero)
}

/// Each column of basis·F, but for `done` terms of the first.
fn residuals(
    field: &Arithmetic,
    basis: &mut Reused<'_>,
    rows: usize,
    columns: &[Column<'_>],
    done: usize,
) -> Vec<Vec<Buf>> {
    let mut all = residual(field, basis, rows, &columns[..1], done);
    if columns.len() > 1 {
        all.extend(residual(field, basis, rows, &columns[1..], 0));
    }
    all
}

fn entries(rows: &[Row]) -> Vec<Span<'_>> {
    rows.iter()
        .flat_map(|row| &row.entries)
        .map(Buf::span)
        .collect()
}

/// Each column of basis·F, from the term `from` to its order.
fn residual(
    field: &Arithmetic,
    basis: &mut Reused<'_>,
    rows: usize,
    columns: &[Column<'_>],
    from: usize,
) -> Vec<Vec<Buf>> {
    let inner = columns[0].series.len();
    let lengths = (0..rows)
        .flat_map(|_| columns)
        .map(|column| column.order - from);
    let mut products: Vec<_> = lengths.map(|len| field.zeros(len)).collect();
    let series = (0..inner).flat_map(|row| {
        columns
            .iter()
            .map(move |column| column.series[row].clip(..column.order))
    });
    let targets = products.iter_mut().map(Buf::span_mut).collect();
    basis.times(field, targets, series.collect(), inner, from);
    let mut residuals = vec![Vec::new(); columns.len()];
    products
        .into_iter()
        .enumerate()
        .for_each(|(index, product)| residuals[index % columns.len()].push(product));
    residuals
}

/// second·first, where `factor` has the entries of `first`.
fn compose(field: &Arithmetic, second: &[Row], first: &[Row], factor: Reused<'_>) -> Vec<Row> {
    let blank = |row: &Row| {
        let len = |column: usize| {
            let terms = row
                .entries
                .iter()
                .zip(first)
                .map(|(a, b)| [a.len(), b.entries[column].len()]);
            terms
                .filter(|lengths| !lengths.contains(&0))
                .map(|[a, b]| a + b - 1)
                .max()
                .unwrap_or(0)
        };
        Row {
            entries: (0..first[0].entries.len())
                .map(|column| field.zeros(len(column)))
                .collect(),
            degree: row.degree,
        }
    };
    let mut rows: Vec<_> = second.iter().map(blank).collect();
    let targets = rows
        .iter_mut()
        .flat_map(|row| &mut row.entries)
        .map(Buf::span_mut)
        .collect();
    factor.after(field, targets, entries(second), first.len());
    for entry in rows.iter_mut().flat_map(|row| &mut row.entries) {
        entry.truncate(entry.span().trimmed().len());
    }
    rows
}
