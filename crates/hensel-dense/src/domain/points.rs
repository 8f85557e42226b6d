//! Evaluation and its transpose, by the cheapest way for the kind of points.

use super::bluestein::{self, Bluestein};
use super::subgroup::Subgroup;
use super::subproduct_tree::{Outline, Tree};
use super::vandermonde::Vandermonde;
use super::vanishing::vanishing;
use crate::horner::Horner;
use hensel_arith::{Arithmetic, Buf, Span};
use hensel_ring::GaloisRing;
use hensel_ring::internal::arithmetic;
use hensel_runtime::cached;
use std::sync::OnceLock;

/// The points x_0, …, x_(n−1).
pub struct Domain {
    ring: GaloisRing,
    len: usize,
    points: OnceLock<Buf>,
    table: OnceLock<Option<Vandermonde>>,
    kind: Kind,
}

enum Kind {
    /// 1, γ, γ², …, with a transform of length n if γ^n = 1.
    Geometric {
        chirps: Bluestein,
        subgroup: Option<Subgroup>,
    },
    Listed {
        outline: OnceLock<Outline>,
        tree: OnceLock<Tree>,
    },
}

impl Domain {
    /// The first `len` powers of a unit.
    pub fn geometric(ring: &GaloisRing, ratio: Buf, len: usize) -> Self {
        let ops = arithmetic(ring);
        let subgroup = (len > 1 && ops.pow(&ratio, len as u128) == ops.one())
            .then(|| Subgroup::new(ops, &ratio, len));
        let kind = Kind::Geometric {
            chirps: Bluestein::new(ratio),
            subgroup,
        };
        Self {
            ring: ring.clone(),
            len,
            points: OnceLock::new(),
            table: OnceLock::new(),
            kind,
        }
    }

    /// Any points.
    pub fn listed(ring: &GaloisRing, points: Buf) -> Self {
        Self {
            ring: ring.clone(),
            len: points.len(),
            points: points.into(),
            table: OnceLock::new(),
            kind: Kind::Listed {
                outline: OnceLock::new(),
                tree: OnceLock::new(),
            },
        }
    }

    /// The same points mod p.
    pub fn residue(&self) -> Self {
        let (ops, field) = (self.ops(), self.ring.residue_field());
        match self.ratio() {
            Some(ratio) => Self::geometric(&field, ops.residue(ratio), self.len),
            None => Self::listed(&field, ops.residue(self.points())),
        }
    }

    /// The arithmetic of the ring.
    #[inline]
    pub fn ops(&self) -> &Arithmetic {
        arithmetic(&self.ring)
    }

    /// n.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no points.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// γ, if the points are its powers.
    pub fn ratio(&self) -> Option<&Buf> {
        match &self.kind {
            Kind::Geometric { chirps, .. } => Some(chirps.ratio()),
            Kind::Listed { .. } => None,
        }
    }

