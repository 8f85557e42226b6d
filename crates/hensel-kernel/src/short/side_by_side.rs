//! Unique decoding of many blocks of bytes, with one block in each lane of Berlekamp–Massey.
//!
//! For one block that iteration is a chain of steps, each of which waits for the last. The syndromes
//! and the search for roots already fill the registers, so they still take one block at a time.
//! Two-byte symbols gain nothing here, since their pointwise products go bit by bit.

use super::aligned::Aligned;
use super::corrections::{Corrections, Outcome};
use super::forney::Solution;
use super::strips::MAX_LANES;
use super::symbols::ByteOrder;
use super::tables::{MAX_PARITY, Tables};
use crate::lanes::Lanes;
use crate::masks::MaskLanes;
use crate::sums::Sums;
use crate::words::logarithms::Lookup;

/// Blocks without erasures, and what to do with the result for each.
pub trait Batch {
    /// The number of blocks.
    fn count(&self) -> usize;
    /// The bytes of a block.
    fn block(&self, index: usize) -> &[u8];
    /// Takes what `ShortCode::locate` would give. It is called once for each block, in any order.
    fn settle(&mut self, index: usize, outcome: Outcome, found: &mut Corrections);
}

/// See `ShortCode::locate_batch`.
pub(super) struct Search<'a> {
    pub(super) batch: &'a mut dyn Batch,
    pub(super) most: usize,
    /// Decodes one block from the syndromes that are kept in its argument.
    pub(super) alone: &'a dyn Fn(&mut Corrections) -> Outcome,
}

/// Returns false, and does nothing, if the blocks are faster one by one.
#[inline(always)]
pub(super) fn locate<L: Sums<Word = u8> + MaskLanes>(
    lanes: L,
    field: Lookup<'_, u8>,
    tables: &Tables<u8>,
    search: Search<'_>,
) -> bool {
    let Search { batch, most, .. } = search;
    let (count, parity) = (batch.count(), tables.parity);
    // A group takes about parity² pointwise products, however few of its lanes are in use. Only
    // GFNI's products are quick, and the others go bit by bit.
    let most_parity = match tables.isa.has_bit_matrices() {
        true => 2 * MAX_LANES,
        false => L::COUNT,
    };
    if const { L::COUNT == 1 } || parity > most_parity || count < L::COUNT / 2 {
        return false;
    }
    let mut group = Group::new(lanes, parity, most);
    let (mut found, mut next) = (Corrections::default(), 0);
    let mut syndromes = [0; MAX_PARITY];
    while next < count {
        let mut damaged = arrayvec::ArrayVec::<usize, MAX_LANES>::new();
        while next < count && damaged.len() < L::COUNT {
            found.changes.clear();
            match tables.syndromes(lanes, batch.block(next), ByteOrder::Little, &mut syndromes) {
                None => batch.settle(next, Outcome::OutOfRange, &mut found),
                Some(true) => batch.settle(next, Outcome::Found, &mut found),
                Some(false) => {
                    group.load(damaged.len(), &syndromes[..parity]);
                    damaged.push(next);
                }
            }
            next += 1;
        }
        let is_together = damaged.len() >= L::COUNT / 2;
        if is_together {
            group.solve(damaged.len());
        }
        for (lane, &index) in damaged.iter().enumerate() {
            let mut terms = [[0; MAX_LANES + 1]; 2];
            if is_together
                && let Some(solution) = group.solution(lane, &mut terms)
                && solution.correct(lanes, field, tables, &mut found)
            {
                batch.settle(index, Outcome::Found, &mut found);
                continue;
            }
            group.unload(lane, &mut syndromes[..parity]);
            found.keep(&syndromes[..parity]);
            let outcome = match is_together {
                true => Outcome::TooFar,
                false => (search.alone)(&mut found),
            };
            batch.settle(index, outcome, &mut found);
        }
    }
    true
}

/// Polynomials of one register's worth of blocks. Row i of each holds term i of every block.
struct Group<L> {
    lanes: L,
    parity: usize,
    most: usize,
    syndromes: Aligned<u8>,
    /// The connection polynomials C.
    current: Aligned<u8>,
    /// Each C from before its length last grew. It starts one row earlier at each step, which
    /// multiplies it by X. After the last step this holds the first terms of C·S.
    earlier: Aligned<u8>,
    /// The length of each recurrence. Past `most`, its polynomials mean nothing.
    lengths: [u8; MAX_LANES],
}

impl<L: Lanes<Word = u8>> Group<L> {
    #[inline(always)]
    fn new(lanes: L, parity: usize, most: usize) -> Self {
        let rows = |count: usize| Aligned::zeros(count * L::COUNT);
        Self {
            lanes,
            parity,
            most,
            syndromes: rows(parity),
            current: rows(most + 1),
            earlier: rows(parity + most + 1),
            lengths: [0; MAX_LANES],
        }
    }

    #[inline(always)]
    fn load(&mut self, lane: usize, syndromes: &[u8]) {
        for (row, &term) in self.syndromes.chunks_exact_mut(L::COUNT).zip(syndromes) {
            row[lane % L::COUNT] = term;
        }
    }

