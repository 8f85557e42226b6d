//! All roots in a Galois ring, digit by digit (Berthomieu, Lecerf and Quintin).

use crate::{Element, GaloisRing, Polynomial};
use hensel_dense::{Domain, derivative, field_roots, product_cost};
use hensel_ring::internal::{Buf, Span, Wraps, arithmetic};
use num_bigint::BigUint;

/// The set center + p^precision·R.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Coset {
    center: Element,
    precision: u32,
}

impl Coset {
    /// The member whose coefficients are below p^precision.
    pub fn center(&self) -> &Element {
        &self.center
    }

    /// The number of digits that the members share: 0 for the whole ring, a for one element.
    pub fn precision(&self) -> u32 {
        self.precision
    }

    /// Whether it has this member. An element of another ring is none.
    pub fn contains(&self, element: &Element) -> bool {
        let difference = element.sub(&self.center);
        difference.is_ok_and(|difference| difference.valuation() >= self.precision)
    }
}

/// All the roots of a polynomial.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Roots(Vec<Coset>);

impl Roots {
    /// The maximal cosets of roots, in the order of their centers' coefficient lists. They are
    /// disjoint, and a polynomial of degree n ≥ 1 has at most n.
    pub fn cosets(&self) -> &[Coset] {
        &self.0
    }

    /// The number of roots, in decimal. It can have 20,000 digits.
    pub fn count(&self) -> String {
        let size = |coset: &Coset| {
            let ring = coset.center.ring();
            let digits = (ring.precision() - coset.precision) * ring.degree() as u32;
            BigUint::from(ring.prime()).pow(digits)
        };
        self.0.iter().map(size).sum::<BigUint>().to_string()
    }
}

impl Polynomial {
    /// All roots in the ring. Any polynomial will do, zero included.
    ///
    /// After the roots mod p, simple ones cost O(log a) evaluations together, and multiple ones
    /// O(a) evaluations and O(a²) products each.
    pub fn roots(&self) -> Roots {
        let (ring, ops) = (self.ring(), self.ops());
        let mut found = cosets(ring, self.buf().span());
        found.sort_by(|a, b| ops.compare(&a.0, &b.0));
        let coset = |(center, precision)| Coset {
            center: Element::wrap(ring, center),
            precision,
        };
        Roots(found.into_iter().map(coset).collect())
    }
}

/// The maximal cosets of roots, as reduced centers with their precisions.
fn cosets(ring: &GaloisRing, polynomial: Span<'_>) -> Vec<(Buf, u32)> {
    let (ops, polynomial) = (arithmetic(ring), polynomial.trimmed());
    let content = ops.valuation(polynomial);
    let digits = ring.precision() - content;
    if digits == 0 {
        return vec![(ops.zero(), 0)];
    }
    let primitive = ops.shift_down(polynomial, content);
    let residues = field_roots(ops.field(), &ops.residue(&primitive));
    let residues = ops.field().convert(ops, &residues);
    let slopes = evaluate(ring, derivative(ops, &primitive).span(), &residues);
    let (simple, multiple): (Vec<_>, Vec<_>) =
        (0..residues.len()).partition(|&i| digits == 1 || ops.valuation(slopes.at(i)) == 0);
    let [simple, multiple] = [simple, multiple].map(|at| residues.span().gather(at.into_iter()));

    let lifted = newton(ring, primitive.span(), simple, digits);
    let mut found: Vec<_> = lifted
        .span()
        .iter()
        .map(|root| (root.to_buf(), digits))
        .collect();
    // Each substitution raises the content, so the recursion is at most a deep.
    let substituted = substitute(ring, polynomial, &multiple, digits);
    for (residue, next) in multiple.span().iter().zip(substituted) {
        for (rest, precision) in cosets(ring, next.span()) {
            let center = ops.add(residue, &ops.mul(&ops.prime_power(1), &rest));
            found.push((center, precision + 1));
        }
    }
    let full = found
        .iter()
        .filter(|(_, precision)| *precision == 1)
        .count();
    match ops.group_order() + 1u32 == full.into() {
        true => vec![(ops.zero(), 0)],
        false => found,
    }
}

