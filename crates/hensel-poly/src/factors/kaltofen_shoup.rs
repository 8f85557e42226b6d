//! The irreducible factors of a square-free polynomial over a finite field: by degree with baby
//! steps and giant steps (Kaltofen and Shoup), and then within one degree by traces.

use super::frobenius::Substitution;
use hensel_arith::{Arithmetic, Buf};
use hensel_dense::{Divisor, div_rem, gcd, half_of_the_roots, pow_mod};
use hensel_ring::RandomStream;

/// For a monic square-free polynomial of positive degree. Chance decides only their order.
pub(super) fn irreducibles(field: &Arithmetic, product: &Buf) -> Vec<Buf> {
    if product.len() == 2 {
        return vec![product.clone()];
    }
    let modulus = Divisor::new(field, product, product.len());
    let x = field.concat([field.zero().span(), field.one().span()]);
    let frobenius = pow_mod(field, &x, &(field.group_order() + 1u32), &modulus);
    let mut pending = by_degree(field, product, &modulus, &x, &frobenius);

    let mut factors = Vec::new();
    let mut stream = RandomStream::new("factor", 0, 0);
    while let Some((part, degree)) = pending.pop() {
        if part.len() == degree + 1 {
            factors.push(part);
        } else {
            let halves = split(field, &part, degree, &frobenius, &mut stream);
            pending.extend(halves.map(|half| (half, degree)));
        }
    }
    factors
}

/// For each degree that occurs, the product of the factors of that degree.
///
/// An irreducible polynomial divides X^(q^i) − X^(q^j) exactly if its degree divides i − j.
fn by_degree(
    field: &Arithmetic,
    product: &Buf,
    modulus: &Divisor,
    x: &Buf,
    frobenius: &Buf,
) -> Vec<(Buf, usize)> {
    let degree = product.len() - 1;
    let step = Substitution::new(field, modulus, degree, frobenius);
    let mut giant = x.span().resized(degree);
    let mut babies = Vec::new();
    for _ in 0..=(degree / 2).isqrt() {
        let next = step.apply(&giant);
        babies.push(std::mem::replace(&mut giant, next));
    }
    let leap = Substitution::new(field, modulus, degree, &giant);

    let mut parts = Vec::new();
    let mut rest = product.clone();
    let mut searched = 0;
    while rest.len() > 2 * (searched + 1) {
        let differences = || babies.iter().rev().map(|baby| field.sub(&giant, baby));
        let all = differences().fold(field.one(), |all, next| modulus.mul_mod(field, &all, &next));
        let mut found = gcd(field, &rest, &all);
        rest = div_rem(field, &rest, &found).0;
        for (difference, factor_degree) in differences().zip(searched + 1..) {
            if found.len() == 1 {
                break;
            }
            let part = gcd(field, &difference, &found);
            if part.len() > 1 {
                found = div_rem(field, &found, &part).0;
                parts.push((part, factor_degree));
            }
        }
        (giant, searched) = (leap.apply(&giant), searched + babies.len());
    }
    // What is left is too short for two factors of the degrees that remain.
    if let last @ 1.. = rest.len() - 1 {
        parts.push((rest, last));
    }
    parts
}

/// Two proper factors of a product of several irreducibles of one degree. Modulo each of those,
/// the trace of a random polynomial is an independent, uniform constant.
fn split(
    field: &Arithmetic,
    product: &Buf,
    degree: usize,
    frobenius: &Buf,
    stream: &mut RandomStream,
) -> [Buf; 2] {
    let modulus = Divisor::new(field, product, product.len());
    let terms = product.len() - 1;
    let step = (degree > 1).then(|| {
        let image = modulus.div_rem(field, frobenius).1;
        Substitution::new(field, &modulus, terms, &image)
    });
    loop {
        let trace = match &step {
            Some(step) => step.trace(&field.random(terms, stream), degree),
            None => field.random(2, stream),
        };
        let part = gcd(field, product, &half_of_the_roots(field, product, &trace));
        if 1 < part.len() && part.len() < product.len() {
            return [div_rem(field, product, &part).0, part];
        }
    }
}
