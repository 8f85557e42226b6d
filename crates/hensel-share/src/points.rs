//! From the number of a party to its point.

use hensel_arith::Buf;
use hensel_code::Error;
use hensel_ring::internal::{Wraps, arithmetic, to_big};
use hensel_ring::{GaloisRing, Natural, Vector};
use std::collections::HashMap;

/// The points of different parties, if they are units that differ mod p.
pub(crate) fn points(ring: &GaloisRing, parties: &[Natural]) -> Result<Vector, Error> {
    let ops = arithmetic(ring);
    let mut points = ops.zeros(parties.len());
    for (index, x) in parties.iter().enumerate() {
        points.set(index, &point(ring, x)?);
    }
    let residues = ops.residue(&points);
    let prime = ring.wide_prime();
    let mut seen = HashMap::new();
    for (residue, x) in residues.span().iter().zip(parties) {
        if residue.is_zero() {
            return Err(Error::InvalidInput(format!(
                "a share has x = {x}, which is 0 modulo {prime}: that is the place of the secret, and parties count from 1"
            )));
        }
        if let Some(other) = seen.insert(residue.bytes(), x) {
            return Err(Error::InvalidInput(format!(
                "shares have x = {other} and x = {x}, which are equal modulo {prime}; take a ring of larger degree"
            )));
        }
    }
    Ok(Vector::wrap(ring, points))
}

fn point(ring: &GaloisRing, x: &Natural) -> Result<Buf, Error> {
    let ops = arithmetic(ring);
    let mut rest = to_big(x);
    if ring.degree() == 1 {
        return Ok(ops.big_integer(&rest));
    }
    let prime = ops.size().big_prime();
    let mut digits = Vec::new();
    while rest.bits() > 0 {
        digits.push(&rest % prime);
        rest /= prime;
    }
    if digits.len() > ring.degree() {
        return Err(Error::InvalidInput(format!(
            "a share has x = {x}, but in {ring} the parties are below {prime}^{}",
            ring.degree()
        )));
    }
    digits.resize(ring.degree(), rest);
    Ok(ops.from_big_coefficients(&digits))
}
