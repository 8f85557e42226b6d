//! The parity checks of a code over GF(2^ℓ) as equations in bits, and their elimination.
//!
//! A *column* is what flipping one bit of a word adds to its syndromes. Flipping a set of bits gives a
//! codeword exactly if their columns add up to the syndromes. A column is stored as the bytes of its
//! n − k elements, so where ℓ is no multiple of 8, some of its bits are always zero.

use hensel_arith::{Buf, Span};
use hensel_code::Code;
use hensel_kernel::Isa;
use hensel_runtime::{cached, checkpoint};
use std::borrow::Cow;
use std::sync::OnceLock;

/// Columns are kept from one word to the next if all of them fit in this many bytes.
const MAX_KEPT_BYTES: usize = 32 << 20;
/// The words in a `Chunk`.
const CHUNK: usize = 8;

/// The columns of one code.
pub(crate) struct BitChecks {
    code: Code,
    /// The words in a column: a whole number of half chunks.
    words: usize,
    /// The field element that each bit of a symbol stands for, highest first.
    elements: Buf,
    /// The ℓ columns of each position, or nothing if they are not kept.
    kept: Vec<OnceLock<Vec<u64>>>,
}

impl BitChecks {
    pub(crate) fn new(code: &Code) -> Self {
        let (ops, bits) = (code.ops(), code.ring().degree());
        let words = (code.parity() * ops.width()).div_ceil(8);
        let words = words.next_multiple_of(CHUNK / 2);
        let mut symbols = ops.zeros(bits);
        for (index, bit) in (0..bits).rev().enumerate() {
            symbols.at_mut(index).into_bytes()[bit / 8] = 1 << (bit % 8);
        }
        let is_kept = code.length() * bits * words <= MAX_KEPT_BYTES / 8;
        Self {
            code: code.clone(),
            words,
            elements: code.elements_of(symbols.span()).unwrap_or(symbols),
            kept: vec![OnceLock::new(); if is_kept { code.length() } else { 0 }],
        }
    }

    /// (n − k)·ℓ, the number of independent equations.
    pub(crate) fn rank(&self) -> usize {
        self.code.parity() * self.elements.len()
    }

    /// The n − k syndromes of a word, in the layout of a column.
    pub(crate) fn pack(&self, syndromes: Span<'_>) -> Vec<u64> {
        let mut bytes = syndromes.bytes().to_vec();
        bytes.resize(8 * self.words, 0);
        let words = bytes.as_chunks::<8>().0.iter();
        words.map(|&word| u64::from_le_bytes(word)).collect()
    }

    /// The column of a bit. Bits are counted as they are sent.
    #[inline]
    pub(crate) fn column(&self, at: usize) -> Cow<'_, [u64]> {
        let (position, bit) = (at / self.elements.len(), at % self.elements.len());
        let Some(cell) = self.kept.get(position) else {
            return self.columns(position, self.elements.at(bit)).into();
        };
        let columns = cached(cell, || self.columns(position, self.elements.span()));
        columns[bit * self.words..][..self.words].into()
    }

    fn columns(&self, position: usize, elements: Span<'_>) -> Vec<u64> {
        let (code, ops) = (&self.code, self.code.ops());
        let mut checks = ops.powers(code.domain().points().at(position), code.parity());
        ops.scale(&mut checks, code.all_points().weights.at(position));
        if let Some(inverses) = code.inverse_multipliers() {
            ops.scale(&mut checks, inverses.at(position));
        }
        let column = |element| self.pack(ops.mul(element, &checks).span());
        elements.iter().flat_map(column).collect()
    }
}

/// One cache line, which is one or two vector registers.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Chunk([u64; CHUNK]);

impl Chunk {
    #[inline(always)]
    fn add(&mut self, other: &Self) {
        for index in 0..CHUNK {
            self.0[index] ^= other.0[index];
        }
    }
}

#[inline(always)]
fn word(row: &[Chunk], index: usize) -> u64 {
    row[index / CHUNK].0[index % CHUNK]
}

/// The index of each bit that is set, ascending.
#[inline(always)]
fn for_each_bit(words: impl Iterator<Item = u64>, mut visit: impl FnMut(usize)) {
    for (index, mut word) in words.enumerate() {
        while word != 0 {
            visit(64 * index + word.trailing_zeros() as usize);
            word &= word - 1;
        }
    }
}

/// Independent columns, its *members*, in reduced echelon form.
///
/// A row is a sum of members, followed by a mask that says which. Each row has a pivot, a bit that is
/// set in no other row.
pub(crate) struct Echelon<'a> {
    checks: &'a BitChecks,
    isa: Isa,
    rows: Vec<Chunk>,
    pivots: Vec<u64>,
    /// The row of each pivot.
    row_of: Vec<u32>,
    /// The bits whose columns are members, in the order in which they joined.
    pub(crate) members: Vec<usize>,
    /// The row that is being reduced.
    current: Vec<Chunk>,
    /// Room for the number of each row.
    affected: Vec<u32>,
}

