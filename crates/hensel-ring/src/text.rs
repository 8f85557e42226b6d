//! Elements and vectors from the text that they display as.

use crate::element::Element;
use crate::error::Error;
use crate::natural::{Natural, digits};
use crate::ring::GaloisRing;
use crate::vector::Vector;
use crate::wraps::Wraps;
use num_bigint::BigUint;
use std::str::FromStr;

fn no_element() -> Error {
    Error::Syntax("an element is a whole number, or a polynomial such as 3*x^2 - x + 1".into())
}

/// A term without its sign: `3`, `x`, `x^2` or `3*x^2`.
fn term(ring: &GaloisRing, text: &str) -> Result<Element, Error> {
    let text = text.trim();
    let (coefficient, monomial) = match text.split_once('*') {
        Some((coefficient, monomial)) => (coefficient, monomial.trim()),
        None if text.starts_with('x') => ("1", text),
        None => (text, "x^0"),
    };
    let power = match monomial.strip_prefix('x').ok_or_else(no_element)?.trim() {
        "" => 1,
        rest => {
            let exponent = rest.strip_prefix('^').ok_or_else(no_element)?;
            exponent.trim().parse().map_err(|_| no_element())?
        }
    };
    if power >= ring.degree() {
        let message = format!("the elements of {ring} have no term in x^{power}");
        return Err(Error::OutOfRange(message));
    }
    digits(coefficient).ok_or_else(no_element)?;
    let mut coefficients = vec![Natural::default(); power + 1];
    coefficients[power] = coefficient.parse()?;
    ring.wide_element(&coefficients)
}

/// The element whose coefficients are the digits of a number in base p^a.
fn by_digits(ring: &GaloisRing, digits: &str, base: u32) -> Result<Element, Error> {
    let too_large = || Error::OutOfRange(format!("the number is too large for {ring}"));
    let size = ring.0.size();
    // Each digit after the first is more than three bits, so a long text is refused unread.
    let significant = digits.trim_start_matches('0');
    if significant.len() > size.bits() as usize * size.degree() / 3 + 1 {
        return Err(too_large());
    }
    let mut rest = BigUint::parse_bytes(significant.as_bytes(), base).unwrap_or_default();
    let mut coefficients = Vec::new();
    for _ in 0..size.degree() {
        coefficients.push(&rest % size.characteristic());
        rest /= size.characteristic();
    }
    match rest.bits() {
        0 => Ok(Element::wrap(
            ring,
            ring.0.from_big_coefficients(&coefficients),
        )),
        _ => Err(too_large()),
    }
}

impl GaloisRing {
    /// An element from a polynomial in x, such as `3*x^2 - x + 1`, or from one number whose digits
    /// in base p^a are its coefficients. Numbers are decimal, or hexadecimal after `0x`. Nothing is
    /// reduced: a coefficient or a power that is too large is refused.
    pub fn parse_element(&self, text: &str) -> Result<Element, Error> {
        if let Some((digits, base)) = digits(text) {
            return by_digits(self, digits, base);
        }
        let mut sum = self.zero();
        let mut rest = text.trim();
        loop {
            let negative = rest.starts_with('-');
            rest = rest.strip_prefix(['+', '-']).unwrap_or(rest);
            let (written, after) = rest.split_at(rest.find(['+', '-']).unwrap_or(rest.len()));
            let term = term(self, written)?;
            sum = if negative {
                sum.sub(&term)?
            } else {
                sum.add(&term)?
            };
            if after.is_empty() {
                return Ok(sum);
            }
            rest = after;
        }
    }

    /// A vector from [elements](Self::parse_element) in brackets: `[1, x + 2, 0xff]`.
    pub fn parse_vector(&self, text: &str) -> Result<Vector, Error> {
        let inside = text
            .trim()
            .strip_prefix('[')
            .and_then(|rest| rest.strip_suffix(']'));
        let inside = inside.ok_or_else(|| {
            Error::Syntax("a vector is elements in brackets, such as [1, x + 2]".into())
        })?;
        let element = |(index, text)| {
            let element = self.parse_element(text);
            element.map_err(|error| error.at(&format!("element {index}")))
        };
        let elements = inside.trim().split_terminator(',').enumerate().map(element);
        Vector::from_elements(self, &elements.collect::<Result<Vec<_>, _>>()?)
    }
}

/// The value and the ring of `x + 3 in GF(7^2)`.
fn with_ring(text: &str) -> Result<(&str, GaloisRing), Error> {
    let (value, ring) = text.split_once(" in ").ok_or_else(|| {
        Error::Syntax("the ring must follow the value, as in `x + 3 in GF(7^2)`".into())
    })?;
    Ok((value, GaloisRing::wide(ring)?))
}

/// Reads `x + 3 in GF(7^2)`: an [element](GaloisRing::parse_element), and the name of its ring,
/// which has the default modulus.
impl FromStr for Element {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (value, ring) = with_ring(text)?;
        ring.parse_element(value)
    }
}

/// Reads `[1, x + 3] in GF(7^2)`: a [vector](GaloisRing::parse_vector), and the name of its ring,
/// which has the default modulus.
impl FromStr for Vector {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (value, ring) = with_ring(text)?;
        ring.parse_vector(value)
    }
}
