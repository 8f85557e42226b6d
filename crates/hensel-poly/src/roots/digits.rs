//! All roots in a Galois ring, digit by digit (Berthomieu, Lecerf and Quintin).

use super::taylor::expansions;
use hensel_arith::{Arithmetic, Buf, Span};
use hensel_dense::{Domain, derivative, field_roots};
use hensel_ring::GaloisRing;
use hensel_ring::internal::arithmetic;
use hensel_runtime::checkpoint;

/// The maximal cosets of roots, as reduced centers with their precisions. The polynomial is known to be
/// a multiple of p^known, which spares a long search for its valuation.
pub(super) fn cosets(ring: &GaloisRing, polynomial: Span<'_>, known: u32) -> Vec<(Buf, u32)> {
    let ops = arithmetic(ring);
    let polynomial = polynomial.trimmed();
    checkpoint();
    if polynomial.is_empty() {
        return vec![(ops.zero(), 0)];
    }
    let content = known + ops.valuation(&ops.shift_down(polynomial, known));
    let digits = ring.precision() - content;
    let primitive = ops.shift_down(polynomial, content);
    let residues = field_roots(ops.field(), &ops.residue(&primitive));
    let residues = ops.field().convert(ops, &residues);
    let (lifted, multiple) = match digits {
        1 => (residues, ops.zeros(0)),
        _ => lift_simple(ring, primitive.span(), residues, digits),
    };
    let mut found: Vec<_> = lifted
        .span()
        .iter()
        .map(|root| (root.to_buf(), digits))
        .collect();
    // Each substitution raises the content, so the recursion is at most a deep.
    let substituted = substitute(ops, polynomial, multiple.span(), digits);
    for (residue, next) in multiple.span().iter().zip(substituted) {
        for (rest, precision) in cosets(ring, next.span(), content) {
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

/// Parts the roots mod p into the simple ones, which Newton's method lifts to roots mod p^digits, and
/// the multiple ones.
fn lift_simple(ring: &GaloisRing, polynomial: Span<'_>, residues: Buf, digits: u32) -> (Buf, Buf) {
    if residues.is_empty() {
        return (residues.clone(), residues);
    }
    let ops = arithmetic(ring);
    let slope = derivative(ops, polynomial);
    let slopes = Domain::listed(ring, residues.clone()).evaluate(slope.span(), residues.len());
    let (simple, multiple): (Vec<_>, Vec<_>) =
        (0..residues.len()).partition(|&i| ops.valuation(slopes.at(i)) == 0);
    let [mut roots, multiple] = [simple, multiple].map(|at| residues.span().gather(at.into_iter()));
    if roots.is_empty() {
        return (roots, multiple);
    }
    for _ in 0..digits.next_power_of_two().ilog2() {
        let domain = Domain::listed(ring, roots.clone());
        let inverses = ops.inverse(&domain.evaluate(slope.span(), roots.len()));
        let inverses = inverses.expect("the slope at a simple root is a unit");
        let steps = ops.mul(&inverses, &domain.evaluate(polynomial, roots.len()));
        ops.sub_assign(&mut roots, &steps);
    }
    let excess = ops.mul(&ops.prime_power(digits), &ops.shift_down(&roots, digits));
    (ops.sub(&roots, &excess), multiple)
}

/// f(c + pX) for each point c, where p^digits·f = 0. Its coefficient of X^i is a multiple of p^i, so
/// only the first `digits` of them matter.
fn substitute(ops: &Arithmetic, polynomial: Span<'_>, points: Span<'_>, digits: u32) -> Vec<Buf> {
    let terms = polynomial.len().min(digits as usize);
    let powers = ops.powers(&ops.prime_power(1), terms);
    let scaled = |expansion: Buf| ops.mul(powers.slice(..expansion.len()), &expansion);
    expansions(ops, polynomial, points, terms)
        .into_iter()
        .map(scaled)
        .collect()
}
