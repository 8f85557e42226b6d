//! Gaussian elimination with pivots of least valuation.
//!
//! Such a pivot divides every entry that is left, so zero divisors never block a step. The result is
//! P·A·Q = L·U for permutations P and Q. U is upper triangular with ones on its diagonal. L is lower
//! triangular, and its column i is p^v_i times a column with a unit on the diagonal. The v_i ascend,
//! and are the valuations of the Smith form.

use crate::matrix::{add_row_product, transpose, unit_columns};
use hensel_arith::{Arithmetic, Buf, Span, SpanMut};
use hensel_runtime::{checkpoint, share};

/// Bytes that memory gives in a nanosecond.
const MEMORY_SPEED: f64 = 20.0;

/// A factored matrix. Matrices come and go row after row.
pub struct Elimination<'a> {
    ops: &'a Arithmetic,
    rows: usize,
    columns: usize,
    /// L on and below the diagonal, and U above it.
    factors: Buf,
    /// The row of A at each place.
    row_order: Vec<usize>,
    /// The column of A at each place.
    column_order: Vec<usize>,
    odd_swaps: bool,
    valuations: Vec<u32>,
    /// For each pivot p^v·u, the inverse of u.
    inverses: Vec<Buf>,
}

/// A solution of A·x = 0 with an entry that is 1. There is one if A has more columns than rows.
pub fn unit_kernel_vector(
    ops: &Arithmetic,
    entries: Buf,
    rows: usize,
    columns: usize,
) -> Option<Buf> {
    let factored = Elimination::new(ops, entries, rows, columns);
    let free = factored.valuations.len();
    (free < columns).then(|| factored.right_columns(&[free]))
}

/// About how long one core takes to factor a matrix, in place.
pub fn elimination_nanos(ops: &Arithmetic, rows: f64, columns: f64) -> f64 {
    let short = rows.min(columns);
    let long = rows.max(columns);
    let calls = short * (rows - short / 2.0);
    let products = short * short * (long / 2.0 - short / 6.0);
    // Rows that have left the cache come no faster than memory gives them.
    let each = ops.costs().scaled.max(ops.width() as f64 / MEMORY_SPEED);
    calls * ops.costs().call + products * each
}

impl<'a> Elimination<'a> {
    /// Factors a matrix with at most rows·columns·min(rows, columns) products.
    pub fn new(ops: &'a Arithmetic, entries: Buf, rows: usize, columns: usize) -> Self {
        let mut this = Self {
            ops,
            rows,
            columns,
            factors: entries,
            row_order: (0..rows).collect(),
            column_order: (0..columns).collect(),
            odd_swaps: false,
            valuations: Vec::new(),
            inverses: Vec::new(),
        };
        while let Some((row, column, valuation)) = this.find_pivot() {
            checkpoint();
            this.move_pivot(row, column);
            this.clear_column(valuation);
        }
        this
    }

    /// The valuations of the non-zero entries of the Smith form, ascending.
    pub fn valuations(&self) -> &[u32] {
        &self.valuations
    }

    /// The number of pivots that are units.
    pub fn mccoy_rank(&self) -> usize {
        self.valuations.partition_point(|&valuation| valuation == 0)
    }

    /// For a square matrix.
    pub fn determinant(&self) -> Buf {
        let diagonal = (0..self.rows).map(|index| self.row(index).at(index));
        let product = diagonal.fold(self.ops.one(), |product, pivot| {
            self.ops.mul(&product, pivot)
        });
        if self.odd_swaps {
            self.ops.neg(&product)
        } else {
            product
        }
    }

    /// One X with A·X = B, for B with `count` columns.
    pub fn solve(&self, targets: Span<'_>, count: usize) -> Option<Buf> {
        let ops = self.ops;
        let mut known = ops.zeros(self.columns * count);
        for (place, &source) in self.row_order.iter().enumerate() {
            checkpoint();
            let done = place.min(self.valuations.len());
            let mut excess = ops.neg(targets.slice(source * count..(source + 1) * count));
            let weights = self.row(place).slice(..done);
            add_row_product(ops, excess.span_mut(), weights, known.slice(..done * count));
            match self.valuations.get(place) {
                // Any quotient serves, since this power of p divides the rest of the column of L.
                Some(&valuation) if ops.valuation(&excess) >= valuation => {
                    let quotient = ops.shift_down(&excess, valuation);
                    known.set(
                        place * count,
                        &ops.mul(&ops.neg(&self.inverses[place]), &quotient),
                    );
                }
                _ if excess.is_zero() => {}
                _ => return None,
            }
        }
        Some(self.back_substitute(known, count))
    }

