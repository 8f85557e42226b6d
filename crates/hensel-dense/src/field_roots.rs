//! Roots in a finite field, by the method of Cantor and Zassenhaus.

use crate::division::{Divisor, div_rem, gcd, monic, pow_mod};
use crate::horner::Horner;
use crate::product::product_cost;
use hensel_arith::{Arithmetic, Buf, Span, overhead};
use hensel_ring::RandomStream;

/// Products in a product modulo a polynomial.
const MODULAR_PRODUCTS: f64 = 3.0;
/// Calls for each term in Euclid's algorithm, which takes an inverse at every step.
const EUCLID_CALLS: f64 = 30.0;

/// Estimated nanoseconds for `field_roots` on `len` terms, if the roots are as many as can be.
pub fn field_roots_cost(field: &Arithmetic, len: usize) -> f64 {
    let costs = field.costs();
    let bits = field.size().degree() as f64 * field.size().log2_prime();
    if field.width() == 1 {
        return len as f64 * (overhead::ROOT_SCAN_TERM + bits.exp2() * costs.pointwise);
    }
    let power = |len: usize| {
        bits * (overhead::MODULAR_PRODUCT + MODULAR_PRODUCTS * product_cost(field, len, len))
    };
    let euclid = |len: usize, other: usize| {
        len as f64
            * (EUCLID_CALLS * costs.call
                + other as f64 * (costs.scaled + field.width() as f64 / 16.0))
    };
    let roots = (len as f64).min(bits.exp2()) as usize;
    // A split may fail, or be lopsided, so it is counted twice.
    let sizes = std::iter::successors(Some(roots), |size| (*size > 3).then(|| size.div_ceil(2)));
    let level =
        |size: usize| 2.0 * (roots / size) as f64 * (1.5 * power(size) + euclid(size, size));
    power(len) + euclid(len, roots) + sizes.map(level).sum::<f64>()
}

/// The distinct roots of a non-zero polynomial, in the order of their coefficient lists.
pub fn field_roots<'a>(field: &Arithmetic, polynomial: impl Into<Span<'a>>) -> Buf {
    let polynomial = monic(field, polynomial);
    let roots = match polynomial.len() {
        0 | 1 => return field.zeros(0),
        2 => return field.neg(polynomial.at(0)),
        _ if field.width() == 1 => scan(field, &polynomial),
        _ => split(field, &linear_part(field, &polynomial)),
    };
    let mut order: Vec<_> = (0..roots.len()).collect();
    order.sort_by(|&a, &b| field.compare(roots.at(a), roots.at(b)));
    roots.span().gather(order.into_iter())
}

/// A field of at most 256 elements fits in a few registers, so trying them all is fastest.
fn scan(field: &Arithmetic, polynomial: &Buf) -> Buf {
    let mut all = field.zeros(1 << field.size().degree());
    all.bytes_mut()
        .iter_mut()
        .zip(0..=255)
        .for_each(|(element, bits)| *element = bits);
    let zeros = Horner::new(field, all.span())
        .evaluate(polynomial.span())
        .span()
        .zero_runs(1);
    all.span().gather(zeros.into_iter())
}

/// gcd(f, X^q − X), the product of the distinct linear factors.
fn linear_part(field: &Arithmetic, polynomial: &Buf) -> Buf {
    let x = field.concat([field.zero().span(), field.one().span()]);
    let divisor = Divisor::new(field, polynomial, polynomial.len());
    let mut power = pow_mod(field, &x, &(field.group_order() + 1u32), &divisor)
        .span()
        .resized(polynomial.len());
    field.sub_assign(power.slice_mut(..2), &x);
    gcd(field, polynomial, &power)
}

/// The roots of a product of distinct linear factors. Chance decides only how soon they are found.
fn split(field: &Arithmetic, product: &Buf) -> Buf {
    let mut stream = None;
    let mut pending = vec![product.clone()];
    let mut roots = Vec::new();
    while let Some(factor) = pending.pop() {
        match factor.len() {
            1 => {}
            2 => roots.push(field.neg(factor.at(0))),
            _ => {
                let stream = stream.get_or_insert_with(|| RandomStream::new("split", 0, 0));
                let part = gcd(
                    field,
                    &factor,
                    &half_of_the_roots(field, &factor, &field.random(2, stream)),
                );
                pending.extend([div_rem(field, &factor, &part).0, part]);
            }
        }
    }
    field.concat(roots.iter().map(Buf::span))
}

/// Vanishes at the roots where the shorter polynomial `probe` has trace 0, or for odd p is a square.
pub fn half_of_the_roots(field: &Arithmetic, factor: &Buf, probe: &Buf) -> Buf {
    let divisor = Divisor::new(field, factor, factor.len());
    if !field.size().is_even() {
        let power = pow_mod(field, probe, &(field.group_order() / 2u32), &divisor);
        return field.sub(
            &power.span().resized(factor.len()),
            &field.one().span().resized(factor.len()),
        );
    }
    (1..field.size().degree()).fold(probe.clone(), |trace, _| {
        let mut next = divisor
            .mul_mod(field, &trace, &trace)
            .span()
            .resized(factor.len());
        field.add_assign(next.slice_mut(..probe.len()), probe);
        next.trim()
    })
}
