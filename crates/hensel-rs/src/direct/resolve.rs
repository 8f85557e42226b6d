//! From the cosets of roots of Q to the polynomials that are close.

use super::bivariate::root_cosets;
use super::constraints::{Monomials, Samples};
use hensel_arith::Buf;
use hensel_code::{Error, Reach};
use hensel_dense::Domain;
use hensel_ring::internal::arithmetic;

/// Polynomials among which are all that agree with `agreement` of the samples.
pub(super) fn candidates(
    samples: &Samples,
    dimension: usize,
    agreement: usize,
) -> Result<Vec<Buf>, Error> {
    let ops = arithmetic(&samples.ring);
    let count = samples.points.len();
    let monomials = Monomials::new(&Reach::new(count, 1, dimension)?, count - agreement)
        .expect("dropping samples keeps an agreement within the Johnson bound");
    let domain = Domain::listed(&samples.ring, samples.points.clone());
    let mut found = Vec::new();
    // Q is not a multiple of p, so each precision is positive.
    for (center, precision) in root_cosets(ops, monomials.interpolate(samples), dimension) {
        let residual = ops.sub(&samples.symbols, &domain.evaluate(center.span(), count));
        let congruent = |&at: &usize| ops.valuation(residual.at(at)) >= precision;
        let kept: Vec<usize> = (0..count).filter(congruent).collect();
        if kept.len() >= agreement {
            let [points, symbols] = [&samples.points, &samples.symbols]
                .map(|all| all.span().gather(kept.iter().copied()));
            let kept = Samples {
                ring: samples.ring.clone(),
                points,
                symbols,
            };
            found.extend(resolve(&kept, dimension, agreement)?);
        }
    }
    Ok(found)
}

/// The `candidates` in a coset f + p^j·g of roots, given the samples where f agrees mod p^j.
///
/// The coset is too large to try, but g is close to (word − f)/p^j, which has fewer digits. Here f
/// is the member through the first k samples, and j as large as the samples allow: a multiple root
/// would otherwise give up only a share of the digits for each new Q.
fn resolve(samples: &Samples, dimension: usize, agreement: usize) -> Result<Vec<Buf>, Error> {
    let ring = &samples.ring;
    let ops = arithmetic(&samples.ring);
    let domain = Domain::listed(ring, samples.points.clone());
    let first = domain
        .subset((0..dimension).collect())
        .expect("points are distinct mod p");
    let center = domain.interpolate(&first, samples.symbols.slice(..dimension));
    let residual = ops.sub(
        &samples.symbols,
        &domain.evaluate(center.span(), domain.len()),
    );
    if residual.is_zero() {
        return Ok(vec![center]);
    }
    let precision = ops.valuation(&residual);
    let smaller = ring.quotient(ring.precision() - precision)?;
    let [points, symbols] = [&samples.points, &ops.shift_down(&residual, precision)]
        .map(|all| ops.convert(arithmetic(&smaller), all));
    let rest = Samples {
        ring: smaller,
        points,
        symbols,
    };
    let complete = |high: Buf| {
        let high = arithmetic(&rest.ring).convert(ops, &high);
        ops.add(&center, &ops.mul(&ops.prime_power(precision), &high))
    };
    Ok(candidates(&rest, dimension, agreement)?
        .into_iter()
        .map(complete)
        .collect())
}