    #[inline(always)]
    fn unload(&self, lane: usize, syndromes: &mut [u8]) {
        Self::read(&self.syndromes, lane, syndromes.iter_mut());
    }

    #[inline(always)]
    fn read<'a>(rows: &[u8], lane: usize, terms: impl Iterator<Item = &'a mut u8>) {
        for (term, row) in terms.zip(rows.chunks_exact(L::COUNT)) {
            *term = row[lane % L::COUNT];
        }
    }

    /// Berlekamp–Massey without inverses, on the first `blocks` lanes. A step is C ← s·C + d·X^m·B,
    /// where d is the discrepancy, and s is the one that B had.
    #[inline(always)]
    fn solve(&mut self, blocks: usize) {
        let lanes = self.lanes;
        // Stale syndromes in the other lanes would make the polynomials look longer than they are.
        (blocks..L::COUNT).for_each(|lane| self.load(lane, &[0; 2 * MAX_LANES]));
        self.current.fill(0);
        self.earlier.fill(0);
        self.current[..L::COUNT].fill(1);
        self.earlier[self.parity * L::COUNT..][..L::COUNT].fill(1);
        self.lengths = [0; MAX_LANES];
        let (mut scales, mut longest) = ([1; MAX_LANES], 0);
        for step in 0..self.parity {
            let discrepancy = self.product_term(step, longest);
            let mut discrepancies = [0; MAX_LANES];
            lanes.store(&mut discrepancies, discrepancy);
            if discrepancies == [0; MAX_LANES] {
                continue;
            }
            let scale = lanes.load(&scales);
            let grows = self.grow(step, &discrepancies);
            blend::<L>(&mut scales, &discrepancies, &grows);
            longest = self
                .most
                .min(self.lengths.into_iter().fold(0, u8::max).into());

            let shifted = &mut self.earlier[(self.parity - step - 1) * L::COUNT..];
            let rows = self.current.chunks_exact_mut(L::COUNT).take(longest + 1);
            for (current, earlier) in rows.zip(shifted.chunks_exact_mut(L::COUNT)) {
                let kept = lanes.mul(scale, lanes.load(current));
                let next = lanes.add(kept, lanes.mul(discrepancy, lanes.load(earlier)));
                blend::<L>(earlier, current, &grows);
                lanes.store(current, next);
            }
        }
        for power in 0..longest {
            let term = self.product_term(power, longest);
            lanes.store(&mut self.earlier[power * L::COUNT..], term);
        }
    }

    /// Term `power` of each C·S, where no C has a degree above `longest`.
    #[inline(always)]
    fn product_term(&self, power: usize, longest: usize) -> L::Vector {
        let lanes = self.lanes;
        let syndromes = self.syndromes[..(power + 1) * L::COUNT].rchunks_exact(L::COUNT);
        let terms = self.current.chunks_exact(L::COUNT).take(longest + 1);
        let mut sum = lanes.zero();
        for (term, syndrome) in terms.zip(syndromes) {
            sum = lanes.add(sum, lanes.mul(lanes.load(term), lanes.load(syndrome)));
        }
        sum
    }

    /// Lengthens the recurrences that need it at this step, and returns a mask of their lanes.
    #[inline(always)]
    fn grow(&mut self, step: usize, discrepancies: &[u8; MAX_LANES]) -> [u8; MAX_LANES] {
        let mut grows = [0; MAX_LANES];
        for lane in 0..L::COUNT {
            let length = self.lengths[lane];
            let is_longer = (discrepancies[lane] != 0) & (length <= (step / 2) as u8);
            grows[lane] = u8::from(is_longer).wrapping_neg();
            self.lengths[lane] ^= (length ^ (step as u8 + 1).wrapping_sub(length)) & grows[lane];
        }
        grows
    }

    /// The solution in a lane, copied to `terms`, unless its recurrence is too long.
    #[inline(always)]
    fn solution<'a>(
        &self,
        lane: usize,
        terms: &'a mut [[u8; MAX_LANES + 1]; 2],
    ) -> Option<Solution<'a, u8>> {
        let length = usize::from(self.lengths[lane]);
        if length > self.most {
            return None;
        }
        let [locator, evaluator] = terms;
        let (locator, evaluator) = (&mut locator[..=length], &mut evaluator[..length]);
        Self::read(&self.current, lane, locator.iter_mut().rev());
        Self::read(&self.earlier, lane, evaluator.iter_mut().rev());
        Some(Solution { locator, evaluator })
    }
}

/// Copies the lanes of `source` to `row` where `mask` is set.
#[inline(always)]
fn blend<L: Lanes<Word = u8>>(row: &mut [u8], source: &[u8], mask: &[u8]) {
    let (row, source, mask) = (&mut row[..L::COUNT], &source[..L::COUNT], &mask[..L::COUNT]);
    for lane in 0..L::COUNT {
        row[lane] ^= (row[lane] ^ source[lane]) & mask[lane];
    }
}
