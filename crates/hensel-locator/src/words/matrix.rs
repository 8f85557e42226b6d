//! Reading many words at once, as erasure coding does: one matrix product from k good positions.
//!
//! To check words, the product is subtracted in place from the symbols that it should give. What
//! is left depends on the errors alone, so no copy of a message stays behind.

use super::bands::{BAND_BYTES, Band};
use super::columns::{Column, Columns};
use super::newton::Newton;
use super::reader::{Reader, WordReader};
use crate::echelon::Echelon;
use hensel_arith::{Buf, overhead};
use hensel_code::plan::{Positions, Syndromes};
use hensel_code::{Code, Vector, Word};
use hensel_ring::internal::{Wraps, span_mut};
use hensel_runtime::{checkpoint, share};
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// A tile holds as many words as fit these bytes, so that they stay in the second-level cache.
const TILE_BYTES: usize = 1 << 17;
/// But it holds a multiple of so many, which fill whole registers and share the work for a weight.
const TILE_STEP: usize = 64;
/// The most words whose syndromes are eliminated together.
const MAX_ELIMINATED: usize = 1024;
/// The products that building one entry of a matrix takes.
const ENTRY_PRODUCTS: f64 = 6.0;

/// Words that are read by a matrix.
pub(crate) struct ByMatrix<'a, C: ?Sized> {
    code: &'a Code,
    columns: &'a C,
}

impl<'a, C: Columns + ?Sized> ByMatrix<'a, C> {
    pub(crate) fn new(code: &'a Code, columns: &'a C) -> Self {
        Self { code, columns }
    }

    /// The words in a tile.
    pub(crate) fn tile_len(&self) -> usize {
        let word_bytes = self.code.length() * self.code.ops().width();
        (TILE_BYTES / word_bytes / TILE_STEP).max(1) * TILE_STEP
    }

    /// Consecutive parts of a range of words.
    fn tiles(words: Range<usize>, len: usize) -> impl Iterator<Item = Range<usize>> {
        let end = words.end;
        words.step_by(len).map(move |at| at..end.min(at + len))
    }

    /// The time of a band on so many words.
    pub(crate) fn band_nanos(&self, band: &Band<'_>, words: usize) -> f64 {
        let entries = band.targets.len() * band.base.len();
        words as f64 * entries as f64 * self.code.ops().costs().scaled
    }

    /// The time for each word of a matrix with so many rows, with its share of building it.
    fn word_nanos(&self, rows: usize) -> f64 {
        let ops = self.code.ops();
        let costs = ops.costs();
        let entries = self.code.dimension() as f64 * rows as f64;
        let building =
            overhead::JOINT_MATRIX + entries * (ENTRY_PRODUCTS * costs.pointwise + costs.call);
        let fetching = (self.code.length() * ops.width()) as f64 * overhead::JOINT_BYTE;
        entries * costs.scaled + fetching + building / self.columns.count().max(1) as f64
    }

    fn add_product(&self, band: &Band<'_>, rows: &mut Buf, words: &Range<usize>) {
        let columns = self.columns.elements(self.code, band.base, words.clone());
        let columns = Vec::from_iter(columns.iter().map(Column::span));
        band.add_product(self.code.ops(), rows, &columns);
    }

    /// The symbols that a band gives for some words: a row for each target.
    pub(crate) fn product(&self, band: &Band<'_>, words: &Range<usize>) -> Buf {
        checkpoint();
        let mut rows = self.code.ops().zeros(band.targets.len() * words.len());
        self.add_product(band, &mut rows, words);
        self.code.in_basis(rows)
    }

    /// The elements at the targets of a negated band, minus those that the base gives.
    fn residuals(&self, band: &Band<'_>, words: &Range<usize>) -> Buf {
        checkpoint();
        let targets = self
            .columns
            .elements(self.code, band.targets, words.clone());
        let mut rows = self.code.ops().zeros(targets.len() * words.len());
        // Filled in place: a small buffer that is moved leaves a copy behind.
        for (mut row, target) in rows.span_mut().chunks(words.len()).zip(&targets) {
            row.copy_from(target.span());
        }
        self.add_product(band, &mut rows, words);
        rows
    }

    /// The first k symbols of these blocks, and the others.
    fn split(&self, blocks: &Positions) -> (Positions, Positions) {
        let symbols = blocks.symbols(self.code.fold());
        let base = symbols.first(self.code.dimension());
        let others = symbols.difference(&base);
        (base, others)
    }
}

