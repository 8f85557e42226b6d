//! A list of points, with what is worth remembering to evaluate and interpolate on them.

mod bluestein;
mod mixed_radix;
mod subproduct_tree;
mod vandermonde;

pub use subproduct_tree::vanishing;

use crate::horner::{derivative, direct_power_sums, horner};
use bluestein::Bluestein;
use hensel_arith::{Arithmetic, Buf, Span};
use hensel_ring::GaloisRing;
use hensel_ring::internal::arithmetic;
use hensel_runtime::cached;
use mixed_radix::MixedRadix;
use std::sync::OnceLock;
use subproduct_tree::{Tree, polynomial_part};
use vandermonde::Vandermonde;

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
        cyclic: Option<MixedRadix>,
    },
    Listed(OnceLock<Tree>),
}

/// Some of the points of a domain, ready for interpolation.
pub struct Subset {
    /// Indices of the points, ascending.
    pub positions: Vec<usize>,
    /// M = ∏ (X − x_i).
    pub vanishing: Buf,
    /// Each 1/M′(x_i).
    pub weights: Buf,
}

impl Domain {
    /// The first `len` powers of a unit.
    pub fn geometric(ring: &GaloisRing, ratio: Buf, len: usize) -> Self {
        let ops = arithmetic(ring);
        let cyclic =
            (len > 1 && ops.pow(&ratio, len as u128) == ops.one()).then(|| MixedRadix::new(len));
        let kind = Kind::Geometric {
            chirps: Bluestein::new(ratio),
            cyclic,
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
            kind: Kind::Listed(OnceLock::new()),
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
            Kind::Listed(_) => None,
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
        match &self.kind {
            Kind::Geometric { .. } => self.power_sums(polynomial, count),
            Kind::Listed(_) if !Tree::pays(ops, self.len, polynomial.len() * count) => {
                horner(ops, polynomial, self.points().slice(..count))
            }
            Kind::Listed(tree) => {
                let mut values = self.tree(tree).evaluate(ops, polynomial, self.points());
                values.truncate(count);
                values
            }
        }
    }

    /// Σ values\[i\]·x_i^e for e below `count`, which is at most n unless the points are powers.
    /// This is the transpose of `evaluate`, and for powers of γ the very same map.
    pub fn power_sums(&self, values: Span<'_>, count: usize) -> Buf {
        let ops = self.ops();
        if let Some(table) = self.table(values.len().max(count)) {
            return table.power_sums(ops, values, count);
        }
        match &self.kind {
            _ if values.is_empty() || count == 0 => ops.zeros(count),
            Kind::Geometric {
                cyclic: Some(cyclic),
                ..
            } if values.len().max(count) <= self.len
                && cyclic.cost(ops) < bluestein::cost(ops, values.len(), count) =>
            {
                cyclic.transform(ops, values, self.points(), count)
            }
            Kind::Geometric { chirps, .. } => chirps.transform(ops, values, count),
            Kind::Listed(_) if !Tree::pays(ops, self.len, 4 * values.len() * count) => {
                direct_power_sums(ops, values, self.points().slice(..values.len()), count)
            }
            Kind::Listed(tree) => self.tree(tree).power_sums(
                ops,
                values.resized(self.len).span(),
                self.points(),
                count,
            ),
        }
    }

    /// The table, if the domain is small and has this many points.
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

    fn tree<'a>(&self, cell: &'a OnceLock<Tree>) -> &'a Tree {
        cached(cell, || Tree::new(self.ops(), self.points()))
    }

    /// ∏ (X − x_i) over these positions.
    pub fn vanishing(&self, positions: &[usize]) -> Buf {
        vanishing(
            self.ops(),
            self.points().gather(positions.iter().copied()).span(),
        )
    }

    /// The points at ascending positions, unless two of them are equal mod p.
    pub fn subset(&self, positions: Vec<usize>) -> Option<Subset> {
        let (ops, vanishing) = (self.ops(), self.vanishing(&positions));
        let slopes = self.evaluate(derivative(ops, &vanishing).span(), reach(&positions));
        let weights = ops.inverse(&slopes.span().gather(positions.iter().copied()))?;
        Some(Subset {
            positions,
            vanishing,
            weights,
        })
    }

    /// The first `count` coefficients of (Σ values\[i\]·weights\[i\]/(X − x_i)) in powers of 1/X.
    /// They vanish up to n − k exactly if the values lie on a polynomial of degree below k.
    pub fn syndromes(&self, subset: &Subset, values: Span<'_>, count: usize) -> Buf {
        let (ops, positions) = (self.ops(), &subset.positions);
        let weighted = ops.mul(&subset.weights, values);
        if reach(positions) == positions.len() {
            return self.power_sums(weighted.span(), count);
        }
        let mut spread = ops.zeros(reach(positions));
        spread
            .span_mut()
            .scatter(positions.iter().copied(), weighted.span());
        self.power_sums(spread.span(), count)
    }

    /// The polynomial with one value at each point of the subset, and as many coefficients.
    pub fn interpolate(&self, subset: &Subset, values: Span<'_>) -> Buf {
        let series = self.syndromes(subset, values, values.len());
        polynomial_part(self.ops(), subset.vanishing.span(), series.span())
    }
}

fn reach(positions: &[usize]) -> usize {
    positions.last().map_or(0, |last| last + 1)
}
