//! Reading many words at once, as erasure coding does: one matrix product from k good positions.

use super::columns::{Column, Columns};
use super::newton::Newton;
use super::reader::{Reader, WordReader};
use super::residuals::{Residuals, fill_band, negated_bands, of_word, split, tiles};
use hensel_arith::{Buf, overhead};
use hensel_code::plan::{Band, Evidence, Positions, Syndromes, Values};
use hensel_code::{Code, Vector, Word};
use hensel_ring::internal::{Wraps, span_mut};
use hensel_runtime::{checkpoint, share};
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// A tile holds as many words as fit these bytes, so that they stay in the second-level cache.
const TILE_BYTES: usize = 1 << 17;
/// A tile holds a multiple of this many words, which fill whole registers.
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
    fn tile_len(&self) -> usize {
        let word_bytes = self.code.length() * self.code.ops().width();
        (TILE_BYTES / word_bytes / TILE_STEP).max(1) * TILE_STEP
    }

    /// The time for each word of a matrix with `rows` rows, with its share of building it.
    fn word_nanos(&self, rows: usize) -> f64 {
        let ops = self.code.ops();
        let costs = ops.costs();
        let entries = self.code.dimension() as f64 * rows as f64;
        let building =
            overhead::JOINT_MATRIX + entries * (ENTRY_PRODUCTS * costs.pointwise + costs.call);
        let fetching = (self.code.length() * ops.width()) as f64 * overhead::JOINT_BYTE;
        entries * costs.scaled + fetching + building / self.columns.count().max(1) as f64
    }

    /// The symbols that a band gives for some words: a row for each target.
    fn product(&self, band: &Band<'_>, words: &Range<usize>) -> Buf {
        checkpoint();
        let ops = self.code.ops();
        let mut rows = ops.zeros(band.targets.len() * words.len());
        let columns = self.columns.elements(self.code, band.base, words.clone());
        band.multiply(
            ops,
            &mut Vec::from_iter(rows.span_mut().chunks(words.len())),
            None,
            &Vec::from_iter(columns.iter().map(Column::span)),
        );
        self.code.in_basis(rows)
    }
}

impl<C: Columns + ?Sized> Reader for ByMatrix<'_, C> {
    fn count(&self) -> usize {
        self.columns.count()
    }

    fn nanos(&self) -> f64 {
        self.word_nanos(self.code.parity())
    }

    fn gather(&self, words: Range<usize>, alive: &Positions, evidence: &mut Evidence<'_>) {
        let (base, targets) = split(self.code, alive);
        let residuals = Residuals::new(self.code, self.columns, &base, &targets);
        let fitting = Band::BYTES / (self.code.length() * self.code.ops().width());
        for words in tiles(words, fitting.clamp(TILE_STEP, MAX_ELIMINATED)) {
            evidence.add_tile(residuals.of(&words), words.len());
        }
    }

    fn syndromes(&self, rows: &[Buf], alive: &Positions) -> Vec<Buf> {
        let code = self.code;
        let ops = code.ops();
        let (_, targets) = split(code, alive);
        let syndromes = |residuals: &Buf| {
            let mut values = ops.zeros(code.length());
            (values.span_mut()).scatter(targets.iter().copied(), residuals.span());
            if let Some(inverses) = code.inverse_multipliers() {
                values = ops.mul(inverses, &values);
            }
            Syndromes::new(code, Values(values.span()), alive).0
        };
        rows.iter().map(syndromes).collect()
    }

    fn first_miss(&self, start: usize, good: &Positions) -> Option<usize> {
        let (base, targets) = split(self.code, good);
        let first = AtomicUsize::new(self.count());
        for band in negated_bands(self.code, &base, &targets) {
            let words = start..first.load(Relaxed);
            let nanos = band.nanos(self.code.ops(), words.len());
            share(nanos, tiles(words, self.tile_len()), |tile| {
                if tile.start >= first.load(Relaxed) {
                    return;
                }
                let mut residuals = self.code.ops().zeros(band.targets.len() * tile.len());
                fill_band(self.code, self.columns, &band, &tile, residuals.span_mut());
                for row in tiles(0..residuals.len(), tile.len()) {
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
        k <= self.count() / 2 || k * self.code.ops().width() <= Band::BYTES / k
    }

    /// The polynomials through the base.
    fn coefficients(&self, base: &Positions) -> Vec<Vector> {
        let powers = Positions::all(base.len());
        let band = Band::interpolating(self.code, base, &powers);
        let newton = Newton::new(self.code, base, self.count());
        let parts = tiles(0..self.count(), self.tile_len());
        let parts = share(band.nanos(self.code.ops(), self.count()), parts, |tile| {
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
            let nanos = band.nanos(self.code.ops(), self.count());
            let parts = tiles(0..self.count(), len).zip(messages.chunks_mut(len));
            share(nanos, parts, |(tile, messages)| {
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
        let (base, _) = split(self.code, good);
        match self.code.is_systematic() {
            true => self.message_symbols(&base),
            false => self.coefficients(&base),
        }
    }
}
