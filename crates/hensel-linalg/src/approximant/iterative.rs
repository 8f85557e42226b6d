//! Kötter's iteration: one constraint at a time.
//!
//! Each row is stored as its remaining discrepancies and then its polynomials, interleaved by
//! degree. So a step is one multiply-add for each row, along one run of memory, and one move.

use super::{Column, Row, Wanted};
use hensel_ring::internal::{Arithmetic, Buf};

/// Estimated nanoseconds for `basis`.
pub(super) fn cost(field: &Arithmetic, rows: usize, constraints: usize) -> f64 {
    let (costs, constraints) = (field.costs(), constraints as f64);
    constraints * rows as f64 * (costs.call + 1.1 * constraints * costs.scaled)
}

struct State {
    rows: Buf,
    stride: usize,
    /// The rows within the degree bound, by rising degree.
    live: Vec<Live>,
}

#[derive(Clone, Copy)]
struct Live {
    index: usize,
    degree: usize,
    /// Where the non-zero part of the row ends.
    end: usize,
}

impl State {
    /// Doubles the room for the polynomials.
    fn grow(&mut self, field: &Arithmetic) {
        let mut wider = field.zeros(2 * self.rows.len());
        for live in &self.live {
            wider.set(
                2 * live.index * self.stride,
                self.rows
                    .slice(live.index * self.stride..)
                    .slice(..self.stride),
            );
        }
        (self.rows, self.stride) = (wider, 2 * self.stride);
    }
}

pub(super) fn basis(
    field: &Arithmetic,
    columns: &[Column<'_>],
    shifts: &[usize],
    wanted: Wanted<'_>,
) -> Vec<Row> {
    let (width, total) = (
        shifts.len(),
        columns.iter().map(|column| column.order).sum::<usize>(),
    );
    // Rounding a range to whole cache lines only adds zeros, and saves partial loads.
    let line = if field.width() <= 8 {
        64 / field.width()
    } else {
        1
    };
    let stride = (total + width * (3 + total / width.max(1) * 3 / 2) + 1).next_multiple_of(line);
    let start = |(index, &degree): (usize, &usize)| Live {
        index,
        degree,
        end: total + width,
    };
    let live = shifts
        .iter()
        .enumerate()
        .map(start)
        .filter(|row| row.degree <= wanted.degree)
        .collect();
    let mut state = State {
        rows: field.zeros(width * stride),
        stride,
        live,
    };
    state.live.sort_by_key(|row| row.degree);
    for row in &state.live {
        let mut at = row.index * stride;
        for column in columns {
            state
                .rows
                .set(at, column.series[row.index].clip(..column.order));
            at += column.order;
        }
        state.rows.set(at + row.index, &field.one());
    }

    let mut lead = 0;
    for (number, column) in columns.iter().enumerate() {
        let column_end = lead + column.order;
        while lead < column_end {
            step(
                field,
                &mut state,
                [lead, column_end, total],
                &columns[number + 1..],
                [width, line, wanted.degree],
            );
            lead += 1;
        }
    }

    let read = |row: &Live| {
        let stored = state
            .rows
            .slice(row.index * state.stride..)
            .slice(total..row.end);
        let entry = |column| stored.gather((column..stored.len()).step_by(width)).trim();
        Row {
            entries: (0..width).map(entry).collect(),
            degree: row.degree,
        }
    };
    state.live.iter().take(wanted.rows).map(read).collect()
}

/// Clears the discrepancies at `lead` with the least row that has one, and multiplies that by X.
#[inline]
fn step(
    field: &Arithmetic,
    state: &mut State,
    [lead, column_end, total]: [usize; 3],
    later: &[Column<'_>],
    [width, line, bound]: [usize; 3],
) {
    let (rows, stride) = (state.rows.span(), state.stride);
    let Some(mut place) = state
        .live
        .iter()
        .position(|row| !rows.at(row.index * stride + lead).is_zero())
    else {
        return;
    };
    let pivot = state.live[place];
    let range = lead & !(line - 1)..(pivot.end + line - 1) & !(line - 1);
    field.eliminate(state.rows.span_mut(), stride, pivot.index, lead, range);
    state.live[place + 1..]
        .iter_mut()
        .for_each(|row| row.end = row.end.max(pivot.end));

    if pivot.degree == bound {
        state.live.remove(place);
        return state
            .rows
            .slice_mut(pivot.index * stride..(pivot.index + 1) * stride)
            .clear();
    }
    if pivot.end + width > stride {
        state.grow(field);
    }
    let mut row = state.rows.slice_mut(pivot.index * state.stride..);
    row.slice_mut(total..pivot.end + width).shift_up(width);
    row.slice_mut(lead..total).shift_up(1);
    // The last term of each column has moved into the next one.
    let mut boundary = column_end;
    for column in later.iter().filter(|column| column.order > 0) {
        row.slice_mut(boundary..=boundary).clear();
        boundary += column.order;
    }
    state.live[place] = Live {
        degree: pivot.degree + 1,
        end: pivot.end + width,
        ..pivot
    };
    while state
        .live
        .get(place + 1)
        .is_some_and(|next| next.degree <= pivot.degree + 1)
    {
        state.live.swap(place, place + 1);
        place += 1;
    }
}