impl<C: Columns + ?Sized> Reader for ByMatrix<'_, C> {
    fn count(&self) -> usize {
        self.columns.count()
    }

    fn nanos(&self) -> f64 {
        self.word_nanos(self.code.parity())
    }

    fn syndromes(&self, words: Range<usize>, alive: &Positions) -> Vec<Buf> {
        let code = self.code;
        let ops = code.ops();
        let (base, targets) = self.split(alive);
        let fitting = BAND_BYTES / (code.length() * ops.width());
        let mut echelon = Echelon::default();
        for words in Self::tiles(words, fitting.clamp(TILE_STEP, MAX_ELIMINATED)) {
            let bands = Band::extending(code, &base, &targets);
            let parts =
                Vec::from_iter(bands.map(|band| self.residuals(&band.negated(ops), &words)));
            let all = ops.concat(parts.iter().map(Buf::span));
            let rows = (0..words.len()).map(|word| of_word(&all, word, words.len()));
            echelon.extend(ops, rows.collect());
        }
        let syndromes = |residuals: &Buf| {
            let mut values = ops.zeros(code.length());
            (values.span_mut()).scatter(targets.iter().copied(), residuals.span());
            if let Some(inverses) = code.inverse_multipliers() {
                values = ops.mul(inverses, &values);
            }
            Syndromes::new(code, values.span(), alive).0
        };
        echelon.rows().iter().map(syndromes).collect()
    }

    fn first_miss(&self, start: usize, good: &Positions) -> Option<usize> {
        let (base, targets) = self.split(good);
        let first = AtomicUsize::new(self.count());
        for band in Band::extending(self.code, &base, &targets) {
            let band = band.negated(self.code.ops());
            let words = start..first.load(Relaxed);
            let nanos = self.band_nanos(&band, words.len());
            share(nanos, Self::tiles(words, self.tile_len()), |tile| {
                if tile.start >= first.load(Relaxed) {
                    return;
                }
                let residuals = self.residuals(&band, &tile);
                for row in Self::tiles(0..residuals.len(), tile.len()) {
                    let fitting = residuals.slice(row).leading_zeros();
                    if fitting < tile.len() {
                        first.fetch_min(tile.start + fitting, Relaxed);
                    }
                }
            });
        }
        Some(first.into_inner()).filter(|&first| first < self.count())
    }
}

impl ByMatrix<'_, [Word]> {
    /// Whether the matrix of the coefficients is small, or else small beside the words.
    pub(crate) fn fits(&self) -> bool {
        let k = self.code.dimension();
        k <= self.count() / 2 || k * self.code.ops().width() <= BAND_BYTES / k
    }

    /// The polynomials through the base.
    fn coefficients(&self, base: &Positions) -> Vec<Vector> {
        let powers = Positions::all(base.len());
        let band = Band::interpolating(self.code, base, &powers);
        let newton = Newton::new(self.code, base, self.count());
        let tiles = Self::tiles(0..self.count(), self.tile_len());
        let parts = share(self.band_nanos(&band, self.count()), tiles, |tile| {
            if let Some(newton) = &newton {
                return self.by_newton(newton, base, tile);
            }
            let rows = self.product(&band, &tile);
            let message = |word| Vector::wrap(self.code.ring(), of_word(&rows, word, tile.len()));
            Vec::from_iter((0..tile.len()).map(message))
        });
        let mut messages = Vec::with_capacity(self.count());
        parts.into_iter().for_each(|part| messages.extend(part));
        messages
    }

    /// The polynomials of some words.
    fn by_newton(&self, newton: &Newton<'_>, base: &Positions, words: Range<usize>) -> Vec<Vector> {
        checkpoint();
        let columns = self.columns.symbols(base, words.clone());
        let terms = newton.coefficients(&Vec::from_iter(columns.iter().map(Column::span)));
        let terms = Vec::from_iter(terms.iter().map(Buf::span));
        let polynomial = |word: usize| {
            let mut polynomial = self.code.ops().zeros(terms.len());
            (polynomial.span_mut()).pick_from(terms.iter().map(|&term| (term, word)));
            Vector::wrap(self.code.ring(), polynomial)
        };
        (0..words.len()).map(polynomial).collect()
    }

    /// The symbols at the message positions of the codewords through the base.
    fn message_symbols(&self, base: &Positions) -> Vec<Vector> {
        let at = self.code.message_positions();
        let as_received = |word: &Word| {
            Vector::wrap(
                self.code.ring(),
                word.symbols().buf().slice(at.clone()).to_buf(),
            )
        };
        let mut messages = Vec::from_iter(self.columns.iter().map(as_received));
        let len = self.tile_len();
        for band in Band::extending(
            self.code,
            base,
            &Positions::from_iter(at.clone()).difference(base),
        ) {
            let nanos = self.band_nanos(&band, self.count());
            let tiles = Self::tiles(0..self.count(), len).zip(messages.chunks_mut(len));
            share(nanos, tiles, |(tile, messages)| {
                let rows = self.product(&band, &tile);
                for (word, message) in messages.iter_mut().enumerate() {
                    let mended = of_word(&rows, word, tile.len());
                    let targets = band.targets.iter().map(|target| target - at.start);
                    span_mut(message).scatter(targets, mended.span());
                }
            });
        }
        messages
    }
}

impl WordReader for ByMatrix<'_, [Word]> {
    fn message_nanos(&self) -> f64 {
        self.word_nanos(self.code.length()) + overhead::JOINT_MESSAGE
    }

    fn messages(&self, good: &Positions) -> Vec<Vector> {
        let (base, _) = self.split(good);
        match self.code.is_systematic() {
            true => self.message_symbols(&base),
            false => self.coefficients(&base),
        }
    }
}

/// The entries for one word, from rows that each have one for so many words.
fn of_word(rows: &Buf, word: usize, words: usize) -> Buf {
    rows.span().gather((word..rows.len()).step_by(words))
}
