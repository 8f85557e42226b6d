//! Interpolates many words at the same party points, in Newton's form.
//!
//! The polynomial is built up one point at a time, as c_0 + c_1·(X − x_0) + c_2·(X − x_0)(X − x_1) + ….
//! Evaluating and expanding that form multiplies only by points and by their differences, which for
//! party points takes a few additions. One real product is left for each c_j, so a word takes k − 1
//! where a matrix takes k².

use hensel_arith::{Arithmetic, Buf, Span, overhead};
use hensel_code::Code;
use hensel_dense::{Additions, PartyPoints};

/// The most points. The plan holds about k²/2 lists of additions.
const MAX_POINTS: usize = 64;
/// Building the plan pays off from this many words, times the degree of the ring.
const WORDS_A_DEGREE: usize = 16;

/// The plan for k points.
pub(super) struct Newton<'a> {
    ops: &'a Arithmetic,
    /// For each j, the factors x_j − x_i for i < j − 1.
    gaps: Vec<Vec<Additions>>,
    /// For each j, the inverse of ∏(x_j − x_i) over i < j.
    inverses: Buf,
    /// The factors −x_i for i < k − 1.
    negated_points: Vec<Additions>,
}

impl<'a> Newton<'a> {
    /// The plan for the points at `base`, if it interpolates `words` words faster than a matrix.
    pub(super) fn new(code: &'a Code, base: &[usize], words: usize) -> Option<Self> {
        let (ops, k) = (code.ops(), base.len());
        let pays_off = k <= MAX_POINTS && words >= WORDS_A_DEGREE * ops.size().degree();
        if !pays_off || code.multipliers().is_some() {
            return None;
        }
        let points = code.domain().points().gather(base.iter().copied());
        let parties = PartyPoints::with_long_coefficients(ops, points.span())?;
        let gaps = |j: usize| {
            (0..j.saturating_sub(1))
                .map(|i| parties.difference(Some(j), i))
                .collect()
        };
        let negated_points = (0..k - 1).map(|i| parties.difference(None, i));
        let mut products = ops.zeros(k);
        for j in 0..k {
            let times_gap =
                |product: Buf, i| ops.mul(&product, &ops.sub(points.at(j), points.at(i)));
            products.set(j, &(0..j).fold(ops.one(), times_gap));
        }
        let plan = Self {
            ops,
            gaps: (0..k).map(gaps).collect::<Option<_>>()?,
            inverses: ops.inverse(&products)?,
            negated_points: negated_points.collect::<Option<_>>()?,
        };
        (plan.nanos() < (k * k) as f64 * ops.costs().scaled).then_some(plan)
    }

    /// The estimated time for one word.
    fn nanos(&self) -> f64 {
        let k = self.gaps.len();
        let evaluating: usize = self.gaps.iter().flatten().map(Additions::count).sum();
        let uses = (1..k).rev().zip(&self.negated_points);
        let expanding: usize = uses.map(|(uses, point)| uses * point.count()).sum();
        let copying = k * k * self.ops.size().degree();
        (evaluating + expanding + copying) as f64 * overhead::COEFFICIENT_ADDITION
            + k as f64 * self.ops.costs().scaled
    }

    /// Takes a column of symbols for each point, and returns a column of coefficients for each
    /// power of X. A column has one entry for each word.
    pub(super) fn coefficients(&self, columns: &[Span<'_>]) -> Vec<Buf> {
        let mut terms = vec![columns[0].to_buf()];
        for (j, &column) in columns.iter().enumerate().skip(1) {
            // Evaluate the polynomial so far at x_j. What it misses there determines c_j.
            let mut value = terms[j - 1].clone();
            for (term, gap) in terms.iter().zip(&self.gaps[j]).rev() {
                let mut next = term.clone();
                gap.add_product(&mut next, &value);
                value = next;
            }
            let miss = self.ops.sub(column, &value);
            terms.push(self.ops.mul(self.inverses.at(j), &miss));
        }
        // Multiply out the nested form, from the innermost factor X − x_i outwards.
        for (round, point) in self.negated_points.iter().enumerate().rev() {
            for at in round + 1..terms.len() {
                let (lower, higher) = terms.split_at_mut(at);
                point.add_product(&mut lower[at - 1], &higher[0]);
            }
        }
        terms
    }
}