    /// The left transform of the Smith form: the inverse of L without its powers of p, times P.
    pub fn left(&self) -> Buf {
        let ops = self.ops;
        let size = self.rows;
        let identity = unit_columns(ops, size, self.row_order.iter().copied());
        let mut left = transpose(identity.span(), size);
        for (place, &valuation) in self.valuations.iter().enumerate() {
            checkpoint();
            let (above, below) = left.span_mut().split_at((place + 1) * size);
            let mut pivot = above.into_slice(place * size..);
            ops.scale(pivot.slice_mut(..), &self.inverses[place]);
            for (row, target) in (place + 1..).zip(below.chunks(size)) {
                let factor = ops.neg(&ops.shift_down(self.row(row).at(place), valuation));
                ops.add_scaled(target, &factor, pivot.span());
            }
        }
        left
    }

    /// Some columns of Q·U⁻¹, the right transform of the Smith form.
    pub fn right_columns(&self, picked: &[usize]) -> Buf {
        let units = unit_columns(self.ops, self.columns, picked.iter().copied());
        self.back_substitute(units, picked.len())
    }

    /// The rows of U·Q⁻¹ that have a pivot. Times their powers of p, they span the rows of A.
    pub fn row_basis(&self) -> Buf {
        let mut basis = self.ops.zeros(self.valuations.len() * self.columns);
        for place in 0..self.valuations.len() {
            let mut tail = self.row(place).slice(place..).to_buf();
            tail.set(0, &self.ops.one());
            let targets = self.column_order[place..].iter().copied();
            basis
                .slice_mut(place * self.columns..)
                .scatter(targets, tail.span());
        }
        basis
    }

    /// Q·U⁻¹·Y, for Y with `count` columns.
    fn back_substitute(&self, mut values: Buf, count: usize) -> Buf {
        for place in (0..self.valuations.len()).rev() {
            checkpoint();
            let (above, below) = values.span_mut().split_at((place + 1) * count);
            let weights = self.ops.neg(self.row(place).slice(place + 1..));
            add_row_product(
                self.ops,
                above.into_slice(place * count..),
                weights.span(),
                below.span(),
            );
        }
        let mut ordered = self.ops.zeros(values.len());
        for (place, &column) in self.column_order.iter().enumerate() {
            ordered.set(
                column * count,
                values.slice(place * count..(place + 1) * count),
            );
        }
        ordered
    }

    fn row(&self, index: usize) -> Span<'_> {
        self.factors
            .slice(index * self.columns..(index + 1) * self.columns)
    }

    /// The row, column and valuation of a non-zero entry of least valuation among those left.
    fn find_pivot(&self) -> Option<(usize, usize, u32)> {
        let ops = self.ops;
        let step = self.valuations.len();
        let floor = self.valuations.last().copied().unwrap_or(0);
        let mut least = ops.size().precision();
        let mut best = None;
        for row in step..self.rows {
            let valuation = ops.valuation(self.row(row).slice(step..));
            if valuation < least {
                (least, best) = (valuation, Some(row));
            }
            if least == floor {
                break;
            }
        }
        let entries = self.row(best?);
        let column = (step..self.columns).find(|&at| ops.valuation(entries.at(at)) == least);
        Some((best?, column?, least))
    }

    fn move_pivot(&mut self, row: usize, column: usize) {
        let step = self.valuations.len();
        let width = self.ops.width();
        let stride = self.columns * width;
        let swap = |bytes: &mut [u8], other: usize, len: usize| {
            let (low, high) = bytes.split_at_mut(other * len);
            low[step * len..][..len].swap_with_slice(&mut high[..len]);
        };
        if row != step {
            swap(self.factors.bytes_mut(), row, stride);
            self.row_order.swap(step, row);
        }
        if column != step {
            let rows = self.factors.bytes_mut().chunks_mut(stride);
            rows.for_each(|row| swap(row, column, width));
            self.column_order.swap(step, column);
        }
        self.odd_swaps ^= (row != step) != (column != step);
    }

    fn clear_column(&mut self, valuation: u32) {
        let ops = self.ops;
        let step = self.valuations.len();
        let columns = self.columns;
        let divided = ops.shift_down(self.row(step).slice(step..), valuation);
        let inverse = ops
            .inverse(divided.at(0))
            .expect("the pivot over its power of p is a unit");
        let upper = ops.mul(&inverse, divided.slice(1..));
        self.factors.set(step * columns + step + 1, &upper);
        self.valuations.push(valuation);
        self.inverses.push(inverse);

        let negated = ops.neg(&upper);
        let clear = |row: SpanMut<'_>| {
            let (head, tail) = row.split_at(step + 1);
            if !head.span().at(step).is_zero() {
                ops.add_scaled(tail, head.span().at(step), &negated);
            }
        };
        let below = self
            .factors
            .slice_mut((step + 1) * columns..)
            .chunks(columns);
        let nanos = (below.len() * upper.len()) as f64 * ops.costs().scaled;
        share(nanos, below, clear);
    }
}
