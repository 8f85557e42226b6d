//! Short vectors of a module of polynomial rows.
//!
//! A combination u·H is short if its leading terms cancel. After reversing every polynomial those
//! are the first terms of a power series, so u is an approximant. Terms that may stay are no
//! constraints at all, which saves as much as re-encoding does.

use crate::pm_basis::minimal_basis;
use crate::problem::{Column, Row, Wanted};
use hensel_arith::{Arithmetic, Buf, Span};
use hensel_dense::add_matrix_product;
use std::cell::Cell;

/// A matrix H of polynomials, and bounds on u and u·H.
pub struct Lattice<'a> {
    /// H, row by row.
    pub entries: Vec<Span<'a>>,
    /// For each column, a bound on the degree of its entries.
    pub degrees: Vec<usize>,
    /// For each row, the most terms that its entry of u may have; at least one.
    pub factor_lengths: Vec<usize>,
    /// For each column, the most terms that its entry of u·H may have.
    pub product_lengths: Vec<usize>,
}

/// A non-zero u, with u·H.
pub struct ShortRow {
    /// u.
    pub factors: Vec<Buf>,
    /// u·H.
    pub products: Vec<Buf>,
}

impl Lattice<'_> {
    /// Up to `count` independent rows within the bounds, and at least one if there is any.
    pub fn short_rows(
        &self,
        field: &Arithmetic,
        count: usize,
        progress: &dyn Fn(f64),
    ) -> Vec<ShortRow> {
        let width = self.degrees.len();
        let longest = self.factor_lengths.iter().copied().max().unwrap_or(1);
        let shifts: Vec<_> = self
            .factor_lengths
            .iter()
            .map(|len| longest - len)
            .collect();
        let order = |column: usize| {
            (longest + self.degrees[column]).saturating_sub(self.product_lengths[column])
        };
        let reversed = |(index, entry): (usize, &Span<'_>)| {
            let column = index % width;
            let mut series = field.zeros(order(index % width));
            let start = shifts[index / width] + self.degrees[column] + 1 - entry.len();
            let kept = series.len().saturating_sub(start).min(entry.len());
            series.set(
                start.min(series.len()),
                &entry.slice(entry.len() - kept..).reversed(),
            );
            series
        };
        let series: Vec<_> = self.entries.iter().enumerate().map(reversed).collect();
        let column = |index: usize| Column {
            series: series[index..]
                .iter()
                .step_by(width)
                .map(Buf::span)
                .collect(),
            order: order(index),
        };
        let columns: Vec<_> = (0..width).map(column).collect();

        let done = Cell::new(0);
        let total = (0..width).map(order).sum::<usize>().max(1);
        let report = |constraints| {
            done.set(done.get() + constraints);
            progress(done.get() as f64 / total as f64);
        };
        let basis = minimal_basis(
            field,
            &columns,
            &shifts,
            Wanted {
                degree: longest - 1,
                rows: count,
                progress: &report,
            },
        );
        drop(series);

        let restore = |row: &Row| {
            let factor = |(entry, shift): (&Buf, &usize)| {
                entry
                    .span()
                    .resized((row.degree + 1).saturating_sub(*shift))
                    .span()
                    .reversed()
                    .trim()
            };
            row.entries
                .iter()
                .zip(&shifts)
                .map(factor)
                .collect::<Vec<_>>()
        };
        let factors: Vec<_> = basis.iter().map(restore).collect();
        let blank = |_| {
            self.product_lengths
                .iter()
                .map(|&len| field.zeros(len))
                .collect::<Vec<_>>()
        };
        let mut products: Vec<_> = factors.iter().map(blank).collect();
        let sides = [
            factors.iter().flatten().map(Buf::span).collect(),
            self.entries.clone(),
        ];
        add_matrix_product(
            field,
            products.iter_mut().flatten().map(Buf::span_mut).collect(),
            sides,
            shifts.len(),
            0,
        );
        factors
            .into_iter()
            .zip(products)
            .map(|(factors, products)| ShortRow { factors, products })
            .collect()
    }
}
