//! Matrices of elements, stored row after row.

use hensel_arith::{Arithmetic, Buf, Span, SpanMut};
use hensel_runtime::checkpoint;

/// The columns `picked` of the identity matrix with `size` rows.
pub fn unit_columns(
    ops: &Arithmetic,
    size: usize,
    picked: impl ExactSizeIterator<Item = usize>,
) -> Buf {
    let count = picked.len();
    let one = ops.one();
    let mut entries = ops.zeros(size * count);
    for (column, row) in picked.enumerate() {
        entries.set(row * count + column, &one);
    }
    entries
}

/// The transpose of a matrix of `rows` rows. Both are stored row after row.
pub fn transpose(entries: Span<'_>, rows: usize) -> Buf {
    let columns = entries.len().checked_div(rows).unwrap_or(0);
    entries.gather((0..entries.len()).map(|at| at % rows * columns + at / rows))
}

/// The product of a `rows` × `inner` and an `inner` × `columns` matrix, stored row after row.
pub fn matrix_product(ops: &Arithmetic, a: Span<'_>, b: Span<'_>, shape: [usize; 3]) -> Buf {
    let [rows, inner, columns] = shape;
    let mut result = ops.zeros(rows * columns);
    for row in 0..rows {
        checkpoint();
        let target = result.slice_mut(row * columns..(row + 1) * columns);
        add_row_product(ops, target, a.slice(row * inner..(row + 1) * inner), b);
    }
    result
}

/// `target += weights · rows`, along whichever side is long.
pub(crate) fn add_row_product(
    ops: &Arithmetic,
    target: SpanMut<'_>,
    weights: Span<'_>,
    rows: Span<'_>,
) {
    match target.len() {
        1 => ops.add_assign(target, &ops.dot(weights, rows)),
        _ => ops.add_combination(target, weights, rows),
    }
}
