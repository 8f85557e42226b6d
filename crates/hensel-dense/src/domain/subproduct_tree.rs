//! Evaluation and its transpose at arbitrary points, on a tree of vanishing polynomials.
//!
//! Both work with series in 1/X, so the only division is one inverse at the root.

use crate::division::{Divisor, series_inverse};
use crate::horner::{direct_power_sums, horner};
use crate::product::{add_product, multiply, product_cost, product_window};
use hensel_arith::{Arithmetic, Buf, Span};
use hensel_runtime::join;

/// Points in a leaf, which uses Horner's rule.
const LEAF: usize = 32;

/// Runs both halves of a job on `len` points, on two threads if it is long.
fn both<T: Send>(ops: &Arithmetic, len: usize, half: impl Fn(usize) -> T + Sync) -> [T; 2] {
    join(2.0 * product_cost(ops, len, len), || half(0), || half(1)).into()
}

/// Cuts at a power of two, which suits the transforms, unless that leaves very little.
fn halves(points: Span<'_>) -> [Span<'_>; 2] {
    let power = points.len().next_power_of_two() / 2;
    let middle = if 4 * points.len() < 5 * power {
        power / 2
    } else {
        power
    };
    [points.slice(..middle), points.slice(middle..)]
}

/// ∏ (X − root).
pub fn vanishing(ops: &Arithmetic, roots: Span<'_>) -> Buf {
    let (len, half) = (roots.len(), roots.len() / 2);
    if len > LEAF && product_cost(ops, half, half) < 0.8 * (half * half) as f64 * ops.costs().scaled
    {
        let [low, high] = both(ops, len, |side| vanishing(ops, halves(roots)[side]));
        return monic_product(ops, &low, &high);
    }
    // The product grows downwards from its leading one, so that X·product is already in place.
    let (mut product, mut copy) = (ops.zeros(len + 1), ops.zeros(len + 1));
    product.set(len, &ops.one());
    for (root, start) in ops.neg(roots).span().iter().zip((0..len).rev()) {
        copy.set(0, product.slice(start + 1..));
        ops.add_scaled(
            product.slice_mut(start..len),
            root,
            copy.slice(..len - start),
        );
    }
    product
}

/// Leaves the leading ones out of the product, which then fits a transform of half the length.
fn monic_product(ops: &Arithmetic, a: &Buf, b: &Buf) -> Buf {
    let (a_degree, b_degree) = (a.len() - 1, b.len() - 1);
    let mut product = ops.zeros(a_degree + b_degree + 1);
    product.set(a_degree, b);
    ops.add_assign(
        product.slice_mut(b_degree..a_degree + b_degree),
        a.slice(..a_degree),
    );
    add_product(
        ops,
        product.span_mut(),
        a.slice(..a_degree),
        b.slice(..b_degree),
        0,
    );
    product
}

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
    inverse: Buf,
}

impl Tree {
    /// Whether a walk of the tree beats so many pointwise products.
    pub(super) fn pays(ops: &Arithmetic, len: usize, products: usize) -> bool {
        let direct = |products: usize| products as f64 * (ops.costs().pointwise + 0.3);
        let levels = || f64::from((len / LEAF).ilog2() + 2);
        len > 2 * LEAF
            && direct(products) > direct(4 * LEAF * len) + levels() * product_cost(ops, len, len)
    }

    pub(super) fn new(ops: &Arithmetic, points: Span<'_>) -> Self {
        let root = Node::new(ops, points);
        Self {
            inverse: series_inverse(ops, &root.vanishing.span().reversed(), points.len()),
            root,
        }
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
        product_window(ops, &numerator.span().reversed(), &self.inverse, 0, count)
    }
}

impl Node {
    fn new(ops: &Arithmetic, points: Span<'_>) -> Self {
        if points.len() <= LEAF {
            return Self {
                vanishing: vanishing(ops, points),
                children: None,
            };
        }
        let children = both(ops, points.len(), |side| {
            Self::new(ops, halves(points)[side])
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
            return horner(
                ops,
                polynomial_part(ops, self.vanishing.span(), series).span(),
                points,
            );
        };
        let [low, high] = both(ops, points.len(), |side| {
            let (sibling, points) = (
                children[1 - side].vanishing.span().reversed(),
                halves(points)[side],
            );
            let series = product_window(ops, &sibling, series, sibling.len() - 1, points.len());
            children[side].evaluate(ops, series.span(), points)
        });
        ops.concat([low.span(), high.span()])
    }

    /// M·Σ values\[i\]/(X − x_i).
    fn numerator(&self, ops: &Arithmetic, values: Span<'_>, points: Span<'_>) -> Buf {
        let Some(children) = &self.children else {
            let series = direct_power_sums(ops, values, points, points.len());
            return polynomial_part(ops, self.vanishing.span(), series.span());
        };
        let [low, high] = both(ops, points.len(), |side| {
            let numerator =
                children[side].numerator(ops, halves(values)[side], halves(points)[side]);
            multiply(ops, &numerator, &children[1 - side].vanishing)
        });
        ops.add(&low, &high)
    }
}
