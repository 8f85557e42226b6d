//! The polynomial Q(X, Y) that vanishes to order r along a curve Y = R(X), at the roots of G.
//!
//! Those Q form the ideal (G, Y − R)^r. Up to Y-degree L it has the generators G^(r−j)·(Y − R)^j for
//! j < r, and Y^j less its remainder for j ≥ r. The coefficients of Y^r and above are then free, and
//! only r columns constrain them.
//!
//! Q may also have to vanish at Y = ∞, over the roots of a polynomial P. That asks only that
//! P^(r−i) divide the coefficient of Y^(L−i). With L ≥ 2r these coefficients are among the free ones.

use crate::roth_ruckenstein::taylor_shift;
use hensel_approximant::{Lattice, basis_cost};
use hensel_arith::{Arithmetic, Buf};
use hensel_code::plan::Estimate;
use hensel_dense::{Divisor, multiply, product_bytes, product_cost};
use hensel_runtime::{checkpoint, share};

/// The largest product of constraints and rows for which an estimate is worth making.
const MAX_MATRIX: f64 = 1e12;
/// Products for one coefficient of a generator: its remainder, and its shift for each order.
const REMAINDER_PRODUCTS: f64 = 2.0;
const SHIFT_PRODUCTS: f64 = 0.25;
/// The generators, their reversals, and the bases on the way down.
const GENERATOR_COPIES: f64 = 4.0;
/// The length of an entry of the largest matrix that is transformed, as a share of its final one.
const SPECTRUM_SHARE: f64 = 0.25;

/// The monomials of Q, and the order to which it vanishes.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub(super) multiplicity: usize,
    /// At least the multiplicity.
    pub(super) y_degree: usize,
    /// Q has (1, `y_weight`)-weighted degree below this, which leaves room for Y^r.
    pub(super) weighted_degree: usize,
    pub(super) y_weight: usize,
}

impl Shape {
    /// The terms in the coefficient of Y^power.
    fn terms(self, power: usize) -> usize {
        self.weighted_degree.saturating_sub(power * self.y_weight)
    }

    /// The cost of [`interpolate`] on `points` points.
    pub(super) fn estimate(self, field: &Arithmetic, points: usize) -> Estimate {
        let order = self.multiplicity as f64;
        let rows = self.y_degree as f64 + 1.0;
        let at_each_point = order * (order + 1.0) / 2.0;
        let constraints = (points - self.y_weight) as f64 * at_each_point;
        if constraints * rows > MAX_MATRIX {
            return Estimate::ENDLESS;
        }
        let product = product_cost(field, points, points * self.multiplicity.div_ceil(2));
        let generators = rows * order * (order * SHIFT_PRODUCTS + REMAINDER_PRODUCTS) * product;

        let stored = GENERATOR_COPIES * rows * points as f64 * at_each_point * field.width() as f64;
        let spectra =
            rows * rows * product_bytes(field, (SPECTRUM_SHARE * constraints / rows) as usize + 1);
        Estimate {
            nanos: generators + basis_cost(field, self.y_degree + 1, constraints as usize),
            bytes: stored + spectra,
        }
    }
}

/// G, G², …, G^r, ready to divide by.
pub(super) struct Moduli(Vec<(Buf, Divisor)>);

impl Moduli {
    pub(super) fn new(field: &Arithmetic, vanishing: &Buf, multiplicity: usize) -> Self {
        let prepare = |power: Buf| {
            let divisor = Divisor::new(field, &power, vanishing.len() - 1);
            (power, divisor)
        };
        let powers = powers(field, vanishing, multiplicity);
        Self(powers.into_iter().map(prepare).collect())
    }

    fn power(&self, exponent: usize) -> &Buf {
        &self.0[exponent - 1].0
    }

    pub(super) fn divisor(&self, exponent: usize) -> &Divisor {
        &self.0[exponent - 1].1
    }
}

/// Where Q must vanish.
pub(super) struct Curve<'a> {
    pub(super) moduli: &'a Moduli,
    /// R, of lower degree than G.
    pub(super) height: Buf,
    /// P, if it is not 1. It is prime to G.
    pub(super) poles: Option<Buf>,
}

