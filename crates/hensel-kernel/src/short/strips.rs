//! A matrix in strips of a few registers, whose sums stay in those registers.

use super::symbols::{Symbol, Symbols};
use crate::lanes::Lanes;

/// The most symbols in a register.
pub(super) const MAX_LANES: usize = 64;

pub(super) struct Strips<W> {
    /// Strip after strip, and in each, row after row. The last is filled up with zeros.
    entries: Vec<W>,
    rows: usize,
    columns: usize,
    /// The columns of a strip: those of 1, 2 or 4 registers.
    width: usize,
}

impl<W: Symbol> Strips<W> {
    /// From its entries, row after row, for registers of so many `lanes`.
    pub(super) fn new(lanes: usize, entries: &[W], columns: usize) -> Self {
        // Each strip prepares the factors anew, which takes about half as long as a product.
        let time = |&width: &usize| columns.div_ceil(width) * (2 * width + lanes);
        let width = [lanes, 2 * lanes, 4 * lanes].into_iter().min_by_key(time);
        let width = width.expect("there are three");
        let mut strips = Vec::new();
        for first in (0..columns).step_by(width) {
            for row in entries.chunks(columns) {
                strips.extend(&row[first..columns.min(first + width)]);
                strips.resize(strips.len().next_multiple_of(width), W::zeroed());
            }
        }
        Self {
            entries: strips,
            rows: entries.len() / columns,
            columns,
            width,
        }
    }

    /// The entries of a column, which are every `.1`th of `.0`.
    #[inline(always)]
    pub(super) fn column(&self, column: usize) -> (&[W], usize) {
        let offset = column & (self.width - 1);
        (
            &self.entries[(column - offset) * self.rows + offset..],
            self.width,
        )
    }

    /// `Matrix::product` from the column `first` on, which starts a strip, for as far as `sums` goes.
    /// There may be fewer symbols than rows.
    #[inline(always)]
    pub(super) fn product<L>(&self, lanes: L, symbols: Symbols<'_, W>, first: usize, sums: &mut [W])
    where
        L: Lanes<Word = W>,
    {
        let mut done = 0;
        while done < sums.len().min(self.columns - first) {
            let (sums, strip) = (
                &mut sums[done..],
                &self.entries[(first + done) * self.rows..],
            );
            match self.width / L::COUNT {
                1 => sum_rows::<L, 1>(lanes, symbols, strip, sums),
                2 => sum_rows::<L, 2>(lanes, symbols, strip, sums),
                _ => sum_rows::<L, 4>(lanes, symbols, strip, sums),
            }
            done += self.width;
        }
    }
}

#[inline(always)]
fn sum_rows<L: Lanes<Word: Symbol>, const N: usize>(
    lanes: L,
    symbols: Symbols<'_, L::Word>,
    strip: &[L::Word],
    sums: &mut [L::Word],
) {
    let mut vectors = [lanes.zero(); N];
    symbols.for_each_beside(
        strip.chunks_exact(N * L::COUNT),
        #[inline(always)]
        |element, row| {
            let factor = lanes.factor(element);
            for (sum, part) in vectors.iter_mut().zip(row.chunks_exact(L::COUNT)) {
                *sum = lanes.add(*sum, lanes.scale(factor, lanes.load(part)));
            }
        },
    );
    for (sums, vector) in sums.chunks_mut(L::COUNT).zip(vectors) {
        lanes.store(sums, vector);
    }
}
