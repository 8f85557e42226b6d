//! From the values of polynomials at k points to their values at other points.
//!
//! Dealing, checking, recovering and repairing are all this one map. It is a matrix of Lagrange
//! coefficients, or for many points an interpolation and an evaluation in quasi-linear time.

use crate::secret::Secret;
use hensel_arith::{Arithmetic, Buf, Span, SpanMut, overhead};
use hensel_dense::{Domain, Subset};
use hensel_ring::GaloisRing;
use hensel_runtime::{cached, checkpoint};
use std::ops::Range;
use std::sync::OnceLock;

/// With up to this many parties only the matrix is used, which leaves no copy of a value behind.
pub(crate) const MAX_WIPED_PARTIES: usize = 256;
/// A matrix of up to this size is kept. A larger one is built again for each use, in bands.
const BAND_BYTES: usize = 1 << 21;
/// The products that building one entry of the matrix takes.
const ENTRY_PRODUCTS: f64 = 8.0;
/// An interpolation costs about this many evaluations.
const INTERPOLATION: f64 = 2.0;

pub(crate) struct Transfer {
    ring: GaloisRing,
    /// The k source points, and then the targets.
    domain: Domain,
    sources: Subset,
    may_transform: bool,
    /// The value at each target of M = ∏ (X − x_i) over the sources.
    vanishing: OnceLock<Buf>,
    /// The matrix with a row for each target, and its transpose.
    by_target: OnceLock<Buf>,
    by_source: OnceLock<Buf>,
}

impl Transfer {
    /// The copies of a matrix that are held while it is built.
    pub(crate) const BUILDING_COPIES: f64 = 8.0;

    /// For a scheme of `parties` parties. All the points must differ mod p, and there must be a target.
    pub(crate) fn new(ring: &GaloisRing, sources: Span, targets: Span, parties: usize) -> Self {
        let points = hensel_ring::internal::arithmetic(ring).concat([sources, targets]);
        let domain = Domain::listed(ring, points);
        let subset = domain.subset((0..sources.len()).collect());
        Self {
            ring: ring.clone(),
            sources: subset.expect("the points differ mod p"),
            domain,
            may_transform: parties > MAX_WIPED_PARTIES,
            vanishing: OnceLock::new(),
            by_target: OnceLock::new(),
            by_source: OnceLock::new(),
        }
    }

    fn ops(&self) -> &Arithmetic {
        self.domain.ops()
    }

    fn source_count(&self) -> usize {
        self.sources.positions.len()
    }

    pub(crate) fn target_count(&self) -> usize {
        self.domain.len() - self.source_count()
    }

    fn at_targets(&self, polynomial: Span<'_>) -> Buf {
        let targets = Vec::from_iter(self.source_count()..self.domain.len());
        self.domain.evaluate_on(polynomial, &targets)
    }

    /// The rows of the matrix for some targets. Source i has the weight M(t)/(M′(x_i)·(t − x_i)) at t.
    pub(crate) fn rows(&self, targets: Range<usize>) -> Buf {
        let (ops, k) = (self.ops(), self.source_count());
        let entries = targets.start * k..targets.end * k;
        let by_row = |all: Span<'_>| all.gather(entries.clone().map(|at| at / k));
        let by_column = |all: Span<'_>| all.gather(entries.clone().map(|at| at % k));
        let points = self.domain.points();
        let gaps = ops.sub(&by_row(points.slice(k..)), &by_column(points));
        let vanishing = cached(&self.vanishing, || {
            self.at_targets(self.sources.vanishing.span())
        });
        let weights = by_column(self.sources.weights.span());
        let factors = ops.mul(&by_row(vanishing.span()), &weights);
        let inverses = ops.inverse(&gaps).expect("the points differ mod p");
        ops.mul(&factors, &inverses)
    }

    fn band_rows(&self) -> usize {
        (BAND_BYTES / (self.source_count() * self.ops().width())).max(1)
    }

    /// Whether the matrix is kept, so that a long job may be cut into pieces at no cost.
    pub(crate) fn is_kept(&self) -> bool {
        self.target_count() <= self.band_rows()
    }

    /// The estimated time of the matrix on `count` polynomials, with that of building it.
    pub(crate) fn matrix_nanos(ops: &Arithmetic, entries: f64, count: usize) -> f64 {
        let costs = ops.costs();
        entries * (count as f64 * costs.scaled + ENTRY_PRODUCTS * costs.pointwise + costs.call)
    }

    /// The estimated time of interpolating and evaluating `count` polynomials of `k` terms.
    pub(crate) fn transform_nanos(domain: &Domain, k: usize, count: usize) -> f64 {
        let len = domain.len();
        count as f64 * (1.0 + INTERPOLATION) * domain.evaluation_nanos(k, len)
    }

