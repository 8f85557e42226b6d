//! Unique decoding of one block: its syndromes, and Berlekamp–Massey in a few registers.

use super::corrections::{Corrections, Outcome};
use super::forney::Solution;
use super::strips::MAX_LANES;
use super::symbols::{ByteOrder, Symbol};
use super::tables::{MAX_PARITY, Tables};
use crate::lanes::Lanes;
use crate::masks::MaskLanes;
use crate::sums::Sums;
use crate::words::logarithms::Lookup;
use bytemuck::Zeroable;

/// Room for the n − k + 1 terms of a connection polynomial, in whole registers.
const TERMS: usize = MAX_PARITY + MAX_LANES;

/// See `ShortCode::locate`.
#[derive(Clone, Copy)]
pub(super) struct Damaged<'a> {
    /// `None` to go on from the syndromes that the last search kept.
    pub(super) block: Option<(&'a [u8], ByteOrder)>,
    pub(super) erasures: &'a [usize],
    pub(super) most: usize,
}

#[inline(always)]
pub(super) fn locate<L: Sums<Word: Symbol> + MaskLanes>(
    lanes: L,
    field: Lookup<'_, L::Word>,
    tables: &Tables<L::Word>,
    word: Damaged<'_>,
    found: &mut Corrections,
) -> Outcome {
    found.changes.clear();
    let mut syndromes = [L::Word::zeroed(); MAX_PARITY];
    if let Some((block, order)) = word.block {
        match tables.syndromes(lanes, block, order, &mut syndromes) {
            None => return Outcome::OutOfRange,
            Some(true) if word.erasures.is_empty() => return Outcome::Found,
            Some(_) => {}
        }
    } else {
        bytemuck::cast_slice_mut(&mut syndromes[..tables.parity]).copy_from_slice(&found.syndromes);
    }
    let syndromes = &syndromes[..tables.parity];
    let mut recurrence = Recurrence::new(syndromes, word.erasures.len() + word.most);
    for &position in word.erasures {
        recurrence.save(lanes);
        recurrence.add_saved(lanes, tables.points[position], 1);
        recurrence.length += 1;
    }
    if recurrence.berlekamp_massey(lanes, field) {
        let ([evaluator, locator], length) = (&mut recurrence.rows, recurrence.length);
        let (locator, evaluator) = (&mut locator[..=length], &mut evaluator[..length]);
        locator.reverse();
        evaluator.reverse();
        if (Solution { locator, evaluator }).correct(lanes, field, tables, found) {
            return Outcome::Found;
        }
    }
    found.keep(syndromes);
    Outcome::TooFar
}

/// A connection polynomial C beside C·S, whose terms from the length on are its discrepancies. So a
/// step is one multiply-add on each, with no inner product.
struct Recurrence<W> {
    length: usize,
    longest: usize,
    syndromes: usize,
    /// C·S and C.
    rows: [[W; TERMS]; 2],
    /// An earlier pair, after `MAX_PARITY` zeros, so that a load further down shifts it up.
    saved: [[W; MAX_PARITY + TERMS]; 2],
}

impl<W: Symbol> Recurrence<W> {
    #[inline(always)]
    fn new(syndromes: &[W], longest: usize) -> Self {
        let mut rows = [[W::zeroed(); TERMS]; 2];
        rows[0][..syndromes.len()].copy_from_slice(syndromes);
        rows[1][0] = W::wrap(1);
        Self {
            length: 0,
            longest,
            syndromes: syndromes.len(),
            rows,
            saved: [[W::zeroed(); MAX_PARITY + TERMS]; 2],
        }
    }

    /// Gives each register of the rows to `step`, with its row of `saved` and its place there.
    #[inline(always)]
    fn for_each_register<L: Lanes<Word = W>>(
        &mut self,
        mut step: impl FnMut(&mut [W], &mut [W], usize),
    ) {
        for (row, len) in [(0, self.syndromes), (1, self.longest + 1)] {
            let mut at = 0;
            while at < len {
                let register = &mut self.rows[row][at..][..L::COUNT];
                step(register, &mut self.saved[row], MAX_PARITY + at);
                at += L::COUNT;
            }
        }
    }

    #[inline(always)]
    fn save<L: Lanes<Word = W>>(&mut self, _: L) {
        self.for_each_register::<L>(
            #[inline(always)]
            |register, saved, at| saved[at..][..L::COUNT].copy_from_slice(register),
        );
    }

    /// Adds c·x^shift times the saved pair.
    #[inline(always)]
    fn add_saved<L: Lanes<Word = W>>(&mut self, lanes: L, c: W, shift: usize) {
        let factor = lanes.factor(c);
        self.for_each_register::<L>(
            #[inline(always)]
            |register, saved, at| {
                let term = lanes.scale(factor, lanes.load(&saved[at - shift..][..L::COUNT]));
                lanes.store(register, lanes.add(lanes.load(register), term));
            },
        );
    }

    /// Extends the locator of the erasures to the shortest recurrence, unless that is too long.
    #[inline(always)]
    fn berlekamp_massey<L: Lanes<Word = W>>(&mut self, lanes: L, field: Lookup<'_, W>) -> bool {
        let erasures = self.length;
        self.save(lanes);
        let (mut saved_discrepancy, mut shift) = (W::wrap(1), 0);
        for step in erasures..self.syndromes {
            shift += 1;
            let discrepancy = self.rows[0][step];
            if discrepancy == W::zeroed() {
                continue;
            }
            let c = field.divide(discrepancy, saved_discrepancy);
            if 2 * self.length > step + erasures {
                self.add_saved(lanes, c, shift);
                continue;
            }
            self.length = step + 1 + erasures - self.length;
            if self.length > self.longest {
                return false;
            }
            self.exchange(lanes, c, shift);
            (saved_discrepancy, shift) = (discrepancy, 0);
        }
        true
    }

    /// `add_saved`, and saves the pair as it was before. It goes down, as the loads reach down.
    #[inline(always)]
    fn exchange<L: Lanes<Word = W>>(&mut self, lanes: L, c: W, shift: usize) {
        let factor = lanes.factor(c);
        for (row, len) in [(0, self.syndromes), (1, self.longest + 1)] {
            for at in (0..len.div_ceil(L::COUNT)).rev().map(|at| at * L::COUNT) {
                let register = &mut self.rows[row][at..][..L::COUNT];
                let saved = &mut self.saved[row][MAX_PARITY + at - shift..];
                let before = lanes.load(register);
                let term = lanes.scale(factor, lanes.load(&saved[..L::COUNT]));
                lanes.store(register, lanes.add(before, term));
                lanes.store(&mut saved[shift..][..L::COUNT], before);
            }
        }
    }
}