    /// The points.
    pub fn points(&self) -> Span<'_> {
        let powers = || {
            self.ops()
                .powers(self.ratio().expect("listed points are stored"), self.len)
        };
        cached(&self.points, powers).span()
    }

    /// The values of a polynomial at the first `count` points.
    pub fn evaluate(&self, polynomial: Span<'_>, count: usize) -> Buf {
        let ops = self.ops();
        if let Some(table) = self.table(polynomial.len()) {
            return table.evaluate(ops, polynomial, count);
        }
        if self.ratio().is_some() {
            return self.power_sums(polynomial, count);
        }
        let horner = Horner::new(ops, self.points().slice(..count));
        let Some(tree) = self.tree_within(horner.cost(polynomial.len())) else {
            return horner.evaluate(polynomial);
        };
        let mut values = tree.evaluate(ops, polynomial, self.points());
        values.truncate(count);
        values
    }

    /// Estimated nanoseconds for `evaluate` on `terms` terms at `count` points, once the tables are built.
    pub fn evaluation_nanos(&self, terms: usize, count: usize) -> f64 {
        let ops = self.ops();
        if terms <= self.len && Vandermonde::fits(ops, self.len) {
            return ops.costs().call + (terms * self.len) as f64 * ops.costs().scaled;
        }
        match &self.kind {
            Kind::Geometric { subgroup, .. } => {
                let subgroup = subgroup.as_ref().filter(|_| terms.max(count) <= self.len);
                let chirps = bluestein::cost(ops, terms.max(1), count.max(1));
                subgroup.map_or(chirps, |subgroup| subgroup.cost(ops, count).min(chirps))
            }
            Kind::Listed { outline, .. } => {
                let tree = cached(outline, || Outline::new(ops, self.points())).nanos;
                tree.min(Horner::new(ops, self.points().slice(..count)).cost(terms))
            }
        }
    }

    /// The values of a polynomial at ascending positions. On listed points or a subgroup that can
    /// cost much less than all the values.
    pub fn evaluate_on(&self, polynomial: Span<'_>, positions: &[usize]) -> Buf {
        if self.is_listed() {
            let points = self.points().gather(positions.iter().copied());
            let horner = Horner::new(self.ops(), points.span());
            if self.tree_within(horner.cost(polynomial.len())).is_none() {
                return horner.evaluate(polynomial);
            }
        }
        if let Kind::Geometric {
            subgroup: Some(Subgroup::MixedRadix(stages)),
            ..
        } = &self.kind
            && (1..=self.len).contains(&polynomial.len())
            && stages.cost(self.ops(), positions.len())
                < self.evaluation_nanos(polynomial.len(), reach(positions))
        {
            return stages.transform_at(self.ops(), polynomial, self.points(), positions);
        }
        let values = self.evaluate(polynomial, reach(positions));
        values.span().gather(positions.iter().copied())
    }

    /// Σ values\[i\]·x_i^e for e below `count`, which is at most n unless the points are powers.
    /// This is the transpose of `evaluate`, and for powers of γ the very same map.
    pub fn power_sums(&self, values: Span<'_>, count: usize) -> Buf {
        let ops = self.ops();
        if let Some(table) = self.table(values.len().max(count)) {
            return table.power_sums(ops, values, count);
        }
        if values.is_empty() || count == 0 {
            return ops.zeros(count);
        }
        if let Kind::Geometric { chirps, subgroup } = &self.kind {
            let fits = values.len().max(count) <= self.len;
            let pays = |subgroup: &&Subgroup| {
                fits && subgroup.cost(ops, count) < bluestein::cost(ops, values.len(), count)
            };
            return match subgroup.as_ref().filter(pays) {
                Some(subgroup) => subgroup.transform(ops, values, self.points(), count),
                None => chirps.transform(ops, values, count),
            };
        }
        let horner = Horner::new(ops, self.points().slice(..values.len()));
        match self.tree_within(horner.sums_cost(count)) {
            Some(tree) => {
                tree.power_sums(ops, values.resized(self.len).span(), self.points(), count)
            }
            None => horner.power_sums(values, count),
        }
    }

    /// Whether the points are listed, and too many for a table.
    pub(super) fn is_listed(&self) -> bool {
        self.ratio().is_none() && self.table(0).is_none()
    }

    /// Some of the points, as a domain that is used too seldom to repay a table.
    pub(super) fn part(&self, positions: &[usize]) -> Self {
        let points = self.points().gather(positions.iter().copied());
        Self {
            table: OnceLock::from(None),
            ..Self::listed(&self.ring, points)
        }
    }

    /// The tree of listed points, if a walk through it beats Horner's rule on `terms` terms.
    pub(super) fn tree_for(&self, terms: usize) -> Option<&Tree> {
        let steps = || Horner::new(self.ops(), self.points()).sums_cost(terms);
        self.is_listed()
            .then(steps)
            .and_then(|nanos| self.tree_within(nanos))
    }

    /// The table, if the domain is small and has `len` points.
    #[inline]
    fn table(&self, len: usize) -> Option<&Vandermonde> {
        let build = || {
            Vandermonde::fits(self.ops(), self.len)
                .then(|| Vandermonde::new(self.ops(), self.points()))
        };
        cached(&self.table, build)
            .as_ref()
            .filter(|_| len <= self.len)
    }

    /// The tree of listed points, if a walk through it takes fewer nanoseconds.
    fn tree_within(&self, nanos: f64) -> Option<&Tree> {
        let Kind::Listed { outline, tree } = &self.kind else {
            return None;
        };
        let outline = *cached(outline, || Outline::new(self.ops(), self.points()));
        (outline.nanos < nanos)
            .then(|| cached(tree, || Tree::new(self.ops(), self.points(), outline)))
    }

    /// ∏ (X − x_i) over these positions.
    pub fn vanishing(&self, positions: &[usize]) -> Buf {
        let ops = self.ops();
        if let Kind::Geometric {
            subgroup: Some(_), ..
        } = self.kind
            && positions.len() == self.len
        {
            // A whole subgroup gives X^n − 1, unless its points repeat mod p.
            if ops.order_below(self.points().at(1), self.len).is_none() {
                let mut binomial = ops.neg(&ops.one()).span().resized(self.len + 1);
                binomial.set(self.len, &ops.one());
                return binomial;
            }
        }
        vanishing(ops, self.points().gather(positions.iter().copied()).span())
    }
}

/// The length of the shortest prefix that holds ascending positions.
pub(super) fn reach(positions: &[usize]) -> usize {
    positions.last().map_or(0, |last| last + 1)
}
