//! Hensel lifting of coprime factors, doubling the precision at each step.

use hensel_arith::{Arithmetic, Buf};
use hensel_dense::{Divisor, add_product, div_rem, multiply};

/// The product of non-zero polynomials.
pub(super) fn product(field: &Arithmetic, factors: &[&Buf]) -> Buf {
    match factors {
        [] => field.one(),
        [only] => (*only).clone(),
        _ => {
            let (left, right) = factors.split_at(factors.len() / 2);
            multiply(field, &product(field, left), &product(field, right))
        }
    }
}

/// The monic factors of `monic` above monic residues whose product it reduces to, or `None` if
/// two of those have a common factor.
pub(super) fn lift(ops: &Arithmetic, monic: Buf, factors: &[&Buf]) -> Option<Vec<Buf>> {
    if factors.len() < 2 {
        return Some(vec![monic; factors.len()]);
    }
    let (left, right) = factors.split_at(factors.len() / 2);
    let [first, second] = [left, right].map(|half| product(ops.field(), half));
    let factor = lift_one(ops, &monic, &first, &second)?;
    let cofactor = div_rem(ops, &monic, &factor).0;
    Some([lift(ops, factor, left)?, lift(ops, cofactor, right)?].concat())
}

/// Newton's method: if f = gh + r, the next g is g + (r/h mod g). The inverse of h modulo g is
/// refined along with it.
fn lift_one(ops: &Arithmetic, monic: &Buf, residue: &Buf, cofactor: &Buf) -> Option<Buf> {
    let field = ops.field();
    let mut inverse = field.convert(ops, &inverse_mod(field, cofactor, residue)?);
    let mut factor = field.convert(ops, residue);
    for _ in 0..ops.size().precision().next_power_of_two().ilog2() {
        let modulus = Divisor::new(ops, &factor, monic.len());
        let (cofactor, remainder) = modulus.div_rem(ops, monic);
        let mut correction = ops.neg(
            &modulus
                .mul_mod(ops, &inverse, &cofactor)
                .span()
                .resized(factor.len()),
        );
        ops.add_assign(correction.at_mut(0), &ops.integer(2));
        inverse = modulus.mul_mod(ops, &inverse, &correction);
        let step = modulus.mul_mod(ops, &inverse, &remainder);
        ops.add_assign(factor.slice_mut(..step.len()), &step);
    }
    Some(factor)
}

/// The inverse modulo a monic polynomial over a field, by Euclid's algorithm.
fn inverse_mod(field: &Arithmetic, polynomial: &Buf, modulus: &Buf) -> Option<Buf> {
    // Each remainder is its multiplier times the polynomial.
    let mut large = (modulus.clone(), field.zeros(0));
    let mut small = (div_rem(field, polynomial, modulus).1, field.one());
    while !small.0.is_empty() {
        let (quotient, remainder) = div_rem(field, &large.0, &small.0);
        let mut multiplier = large.1.span().resized(quotient.len() + small.1.len() - 1);
        add_product(
            field,
            multiplier.span_mut(),
            field.neg(&quotient).span(),
            small.1.span(),
            0,
        );
        large = std::mem::replace(&mut small, (remainder, multiplier));
    }
    let scale = field
        .inverse(large.0.at(0))
        .filter(|_| large.0.len() == 1)?;
    Some(field.mul(&scale, &large.1))
}
