//! The symbols of many words at some positions, minus those that k other positions predict.
//!
//! Such residuals depend on the errors alone. The product is subtracted in the registers, so no copy
//! of a message is left in memory.

use super::columns::{Column, Columns};
use hensel_arith::{Buf, SpanMut};
use hensel_code::Code;
use hensel_code::plan::{Band, Positions};
use hensel_runtime::checkpoint;
use std::ops::Range;

/// A larger matrix than this is not kept, but built again for each tile of words.
const KEPT_BYTES: usize = 16 * Band::BYTES;

/// The residuals at `targets` against the codewords through `base`.
pub(crate) struct Residuals<'a, C: ?Sized> {
    code: &'a Code,
    columns: &'a C,
    base: &'a Positions,
    targets: &'a [usize],
    /// The negated bands, if they are small enough.
    kept: Option<Vec<Band<'a>>>,
}

impl<'a, C: Columns + ?Sized> Residuals<'a, C> {
    pub(crate) fn new(
        code: &'a Code,
        columns: &'a C,
        base: &'a Positions,
        targets: &'a [usize],
    ) -> Self {
        let fits = targets.len() * code.ops().width() <= KEPT_BYTES / base.len();
        Self {
            code,
            columns,
            base,
            targets,
            kept: fits.then(|| negated_bands(code, base, targets).collect()),
        }
    }

    /// A row for each target, with an entry for each of the words.
    pub(crate) fn of(&self, words: &Range<usize>) -> Buf {
        let mut rows = self.code.ops().zeros(self.targets.len() * words.len());
        self.fill(words, rows.span_mut());
        rows
    }

    /// The same, in the caller's memory.
    pub(crate) fn fill(&self, words: &Range<usize>, mut rows: SpanMut<'_>) {
        let mut start = 0;
        let mut fill = |band: &Band<'_>| {
            let end = start + band.targets.len() * words.len();
            let part = rows.slice_mut(start..end);
            fill_band(self.code, self.columns, band, words, part);
            start = end;
        };
        match &self.kept {
            Some(bands) => bands.iter().for_each(fill),
            None => negated_bands(self.code, self.base, self.targets).for_each(|band| fill(&band)),
        }
    }
}

/// The bands that [`fill_band`] takes.
pub(super) fn negated_bands<'a>(
    code: &'a Code,
    base: &'a Positions,
    targets: &'a [usize],
) -> impl Iterator<Item = Band<'a>> {
    Band::extending(code, base, targets).map(|band| band.negated(code.ops()))
}

/// Overwrites `rows` with the residuals at the targets of one negated band.
pub(super) fn fill_band(
    code: &Code,
    columns: &(impl Columns + ?Sized),
    band: &Band<'_>,
    words: &Range<usize>,
    rows: SpanMut<'_>,
) {
    checkpoint();
    let [base, targets] =
        [band.base, band.targets].map(|positions| columns.elements(code, positions, words.clone()));
    band.multiply(
        code.ops(),
        &mut Vec::from_iter(rows.chunks(words.len())),
        Some(&Vec::from_iter(targets.iter().map(Column::span))),
        &Vec::from_iter(base.iter().map(Column::span)),
    );
}

/// The first k symbols of these blocks, and their other symbols.
pub(crate) fn split(code: &Code, blocks: &Positions) -> (Positions, Positions) {
    let symbols = blocks.symbols(code.fold());
    let base = symbols.first(code.dimension());
    let others = symbols.difference(&base);
    (base, others)
}

/// Consecutive parts of a range of words, each of `len` words but the last.
pub(crate) fn tiles(words: Range<usize>, len: usize) -> impl Iterator<Item = Range<usize>> {
    let end = words.end;
    words.step_by(len).map(move |at| at..end.min(at + len))
}

/// The entries for one word, from rows that each have an entry for `words` words.
pub(crate) fn of_word(rows: &Buf, word: usize, words: usize) -> Buf {
    rows.span().gather((word..rows.len()).step_by(words))
}
