//! Kötter's iteration: one constraint at a time. This lays out the rows, and the field takes the steps.

use crate::problem::{Column, Row, Wanted};
use hensel_arith::{Arithmetic, Buf, Iteration, LiveRow};
use hensel_runtime::checkpoint;

/// The elements of a row for each constraint, with the time of its move counted in.
const ROW_LENGTH: f64 = 1.4;

/// Estimated nanoseconds for `basis`.
pub(crate) fn cost(field: &Arithmetic, rows: usize, constraints: usize) -> f64 {
    let (costs, constraints) = (field.costs(), constraints as f64);
    constraints * rows as f64 * (costs.call + ROW_LENGTH * constraints * costs.scaled)
}

pub(crate) fn basis(
    field: &Arithmetic,
    columns: &[Column<'_>],
    shifts: &[usize],
    wanted: Wanted<'_>,
) -> Vec<Row> {
    let mut basis = Basis::identity(field, columns, shifts, wanted.degree);
    while !basis.state.is_done() {
        checkpoint();
        if basis.state.is_cramped() {
            basis.grow(field);
        }
        field.iterate(basis.rows.span_mut(), &mut basis.state);
    }
    let rows = basis.state.live.iter().take(wanted.rows);
    rows.map(|&row| basis.read(row)).collect()
}

struct Basis {
    rows: Buf,
    state: Iteration,
}

impl Basis {
    fn identity(
        field: &Arithmetic,
        columns: &[Column<'_>],
        shifts: &[usize],
        bound: usize,
    ) -> Self {
        let (width, run) = (shifts.len(), Iteration::run(field.width()));
        let total: usize = columns.iter().map(|column| column.order).sum();
        let polynomials = (width.max(run) + total).next_multiple_of(run);
        let lead = polynomials - total;
        let stride = (polynomials + 3 * width + total * 3 / 2).next_multiple_of(run);
        let rows = (shifts.iter().enumerate()).map(|(index, &degree)| LiveRow { index, degree });
        let mut live = Vec::from_iter(rows.filter(|row| row.degree <= bound));
        live.sort_by_key(|row| row.degree);

        let (mut rows, one) = (field.zeros(width * stride), field.one());
        let (mut at, mut ends) = (lead, Vec::new());
        for column in columns.iter().filter(|column| column.order > 0) {
            for &LiveRow { index, .. } in &live {
                let series = column.series[index].clip(..column.order);
                rows.set(index * stride + at, series);
            }
            at += column.order;
            ends.push(at);
        }
        ends.pop();
        ends.reverse();
        for row in &live {
            rows.set(row.index * stride + polynomials + row.index, &one);
        }
        let state = Iteration {
            stride,
            width,
            lead,
            ends,
            polynomials,
            reach: polynomials + width,
            live,
            bound,
        };
        Self { rows, state }
    }

    /// Doubles the room in each row.
    #[cold]
    fn grow(&mut self, field: &Arithmetic) {
        let stride = self.state.stride;
        let mut wider = field.zeros(2 * self.rows.len());
        for start in self.state.live.iter().map(|row| row.index * stride) {
            wider.set(2 * start, self.rows.slice(start..start + stride));
        }
        (self.rows, self.state.stride) = (wider, 2 * stride);
    }

    fn read(&self, LiveRow { index, degree }: LiveRow) -> Row {
        let state = &self.state;
        let stored = self.rows.slice(index * state.stride..);
        let stored = stored.slice(state.polynomials..state.reach);
        let terms = stored.len() / state.width;
        let entry = |column| {
            stored
                .gather((0..terms).map(|power| power * state.width + column))
                .trim()
        };
        Row {
            entries: (0..state.width).map(entry).collect(),
            degree,
        }
    }
}
