//! Kötter's iteration: one constraint at a time.
//!
//! Each row is stored as its remaining discrepancies and then its polynomials, interleaved by
//! degree. So a step is one multiply-add for each row, along one run of memory, and one move.

use crate::problem::{Column, Row, Wanted};
use hensel_arith::{Arithmetic, Buf, Pivot};
use hensel_runtime::checkpoint;

/// Constraints from one checkpoint to the next.
const CHECKPOINT_STEPS: usize = 16;
const CACHE_LINE: usize = 64;

/// Estimated nanoseconds for `basis`.
pub(crate) fn cost(field: &Arithmetic, rows: usize, constraints: usize) -> f64 {
    let (costs, constraints) = (field.costs(), constraints as f64);
    constraints * rows as f64 * (costs.call + 1.1 * constraints * costs.scaled)
}

struct Basis<'a> {
    field: &'a Arithmetic,
    rows: Buf,
    stride: usize,
    /// Polynomials in a row.
    width: usize,
    /// Discrepancies in a row, after which its polynomials start.
    total: usize,
    /// Elements in a cache line. Rounding a range to whole lines only adds zeros, and saves partial loads.
    line: usize,
    /// The rows within the degree bound, by rising degree.
    live: Vec<usize>,
    /// For each row, its degree and where its non-zero part ends.
    extents: Vec<(usize, usize)>,
    /// The largest of those ends.
    reach: usize,
    bound: usize,
}

pub(crate) fn basis(
    field: &Arithmetic,
    columns: &[Column<'_>],
    shifts: &[usize],
    wanted: Wanted<'_>,
) -> Vec<Row> {
    let mut basis = Basis::identity(field, columns, shifts, wanted.degree);
    let mut end = 0;
    for (number, column) in columns.iter().enumerate() {
        end += column.order;
        for lead in end - column.order..end {
            if lead.is_multiple_of(CHECKPOINT_STEPS) {
                checkpoint();
            }
            basis.step(lead, end, &columns[number + 1..]);
        }
    }
    basis
        .live
        .iter()
        .take(wanted.rows)
        .map(|&row| basis.read(row))
        .collect()
}

impl<'a> Basis<'a> {
    fn identity(
        field: &'a Arithmetic,
        columns: &[Column<'_>],
        shifts: &[usize],
        bound: usize,
    ) -> Self {
        let (width, total) = (
            shifts.len(),
            columns.iter().map(|column| column.order).sum::<usize>(),
        );
        let line = if field.width() <= 8 {
            CACHE_LINE / field.width()
        } else {
            1
        };
        let stride = (total + 3 * width + total * 3 / 2 + 1).next_multiple_of(line);
        let mut live = Vec::from_iter((0..width).filter(|&row| shifts[row] <= bound));
        live.sort_by_key(|&row| shifts[row]);
        let mut rows = field.zeros(width * stride);
        for &row in &live {
            let mut at = row * stride;
            for column in columns {
                rows.set(at, column.series[row].clip(..column.order));
                at += column.order;
            }
            rows.set(at + row, &field.one());
        }
        let extents = shifts
            .iter()
            .map(|&degree| (degree, total + width))
            .collect();
        Self {
            field,
            rows,
            stride,
            width,
            total,
            line,
            live,
            extents,
            reach: total + width,
            bound,
        }
    }

    /// Clears the discrepancies at `lead` with the least row that has one, and multiplies that by X.
    #[inline]
    fn step(&mut self, lead: usize, column_end: usize, later: &[Column<'_>]) {
        let (rows, stride, mask) = (self.rows.span(), self.stride, self.line - 1);
        let Some(mut place) = self
            .live
            .iter()
            .position(|row| !rows.at(row * stride + lead).is_zero())
        else {
            return;
        };
        let pivot = self.live[place];
        let (degree, end) = self.extents[pivot];
        let entry = Pivot {
            stride,
            row: pivot,
            column: lead,
            support: lead & !mask..(self.reach + mask) & !mask,
        };
        self.field.eliminate(self.rows.span_mut(), &entry);
        for &row in &self.live[place + 1..] {
            self.extents[row].1 = self.extents[row].1.max(end);
        }

        if degree == self.bound {
            self.live.remove(place);
            return self
                .rows
                .slice_mut(pivot * stride..(pivot + 1) * stride)
                .clear();
        }
        if end + self.width > stride {
            self.grow();
        }
        let mut row = self.rows.slice_mut(pivot * self.stride..);
        row.slice_mut(lead..self.total).shift_up(1);
        row.slice_mut(self.total..end + self.width)
            .shift_up(self.width);
        // The last term of each column has moved into the next one.
        let mut boundary = column_end;
        for column in later.iter().filter(|column| column.order > 0) {
            row.slice_mut(boundary..=boundary).clear();
            boundary += column.order;
        }
        self.extents[pivot] = (degree + 1, end + self.width);
        self.reach = self.reach.max(end + self.width);
        while let Some(&next) = self
            .live
            .get(place + 1)
            .filter(|&&next| self.extents[next].0 <= degree + 1)
        {
            self.live[place] = next;
            place += 1;
        }
        self.live[place] = pivot;
    }

    /// Doubles the room in each row.
    #[cold]
    fn grow(&mut self) {
        let mut wider = self.field.zeros(2 * self.rows.len());
        for row in &self.live {
            wider.set(
                2 * row * self.stride,
                self.rows.slice(row * self.stride..).slice(..self.stride),
            );
        }
        (self.rows, self.stride) = (wider, 2 * self.stride);
    }

    fn read(&self, row: usize) -> Row {
        let (degree, end) = self.extents[row];
        let stored = self.rows.slice(row * self.stride..).slice(self.total..end);
        let terms = stored.len() / self.width;
        let entry = |column| {
            stored
                .gather((0..terms).map(|power| power * self.width + column))
                .trim()
        };
        Row {
            entries: (0..self.width).map(entry).collect(),
            degree,
        }
    }
}
