//! Reading words one by one, in quasi-linear time. It suits long codes and few words.

use super::reader::{Reader, WordReader};
use super::residuals::tiles;
use hensel_arith::{Buf, Span, overhead};
use hensel_code::plan::{Coefficients, Estimate, Evidence, Positions, Syndromes, Values};
use hensel_code::{Code, Vector, Word};
use hensel_dense::{Subset, product_bytes, product_cost};
use hensel_lift::key_equation::Tables;
use hensel_ring::internal::Wraps;
use hensel_runtime::{checkpoint, share};
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Copies of a word that a transform holds.
const COPIES: f64 = 8.0;
/// The most words whose syndromes are held at a time.
const MAX_BATCH: usize = 1024;

/// Some of the symbols of a code, ready to interpolate.
pub(crate) struct Interpolation<'a> {
    code: &'a Code,
    subset: Subset,
}

impl<'a> Interpolation<'a> {
    /// Through the first k symbols of these blocks.
    fn new(code: &'a Code, good: &Positions) -> Self {
        Self::on(code, good.symbols(code.fold()).first(code.dimension()))
    }

    fn on(code: &'a Code, symbols: Positions) -> Self {
        let subset = code.domain().subset(symbols.into_vec());
        let subset = subset.expect("points are distinct mod p");
        Self { code, subset }
    }

    /// The cost of the message or the syndromes of one word.
    pub(crate) fn estimate(code: &Code) -> Estimate {
        let ops = code.ops();
        let n = code.length();
        // Points that are no powers need a tree, with about a product on each level.
        let products = match code.domain().ratio() {
            Some(_) => 2.0,
            None => f64::from(n.ilog2() + 1),
        };
        Estimate {
            nanos: overhead::JOINT_TRANSFORM_WORD + products * product_cost(ops, n, n),
            bytes: (COPIES + products) * (n * ops.width()) as f64 + product_bytes(ops, n),
        }
    }

    fn picked(&self, values: Span<'_>) -> Buf {
        values.gather(self.subset.positions.iter().copied())
    }

    /// The message of the codeword that has these of n values.
    fn message(&self, values: Span<'_>) -> Vector {
        let domain = self.code.domain();
        let polynomial = domain.interpolate(&self.subset, self.picked(values).span());
        (self
            .code
            .entry(Coefficients(polynomial), Positions::default()))
        .into_message()
    }

    fn is_codeword(&self, values: Span<'_>) -> bool {
        let count = self.subset.positions.len() - self.code.dimension();
        let domain = self.code.domain();
        (domain.syndromes(&self.subset, self.picked(values).span(), count)).is_zero()
    }
}

/// The message of n values that are those of a codeword on the `good` blocks.
pub(crate) fn message_on(code: &Code, values: Span<'_>, good: &Positions) -> Vector {
    match Tables::of(code) {
        Some(tables) => tables.message_on(Values(values), good),
        None => Interpolation::new(code, good).message(values),
    }
}

/// Words that are read by transforms.
pub(crate) struct ByTransform<'a> {
    code: &'a Code,
    words: &'a [Word],
}

impl<'a> ByTransform<'a> {
    pub(crate) fn new(code: &'a Code, words: &'a [Word]) -> Self {
        Self { code, words }
    }

    /// Shares out some of the words, each with its index and its values.
    fn map<R: Send>(
        &self,
        words: Range<usize>,
        work: impl Fn(usize, Span<'_>) -> R + Sync,
    ) -> Vec<R> {
        share(words.len() as f64 * self.nanos(), words, |index| {
            checkpoint();
            let symbols = self.words[index].symbols().buf().span();
            let values = self.code.values_of(symbols);
            work(index, values.as_ref().map_or(symbols, Buf::span))
        })
    }
}

impl WordReader for ByTransform<'_> {
    fn message_nanos(&self) -> f64 {
        2.0 * self.nanos()
    }

    fn messages(&self, good: &Positions) -> Vec<Vector> {
        if self.count() == 1 {
            return self.map(0..1, |_, values| message_on(self.code, values, good));
        }
        let interpolation = Interpolation::new(self.code, good);
        self.map(0..self.count(), |_, values| interpolation.message(values))
    }
}

impl Reader for ByTransform<'_> {
    fn count(&self) -> usize {
        self.words.len()
    }

    fn nanos(&self) -> f64 {
        Interpolation::estimate(self.code).nanos
    }

    fn gather(&self, words: Range<usize>, alive: &Positions, evidence: &mut Evidence<'_>) {
        for words in tiles(words, MAX_BATCH) {
            evidence.add(self.map(words, |_, values| {
                Syndromes::new(self.code, Values(values), alive).0
            }));
        }
    }

    fn syndromes(&self, rows: &[Buf], _: &Positions) -> Vec<Buf> {
        rows.to_vec()
    }

    fn first_miss(&self, start: usize, good: &Positions) -> Option<usize> {
        let checks = Interpolation::on(self.code, good.symbols(self.code.fold()));
        let first = AtomicUsize::new(self.count());
        self.map(start..self.count(), |index, values| {
            if index < first.load(Relaxed) && !checks.is_codeword(values) {
                first.fetch_min(index, Relaxed);
            }
        });
        Some(first.into_inner()).filter(|&first| first < self.count())
    }
}
