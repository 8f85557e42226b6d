//! A short list of generators for the module that many rows span.

use hensel_arith::{Arithmetic, Buf, overhead};
use hensel_runtime::checkpoint;

/// Generators p^v·u whose factors u are independent mod p, in order of their valuation v.
///
/// Each has a pivot: the first column in which its valuation is exactly v. All later generators are
/// zero in that column, so there are no more generators than columns.
#[derive(Clone, Debug, Default)]
pub struct Echelon {
    rows: Vec<Buf>,
    valuations: Vec<u32>,
}

impl Echelon {
    /// Gaussian elimination. It takes pivots of least valuation, since those divide every entry
    /// below them.
    pub fn new(ops: &Arithmetic, mut open: Vec<Buf>) -> Self {
        let mut echelon = Self::default();
        open.retain(|row| !row.is_zero());
        while !open.is_empty() {
            checkpoint();
            let floor = echelon.valuations.last().copied().unwrap_or(0);
            let (valuation, index) = least_valuation(ops, &open, floor);
            let pivot = open.remove(index);
            if !open.is_empty() {
                let (column, factor) = pivot_of(ops, &pivot, valuation);
                let mut leads = ops.zeros(open.len());
                (leads.span_mut()).pick_from(open.iter().map(|row| (row.span(), column)));
                let multiples = quotients(ops, leads, valuation, &factor);
                for (row, multiple) in open.iter_mut().zip(multiples.span().iter()) {
                    ops.add_scaled(row, multiple, &pivot);
                }
                open.retain(|row| !row.is_zero());
            }
            echelon.rows.push(pivot);
            echelon.valuations.push(valuation);
        }
        echelon
    }

    /// The time of [`new`](Self::new) and of [`lowest_digits`](Self::lowest_digits) together, for
    /// `rows` rows of `len` elements that leave `rank` generators.
    pub fn nanos(ops: &Arithmetic, rows: usize, rank: usize, len: usize) -> f64 {
        let (costs, size) = (ops.costs(), ops.size());
        // Newton's iteration lifts an inverse from the residue field.
        let lifts = f64::from(size.precision().next_power_of_two().ilog2());
        let inverse = costs.inverse + lifts * (2.0 * costs.pointwise + 4.0 * costs.call);
        let coefficient = match (size.precision(), size.is_wide(), size.is_even()) {
            (1, ..) => 0.0,
            (_, false, _) => overhead::WORD_DIGIT,
            (_, true, true) => overhead::WORD_DIGIT * 2.0,
            (_, true, false) => overhead::WIDE_DIGIT,
        };
        let digits = (len * size.degree()) as f64 * coefficient;
        let row = 2.0 * costs.call + len as f64 * costs.scaled + digits;
        let eliminations = (rank * rows) as f64 - (rank * rank) as f64 / 2.0;
        rank as f64 * (inverse + 2.0 * digits) + eliminations * row
    }

    /// Adds more rows.
    pub fn extend(&mut self, ops: &Arithmetic, more: Vec<Buf>) {
        if more.iter().any(|row| !row.is_zero()) {
            self.rows.extend(more);
            *self = Self::new(ops, std::mem::take(&mut self.rows));
        }
    }

    /// Subtracts multiples of the generators from `count` vectors at once. Exactly the vectors that
    /// lie in the module become zero. `entries` holds entry 0 of each vector, then entry 1, and so on.
    pub(crate) fn reduce(&self, ops: &Arithmetic, entries: &mut Buf, count: usize) {
        for (row, &valuation) in self.rows.iter().zip(&self.valuations) {
            let (column, factor) = pivot_of(ops, row, valuation);
            let leads = entries.slice(column * count..(column + 1) * count);
            let multiples = quotients(ops, leads.to_buf(), valuation, &factor);
            let mut all = Vec::from_iter(entries.span_mut().chunks(count));
            ops.add_combinations(&mut all, row.span(), &[multiples.span()]);
        }
    }

    /// The generators. None is zero.
    pub fn rows(&self) -> &[Buf] {
        &self.rows
    }

    /// The valuation of each generator, ascending.
    pub fn valuations(&self) -> &[u32] {
        &self.valuations
    }

    /// The lowest non-zero digit of each generator. These are independent over the residue field.
    pub fn lowest_digits(&self, ops: &Arithmetic) -> Vec<Buf> {
        let lowest = |(row, &valuation)| ops.digit(row, valuation);
        self.rows.iter().zip(&self.valuations).map(lowest).collect()
    }
}

/// The least valuation of the rows, which is at least `floor`, and the first row that has it.
fn least_valuation(ops: &Arithmetic, rows: &[Buf], floor: u32) -> (u32, usize) {
    let mut least = (u32::MAX, 0);
    for (index, row) in rows.iter().enumerate() {
        least = least.min((ops.valuation(row), index));
        if least.0 == floor {
            break;
        }
    }
    least
}

/// The pivot column of a row, and −1/u for its entry p^valuation·u there.
fn pivot_of(ops: &Arithmetic, row: &Buf, valuation: u32) -> (usize, Buf) {
    let column = ops.digit(row, valuation).span().leading_zeros();
    let unit = match valuation {
        0 => row.get(column),
        _ => ops.shift_down(row.at(column), valuation),
    };
    (column, ops.neg(&ops.inverse(&unit).expect("it is a unit")))
}

/// Each of `leads`, divided by p^valuation and multiplied by `factor`.
fn quotients(ops: &Arithmetic, mut leads: Buf, valuation: u32, factor: &Buf) -> Buf {
    if valuation > 0 {
        leads = ops.shift_down(&leads, valuation);
    }
    ops.scale(&mut leads, factor);
    leads
}
