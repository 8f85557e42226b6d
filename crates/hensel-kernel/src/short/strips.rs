//! A matrix in strips of a few registers, whose sums stay in those registers.

use super::aligned::Aligned;
use super::symbols::{Symbol, Symbols};
use crate::sums::Sums;

/// The most symbols in a register.
pub(super) const MAX_LANES: usize = 64;

pub(super) struct Strips<W> {
    /// Strip after strip, and in each, row after row. The last strip is padded with zeros, and has
    /// one more register at its end, so that its rows can be read in pairs.
    entries: Aligned<W>,
    rows: usize,
    columns: usize,
    /// The symbols in a register, a power of two.
    lanes: usize,
}

/// The registers of every strip but the last, which has the fewest of 1, 2 or 4 that hold the rest.
const STRIP_REGISTERS: usize = 4;

/// The number of columns in a strip, when `left` columns remain from its start on.
#[inline(always)]
fn strip_width(lanes: usize, left: usize) -> usize {
    (left.next_power_of_two()).clamp(lanes, STRIP_REGISTERS * lanes)
}

impl<W: Symbol> Strips<W> {
    /// From its entries, row after row, for registers that hold `lanes` symbols.
    pub(super) fn new(lanes: usize, entries: &[W], columns: usize) -> Self {
        let mut strips = Vec::new();
        for first in (0..columns).step_by(STRIP_REGISTERS * lanes) {
            let width = strip_width(lanes, columns - first);
            for row in entries.chunks(columns) {
                strips.extend(&row[first..columns.min(first + width)]);
                strips.resize(strips.len().next_multiple_of(width), W::zeroed());
            }
        }
        let mut aligned = Aligned::zeros(strips.len() + lanes);
        aligned[..strips.len()].copy_from_slice(&strips);
        Self {
            entries: aligned,
            rows: entries.len() / columns,
            columns,
            lanes,
        }
    }

    /// The entries of a column, which are every `.1`th of `.0`.
    #[inline(always)]
    pub(super) fn column(&self, column: usize) -> (&[W], usize) {
        let first = column & !(STRIP_REGISTERS * self.lanes - 1);
        let entries = &self.entries[first * self.rows + column - first..];
        (entries, strip_width(self.lanes, self.columns - first))
    }

    /// `Matrix::product` from the column `first` on, which starts a strip, for as far as `sums` goes.
    /// There may be fewer symbols than rows.
    #[inline(always)]
    pub(super) fn product<L>(&self, lanes: L, symbols: Symbols<'_, W>, first: usize, sums: &mut [W])
    where
        L: Sums<Word = W>,
    {
        let mut done = 0;
        while done < sums.len().min(self.columns - first) {
            let (sums, strip) = (
                &mut sums[done..],
                &self.entries[(first + done) * self.rows..],
            );
            match strip_width(L::COUNT, self.columns - first - done) / L::COUNT {
                1 => sum_rows::<L, 1>(lanes, symbols, strip, sums),
                2 => sum_rows::<L, 2>(lanes, symbols, strip, sums),
                _ => sum_rows::<L, 4>(lanes, symbols, strip, sums),
            }
            done += STRIP_REGISTERS * L::COUNT;
        }
    }
}

#[inline(always)]
fn sum_rows<L: Sums<Word: Symbol>, const N: usize>(
    lanes: L,
    symbols: Symbols<'_, L::Word>,
    strip: &[L::Word],
    sums: &mut [L::Word],
) {
    let (mut even, mut odd) = ([lanes.empty(); N], [lanes.empty(); N]);
    if const { N == 1 && L::COUNT > 1 } {
        // One register takes less time than the latency of its addition, so two sums take turns.
        symbols.for_each_pair_beside(
            strip.chunks_exact(2 * L::COUNT),
            #[inline(always)]
            |[first, second], rows| {
                add_row(lanes, &mut even, first, rows);
                add_row(lanes, &mut odd, second, &rows[L::COUNT..]);
            },
        );
    } else {
        symbols.for_each_beside(
            strip.chunks_exact(N * L::COUNT),
            #[inline(always)]
            |element, row| add_row(lanes, &mut even, element, row),
        );
    }
    for (index, sums) in sums.chunks_mut(L::COUNT).take(N).enumerate() {
        let sum = lanes.add(lanes.total(even[index]), lanes.total(odd[index]));
        lanes.store(sums, sum);
    }
}

#[inline(always)]
fn add_row<L: Sums, const N: usize>(
    lanes: L,
    sums: &mut [L::Sum; N],
    weight: L::Word,
    row: &[L::Word],
) {
    // With lengths that are constants, the loop unrolls and the sums stay in registers.
    let (constant, row) = (lanes.constant(weight), &row[..N * L::COUNT]);
    for (index, sum) in sums.iter_mut().enumerate() {
        let part = lanes.load(&row[index * L::COUNT..][..L::COUNT]);
        *sum = lanes.add_multiple(*sum, constant, lanes.operand(part));
    }
}
