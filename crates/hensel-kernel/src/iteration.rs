//! The steps of Kötter's iteration, which meets one constraint at a time.
//!
//! Each row is stored as its remaining discrepancies and then its polynomials, interleaved by
//! degree. So a step is one multiply-add for each row, along one run of memory, and one move. A step
//! on short rows takes less time than a few calls, so the loop is compiled with each field's lanes.

use crate::Pivot;
use std::ops::Range;

/// Constraints that one call meets at most.
const STEPS: usize = 16;

/// A row that is within the degree bound.
#[derive(Clone, Copy, Debug)]
pub struct LiveRow {
    /// Its place in the matrix.
    pub index: usize,
    /// Its shifted degree.
    pub degree: usize,
}

/// The layout of the rows, and how far the iteration is.
#[derive(Clone, Debug)]
pub struct Iteration {
    /// Elements in a row. It and `polynomials` are multiples of `Iteration::run`.
    pub stride: usize,
    /// Polynomials in a row.
    pub width: usize,
    /// The next discrepancy. All rows are zero before it, for a run and for `width` at least.
    pub lead: usize,
    /// Where each column of discrepancies but the last one ends, from the highest down.
    pub ends: Vec<usize>,
    /// Where the polynomials start.
    pub polynomials: usize,
    /// All rows are zero from here on.
    pub reach: usize,
    /// By rising degree. The other rows are zero.
    pub live: Vec<LiveRow>,
    /// The highest degree of a live row.
    pub bound: usize,
}

/// The memory of the rows, by element.
pub trait Rows {
    /// The ranges of `eliminate` and `shift_up` are multiples of this number of elements.
    const GROUP: usize;

    /// Whether an element is zero.
    fn is_zero(&self, at: usize) -> bool;
    /// Clears the pivot's column in the other rows. Each becomes a unit times itself, plus a
    /// multiple of the pivot's row.
    fn eliminate(&mut self, pivot: &Pivot);
    /// Overwrites the range with the elements that are `by` places lower.
    fn shift_up(&mut self, range: Range<usize>, by: usize);
    /// Overwrites the range with zeros.
    fn clear(&mut self, range: Range<usize>);
}

impl Iteration {
    /// The number of elements, `bytes` wide, that fill whole cache lines and whole registers.
    pub fn run(bytes: usize) -> usize {
        64 / bytes.next_power_of_two().min(8)
    }

    /// Whether every constraint is met.
    #[inline]
    pub fn is_done(&self) -> bool {
        self.lead == self.polynomials
    }

    /// Whether the rows must be lengthened before the next step.
    #[inline]
    pub fn is_cramped(&self) -> bool {
        self.reach + self.width > self.stride
    }

    /// Takes a few steps, or fewer if it is then done or cramped.
    #[inline(always)]
    pub fn advance(&mut self, mut rows: impl Rows) {
        let end = self.polynomials.min(self.lead + STEPS);
        while self.lead < end && !self.is_cramped() {
            while self.ends.pop_if(|end| *end <= self.lead).is_some() {}
            self.step(&mut rows);
            self.lead += 1;
        }
    }

    /// Clears the discrepancies at `lead` with the least row that has one, and multiplies that by X.
    #[inline(always)]
    fn step<R: Rows>(&mut self, rows: &mut R) {
        let Self {
            stride,
            width,
            lead,
            polynomials,
            ..
        } = *self;
        let has_one = |row: &LiveRow| !rows.is_zero(row.index * stride + lead);
        let Some(mut place) = self.live.iter().position(has_one) else {
            return;
        };
        let LiveRow { index, degree } = self.live[place];
        let (start, first) = (index * stride, lead - lead % R::GROUP);
        rows.eliminate(&Pivot {
            stride,
            row: index,
            column: lead,
            support: first..self.reach.next_multiple_of(R::GROUP),
        });
        if degree == self.bound {
            self.live.remove(place);
            return rows.clear(start..start + stride);
        }

        if !(self.reach - width..self.reach).all(|at| rows.is_zero(start + at)) {
            self.reach += width;
        }
        let end = self.reach.next_multiple_of(R::GROUP);
        rows.shift_up(start + polynomials..start + end, width);
        rows.shift_up(start + first..start + polynomials, 1);
        // The last terms of each column have moved into what follows it.
        rows.clear(start + polynomials..start + polynomials + width);
        for &end in &self.ends {
            rows.clear(start + end..start + end + 1);
        }

        let degree = degree + 1;
        while let Some(&next) = self.live.get(place + 1).filter(|row| row.degree <= degree) {
            self.live[place] = next;
            place += 1;
        }
        self.live[place] = LiveRow { index, degree };
    }
}
