//! Square-free factorization over a finite field.

use hensel_arith::{Arithmetic, Buf};
use hensel_dense::{derivative, div_rem, gcd};

/// Coprime square-free polynomials of positive degree, with the powers whose product is `monic`.
pub(super) fn parts(field: &Arithmetic, mut monic: Buf) -> Vec<(Buf, usize)> {
    let mut parts = Vec::new();
    let mut scale = 1usize;
    let prime = usize::try_from(field.size().big_prime()).unwrap_or(usize::MAX);
    loop {
        let mut rest = gcd(field, &monic, &derivative(field, &monic));
        // The factors whose multiplicity is prime to p, and at least the current one.
        let mut radical = div_rem(field, &monic, &rest).0;
        let mut multiplicity = scale;
        while radical.len() > 1 {
            let repeated = gcd(field, &rest, &radical);
            if repeated.len() < radical.len() {
                parts.push((div_rem(field, &radical, &repeated).0, multiplicity));
            }
            rest = div_rem(field, &rest, &repeated).0;
            (radical, multiplicity) = (repeated, multiplicity + scale);
        }
        if rest.len() == 1 {
            return parts;
        }
        // What is left is a p-th power, and c^(q/p) is the p-th root of c.
        let powers = rest.span().gather((0..rest.len()).step_by(prime));
        monic = field.pow_big(&powers, &((field.group_order() + 1u32) / prime));
        scale *= prime;
    }
}
