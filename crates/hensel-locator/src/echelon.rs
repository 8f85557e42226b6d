//! Few generators for the module that many rows span.

use hensel_arith::{Arithmetic, Buf};
use hensel_runtime::checkpoint;

/// Rows p^v·u whose factors u are independent mod p. There are no more of them than columns.
#[derive(Clone, Default)]
pub(crate) struct Echelon {
    rows: Vec<Buf>,
}

impl Echelon {
    /// Eliminates with pivots of least valuation, which divide all the entries below them.
    ///
    /// Costs one multiply-add of a row for each pair of a pivot and a row.
    pub(crate) fn new(ops: &Arithmetic, mut open: Vec<Buf>) -> Self {
        let mut rows = Vec::new();
        open.retain(|row| !row.is_zero());
        while open.len() > 1 {
            checkpoint();
            let valuations = open.iter().map(|row| ops.valuation(row));
            let (valuation, index) = valuations.zip(0..).min().expect("there are rows");
            let pivot = open.remove(index);
            let column = ops.digit(&pivot, valuation).span().leading_zeros();

            let mut leads = ops.zeros(open.len() + 1);
            let entries = open.iter().chain([&pivot]).map(|row| (row.span(), column));
            leads.span_mut().pick_from(entries);
            if valuation > 0 {
                leads = ops.shift_down(&leads, valuation);
            }
            let inverse = ops.inverse(leads.at(open.len()));
            ops.scale(&mut leads, &ops.neg(&inverse.expect("a unit digit")));
            for (row, multiple) in open.iter_mut().zip(leads.span().iter()) {
                ops.add_scaled(row, multiple, &pivot);
            }
            open.retain(|row| !row.is_zero());
            rows.push(pivot);
        }
        rows.append(&mut open);
        Self { rows }
    }

    /// Takes in more rows.
    pub(crate) fn extend(&mut self, ops: &Arithmetic, more: Vec<Buf>) {
        if more.iter().any(|row| !row.is_zero()) {
            self.rows.extend(more);
            *self = Self::new(ops, std::mem::take(&mut self.rows));
        }
    }

    /// The generators. None is zero.
    pub(crate) fn rows(&self) -> &[Buf] {
        &self.rows
    }

    /// The lowest non-zero digit of each generator. These are independent over the residue field.
    pub(crate) fn lowest_digits(&self, ops: &Arithmetic) -> Vec<Buf> {
        let lowest = |row| ops.digit(row, ops.valuation(row));
        self.rows.iter().map(lowest).collect()
    }
}
