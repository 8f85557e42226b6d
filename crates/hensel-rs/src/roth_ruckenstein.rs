//! The roots Y = f(X) of Q(X, Y) over a field.
//!
//! Roth and Ruckenstein read f term by term from the roots of Q(0, Y). Here a simple root is
//! instead finished by Newton's iteration, and a multiple one by Alekhnovich's halving of the
//! precision, so both take quasi-linear time.

use hensel_arith::{Arithmetic, Buf, Span};
use hensel_dense::{
    add_product, derivative, evaluate_at, field_roots, product_cost, product_window,
};
use hensel_runtime::{checkpoint, share};

/// Products as long as a root that it takes to find one, or to pass one power of Y.
pub(crate) const ROOT_PRODUCTS: f64 = 8.0;
/// Shorter roots are not worth an estimate of whether to share them.
const MIN_SHARED_TERMS: usize = 256;

/// Polynomials of `terms` terms, among which is every root of that length.
///
/// Q is not zero, and has (1, terms − 1)-weighted degree below `weighted_degree`. So no shorter
/// start can make it vanish to that precision.
pub(crate) fn y_roots(
    field: &Arithmetic,
    q: &[Buf],
    terms: usize,
    weighted_degree: usize,
) -> Vec<Buf> {
    starts(
        field,
        &q.iter().map(Buf::span).collect::<Vec<_>>(),
        weighted_degree,
        terms,
    )
}