fn evaluate(ring: &GaloisRing, polynomial: Span<'_>, points: &Buf) -> Buf {
    match points.is_empty() {
        true => points.clone(),
        false => Domain::listed(ring, points.clone()).evaluate(polynomial, points.len()),
    }
}

/// The roots mod p^digits above simple roots mod p.
fn newton(ring: &GaloisRing, polynomial: Span<'_>, mut roots: Buf, digits: u32) -> Buf {
    let ops = arithmetic(ring);
    let slope = derivative(ops, polynomial);
    for _ in 0..digits.next_power_of_two().ilog2() {
        let inverses = ops.inverse(&evaluate(ring, slope.span(), &roots));
        let inverses = inverses.expect("the slope at a simple root is a unit");
        let steps = ops.mul(&inverses, &evaluate(ring, polynomial, &roots));
        ops.sub_assign(&mut roots, &steps);
    }
    let excess = ops.mul(&ops.prime_power(digits), &ops.shift_down(&roots, digits));
    ops.sub(&roots, &excess)
}

/// f(c + pX) for each point c, where p^digits·f = 0. The coefficient of X^i is p^i times the i-th
/// Hasse derivative at c, so only the first `digits` of them matter.
fn substitute(ring: &GaloisRing, polynomial: Span<'_>, points: &Buf, digits: u32) -> Vec<Buf> {
    if points.is_empty() {
        return Vec::new();
    }
    let (ops, domain) = (arithmetic(ring), Domain::listed(ring, points.clone()));
    let terms = polynomial.len().min(digits as usize);
    let mut substituted = vec![ops.zeros(terms); points.len()];
    // Entry j is p^i·C(i + j, i). The next row is p times the running sums of this one.
    let mut factors = ops.repeat(&ops.one(), polynomial.len());
    for power in 0..terms {
        let hasse = ops.mul(&factors, polynomial.slice(power..));
        let values = domain.evaluate(hasse.span(), points.len());
        for (next, value) in substituted.iter_mut().zip(values.span().iter()) {
            next.set(power, value);
        }
        factors = ops.mul(&ops.prime_power(1), factors.slice(..factors.len() - 1));
        let len = factors.len();
        for step in (0..len.next_power_of_two().ilog2()).map(|level| 1 << level) {
            let earlier = factors.slice(..len - step).to_buf();
            ops.add_assign(factors.slice_mut(step..), &earlier);
        }
    }
    substituted
}

/// Estimated seconds of one core for [`Polynomial::roots`], if the roots are as many as can be.
pub fn roots_seconds(polynomial: &Polynomial) -> f64 {
    let (ring, ops) = (polynomial.ring(), polynomial.ops());
    let (field, len) = (ops.field(), polynomial.coefficients().len().max(2));
    let bits = ring.degree() as f64 * (ring.prime() as f64).log2();
    let (terms, roots) = (len as f64, (len as f64).min(bits.exp2()));
    let (levels, digits) = (roots.log2(), f64::from(ring.precision()));

    let splitting = product_cost(field, roots as usize, roots as usize) * levels;
    let powers = 4.0 * bits * (product_cost(field, len, len) + splitting);
    let euclid = terms * (3.0 * roots * field.costs().scaled + 20.0 * levels * field.costs().call);
    let horner = terms * (ops.costs().call + roots * ops.costs().pointwise);
    let tree = 4.0 * levels * product_cost(ops, len, len);
    let evaluations = (digits - 1.0).min(terms) + 2.0 * digits.log2() + 1.0;
    let descents = roots * digits * digits.min(terms) * ops.costs().call;
    (powers + euclid + evaluations * horner.min(tree) + descents) * 1e-9
}
