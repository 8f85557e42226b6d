//! Interpolating many words by Newton's scheme, at points with tiny coefficients as parties have.
//!
//! Multiplying by such a point, or by the difference of two, is a few additions. That leaves k − 1
//! products for a word, where a matrix takes k². It pays for coefficients of 128 bits, whose
//! products are slow.

use bytemuck::{cast_slice, cast_slice_mut};
use hensel_arith::{Arithmetic, Buf, Span, overhead};
use hensel_code::Code;

/// The largest entry of a matrix that counts as so many additions.
const MAX_ENTRY: u128 = 4;
/// The scheme keeps k² small matrices, and is built for so many words for each power of x.
const MAX_POINTS: usize = 64;
const WORDS_A_POWER: usize = 16;

/// Multiplication by an element, as coefficients to add and to subtract: to this one, from that one.
struct Additions([Vec<(usize, usize)>; 2]);

impl Additions {
    fn new(ops: &Arithmetic, factor: &Buf, mask: u128) -> Option<Self> {
        let degree = ops.size().degree();
        let mut terms = [Vec::new(), Vec::new()];
        for from in 0..degree {
            let power = Vec::from_iter((0..degree).map(|at| u128::from(at == from)));
            let image = ops.coefficients(&ops.mul(factor, &ops.from_coefficients(&power)));
            for (to, entry) in image.into_iter().enumerate() {
                let signed = [entry, entry.wrapping_neg() & mask];
                let sign = signed.iter().position(|&count| count <= MAX_ENTRY)?;
                terms[sign].extend((0..signed[sign]).map(|_| (to, from)));
            }
        }
        Some(Self(terms))
    }
}

/// The scheme for k points.
pub(super) struct Newton<'a> {
    ops: &'a Arithmetic,
    /// 2^a − 1.
    mask: u128,
    /// For each j, the factors x_j − x_i for i < j − 1.
    gaps: Vec<Vec<Additions>>,
    /// For each j, the inverse of ∏(x_j − x_i) over i < j.
    inverses: Buf,
    /// The factors −x_i for i < k − 1.
    negated_points: Vec<Additions>,
}

impl<'a> Newton<'a> {
    /// The scheme for the points at `base`, if it is faster than a matrix on so many words.
    pub(super) fn new(code: &'a Code, base: &[usize], words: usize) -> Option<Self> {
        let (ops, k) = (code.ops(), base.len());
        let size = ops.size();
        let has_long_words = size.is_even() && !size.is_wide() && size.precision() > u64::BITS;
        let is_repaid = k <= MAX_POINTS && words >= WORDS_A_POWER * size.degree();
        if !has_long_words || !is_repaid || code.multipliers().is_some() {
            return None;
        }
        let mask = u128::MAX >> (u128::BITS - size.precision());
        let point = |index: usize| code.domain().points().at(base[index]);
        let gap = |j: usize, i: usize| ops.sub(point(j), point(i));
        let gaps = |j: usize| {
            let factors = (0..j.saturating_sub(1)).map(|i| Additions::new(ops, &gap(j, i), mask));
            factors.collect::<Option<Vec<_>>>()
        };
        let negated = |i: usize| Additions::new(ops, &ops.neg(point(i)), mask);
        let negated_points = (0..k - 1).map(negated).collect::<Option<_>>()?;
        let mut products = ops.zeros(k);
        for j in 0..k {
            let product = (0..j).fold(ops.one(), |product, i| ops.mul(&product, &gap(j, i)));
            products.set(j, &product);
        }
        let scheme = Self {
            ops,
            mask,
            gaps: (0..k).map(gaps).collect::<Option<_>>()?,
            inverses: ops.inverse(&products)?,
            negated_points,
        };
        (scheme.nanos() < (k * k) as f64 * ops.costs().scaled).then_some(scheme)
    }

    /// The time for one word.
    fn nanos(&self) -> f64 {
        let k = self.gaps.len();
        let count = |factor: &Additions| factor.0[0].len() + factor.0[1].len();
        let evaluating: usize = self.gaps.iter().flatten().map(count).sum();
        let uses = (1..k).rev().zip(&self.negated_points);
        let expanding: usize = uses.map(|(uses, point)| uses * count(point)).sum();
        let copying = k * k * self.ops.size().degree();
        (evaluating + expanding + copying) as f64 * overhead::COEFFICIENT_ADDITION
            + k as f64 * self.ops.costs().scaled
    }

    /// For each power of X, its coefficient in each word, given a column of symbols for each point.
    pub(super) fn coefficients(&self, columns: &[Span<'_>]) -> Vec<Buf> {
        let mut terms = vec![columns[0].to_buf()];
        for (j, &column) in columns.iter().enumerate().skip(1) {
            // The value at x_j of the polynomial through the points before it, by Horner's rule.
            let mut value = terms[j - 1].clone();
            for (term, gap) in terms.iter().zip(&self.gaps[j]).rev() {
                let mut next = term.clone();
                self.add_product(&mut next, gap, &value);
                value = next;
            }
            let miss = self.ops.sub(column, &value);
            terms.push(self.ops.mul(self.inverses.at(j), &miss));
        }
        for (round, point) in self.negated_points.iter().enumerate().rev() {
            for at in round + 1..terms.len() {
                let (lower, higher) = terms.split_at_mut(at);
                self.add_product(&mut lower[at - 1], point, &higher[0]);
            }
        }
        terms
    }

    fn add_product(&self, sums: &mut Buf, factor: &Additions, elements: &Buf) {
        let degree = self.ops.size().degree();
        let sums: &mut [u128] = cast_slice_mut(sums.bytes_mut());
        let elements: &[u128] = cast_slice(elements.span().bytes());
        combine(sums, elements, degree, &factor.0[0], u128::wrapping_add);
        combine(sums, elements, degree, &factor.0[1], u128::wrapping_sub);
        if self.mask != u128::MAX {
            sums.iter_mut().for_each(|sum| *sum &= self.mask);
        }
    }
}

/// Applies each of the terms to every element of `degree` coefficients.
fn combine(
    sums: &mut [u128],
    elements: &[u128],
    degree: usize,
    terms: &[(usize, usize)],
    step: impl Fn(u128, u128) -> u128,
) {
    for &(to, from) in terms {
        let pairs = sums
            .chunks_exact_mut(degree)
            .zip(elements.chunks_exact(degree));
        pairs.for_each(|(sum, element)| sum[to] = step(sum[to], element[from]));
    }
}
