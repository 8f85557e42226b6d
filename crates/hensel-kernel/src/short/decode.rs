//! Unique decoding: syndromes, Berlekamp–Massey, a search for the roots, and Forney's formula.

use super::corrections::{Corrections, Outcome};
use super::strips::MAX_LANES;
use super::symbols::{ByteOrder, Symbol, Symbols};
use super::tables::{MAX_PARITY, Tables};
use crate::lanes::Lanes;
use crate::words::logarithms::Lookup;
use bytemuck::Zeroable;

/// Room for the n − k + 1 terms of a connection polynomial, in whole registers.
const TERMS: usize = MAX_PARITY + MAX_LANES;
/// Values of the locator that are on the stack at a time: whole strips.
const CHUNK: usize = 4 * MAX_LANES;

/// See `ShortCode::locate`.
#[derive(Clone, Copy)]
pub(super) struct Damaged<'a> {
    /// `None` to go on from the syndromes that the last search kept.
    pub(super) block: Option<(&'a [u8], ByteOrder)>,
    pub(super) erasures: &'a [usize],
    pub(super) most: usize,
}

#[inline(always)]
pub(super) fn locate<L: Lanes<Word: Symbol>>(
    lanes: L,
    field: Lookup<'_, L::Word>,
    tables: &Tables<L::Word>,
    word: Damaged<'_>,
    found: &mut Corrections,
) -> Outcome {
    found.changes.clear();
    let mut syndromes = [L::Word::zeroed(); MAX_PARITY];
    if let Some((block, order)) = word.block {
        let Some(symbols) = tables.symbols(block, order) else {
            return Outcome::OutOfRange;
        };
        tables.checks.product(lanes, symbols, &mut syndromes);
    } else {
        bytemuck::cast_slice_mut(&mut syndromes[..tables.parity]).copy_from_slice(&found.syndromes);
    }
    let syndromes = &syndromes[..tables.parity];
    let bits = syndromes
        .iter()
        .fold(0u32, |bits, &term| bits | term.into());
    if bits == 0 && word.erasures.is_empty() {
        return Outcome::Found;
    }
    let mut recurrence = Recurrence::new(syndromes, word.erasures.len() + word.most);
    for &position in word.erasures {
        recurrence.save(lanes);
        recurrence.add_saved(lanes, tables.points[position], 1);
        recurrence.length += 1;
    }
    if !recurrence.berlekamp_massey(lanes, field) || !find_roots(lanes, tables, &recurrence, found)
    {
        found.syndromes.clear();
        let kept = (found.syndromes).try_extend_from_slice(bytemuck::cast_slice(syndromes));
        kept.expect("there is room for two bytes each");
        return Outcome::TooFar;
    }
    forney(field, tables, &recurrence, found);
    Outcome::Found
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

/// Finds the positions where the locator X^length·C(1/X) vanishes. True if there are `length`,
/// since the syndromes are then those of errors at these positions.
#[inline(always)]
fn find_roots<L: Lanes<Word: Symbol>>(
    lanes: L,
    tables: &Tables<L::Word>,
    recurrence: &Recurrence<L::Word>,
    found: &mut Corrections,
) -> bool {
    let (n, length) = (tables.points.len(), recurrence.length);
    let mut locator = recurrence.rows[1];
    let locator = &mut locator[..=length];
    locator.reverse();
    let locator = Symbols::plain(bytemuck::cast_slice(locator));
    for start in (0..n).step_by(CHUNK) {
        let count = CHUNK.min(n - start);
        let mut values = [L::Word::zeroed(); CHUNK];
        tables.powers.product(lanes, locator, start, &mut values);
        // A monic locator has at most `length` roots, so they fit.
        for_each_zero(&values, count, |at| {
            found.changes.push(((start + at) as u16, 0))
        });
    }
    found.changes.len() == length
}

/// Visits the zeros among the first `count` values, testing eight bytes at a time.
#[inline(always)]
fn for_each_zero<W: Symbol>(values: &[W; CHUNK], count: usize, mut visit: impl FnMut(usize)) {
    let bits = 8 * size_of::<W>();
    let tops = (u64::MAX / ((1 << bits) - 1)) << (bits - 1);
    let groups = bytemuck::cast_slice::<W, u8>(values).as_chunks::<8>().0;
    // The groups with a zero are gathered without a branch, as their places are unpredictable.
    let mut hits = [0u8; CHUNK / 4 + 1];
    let mut len = 0;
    let zeros = |group: usize| {
        let word = u64::from_le_bytes(groups[group]);
        !(((word & !tops) + !tops) | word) & tops
    };
    for group in 0..(count * bits).div_ceil(64) {
        hits[len] = group as u8;
        len += usize::from(zeros(group) != 0);
    }
    for group in hits[..len].iter().map(|&group| usize::from(group)) {
        let mut flags = zeros(group);
        while flags != 0 {
            let at = (group * 64 + flags.trailing_zeros() as usize) / bits;
            if at < count {
                visit(at);
            }
            flags &= flags - 1;
        }
    }
}

/// The error at a root x of the locator P is Ω(x)/(u·P′(x)), where Ω is the first `length` terms of
/// C·S, reversed. Nothing is divided by x, so zero may be a point.
#[inline(always)]
fn forney<W: Symbol>(
    field: Lookup<'_, W>,
    tables: &Tables<W>,
    recurrence: &Recurrence<W>,
    found: &mut Corrections,
) {
    let length = recurrence.length;
    let [evaluator, connection] = &recurrence.rows;
    for (position, change) in &mut found.changes {
        let position = usize::from(*position);
        let (powers, step) = tables.powers.column(position);
        let (mut value, mut slope) = (W::zeroed(), W::zeroed());
        // Term j of either goes with x^(length − 1 − j), and only even powers survive in P′.
        for power in 0..length {
            let x = field.factor(powers[power * step]);
            value = value ^ field.scale(x, evaluator[length - 1 - power]);
            if power % 2 == 0 {
                slope = slope ^ field.scale(x, connection[length - 1 - power]);
            }
        }
        let error = field.divide(value, field.mul(slope, tables.weights[position]));
        *change = Into::<u32>::into(tables.symbol_of(error)) as u16;
    }
}
