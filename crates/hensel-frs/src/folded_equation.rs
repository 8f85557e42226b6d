//! The solutions f of A_0(X) + Σ A_(i+1)(X)·f(γ^i·X) = 0 over a field.
//!
//! After dividing the A_i by their common power of X, the coefficient of X^j is B(γ^j)·f_j plus
//! earlier terms, where B has the constant terms of the A_i. Each f_j follows from the earlier
//! ones unless γ^j is a root of B, and B has fewer roots than the window.

use hensel_arith::{Arithmetic, Buf, Span, SpanMut};
use hensel_dense::{Domain, add_matrix_product, product_cost};
use hensel_runtime::checkpoint;
use std::ops::Range;

/// The least coefficients in a leaf of the recursion, which is solved term by term.
const MIN_LEAF: usize = 16;
const MAX_LEAF: usize = 256;

pub(crate) struct Equation {
    /// A_0.
    pub(crate) constant: Buf,
    /// A_1, …, A_s, not all zero.
    pub(crate) factors: Vec<Buf>,
}

/// A polynomial plus the span of independent others.
pub(crate) struct AffineSpace {
    pub(crate) offset: Buf,
    pub(crate) directions: Vec<Buf>,
}

/// A space of dimension below the window that holds the common solutions of `terms` terms, or
/// `None` if it is found that there are none. A single point is left for the caller to check.
pub(crate) fn solve(domain: &Domain, equations: &[Equation], terms: usize) -> Option<AffineSpace> {
    let field = domain.ops();
    let first = equations
        .first()
        .expect("there are more unknowns than constraints");
    let twists: Vec<_> = domain
        .points()
        .slice(..first.factors.len())
        .iter()
        .map(|ratio| field.powers(ratio, terms))
        .collect();
    let mut vectors = Triangular::new(domain, first, &twists).solve();
    for equation in equations {
        if vectors.len() > 1 {
            vectors = impose(field, equation, &twists, &vectors)?;
        }
    }
    Some(AffineSpace {
        offset: vectors.remove(0),
        directions: vectors,
    })
}