/// The coefficients of Y^0, Y^1, … in a non-zero Q. The shape has more monomials than there are
/// constraints, and G has degree at least its `y_weight`.
pub(super) fn interpolate(
    field: &Arithmetic,
    curve: &Curve<'_>,
    shape: Shape,
    progress: &dyn Fn(f64),
) -> Vec<Buf> {
    let order = shape.multiplicity;
    let free = free_coefficients(field, curve, shape);
    let generators = generators(field, curve, order, &free);
    let degree = |exponent| curve.moduli.power(exponent).len() - 1;
    let bound_terms = std::iter::repeat_n(shape.terms(order), order);
    let lattice = Lattice {
        // The columns go from Y^(r−1) down, since the higher ones concern fewer rows, and are the
        // cheapest to begin with.
        entries: generators
            .iter()
            .flat_map(|row| row.iter().rev())
            .map(Buf::span)
            .collect(),
        degrees: (1..=order).map(degree).collect(),
        factor_lengths: bound_terms
            .chain(free.iter().map(|free| free.terms))
            .collect(),
        product_lengths: (0..order).rev().map(|power| shape.terms(power)).collect(),
    };
    let row = lattice.short_rows(field, 1, progress).pop();
    let row = row.expect("there are more unknowns than constraints");
    let cofactors = row.factors.into_iter().skip(order).zip(&free);
    let higher = cofactors.map(|(cofactor, free)| match &free.divisor {
        Some(divisor) => multiply(field, divisor, &cofactor),
        None => cofactor,
    });
    row.products.into_iter().rev().chain(higher).collect()
}

/// A coefficient of Q that is any polynomial of `terms` terms, times a power of P.
struct Free {
    terms: usize,
    divisor: Option<Buf>,
}

/// Those of Y^r, Y^(r+1), …, for as long as they need not be zero.
fn free_coefficients(field: &Arithmetic, curve: &Curve<'_>, shape: Shape) -> Vec<Free> {
    let order = shape.multiplicity;
    let divisors = curve
        .poles
        .as_ref()
        .map(|poles| powers(field, poles, order));
    let free = |power: usize| {
        let index = (power + order).checked_sub(shape.y_degree + 1);
        let divisor = index
            .zip(divisors.as_ref())
            .map(|(index, all)| all[index].clone());
        let taken = divisor.as_ref().map_or(0, |divisor| divisor.len() - 1);
        let terms = shape.terms(power).saturating_sub(taken);
        (terms > 0).then_some(Free { terms, divisor })
    };
    (order..=shape.y_degree).map_while(free).collect()
}

/// The coefficients of Y^0, …, Y^(r−1) in each generator. That of Y^b has degree at most (r − b)·deg G.
fn generators(field: &Arithmetic, curve: &Curve<'_>, order: usize, free: &[Free]) -> Vec<Vec<Buf>> {
    let Curve { moduli, height, .. } = curve;
    let rows = order + free.len();
    let nanos = 2.0 * product_cost(field, height.len(), height.len());
    let binomials = binomials(field, rows);
    let mut height_powers = powers(field, height, order);
    for _ in 1..free.len() {
        checkpoint();
        let last = &height_powers[height_powers.len() - 1];
        height_powers.push(moduli.divisor(order).mul_mod(field, last, height));
    }
    // remainders[e − 1] has R^e mod G^(r − b) for each b with e + b ≥ r, as far as a binomial that is
    // not zero needs it.
    let remainders = share(nanos, height_powers.into_iter().zip(1..), |(power, e)| {
        let first = order.saturating_sub(e);
        let last = (first..order.min(rows.saturating_sub(e)))
            .rfind(|&b| !binomials[e + b].at(b).is_zero());
        let mut chain = vec![power];
        for b in first + 1..=last.unwrap_or(0) {
            let divisor = moduli.divisor(order - b);
            chain.push(divisor.div_rem(field, &chain[b - first - 1]).1);
        }
        chain
    });
    let negative = field.neg(height);
    share(nanos, 0..rows, |j| {
        // First in powers of Y − R, where Y^j = Σ C(j, b)·R^(j−b)·(Y − R)^b.
        let term = |b: usize| match j.checked_sub(order) {
            Some(_) if binomials[j].at(b).is_zero() => field.zeros(0),
            Some(i) => {
                let term = field
                    .mul(
                        &field.neg(binomials[j].at(b)),
                        &remainders[j - b - 1][b.min(i)],
                    )
                    .trim();
                match &free[i].divisor {
                    Some(divisor) => moduli.divisor(order - b).mul_mod(field, &term, divisor),
                    None => term,
                }
            }
            None if b == j => moduli.power(order - j).clone(),
            None => field.zeros(0),
        };
        let mut row = Vec::from_iter((0..order).map(term));
        taylor_shift(field, &mut row, &negative, usize::MAX);
        row
    })
}

/// base, base², …, `count` in all.
fn powers(field: &Arithmetic, base: &Buf, count: usize) -> Vec<Buf> {
    let mut powers = vec![base.clone()];
    (1..count).for_each(|known| powers.push(multiply(field, &powers[known - 1], base)));
    powers
}

/// The first rows of Pascal's triangle.
fn binomials(field: &Arithmetic, rows: usize) -> Vec<Buf> {
    let next = |row: &Buf| {
        let mut next = row.span().resized(row.len() + 1);
        field.add_assign(next.slice_mut(1..), row);
        Some(next)
    };
    std::iter::successors(Some(field.one()), next)
        .take(rows)
        .collect()
}