impl<'a> Echelon<'a> {
    pub(crate) fn new(checks: &'a BitChecks) -> Self {
        let chunks = 2 * checks.words / CHUNK;
        Self {
            checks,
            isa: checks.code.ops().isa(),
            rows: Vec::with_capacity(chunks * checks.rank().min(1024)),
            pivots: vec![0; checks.words],
            row_of: vec![0; 64 * checks.words],
            members: Vec::new(),
            affected: Vec::new(),
            current: vec![Chunk::default(); chunks],
        }
    }

    /// Makes the column of bit `at` a member. Returns false if it is already a sum of members.
    pub(crate) fn insert(&mut self, at: usize) -> bool {
        checkpoint();
        let column = self.checks.column(at);
        let is_new = self.isa.vectorize(
            #[inline(always)]
            || match self.current.len() {
                // The loops are twice as fast when the compiler knows this common length.
                1 => self.eliminate(&column, 1),
                chunks => self.eliminate(&column, chunks),
            },
        );
        self.members.extend(is_new.then_some(at));
        is_new
    }

    #[inline(always)]
    fn eliminate(&mut self, column: &[u64], chunks: usize) -> bool {
        let Some(index) = self.reduce(column, chunks) else {
            return false;
        };
        let (current, count) = (&mut self.current[..chunks], self.members.len());
        let (shift, own) = (
            word(current, index).trailing_zeros(),
            column.len() + count / 64,
        );
        current[own / CHUNK].0[own % CHUNK] |= 1 << (count % 64);
        // The rows that have the new pivot are listed first, since a branch could not be predicted.
        self.affected.push(0);
        let (affected, mut len) = (&mut self.affected[..], 0);
        for (row, entries) in self.rows.chunks_exact(chunks).enumerate() {
            affected[len] = row as u32;
            len += (entries[index / CHUNK].0[index % CHUNK] >> shift & 1) as usize;
        }
        for (offset, term) in current.iter().copied().enumerate() {
            let rows = &mut self.rows[..];
            for &row in &affected[..len] {
                rows[row as usize * chunks + offset].add(&term);
            }
        }
        self.rows.extend_from_slice(current);
        self.pivots[index] |= 1 << shift;
        self.row_of[64 * index + shift as usize] = count as u32;
        true
    }

    /// Clears the pivots from a column, into `current`. Returns the first word that is left, if any.
    #[inline(always)]
    fn reduce(&mut self, column: &[u64], chunks: usize) -> Option<usize> {
        for offset in 0..chunks {
            let mut sum = Chunk::default();
            for_each_bit(
                column.iter().zip(&self.pivots).map(|(a, b)| a & b),
                #[inline(always)]
                |bit| sum.add(&self.rows[self.row_of[bit] as usize * chunks + offset]),
            );
            self.current[offset] = sum;
        }
        for (index, term) in column.iter().enumerate() {
            self.current[index / CHUNK].0[index % CHUNK] ^= term;
        }
        (0..column.len()).find(|&index| word(&self.current, index) != 0)
    }

    /// The members whose columns add up to `target`, if there are such.
    pub(crate) fn solve(&mut self, target: &[u64]) -> Option<Vec<usize>> {
        let left = self.isa.vectorize(
            #[inline(always)]
            || self.reduce(target, self.current.len()),
        );
        let mut bits = Vec::with_capacity(self.members.len());
        let mask = (target.len()..2 * target.len()).map(|index| word(&self.current, index));
        for_each_bit(mask, |member| bits.push(self.members[member]));
        left.is_none().then_some(bits)
    }

    /// Tables for a part of [`solve`](Self::solve), once the members span every column.
    pub(crate) fn last_members(&self) -> LastMembers {
        let (words, count) = (self.checks.words, self.members.len());
        let of_bit = |bit: usize| {
            let row = &self.rows[self.row_of[bit] as usize * self.current.len()..];
            let top = words + (count - 1) / 64;
            let below = if top > words { word(row, top - 1) } else { 0 };
            let pair = u128::from(word(row, top)) << 64 | u128::from(below);
            (pair << (count.wrapping_neg() % 64) >> 64) as u64
        };
        let table = |byte: usize| {
            let mut table = [0; 256];
            for bit in 0..8 {
                let (term, (known, next)) = (of_bit(8 * byte + bit), table.split_at_mut(1 << bit));
                (next.iter_mut().zip(known)).for_each(|(next, known)| *next = *known ^ term);
            }
            table
        };
        LastMembers((0..8 * words).map(table).collect())
    }
}

/// Says which of the last 64 members are in the solution for a column. Bit 63 is for the very last.
pub(crate) struct LastMembers(Vec<[u64; 256]>);

impl LastMembers {
    #[inline]
    pub(crate) fn of(&self, column: &[u64]) -> u64 {
        let mut sum = 0;
        for (tables, word) in self.0.as_chunks::<8>().0.iter().zip(column) {
            for (table, byte) in tables.iter().zip(word.to_le_bytes()) {
                sum ^= table[usize::from(byte)];
            }
        }
        sum
    }
}