/// Adds Σ A_(i+1)(X)·f(γ^i·X), from the term `offset` on, for the terms `range` of each f.
fn add_images(
    field: &Arithmetic,
    (factors, twists): (&[Span<'_>], &[Buf]),
    (vectors, range): (&[Buf], Range<usize>),
    targets: Vec<SpanMut<'_>>,
    offset: usize,
) {
    let twist = |vector: &Buf, powers: &Buf| {
        field.mul(powers.slice(range.clone()), vector.slice(range.clone()))
    };
    let twisted: Vec<_> = vectors
        .iter()
        .flat_map(|vector| twists.iter().map(|powers| twist(vector, powers)))
        .collect();
    let sides = [
        twisted.iter().map(|entry| entry.span().trimmed()).collect(),
        factors.to_vec(),
    ];
    add_matrix_product(field, targets, sides, factors.len(), offset);
}

/// The part of a space, given as an offset and then directions, that satisfies a whole equation.
fn impose(
    field: &Arithmetic,
    equation: &Equation,
    twists: &[Buf],
    vectors: &[Buf],
) -> Option<Vec<Buf>> {
    let terms = vectors[0].len();
    let factors = Vec::from_iter(equation.factors.iter().map(Buf::span));
    let len = factors
        .iter()
        .map(|factor| factor.len() + terms)
        .fold(equation.constant.len(), usize::max);
    // Each row is the image of a vector, and then the vector.
    let stride = len + terms;
    let mut rows = field.zeros(vectors.len() * stride);
    rows.set(0, &equation.constant);
    vectors
        .iter()
        .enumerate()
        .for_each(|(row, vector)| rows.set(row * stride + len, vector));
    let images = rows
        .span_mut()
        .chunks(stride)
        .map(|row| row.into_slice(..len))
        .collect();
    add_images(field, (&factors, twists), (vectors, 0..terms), images, 0);

    let mut kept = vec![0];
    for row in 1..vectors.len() {
        let lead = rows.slice(row * stride..row * stride + len).leading_zeros();
        if lead == len {
            kept.push(row);
            continue;
        }

        let pivot = rows.slice(row * stride + lead..(row + 1) * stride);
        let inverse = field.inverse(pivot.at(0)).expect("a non-zero element");
        let pivot = field.mul(&field.neg(&inverse), pivot);
        for other in rows.span_mut().chunks(stride) {
            let multiple = other.span().at(lead).to_buf();
            field.add_scaled(other.into_slice(lead..), &multiple, &pivot);
        }
    }
    let vector = |row: usize| rows.slice(row * stride + len..(row + 1) * stride).to_buf();
    rows.slice(..len)
        .is_zero()
        .then(|| kept.into_iter().map(vector).collect())
}

/// The first k coefficients of one equation, leaving out those whose f_j is free.
struct Triangular<'a> {
    field: &'a Arithmetic,
    factors: Vec<Span<'a>>,
    twists: &'a [Buf],
    /// Each −1/B(γ^j), or 0 where f_j is free.
    pivots: Buf,
    /// The first `leaf` terms of each factor.
    heads: Vec<Buf>,
    leaf: usize,
    /// The offset and the directions; and for each, the sums of its earlier terms.
    vectors: Vec<Buf>,
    sums: Vec<Buf>,
}

impl<'a> Triangular<'a> {
    fn new(domain: &'a Domain, equation: &'a Equation, twists: &'a [Buf]) -> Self {
        let field = domain.ops();
        let terms = twists[0].len();
        let orders = equation
            .factors
            .iter()
            .filter(|factor| !factor.is_zero())
            .map(|factor| factor.span().leading_zeros());
        let order = orders.min().expect("A_0 alone cannot have so many roots");
        let factors: Vec<_> = equation
            .factors
            .iter()
            .map(|factor| factor.span().clip(order..))
            .collect();

        let mut diagonal = field.zeros(terms);
        for (factor, powers) in factors.iter().zip(twists) {
            field.add_scaled(&mut diagonal, &factor.resized(1), powers);
        }
        let free = diagonal.span().zero_runs(1);
        let mut vectors = vec![field.zeros(terms); 1 + free.len()];
        let mut sums = vectors.clone();
        sums[0].set(0, equation.constant.span().clip(order..order + terms));
        for (direction, &term) in vectors[1..].iter_mut().zip(&free) {
            direction.set(term, &field.one());
            diagonal.set(term, &field.one());
        }
        let mut pivots = field.neg(&field.inverse(&diagonal).expect("the zeros were replaced"));
        free.iter().for_each(|&term| pivots.at_mut(term).clear());

        let is_quadratic = |leaf: &usize| {
            product_cost(field, *leaf, *leaf) > 0.5 * (leaf * leaf) as f64 * field.costs().scaled
        };
        let leaves = std::iter::successors(Some(MIN_LEAF), |leaf| Some(2 * leaf));
        let leaf = leaves
            .take_while(|leaf| *leaf < terms && is_quadratic(leaf))
            .last()
            .unwrap_or(MIN_LEAF)
            .min(MAX_LEAF);
        let heads = factors.iter().map(|factor| factor.resized(leaf)).collect();
        Self {
            field,
            factors,
            twists,
            pivots,
            heads,
            leaf,
            vectors,
            sums,
        }
    }

    fn solve(mut self) -> Vec<Buf> {
        self.solve_range(0..self.pivots.len());
        self.vectors
    }

    fn solve_range(&mut self, range: Range<usize>) {
        if range.len() <= self.leaf {
            return self.solve_leaf(range);
        }
        let middle = range.start + range.len().next_power_of_two() / 2;
        self.solve_range(range.start..middle);
        let targets = self
            .sums
            .iter_mut()
            .map(|sum| sum.slice_mut(middle..range.end))
            .collect();
        add_images(
            self.field,
            (&self.factors, self.twists),
            (&self.vectors, range.start..middle),
            targets,
            middle - range.start,
        );
        self.solve_range(middle..range.end);
    }

    fn solve_leaf(&mut self, range: Range<usize>) {
        let field = self.field;
        checkpoint();
        let mut column = field.zeros(self.leaf);
        for term in range.clone() {
            let len = range.end - term;
            column.span_mut().clear();
            // Whole registers cost no more than parts of them.
            let rounded = len.next_multiple_of(MIN_LEAF);
            for (powers, head) in self.twists.iter().zip(&self.heads) {
                field.add_scaled(
                    column.slice_mut(..rounded),
                    powers.at(term),
                    head.slice(..rounded),
                );
            }
            for (vector, sum) in self.vectors.iter_mut().zip(&mut self.sums) {
                field.add_scaled(vector.at_mut(term), self.pivots.at(term), sum.at(term));
                field.add_scaled(
                    sum.slice_mut(term..range.end),
                    vector.at(term),
                    column.slice(..len),
                );
            }
        }
    }
}
