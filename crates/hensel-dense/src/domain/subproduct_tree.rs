//! Evaluation and its transpose at arbitrary points, on a tree of vanishing polynomials.
//!
//! Both work with series in 1/X, so the only division is one inverse at the root.

use super::vanishing::{both, halves, monic_product, vanishing};
use crate::division::{Divisor, series_inverse};
use crate::horner::Horner;
use crate::product::{add_matrix_product, product_cost, product_window};
use hensel_arith::{Arithmetic, Buf, Span, overhead};
use hensel_runtime::cached;
use std::sync::OnceLock;

/// The fewest points in a full leaf, which uses Horner's rule.
const MIN_LEAF: usize = 32;

/// The polynomial part of M·Σ series\[e\]/X^(e+1), where M has as high a degree as the series has terms.
pub(super) fn polynomial_part(ops: &Arithmetic, monic: Span<'_>, series: Span<'_>) -> Buf {
    product_window(ops, monic, &series.reversed(), series.len(), series.len())
}

struct Node {
    vanishing: Buf,
    children: Option<Box<[Node; 2]>>,
}

pub(super) struct Tree {
    root: Node,
    /// The first n coefficients of X^n/G in powers of 1/X, for the polynomial G at the root.
    inverse: OnceLock<Buf>,
}

/// The size of a tree's leaves, and the time of a walk through it.
#[derive(Clone, Copy)]
pub(super) struct Outline {
    leaf: usize,
    /// Estimated nanoseconds to evaluate, or to take power sums.
    pub(super) nanos: f64,
}

impl Outline {
    pub(super) fn new(ops: &Arithmetic, points: Span<'_>) -> Self {
        let len = points.len();
        let step = Horner::new(ops, points).step();
        // Halving a leaf saves half of its steps, and costs two products.
        let mut leaf = MIN_LEAF;
        while leaf < len && (leaf * leaf) as f64 * step < product_cost(ops, leaf, leaf) {
            leaf *= 2;
        }
        if len <= 2 * MIN_LEAF || len <= leaf {
            return Self {
                leaf,
                nanos: f64::INFINITY,
            };
        }
        let levels = f64::from((len / leaf).ilog2() + 2);
        let leaves = len as f64 * (leaf as f64 * step + overhead::TREE_LEAF_POINT);
        Self {
            leaf,
            nanos: leaves + levels * product_cost(ops, len, len),
        }
    }
}

impl Tree {
    pub(super) fn new(ops: &Arithmetic, points: Span<'_>, outline: Outline) -> Self {
        Self {
            root: Node::new(ops, points, outline.leaf),
            inverse: OnceLock::new(),
        }
    }

    /// G.
    pub(super) fn vanishing(&self) -> &Buf {
        &self.root.vanishing
    }

    /// G·Σ values\[i\]/(X − x_i).
    pub(super) fn numerator(&self, ops: &Arithmetic, values: Span<'_>, points: Span<'_>) -> Buf {
        self.root.numerator(ops, values, points)
    }

    pub(super) fn evaluate(&self, ops: &Arithmetic, polynomial: Span<'_>, points: Span<'_>) -> Buf {
        let len = points.len();
        let reduced = match polynomial.len() > len {
            true => Divisor::new(ops, &self.root.vanishing, len)
                .div_rem(ops, polynomial)
                .1
                .span()
                .resized(len),
            false => polynomial.resized(len),
        };
        self.root
            .evaluate(ops, self.expand(ops, &reduced, len).span(), points)
    }

    pub(super) fn power_sums(
        &self,
        ops: &Arithmetic,
        values: Span<'_>,
        points: Span<'_>,
        count: usize,
    ) -> Buf {
        self.expand(ops, &self.root.numerator(ops, values, points), count)
    }

    /// The first coefficients of numerator/G in powers of 1/X.
    fn expand(&self, ops: &Arithmetic, numerator: &Buf, count: usize) -> Buf {
        let invert = || series_inverse(ops, &self.vanishing().span().reversed(), numerator.len());
        let inverse = cached(&self.inverse, invert);
        product_window(ops, &numerator.span().reversed(), inverse, 0, count)
    }
}

impl Node {
    fn new(ops: &Arithmetic, points: Span<'_>, leaf: usize) -> Self {
        if points.len() <= leaf {
            return Self {
                vanishing: vanishing(ops, points),
                children: None,
            };
        }
        let children = both(ops, points.len(), |side| {
            Self::new(ops, halves(points)[side], leaf)
        });
        let vanishing = monic_product(ops, &children[0].vanishing, &children[1].vanishing);
        Self {
            vanishing,
            children: Some(Box::new(children)),
        }
    }

    /// From the fractional part of f/M. That of a child is this one times its sibling.
    fn evaluate(&self, ops: &Arithmetic, series: Span<'_>, points: Span<'_>) -> Buf {
        let Some(children) = &self.children else {
            let remainder = polynomial_part(ops, self.vanishing.span(), series);
            return Horner::new(ops, points).evaluate(remainder.span());
        };
        let halves = halves(points);
        // Both windows start at the higher degree, so that the series is transformed once.
        let degree = halves[0].len().max(halves[1].len());
        let siblings = [1, 0].map(|side| {
            children[side]
                .vanishing
                .span()
                .resized(degree + 1)
                .span()
                .reversed()
        });
        let mut parts = halves.map(|half| ops.zeros(half.len()));
        let targets = parts.iter_mut().map(Buf::span_mut).collect();
        let sides = [siblings.iter().map(Buf::span).collect(), vec![series]];
        add_matrix_product(ops, targets, sides, 1, degree);
        let [low, high] = both(ops, points.len(), |side| {
            children[side].evaluate(ops, parts[side].span(), halves[side])
        });
        ops.concat([low.span(), high.span()])
    }

    /// M·Σ values\[i\]/(X − x_i).
    fn numerator(&self, ops: &Arithmetic, values: Span<'_>, points: Span<'_>) -> Buf {
        let Some(children) = &self.children else {
            let series = Horner::new(ops, points).power_sums(values, points.len());
            return polynomial_part(ops, self.vanishing.span(), series.span());
        };
        let parts = both(ops, points.len(), |side| {
            children[side].numerator(ops, halves(values)[side], halves(points)[side])
        });
        // The leading ones are left out of the products, as in `monic_product`.
        let mut sum = ops.zeros(points.len());
        sum.set(parts[1].len(), &parts[0]);
        ops.add_assign(sum.slice_mut(parts[0].len()..), &parts[1]);
        let siblings = [1, 0].map(|side| children[side].vanishing.slice(..parts[side].len()));
        let sides = [parts.iter().map(Buf::span).collect(), siblings.into()];
        add_matrix_product(ops, vec![sum.span_mut()], sides, 2, 0);
        sum
    }
}
