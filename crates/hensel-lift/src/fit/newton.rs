//! Newton's interpolation for short codes, by divided differences.
//!
//! Every 1/(x_i − x_j) is computed once for the code. So nothing has to be prepared for a set of
//! positions, and a word costs the same when its errors are in new places.
//!
//! Several words are interpolated in one pass, which fills the vector registers. Their data is a
//! row-major matrix with one column for each word. Row r holds the r-th position that each word
//! uses, or its value there. The words may use different positions, but equally many.

use super::outcome::{Fit, Miss};
use super::party_points::PartyPoints;
use hensel_arith::{Buf, Span, SpanMut};
use hensel_code::Code;
use hensel_code::plan::Positions;

/// The tables of one code.
pub(crate) struct Newton {
    /// 1/(x_i − x_j) at index i·n + j. The diagonal is not used.
    inverses: Buf,
    /// −x_i for each point.
    negatives: Buf,
    /// Set if multiplying by a point takes only additions, which replaces `expand`.
    parties: Option<PartyPoints>,
}

/// For each word, its polynomial and the positions at which that differs from the word.
pub(crate) type Fitted = Vec<(Buf, Vec<Miss>)>;

impl Newton {
    /// Builds the tables. The code must not be folded.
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

    /// Interpolates `word` at the first k of `blocks`, and compares it with the result at the others.
    pub(crate) fn fit(&self, code: &Code, word: Span<'_>, blocks: Positions) -> Fit {
        let fitted = self.fit_all(code, &[word], &blocks).pop();
        let (polynomial, misses) = fitted.expect("one for each word");
        Fit {
            polynomial,
            blocks,
            misses,
        }
    }

    /// [`fit`](Self::fit) for several words. `positions` is a matrix with a column for each word and
    /// at least k rows.
    pub(crate) fn fit_all(&self, code: &Code, words: &[Span<'_>], positions: &[usize]) -> Fitted {
        let ops = code.ops();
        let k = code.dimension();
        let columns = words.len();
        // Party points evaluate the polynomial at the later rows, so only the first k are divided.
        let divided = match self.parties {
            Some(_) => k * columns,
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
            columns,
        );
        match &self.parties {
            Some(parties) => parties.finish(rows.slice_mut(..), positions, columns, k),
            None => self.expand(
                code,
                rows.slice_mut(..k * columns),
                spare,
                positions,
                columns,
            ),
        }
        // The first k rows are now coefficients, and each later entry is an error times a unit.
        let (terms, errors) = rows.split_at(k * columns);
        let terms_of =
            |terms: Span<'_>, word| terms.gather((0..k).map(|term| term * columns + word));
        let mut fits =
            Vec::from_iter((0..columns).map(|word| (terms_of(terms.span(), word), Vec::new())));
        errors.span().for_each_zero(|at, is_zero| {
            if !is_zero {
                fits[at % columns].1.push(Miss {
                    block: positions[k * columns + at],
                    valuation: ops.valuation(errors.span().at(at)),
                });
            }
        });
        fits
    }

    /// Replaces the values in `differences` by divided differences, in k rounds.
    ///
    /// Round r subtracts row r from each later row, and divides by the difference of their points.
    /// The first k rows end as the polynomial's coefficients in Newton's basis. Each later entry ends
    /// as the word's error at that position, times a unit. `spare` is scratch space of twice the size.
    #[inline]
    fn divide(
        &self,
        code: &Code,
        mut differences: SpanMut<'_>,
        spare: SpanMut<'_>,
        positions: &[usize],
        columns: usize,
    ) {
        let ops = code.ops();
        let n = code.length();
        let k = code.dimension();
        let (mut gaps, mut factors) = spare.split_at(positions.len());
        for start in (1..=k)
            .map(|round| round * columns)
            .take_while(|&start| start < positions.len())
        {
            let (pivots, later) = positions[start - columns..].split_at(columns);
            let (done, mut pending) = differences.slice_mut(..).split_at(start);
            let mut gaps = gaps.slice_mut(start..);
            let mut factors = factors.slice_mut(start..);
            gaps.pick(done.span(), (start - columns..start).cycle());
            if start == k * columns {
                // Only the valuations of the errors are needed, so the last division is left out.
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

    /// Converts the k rows of `terms` from Newton's basis to ordinary coefficients, by Horner's rule:
    /// from the last point down, multiply by X − x_r and add the r-th divided difference.
    #[inline]
    fn expand(
        &self,
        code: &Code,
        mut terms: SpanMut<'_>,
        spare: SpanMut<'_>,
        positions: &[usize],
        columns: usize,
    ) {
        let ops = code.ops();
        let end = terms.len() - columns;
        let (mut higher, mut factors) = spare.split_at(end);
        for start in (0..end).step_by(columns).rev() {
            let pivots = &positions[start..start + columns];
            let mut higher = higher.slice_mut(start..end);
            let mut factors = factors.slice_mut(start..end);
            higher.copy_from(terms.span().slice(start + columns..));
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
