//! The polynomials over Z/p^a whose roots generate a ring.

use crate::error::Error;
use crate::linear_map::{LinearMap, integers};
use hensel_poly::Polynomial;
use hensel_ring::internal::{Wraps, arithmetic};
use hensel_ring::{Element, Error as RingError, GaloisRing, Vector};

/// The basic primitive polynomial whose root is the default γ of the ring's codes. It divides
/// X^(q−1) − 1, and is primitive mod p.
///
/// A ring of more than 2^64 residues is refused, since its γ is not known to have order q − 1.
pub fn primitive_polynomial(ring: &GaloisRing) -> Result<Polynomial, Error> {
    let ops = arithmetic(ring);
    if ops.group_order().bits() > 64 {
        let message =
            format!("{ring} has more than 2^64 residues, so no generator of them is known");
        return Err(RingError::Limit(message).into());
    }
    minimal_polynomial(&Element::wrap(ring, ops.generator(1)))
}

/// The monic polynomial of degree ℓ over Z/p^a that has this root, if the root generates its ring.
pub fn minimal_polynomial(root: &Element) -> Result<Polynomial, Error> {
    let ring = root.ring();
    let ops = arithmetic(root.ring());
    let basis = LinearMap::new(ring, &ops.powers(root.buf(), ring.degree()));
    let coordinates = basis.inverse().ok_or(Error::NotGenerator)?;
    Ok(relation(root, &coordinates, &integers(ring)))
}

/// X^d less the coordinates of root^d over a subring, in the basis of the lower powers.
pub(crate) fn relation(
    root: &Element,
    coordinates: &LinearMap,
    subring: &GaloisRing,
) -> Polynomial {
    let top = root
        .pow((root.ring().degree() / subring.degree()) as u128)
        .neg();
    let lower = coordinates.apply(root.ring(), top.buf().span(), subring);
    let ops = arithmetic(subring);
    Polynomial::new(Vector::wrap(
        subring,
        ops.concat([lower.buf().span(), ops.one().span()]),
    ))
}
