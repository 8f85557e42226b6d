//! Interpolation for short codes, by divided differences from a table of every 1/(x_j − x_i).
//!
//! It needs no plan for the positions, so it costs the same when they change from word to word.

use super::outcome::{Fit, Miss};
use super::party_points::PartyPoints;
use hensel_arith::{Buf, Span, SpanMut};
use hensel_code::Code;
use hensel_code::plan::Positions;

pub(crate) struct Newton {
    /// 1/(x_i − x_j) at i·n + j, so that a round reads along one row.
    inverses: Buf,
    /// Each −x_i.
    negatives: Buf,
    parties: Option<PartyPoints>,
}

/// The polynomials of some words, and where they miss.
pub(crate) type Fitted = Vec<(Buf, Vec<Miss>)>;

impl Newton {
    /// For a code that is not folded.
    pub(super) fn new(code: &Code) -> Self {
        let ops = code.ops();
        let n = code.length();
        let points = code.domain().points();
        let mut gaps = points.gather((0..n * n).map(|at| at / n));
        ops.sub_assign(&mut gaps, &points.gather((0..n * n).map(|at| at % n)));
        (0..n).for_each(|i| gaps.set(i * n + i, &ops.one()));
        Self {
            inverses: ops.inverse(&gaps).expect("points are distinct mod p"),
            negatives: ops.neg(points),
            parties: PartyPoints::new(code),
        }
    }

    /// The polynomial through the first k positions, and how it fits the others.
    pub(crate) fn fit(&self, code: &Code, word: Span<'_>, blocks: Positions) -> Fit {
        let fitted = self.fit_all(code, &[word], &blocks).pop();
        let (polynomial, misses) = fitted.expect("one for each word");
        Fit {
            polynomial,
            blocks,
            misses,
        }
    }

    /// `fit` for each word. The positions come in rows that have one for each word, and so does all
    /// else here.
    pub(crate) fn fit_all(&self, code: &Code, words: &[Span<'_>], positions: &[usize]) -> Fitted {
        let ops = code.ops();
        let k = code.dimension();
        let row = words.len();
        let divided = match self.parties {
            Some(_) => k * row,
            None => positions.len(),
        };
        let mut scratch = ops.zeros(positions.len() + 2 * divided);
        let (mut rows, mut spare) = scratch.span_mut().split_at(positions.len());
        rows.pick_from(words.iter().copied().cycle().zip(positions.iter().copied()));
        let differences = rows.slice_mut(..divided);
        self.divide(
            code,
            differences,
            spare.slice_mut(..),
            &positions[..divided],
            row,
        );
        match &self.parties {
            Some(parties) => parties.finish(rows.slice_mut(..), positions, row, k),
            None => self.expand(code, rows.slice_mut(..k * row), spare, positions, row),
        }
        let (terms, errors) = rows.split_at(k * row);
        let terms_of = |terms: Span<'_>, word| terms.gather((0..k).map(|term| term * row + word));
        let mut fits =
            Vec::from_iter((0..row).map(|word| (terms_of(terms.span(), word), Vec::new())));
        errors.span().for_each_zero(|at, is_zero| {
            if !is_zero {
                fits[at % row].1.push(Miss {
                    block: positions[k * row + at],
                    valuation: ops.valuation(errors.span().at(at)),
                });
            }
        });
        fits
    }

    /// Values become divided differences. After k rounds, that at each later point is its error
    /// times a unit. `spare` is twice as long.
    #[inline]
    fn divide(
        &self,
        code: &Code,
        mut differences: SpanMut<'_>,
        spare: SpanMut<'_>,
        positions: &[usize],
        row: usize,
    ) {
        let ops = code.ops();
        let n = code.length();
        let k = code.dimension();
        let (mut gaps, mut factors) = spare.split_at(positions.len());
        for start in (1..=k)
            .map(|round| round * row)
            .take_while(|&start| start < positions.len())
        {
            let (pivots, later) = positions[start - row..].split_at(row);
            let (done, mut pending) = differences.slice_mut(..).split_at(start);
            let mut gaps = gaps.slice_mut(start..);
            let mut factors = factors.slice_mut(start..);
            gaps.pick(done.span(), (start - row..start).cycle());
            if start == k * row {
                // Dividing by a unit changes no valuation.
                return ops.sub_assign(pending, gaps.span());
            }
            ops.sub_assign(gaps.slice_mut(..), pending.span());
            let pairs = later.iter().zip(pivots.iter().cycle());
            factors.pick(
                self.inverses.span(),
                pairs.map(|(position, pivot)| pivot * n + position),
            );
            pending.clear();
            ops.add_products(pending, gaps.span(), factors.span());
        }
    }

    /// Divided differences become coefficients, by Horner's rule in Newton's basis.
    #[inline]
    fn expand(
        &self,
        code: &Code,
        mut terms: SpanMut<'_>,
        spare: SpanMut<'_>,
        positions: &[usize],
        row: usize,
    ) {
        let ops = code.ops();
        let end = terms.len() - row;
        let (mut higher, mut factors) = spare.split_at(end);
        for start in (0..end).step_by(row).rev() {
            let pivots = &positions[start..start + row];
            let mut higher = higher.slice_mut(start..end);
            let mut factors = factors.slice_mut(start..end);
            higher.copy_from(terms.span().slice(start + row..));
            let lower = terms.slice_mut(start..end);
            if let [pivot] = pivots {
                ops.add_scaled(lower, self.negatives.at(*pivot), higher.span());
            } else {
                factors.pick(self.negatives.span(), pivots.iter().copied().cycle());
                ops.add_products(lower, factors.span(), higher.span());
            }
        }
    }
}
