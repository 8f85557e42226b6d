//! The polynomial Q(X, Y) that vanishes to order r at every symbol of a word.
//!
//! Let G vanish at the points, and let R interpolate the word. Those Q form the ideal (G, Y − R)^r.
//! Up to Y-degree L it has the generators G^(r−j)·(Y − R)^j for j < r, and Y^j less its remainder
//! for j ≥ r. The coefficients of Y^r and above are then free, and only r columns constrain them.

use hensel_linalg::internal::Lattice;
use hensel_poly::internal::{Divisor, add_product, multiply, product_cost};
use hensel_ring::internal::{Arithmetic, Buf, share};

#[derive(Clone, Copy)]
pub(crate) struct Shape {
    pub(crate) multiplicity: usize,
    /// At least the multiplicity.
    pub(crate) y_degree: usize,
    /// In symbols.
    pub(crate) agreement: usize,
    pub(crate) dimension: usize,
}

/// G, G², …, G^r, ready to divide by.
pub(crate) struct Moduli(Vec<(Buf, Divisor)>);

impl Moduli {
    pub(crate) fn new(field: &Arithmetic, vanishing: &Buf, multiplicity: usize) -> Self {
        let prepare = |power: Buf| {
            let divisor = Divisor::new(field, &power, vanishing.len() - 1);
            (power, divisor)
        };
        Self(
            powers(field, vanishing, multiplicity)
                .into_iter()
                .map(prepare)
                .collect(),
        )
    }

    pub(crate) fn multiplicity(&self) -> usize {
        self.0.len()
    }
}

/// base, base², …, `count` in all.
fn powers(field: &Arithmetic, base: &Buf, count: usize) -> Vec<Buf> {
    let mut powers = vec![base.clone()];
    (1..count).for_each(|known| powers.push(multiply(field, &powers[known - 1], base)));
    powers
}

/// The coefficients of Y^0, …, Y^L in a non-zero Q of (1, k − 1)-weighted degree below r·t.
pub(crate) fn interpolate(
    field: &Arithmetic,
    moduli: &Moduli,
    word: Buf,
    shape: Shape,
    progress: &dyn Fn(f64),
) -> Vec<Buf> {
    let Shape {
        multiplicity,
        y_degree,
        agreement,
        dimension,
    } = shape;
    let length = |power: usize| multiplicity * agreement - power * (dimension - 1);
    let generators = generators(field, moduli, &word, shape);
    let lattice = Lattice {
        entries: generators.iter().flatten().map(Buf::span).collect(),
        degrees: moduli
            .0
            .iter()
            .rev()
            .map(|(power, _)| power.len() - 1)
            .collect(),
        factor_lengths: (0..=y_degree)
            .map(|power| length(power.max(multiplicity)))
            .collect(),
        product_lengths: (0..multiplicity).map(length).collect(),
    };
    let row = lattice
        .short_rows(field, 1, progress)
        .pop()
        .expect("there are more unknowns than constraints");
    row.products
        .into_iter()
        .chain(row.factors.into_iter().skip(multiplicity))
        .collect()
}

/// The coefficients of Y^0, …, Y^(r−1) in each generator. That of Y^b has degree at most (r − b)·n.
fn generators(field: &Arithmetic, moduli: &Moduli, word: &Buf, shape: Shape) -> Vec<Vec<Buf>> {
    let Shape {
        multiplicity,
        y_degree,
        ..
    } = shape;
    let nanos = 2.0 * product_cost(field, word.len(), word.len());
    let (word_powers, negative) = (powers(field, word, multiplicity), field.neg(word));
    // remainders[b][i] is R^(r − b + i) mod G^(r − b).
    let remainders = share(nanos, 0..multiplicity, |b| {
        let mut chain = vec![word_powers[multiplicity - b - 1].clone()];
        for known in 0..y_degree - multiplicity {
            chain.push(
                moduli.0[multiplicity - b - 1]
                    .1
                    .mul_mod(field, &chain[known], word),
            );
        }
        chain
    });
    let binomials = binomials(field, y_degree);
    share(nanos, 0..=y_degree, |j| {
        // First in powers of Y − R, where Y^j = Σ C(j, b)·R^(j−b)·(Y − R)^b.
        let term = |b: usize| match j.checked_sub(multiplicity) {
            Some(i) => field
                .mul(&field.neg(binomials[j].at(b)), &remainders[b][i])
                .trim(),
            None if b == j => moduli.0[multiplicity - j - 1].0.clone(),
            None => field.zeros(0),
        };
        let mut row: Vec<_> = (0..multiplicity).map(term).collect();
        taylor_shift(field, &mut row, &negative, usize::MAX);
        row
    })
}

/// Pascal's triangle down to row `last`.
fn binomials(field: &Arithmetic, last: usize) -> Vec<Buf> {
    let next = |row: &Buf| {
        let mut next = row.span().resized(row.len() + 1);
        field.add_assign(next.slice_mut(1..), row);
        Some(next)
    };
    std::iter::successors(Some(field.one()), next)
        .take(last + 1)
        .collect()
}

/// Q(X, Y) becomes Q(X, Y + shift) mod X^precision.
pub(crate) fn taylor_shift(field: &Arithmetic, q: &mut [Buf], shift: &Buf, precision: usize) {
    for done in 1..q.len() {
        for power in (done..q.len()).rev() {
            let (lower, higher) = q.split_at_mut(power);
            let (target, source) = (&mut lower[power - 1], &higher[0]);
            if !source.is_empty() && !shift.is_empty() {
                let len = (source.len() + shift.len() - 1).min(precision);
                if target.len() < len {
                    *target = target.span().resized(len);
                }
                add_product(
                    field,
                    target.slice_mut(..len),
                    shift.span(),
                    source.span(),
                    0,
                );
            }
        }
    }
}
