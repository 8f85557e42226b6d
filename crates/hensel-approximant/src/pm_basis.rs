//! The PM-basis recursion, which halves the constraints while that is cheaper than the iteration.

#[cfg(test)]
mod tests;

use crate::iterative;
use crate::problem::{Column, Row, Wanted};
use hensel_arith::{Arithmetic, Buf, Span};
use hensel_dense::{add_matrix_product, matrix_product_cost};
use hensel_runtime::is_worth_sharing;

/// No fewer constraints are split.
const MAX_PLAIN_CONSTRAINTS: usize = 32;
/// A split that saves fewer nanoseconds of the iteration cannot pay for its products.
const MIN_SAVING_NANOS: f64 = 20_000.0;
/// The steps that a merge shares out, one after another.
const MERGE_STEPS: f64 = 8.0;
/// The part of its time that a merge takes when it is shared.
const SHARED_MERGE: f64 = 0.7;

/// The wanted rows of a minimal basis, by rising degree.
///
/// For m rows and c constraints it costs O(m·c²) while that is cheap, and O(m²·c·log² c) beyond.
pub fn minimal_basis(
    field: &Arithmetic,
    columns: &[Column<'_>],
    shifts: &[usize],
    wanted: Wanted<'_>,
) -> Vec<Row> {
    divide(field, columns, shifts, wanted, &|rows, total| {
        splitting_pays(field, rows, total, true)
    })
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
    constraints > MAX_PLAIN_CONSTRAINTS && saving() > MIN_SAVING_NANOS && saving() > merge()
}

/// The PM-basis method of Giorgi, Jeannerod and Villard.
fn divide(
    field: &Arithmetic,
    columns: &[Column<'_>],
    shifts: &[usize],
    wanted: Wanted<'_>,
    splits: &dyn Fn(usize, usize) -> bool,
) -> Vec<Row> {
    let total: usize = columns.iter().map(|column| column.order).sum();
    if shifts.is_empty() || !splits(shifts.len(), total) {
        (wanted.progress)(total);
        return iterative::basis(field, columns, shifts, wanted);
    }
    // The first half ends inside column `cut`, after `done` of its terms.
    let (mut cut, mut done) = (0, total / 2);
    while done >= columns[cut].order {
        (cut, done) = (cut + 1, done - columns[cut].order);
    }
    let mut early = columns[..=cut].to_vec();
    early[cut].order = done;
    let first = divide(
        field,
        &early,
        shifts,
        Wanted {
            rows: usize::MAX,
            ..wanted
        },
        splits,
    );
    if first.is_empty() {
        return first;
    }

    let mut residuals = residual(field, &first, &columns[cut..=cut], done);
    residuals.extend(residual(field, &first, &columns[cut + 1..], 0));
    let late = residuals.iter().map(|series| Column {
        order: series[0].len(),
        series: series.iter().map(Buf::span).collect(),
    });
    let degrees: Vec<_> = first.iter().map(|row| row.degree).collect();
    let second = divide(field, &late.collect::<Vec<_>>(), &degrees, wanted, splits);
    compose(field, &second, &first)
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
    basis: &[Row],
    columns: &[Column<'_>],
    from: usize,
) -> Vec<Vec<Buf>> {
    let inner = basis[0].entries.len();
    let lengths = basis
        .iter()
        .flat_map(|_| columns)
        .map(|column| column.order - from);
    let mut products: Vec<_> = lengths.map(|len| field.zeros(len)).collect();
    let series = (0..inner).flat_map(|row| {
        columns
            .iter()
            .map(move |column| column.series[row].clip(..column.order))
    });
    let targets = products.iter_mut().map(Buf::span_mut).collect();
    add_matrix_product(
        field,
        targets,
        [entries(basis), series.collect()],
        inner,
        from,
    );
    let mut residuals = vec![Vec::new(); columns.len()];
    products
        .into_iter()
        .enumerate()
        .for_each(|(index, product)| residuals[index % columns.len()].push(product));
    residuals
}

/// second·first.
fn compose(field: &Arithmetic, second: &[Row], first: &[Row]) -> Vec<Row> {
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
    add_matrix_product(
        field,
        targets,
        [entries(second), entries(first)],
        first.len(),
        0,
    );
    for entry in rows.iter_mut().flat_map(|row| &mut row.entries) {
        entry.truncate(entry.span().trimmed().len());
    }
    rows
}
