//! GAP's elements of finite fields: `0*Z(2)`, `Z(7)^2`, `Z(2^4)^3`.

use hensel_code::Code;
use hensel_ring::{Element, GaloisRing};
use num_bigint::BigUint;

use super::expression::{exponent, natural};
use super::parser::Parser;
use hensel_value::fault::Fault;

/// Reads such an element, if one comes next.
pub(crate) fn element(parser: &mut Parser) -> Result<Option<Element>, Fault> {
    let at = parser.skip();
    let is_zero = parser.rest().starts_with("0*Z(");
    if !parser.eat_any(&["0*Z(", "Z("]) {
        return Ok(None);
    }
    let base = natural(parser)?;
    let degree = match parser.eat(",") {
        true => usize::try_from(natural(parser)?).unwrap_or(0),
        false => exponent(parser)?.unwrap_or(1),
    };
    parser.expect(")")?;
    let exponent = exponent(parser)?.unwrap_or(1);
    let generator = subfield_generator(parser, &base, degree)
        .map_err(|reason| parser.bad_value(at, "", reason))?;
    Ok(Some(match is_zero {
        true => generator.ring().zero(),
        false => generator.pow(exponent as u128),
    }))
}

/// `Z(base^degree)`. Conway polynomials make it a power of the whole field's generator.
fn subfield_generator(
    parser: &mut Parser,
    base: &BigUint,
    degree: usize,
) -> Result<Element, &'static str> {
    let layout = parser.layout;
    let field = layout
        .ring
        .as_ref()
        .filter(|ring| ring.is_field() && !ring.is_wide());
    let field = field.ok_or("but GAP's Z(q) needs a field whose prime is below 2^64")?;
    let units = |prime: &BigUint, degree: usize| {
        let order = u128::try_from(prime)
            .ok()?
            .checked_pow(degree.try_into().ok()?)?;
        order.checked_sub(1).filter(|&units| units > 0)
    };
    let all =
        units(&layout.prime, layout.degree).ok_or("but the field has 2^128 elements or more")?;
    let is_subfield = |units: &u128| {
        let is_order = |degree| units_of(&layout.prime, degree) == *units;
        all.is_multiple_of(*units) && (1..=layout.degree).any(is_order)
    };
    let own = units(base, degree)
        .filter(is_subfield)
        .ok_or("which is not in the ring")?;
    let primitive = match parser.primitive.take() {
        Some(primitive) => primitive,
        None => conway_generator(field)?,
    };
    Ok(parser.primitive.insert(primitive).pow(all / own))
}

/// p^degree − 1, which is known to fit.
fn units_of(prime: &BigUint, degree: usize) -> u128 {
    u128::try_from(prime.pow(degree as u32) - 1u8).unwrap_or(0)
}

/// The root of the Conway polynomial. In a prime field that is the least primitive root.
fn conway_generator(field: &GaloisRing) -> Result<Element, &'static str> {
    const OTHER_MODULUS: &str = "which is a root of the Conway polynomial, but the ring has \
        another modulus; print the coefficients instead";
    if field.degree() == 1 {
        return first_generator(field).ok_or(OTHER_MODULUS);
    }
    let is_conway = field.size().has_conway_modulus()
        && GaloisRing::builder(field.size())
            .build()
            .is_ok_and(|conway| conway == *field);
    field
        .element(&[0, 1])
        .ok()
        .filter(|_| is_conway)
        .ok_or(OTHER_MODULUS)
}

/// The first element that generates the units of a field of at most 2^64 elements.
pub(crate) fn first_generator(field: &GaloisRing) -> Option<Element> {
    Code::new(field, 1, 1).ok()?.gamma().cloned()
}
