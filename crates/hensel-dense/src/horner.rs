//! Values and power sums term by term, at all points at once.

use hensel_arith::{Arithmetic, Buf, Span, overhead, threshold};
use hensel_kernel::BitPoints;
use hensel_runtime::{checkpoint, join};
use std::ops::Range;

/// A step of the power sums also adds its terms up, and takes so many times as long.
const SUMMING: f64 = 2.0;

/// Points, with the fastest way to multiply by them.
pub(crate) struct Horner<'a> {
    ops: &'a Arithmetic,
    points: Span<'a>,
    /// The kernel and the bits of the points, if their coefficients are all 0 or 1.
    bits: Option<(BitPoints, Vec<u32>)>,
    /// The time for one point and one term.
    step: f64,
}

/// The points as bits, if the kernel for them takes this ring.
fn as_bits(ops: &Arithmetic, points: Span<'_>) -> Option<(BitPoints, Vec<u32>)> {
    let size = ops.size();
    let word = ops.coefficient_bytes()?;
    if !size.is_even() || size.is_wide() || word < 4 || size.degree() == 1 {
        return None;
    }
    let bits = |point: Span<'_>| {
        let mut coefficients = point.regroup(word).trimmed().iter().rev();
        coefficients.try_fold(0u32, |higher, coefficient| {
            let (&bit, rest) = coefficient.bytes().split_first()?;
            let is_bit = bit < 2 && rest.iter().all(|&byte| byte == 0);
            Some(higher.checked_mul(2).filter(|_| is_bit)? + u32::from(bit))
        })
    };
    let bits = points.iter().map(bits).collect::<Option<_>>()?;
    // The growth is finite only if the terms can be read.
    ops.reduction_growth().is_finite().then_some(())?;
    let mut reduction = [Vec::new(), Vec::new()];
    for (power, coefficient) in ops.reduction_terms() {
        (coefficient.abs() == 1).then_some(())?;
        reduction[usize::from(coefficient < 0)].push(power);
    }
    let kernel = BitPoints {
        isa: ops.isa(),
        precision: size.precision(),
        degree: size.degree(),
        reduction,
    };
    Some((kernel, bits))
}

/// The time for one point and one term with that kernel.
fn bit_step(ops: &Arithmetic, (kernel, bits): &(BitPoints, Vec<u32>)) -> f64 {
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
        let bits = as_bits(ops, points).filter(|bits| bit_step(ops, bits) < plain);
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

    /// Estimated nanoseconds for `evaluate` on so many terms.
    pub(crate) fn cost(&self, terms: usize) -> f64 {
        self.stepping_cost(self.points.len(), terms)
            .min(self.folding_cost(terms))
    }

    /// Estimated nanoseconds for so many `power_sums`.
    pub(crate) fn sums_cost(&self, count: usize) -> f64 {
        let summing = if self.bits.is_some() { 1.0 } else { SUMMING };
        summing * self.stepping_cost(self.points.len(), count)
    }

    fn stepping_cost(&self, points: usize, terms: usize) -> f64 {
        terms as f64 * (overhead::HORNER_STEP + points as f64 * self.step)
    }

    /// For `evaluate_at` on each point, which is better for few points and many terms.
    fn folding_cost(&self, terms: usize) -> f64 {
        let costs = self.ops.costs();
        let levels = f64::from(terms.max(1).ilog2() + 1);
        let fixed = levels * (2.0 * overhead::HORNER_STEP + 2.0 * costs.call + costs.pointwise);
        self.points.len() as f64
            * (fixed + terms as f64 * (costs.scaled + overhead::HORNER_ELEMENT))
    }

    /// The values of a polynomial.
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

    /// Does a job on a range of the points in parts, and unites their results.
    fn halving(
        &self,
        range: Range<usize>,
        terms: usize,
        part: &(dyn Fn(Range<usize>) -> Buf + Sync),
        unite: &(dyn Fn(Buf, Buf) -> Buf + Sync),
    ) -> Buf {
        let nanos = self.stepping_cost(range.len(), terms);
        // Whole rows of the kernel, at every width.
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

    fn evaluate_part(&self, polynomial: Span<'_>, range: Range<usize>) -> Buf {
        let ops = self.ops;
        let len = range.len();
        if let Some((kernel, bits)) = &self.bits {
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

    fn power_sums_part(&self, weights: Span<'_>, range: Range<usize>, count: usize) -> Buf {
        let ops = self.ops;
        let mut sums = ops.zeros(count);
        if let Some((kernel, bits)) = &self.bits {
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

/// The value at one point.
pub fn evaluate_at<'a, 'b>(
    ops: &Arithmetic,
    polynomial: impl Into<Span<'a>>,
    point: impl Into<Span<'b>>,
) -> Buf {
    // Each step folds the upper half onto the lower, so the work is in long vectors.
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
                bits: Some(as_bits(ops, points.span()).unwrap()),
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
            assert!(as_bits(ops, point.span()).is_none());
        }
        let ring = GaloisRing::with_modulus(2, 64, &[3, 1, 1]).unwrap();
        assert!(as_bits(arithmetic(&ring), arithmetic(&ring).one().span()).is_none());
    }
}