/// The starts of all power series with Q(X, f) ≡ 0 mod X^precision. Each has `terms` terms, or is
/// so long that every continuation is such a root.
fn starts(field: &Arithmetic, q: &[Span<'_>], precision: usize, terms: usize) -> Vec<Buf> {
    checkpoint();
    let order = q
        .iter()
        .filter_map(|entry| Some(entry.leading_zeros()).filter(|&zeros| zeros < entry.len()));
    let Some(order) = order.min().filter(|&order| order < precision && terms > 0) else {
        return vec![field.zeros(0)];
    };
    let q: Vec<_> = q.iter().map(|entry| entry.clip(order..precision)).collect();
    let precision = precision - order;
    let mut constant = field.zeros(q.len());
    q.iter()
        .enumerate()
        .for_each(|(power, entry)| constant.set(power, entry.clip(..1)));
    let roots = field_roots(field, &constant);
    let slopes = derivative(field, &constant);

    let from_root = |root: Buf| {
        if let Some(inverse) = field.inverse(&evaluate_at(field, &slopes, &root)) {
            return vec![newton(field, &q, root, inverse, precision.min(terms))];
        }
        let first = continuations(field, &q, &root, precision.div_ceil(2), terms);
        first
            .iter()
            .flat_map(|start| continuations(field, &q, start, precision, terms))
            .collect()
    };
    let roots = Vec::from_iter(roots.span().iter().map(Span::to_buf));
    let reach = precision.min(terms);
    let nanos = if reach > MIN_SHARED_TERMS {
        ROOT_PRODUCTS * product_cost(field, reach, reach)
    } else {
        0.0
    };
    share(nanos, roots, from_root).concat()
}

/// The `starts` that begin with `start`, from Q(X, start + X^t·Y).
fn continuations(
    field: &Arithmetic,
    q: &[Span<'_>],
    start: &Buf,
    precision: usize,
    terms: usize,
) -> Vec<Buf> {
    if start.len() >= terms {
        return vec![start.clone()];
    }
    let mut moved: Vec<_> = q
        .iter()
        .map(|entry| entry.clip(..precision).to_buf())
        .collect();
    taylor_shift(field, &mut moved, start, precision);
    moved.truncate(precision.div_ceil(start.len()));
    for (power, entry) in moved.iter_mut().enumerate() {
        *entry = entry.span().resized(precision);
        entry.span_mut().shift_up(power * start.len());
    }
    let moved: Vec<_> = moved.iter().map(|entry| entry.span().trimmed()).collect();
    let rests = starts(field, &moved, precision, terms - start.len());
    rests
        .iter()
        .map(|rest| field.concat([start.span(), rest.span()]))
        .collect()
}

/// Continues a simple root of Q(0, Y), at which the slope in Y has this inverse.
fn newton(
    field: &Arithmetic,
    q: &[Span<'_>],
    mut root: Buf,
    mut inverse: Buf,
    terms: usize,
) -> Buf {
    let steps = terms.next_power_of_two().ilog2();
    for len in (0..steps)
        .rev()
        .map(|halvings| terms.div_ceil(1 << halvings))
    {
        // Horner's rule gives Q(f), and the slope, which is needed only as far as f is known.
        let known = root.len();
        let mut coefficients = q.iter().rev().skip_while(|entry| entry.is_empty());
        let mut value = coefficients
            .next()
            .expect("Q has a simple root")
            .resized(len);
        let mut slope = field.zeros(0);
        for coefficient in coefficients {
            checkpoint();
            let mut next = value.span().resized(known);
            add_product(field, next.span_mut(), slope.span(), root.span(), 0);
            slope = next;
            let mut next = coefficient.resized(len);
            add_product(field, next.span_mut(), value.span(), root.span(), 0);
            value = next;
        }
        let old = inverse.len();
        let lower = inverse;
        let excess = field.neg(&product_window(field, &slope, &lower, old, known - old));
        inverse = lower.span().resized(known);
        add_product(
            field,
            inverse.slice_mut(old..),
            lower.span(),
            excess.span(),
            0,
        );

        root = root.span().resized(len);
        add_product(
            field,
            root.slice_mut(known..),
            field.neg(value.slice(known..)).span(),
            inverse.span(),
            0,
        );
    }
    root
}

/// Q(X, Y) becomes Q(X, Y + shift) mod X^precision.
pub(crate) fn taylor_shift(field: &Arithmetic, q: &mut [Buf], shift: &Buf, precision: usize) {
    for done in 1..q.len() {
        checkpoint();
        for power in (done..q.len()).rev() {
            let (lower, higher) = q.split_at_mut(power);
            let target = &mut lower[power - 1];
            let source = &higher[0];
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

#[cfg(test)]
mod tests {
    use super::*;
    use hensel_dense::multiply;
    use hensel_ring::internal::arithmetic;
    use hensel_ring::{GaloisRing, RandomStream};

    #[test]
    fn repeated_roots_and_shared_starts_are_all_found() {
        for (name, seed) in ["GF(2)", "GF(3)", "GF(2^8)", "GF(2^16)", "GF(65537)"]
            .into_iter()
            .flat_map(|name| (0..12).map(move |seed| (name, seed)))
        {
            let ring: GaloisRing = name.parse().unwrap();
            let field = arithmetic(&ring);
            let stream = &mut RandomStream::new("roots", seed, 0);
            let terms = 1 + stream.below(if seed == 0 { 700 } else { 40 }) as usize;
            let mut roots = vec![field.random(terms, stream)];
            for shared in [terms, stream.below(terms as u64) as usize, terms - 1, 0] {
                let tail = field.random(terms - shared, stream);
                roots.push(field.concat([roots[0].slice(..shared), tail.span()]));
            }
            let mut q = vec![field.concat([
                field.zeros(3).span(),
                field.one().span(),
                field.random(4, stream).span(),
            ])];
            for root in &roots {
                let mut next = vec![field.zeros(0)];
                next.extend(q.iter().cloned());
                for (entry, lower) in next.iter_mut().zip(&q) {
                    let product = multiply(field, lower, root);
                    *entry = field.sub(&entry.span().resized(product.len()), &product);
                }
                q = next;
            }
            let found = y_roots(field, &q, terms, 8 + 5 * (terms - 1));
            assert!(
                roots.iter().all(|root| found.contains(root)),
                "{name} {seed}"
            );
            assert!(
                found.iter().all(|root| roots.contains(root)) && found.len() < 5,
                "{name} {seed}"
            );
        }
    }
}