    /// Adds the values at target j to `targets[j]`. `sources[i]` has each polynomial's value at source i.
    pub(crate) fn add(&self, targets: &mut [SpanMut<'_>], sources: &[Span<'_>]) {
        let (ops, k, count) = (self.ops(), sources.len(), sources[0].len());
        let entries = k as f64 * targets.len() as f64;
        if self.may_transform
            && Self::transform_nanos(&self.domain, k, count)
                < Self::matrix_nanos(ops, entries, count)
        {
            return self.add_by_transforms(targets, sources);
        } else if !self.is_kept() {
            return self.add_by_bands(targets, sources);
        }
        let rows = cached(&self.by_target, || self.rows(0..targets.len()));
        let costs = ops.costs();
        let by_rows = overhead::SHARE_CALL + count as f64 * costs.scaled;
        match targets.len() > 1 && 2.0 * count as f64 * costs.pointwise < by_rows {
            true => self.add_one_by_one(rows, targets, sources),
            false => ops.add_combinations(targets, rows.span(), sources),
        }
    }

    /// For a few polynomials: all the products for one of them in a single call.
    fn add_one_by_one(&self, rows: &Buf, targets: &mut [SpanMut<'_>], sources: &[Span<'_>]) {
        let (ops, k, len) = (self.ops(), sources.len(), targets.len());
        let transpose = || (rows.span()).gather((0..k * len).map(|at| at % len * k + at / len));
        let columns = cached(&self.by_source, transpose);
        let mut scratch = Secret::zeros(&self.ring, 2 * k * len);
        for polynomial in 0..sources[0].len() {
            let (mut values, mut products) = scratch.span_mut().split_at(k * len);
            for (mut copies, &source) in values.slice_mut(..).chunks(len).zip(sources) {
                copies.pick(source, std::iter::repeat(polynomial));
            }
            products.clear();
            ops.add_products(products.slice_mut(..), columns, values.span());
            let (mut sums, others) = products.split_at(len);
            for terms in others.chunks(len) {
                ops.add_assign(sums.slice_mut(..), terms.span());
            }
            for (target, sum) in targets.iter_mut().zip(sums.span().iter()) {
                ops.add_assign(target.slice_mut(polynomial..polynomial + 1), sum);
            }
        }
    }

    fn add_by_bands(&self, targets: &mut [SpanMut<'_>], sources: &[Span<'_>]) {
        let step = self.band_rows();
        for (index, band) in targets.chunks_mut(step).enumerate() {
            checkpoint();
            let rows = self.rows(index * step..index * step + band.len());
            self.ops().add_combinations(band, rows.span(), sources);
        }
    }

    fn add_by_transforms(&self, targets: &mut [SpanMut<'_>], sources: &[Span<'_>]) {
        let ops = self.ops();
        let mut values = Secret::zeros(&self.ring, sources.len());
        for index in 0..sources[0].len() {
            checkpoint();
            (values.span_mut()).pick_from(sources.iter().map(|&source| (source, index)));
            let mut polynomial = self.domain.interpolate(&self.sources, values.span());
            let mut images = self.at_targets(polynomial.span());
            for (target, image) in targets.iter_mut().zip(images.span().iter()) {
                ops.add_assign(target.slice_mut(index..index + 1), image);
            }
            polynomial.wipe();
            images.wipe();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use hensel_dense::evaluate_at;
    use hensel_ring::RandomStream;
    use hensel_ring::internal::arithmetic;

    #[test]
    fn every_method_gives_the_values_of_the_polynomials() {
        let stream = &mut RandomStream::new("transfer", 0, 0);
        let shapes = [(1, 1, 1), (5, 9, 3), (40, 2, 70), (130, 170, 2)];
        for name in ["GF(2^16)", "GF(2^61-1)", "GR(2^64,9)"] {
            let ring: GaloisRing = name.parse().unwrap();
            let ops = arithmetic(&ring);
            for (k, len, count) in shapes {
                let points = ops.from_digits(0..(k + len) as u128);
                let polynomials = Vec::from_iter((0..count).map(|_| ops.random(k, stream)));
                let column = |point: Span<'_>| {
                    let values = polynomials.iter().map(|f| evaluate_at(ops, f, point));
                    ops.concat(Vec::from_iter(values).iter().map(Buf::span))
                };
                let columns = Vec::from_iter(points.span().iter().map(column));
                let sources = Vec::from_iter(columns[..k].iter().map(Buf::span));
                let transfer = Transfer::new(&ring, points.slice(..k), points.slice(k..), k + len);
                for method in 0..4 {
                    let mut found = vec![ops.zeros(count); len];
                    let targets = &mut Vec::from_iter(found.iter_mut().map(Buf::span_mut));
                    match method {
                        0 => transfer.add(targets, &sources),
                        1 => transfer.add_by_bands(targets, &sources),
                        2 => transfer.add_by_transforms(targets, &sources),
                        _ => transfer.add_one_by_one(&transfer.rows(0..len), targets, &sources),
                    }
                    assert_eq!(found, columns[k..], "{name}, k = {k}, method {method}");
                }
            }
        }
    }
}
