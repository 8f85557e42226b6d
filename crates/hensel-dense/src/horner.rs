//! Evaluates a polynomial at many points by Horner's rule, and computes power sums Σ w_i·x_i^e.
//!
//! Both take one product for each point and each term, with all the points in one vector operation.
//! That is the fastest way while the points or the terms are few. [`PartyPoints`] need only additions.

use crate::party_points::PartyPoints;
use hensel_arith::{Arithmetic, Buf, Span, overhead, threshold};
use hensel_kernel::BitPoints;
use hensel_runtime::{checkpoint, join};
use std::ops::Range;

/// A step of the power sums also adds its terms up, so it takes this many times as long as one of
/// Horner's rule.
const SUMMING: f64 = 2.0;

/// Some points, with the fastest way to multiply by them.
pub(crate) struct Horner<'a> {
    ops: &'a Arithmetic,
    points: Span<'a>,
    /// The same points, if additions are faster for them than products.
    bits: Option<PartyPoints>,
    /// The time for one point and one term.
    step: f64,
}

/// The time for one party point and one term. It counts the additions of rows in the kernel.
fn bit_step(ops: &Arithmetic, PartyPoints { kernel, bits }: &PartyPoints) -> f64 {
    let reach = (u32::BITS - bits.iter().max().unwrap_or(&0).leading_zeros()) as usize;
    let terms: usize = kernel.reduction.iter().map(Vec::len).sum();
    let rows = (reach / 2 + 1) * kernel.degree + reach * (terms + 1);
    let word = ops.integers().width();
    let row = match word {
        16 => overhead::WIDE_ROW_ADDITION,
        _ => ops.costs().kernels.row_addition,
    };
    let padded = bits.len().next_multiple_of(BitPoints::lanes(word));
    (rows * padded / BitPoints::lanes(word)) as f64 * row / bits.len().max(1) as f64
}

impl<'a> Horner<'a> {
    pub(crate) fn new(ops: &'a Arithmetic, points: Span<'a>) -> Self {
        let plain = ops.costs().pointwise + overhead::HORNER_ELEMENT;
        let bits = PartyPoints::new(ops, points).filter(|bits| bit_step(ops, bits) < plain);
        let step = bits.as_ref().map_or(plain, |bits| bit_step(ops, bits));
        Self {
            ops,
            points,
            bits,
            step,
        }
    }

    /// Estimated nanoseconds for one point and one term.
    pub(crate) fn step(&self) -> f64 {
        self.step
    }

    /// Estimated nanoseconds for [`evaluate`](Self::evaluate) on `terms` coefficients.
    pub(crate) fn cost(&self, terms: usize) -> f64 {
        self.stepping_cost(self.points.len(), terms)
            .min(self.folding_cost(terms))
    }

    /// Estimated nanoseconds for `count` [`power_sums`](Self::power_sums).
    pub(crate) fn sums_cost(&self, count: usize) -> f64 {
        let summing = if self.bits.is_some() { 1.0 } else { SUMMING };
        summing * self.stepping_cost(self.points.len(), count)
    }

    /// The time of Horner's rule on a vector of `points` points.
    fn stepping_cost(&self, points: usize, terms: usize) -> f64 {
        terms as f64 * (overhead::HORNER_STEP + points as f64 * self.step)
    }

    /// The time of [`evaluate_at`] on each point in turn, which is less for few points and many terms.
    fn folding_cost(&self, terms: usize) -> f64 {
        let costs = self.ops.costs();
        let levels = f64::from(terms.max(1).ilog2() + 1);
        let fixed = levels * (2.0 * overhead::HORNER_STEP + 2.0 * costs.call + costs.pointwise);
        self.points.len() as f64
            * (fixed + terms as f64 * (costs.scaled + overhead::HORNER_ELEMENT))
    }

    /// The value of a polynomial at each point.
    pub(crate) fn evaluate(&self, polynomial: Span<'_>) -> Buf {
        let ops = self.ops;
        let len = self.points.len();
        if len == 0 || polynomial.is_empty() {
            return ops.zeros(len);
        }
        if self.folding_cost(polynomial.len()) < self.stepping_cost(len, polynomial.len()) {
            let mut values = ops.zeros(len);
            for (index, point) in self.points.iter().enumerate() {
                checkpoint();
                values.set(index, &evaluate_at(ops, polynomial, point));
            }
            return values;
        }
        let part = |range| self.evaluate_part(polynomial, range);
        self.halving(0..len, polynomial.len(), &part, &|low, high| {
            ops.concat([low.span(), high.span()])
        })
    }

    /// Σ weights\[i\]·x_i^e for e below `count`.
    pub(crate) fn power_sums(&self, weights: Span<'_>, count: usize) -> Buf {
        let part =
            |range: Range<usize>| self.power_sums_part(weights.slice(range.clone()), range, count);
        self.halving(0..self.points.len(), count, &part, &|low, high| {
            self.ops.add(&low, &high)
        })
    }

