//! Polynomials as text, and back.

use crate::error::Error;
use crate::polynomial::Polynomial;
use hensel_ring::{Element, Error as RingError, GaloisRing, Vector};
use std::fmt;
use std::str::FromStr;

/// The most memory that a text may ask for by its exponents.
const MAX_BYTES: usize = 1 << 30;

/// The elements of an extension are polynomials in x themselves.
fn variable(ring: &GaloisRing) -> char {
    if ring.degree() == 1 { 'x' } else { 'y' }
}

/// As `x^2 + 3*x + 1` over Z/p^a, and as `y^2 + (x + 1)*y + 3` where the elements are polynomials in
/// x. [`Polynomial::parse`] reads it back.
impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let variable = variable(self.ring());
        let term = |(power, coefficient): (usize, Element)| {
            let monomial = match power {
                0 => return coefficient.to_string(),
                1 => variable.to_string(),
                _ => format!("{variable}^{power}"),
            };
            match coefficient.to_string() {
                one if one == "1" => monomial,
                sum if sum.contains('x') => format!("({sum})*{monomial}"),
                number => format!("{number}*{monomial}"),
            }
        };
        let terms = self.iter().enumerate().rev();
        let terms = Vec::from_iter(terms.filter(|(_, c)| !c.is_zero()).map(term));
        match terms.is_empty() {
            true => f.pad("0"),
            false => f.pad(&terms.join(" + ")),
        }
    }
}

/// Cuts before each sign that is outside parentheses and not at the start.
fn signed_terms(text: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0isize;
    let mut is_cut = move |at: usize, symbol: char| {
        depth += isize::from(symbol == '(') - isize::from(symbol == ')');
        at > 0 && depth == 0 && matches!(symbol, '+' | '-')
    };
    let cuts = text
        .char_indices()
        .filter(move |&(at, symbol)| is_cut(at, symbol));
    let ends = cuts.map(|(at, _)| at).chain([text.len()]);
    ends.scan(0, |start, end| {
        Some(&text[std::mem::replace(start, end)..end])
    })
}

/// The power and the coefficient of a term such as `- 3*x^2` or `(x + 1)*y`.
fn term(ring: &GaloisRing, text: &str) -> Result<(usize, Element), RingError> {
    let variable = variable(ring);
    let malformed = || {
        RingError::Syntax(format!(
            "a term of a polynomial over {ring} is written like 3*{variable}^2, with a coefficient \
             of several terms in parentheses"
        ))
    };
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text).trim();
    let (factor, last) = unsigned.rsplit_once('*').unwrap_or(("1", unsigned));
    let (coefficient, power) = match last.trim().strip_prefix(variable).map(str::trim) {
        None => (unsigned, 0),
        Some("") => (factor.trim(), 1),
        Some(rest) => {
            let exponent = rest.strip_prefix('^').ok_or_else(malformed)?;
            (
                factor.trim(),
                exponent.trim().parse().map_err(|_| malformed())?,
            )
        }
    };
    let inside = coefficient
        .strip_prefix('(')
        .and_then(|rest| rest.strip_suffix(')'));
    let coefficient = match ring.parse_element(inside.unwrap_or(coefficient)) {
        Err(RingError::Syntax(_)) => return Err(malformed()),
        parsed => parsed?,
    };
    Ok((
        power,
        if text.starts_with('-') {
            -coefficient
        } else {
            coefficient
        },
    ))
}

impl Polynomial {
    /// From a sum of terms, as `Display` writes it: in x over Z/p^a, and in y over other rings. A
    /// coefficient is [an element](GaloisRing::parse_element), in parentheses if it has a sign inside.
    ///
    /// A degree whose coefficients would take more than 1 GiB is refused.
    pub fn parse(ring: &GaloisRing, text: &str) -> Result<Self, Error> {
        let terms = signed_terms(text.trim()).map(|text| term(ring, text));
        let terms = terms.collect::<Result<Vec<_>, _>>()?;
        let degree = terms.iter().map(|(power, _)| *power).max().unwrap_or(0);
        if degree >= MAX_BYTES / hensel_ring::internal::arithmetic(ring).width() {
            let message =
                format!("a polynomial of degree {degree} over {ring} takes more than 1 GiB");
            return Err(Error::Limit(message));
        }
        let mut coefficients = Vector::zeros(ring, degree + 1);
        for (power, coefficient) in terms {
            let earlier = coefficients.get(power).expect("at most the degree");
            coefficients.set(power, &(earlier + coefficient))?;
        }
        Ok(Self::new(coefficients))
    }
}

/// Reads `x^2 - 1 in Z/2^32`: a [polynomial](Polynomial::parse), and the name of its ring, which has
/// the default modulus.
impl FromStr for Polynomial {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let example = "a polynomial needs its ring after it, as in `x^2 - 1 in Z/2^32`";
        let (terms, ring) = text
            .split_once(" in ")
            .ok_or(RingError::Syntax(example.into()))?;
        Self::parse(&GaloisRing::wide(ring)?, terms)
    }
}