    /// Runs `part` on a range of the points. A long range is halved for two threads, and `unite`
    /// combines their results.
    fn halving(
        &self,
        range: Range<usize>,
        terms: usize,
        part: &(dyn Fn(Range<usize>) -> Buf + Sync),
        unite: &(dyn Fn(Buf, Buf) -> Buf + Sync),
    ) -> Buf {
        let nanos = self.stepping_cost(range.len(), terms);
        // Split between two vectors of the kernel, whatever the size of a coefficient.
        let half = (range.len() / 2).next_multiple_of(BitPoints::lanes(4));
        if nanos < threshold::HORNER_SPLIT
            || half >= range.len()
            || half as f64 * self.step < threshold::HORNER_MIN_STEP
        {
            return part(range);
        }
        let middle = range.start + half;
        let (low, high) = join(
            nanos,
            || self.halving(range.start..middle, terms, part, unite),
            || self.halving(middle..range.end, terms, part, unite),
        );
        unite(low, high)
    }

    /// Horner's rule on a range of the points.
    fn evaluate_part(&self, polynomial: Span<'_>, range: Range<usize>) -> Buf {
        let ops = self.ops;
        let len = range.len();
        if let Some(PartyPoints { kernel, bits }) = &self.bits {
            let mut values = ops.zeros(len);
            kernel.evaluate(values.bytes_mut(), polynomial.bytes(), &bits[range]);
            return values;
        }
        let points = self.points.slice(range);
        let mut terms = polynomial
            .iter()
            .rev()
            .map(|coefficient| ops.repeat(coefficient, len));
        let leading = terms.next().unwrap_or_else(|| ops.zeros(len));
        terms.fold(leading, |values, mut next| {
            checkpoint();
            ops.add_products(&mut next, &values, points);
            next
        })
    }

    /// The power sums of a range of the points. `weights` are those of that range.
    fn power_sums_part(&self, weights: Span<'_>, range: Range<usize>, count: usize) -> Buf {
        let ops = self.ops;
        let mut sums = ops.zeros(count);
        if let Some(PartyPoints { kernel, bits }) = &self.bits {
            kernel.add_power_sums(sums.bytes_mut(), weights.bytes(), &bits[range]);
            return sums;
        }
        let points = self.points.slice(range);
        let mut terms = weights.to_buf();
        for power in 0..count {
            checkpoint();
            let next = ops.mul(&terms, points);
            sums.set(power, &ops.sum(std::mem::replace(&mut terms, next)));
        }
        sums
    }
}

/// The value of a polynomial at one point.
pub fn evaluate_at<'a, 'b>(
    ops: &Arithmetic,
    polynomial: impl Into<Span<'a>>,
    point: impl Into<Span<'b>>,
) -> Buf {
    // Estrin's scheme: f(x) = low(x) + x^h·high(x), so adding x^h times the upper half of the
    // coefficients to the lower half keeps the value. Each step is one long vector operation.
    let polynomial = polynomial.into();
    let mut powers = vec![point.into().to_buf()];
    while 1 << powers.len() < polynomial.len() {
        powers.push(ops.pow(&powers[powers.len() - 1], 2));
    }
    let mut folded = polynomial.resized(polynomial.len().max(2));
    for (level, power) in powers.iter().enumerate().rev() {
        let (low, high) = folded.span_mut().split_at(1 << level);
        ops.add_scaled(low.into_slice(..high.len()), power, high.span());
        folded.truncate(1 << level);
    }
    folded.get(0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use hensel_arith::Isa;
    use hensel_ring::internal::{arithmetic, with_isa};
    use hensel_ring::{GaloisRing, RandomStream};

    #[test]
    fn the_kernel_for_bit_points_equals_products() {
        let names = [
            "GR(2^17,5)",
            "GR(2^32,33)",
            "GR(2^33,2)",
            "GR(2^64,10)",
            "GR(2^65,4)",
            "GR(2^128,8)",
        ];
        let mut rings = Vec::from_iter(names.map(|name| name.parse::<GaloisRing>().unwrap()));
        rings.push(GaloisRing::with_modulus(2, 40, &[1, (1 << 40) - 1, 0, 1]).unwrap());
        for (ring, isa) in rings
            .iter()
            .flat_map(|ring| Isa::available().into_iter().map(move |isa| (ring, isa)))
        {
            let ring = with_isa(ring, isa);
            let ops = arithmetic(&ring);
            let stream = &mut RandomStream::new("bits", 0, 0);
            let top = 1 << ring.degree().min(32);
            let numbers = (0..35).map(|_| stream.below(top)).chain([0, top - 1]);
            let points = ops.from_digits(numbers.map(u128::from));
            let plain = Horner {
                bits: None,
                ..Horner::new(ops, points.span())
            };
            let fast = Horner {
                bits: Some(PartyPoints::new(ops, points.span()).unwrap()),
                ..plain
            };
            let terms = ops.random(37, stream);
            let [slow, quick] = [plain, fast].map(|horner| {
                [
                    horner.evaluate_part(terms.span(), 0..37),
                    horner.power_sums(terms.span(), 20),
                ]
            });
            assert_eq!(slow, quick, "{ring}");
        }
    }

    #[test]
    fn other_points_and_moduli_are_not_taken_for_bits() {
        let ring: GaloisRing = "GR(2^64,33)".parse().unwrap();
        let ops = arithmetic(&ring);
        for point in [
            ops.integer(2),
            ops.integer(257),
            ops.from_digits([1 << 32].into_iter()),
        ] {
            assert!(PartyPoints::new(ops, point.span()).is_none());
        }
        let ring = GaloisRing::with_modulus(2, 64, &[3, 1, 1]).unwrap();
        assert!(PartyPoints::new(arithmetic(&ring), arithmetic(&ring).one().span()).is_none());
    }
}
