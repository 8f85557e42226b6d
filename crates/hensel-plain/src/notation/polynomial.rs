//! Polynomials written out: `x^2 - 1`, or `y^2 + (x + 1)*y + 3` over an extension.

use std::collections::HashSet;

use bytes::Bytes;

use super::element::high_degree;
use super::expression::{Power, Term, sum};
use super::parser::Parser;
use hensel_value::buffer::Buffer;
use hensel_value::fault::Fault;
use hensel_value::layout::Layout;
use hensel_value::limits::MAX_LENGTH;

/// Reads the coefficients, constant term first. If ℓ = 1, integers of any size are reduced.
pub fn read(text: &str, layout: &Layout, memory: u64) -> Result<Bytes, Fault> {
    coefficients(text, layout, memory).map_err(|fault| fault.of("the polynomial"))
}

/// Parses all of `text`, and hands each term to `visit`.
fn each_term<'a>(
    text: &'a str,
    layout: &'a Layout,
    mut visit: impl FnMut(&Parser<'a>, Term<'a>) -> Result<(), Fault>,
) -> Result<(), Fault> {
    let mut parser = Parser::new(text, layout);
    parser.assignment();
    let at = parser.at;
    if sum(&mut parser, &mut visit)? {
        return Err(Fault::new(
            at,
            " has a precision outside the parentheses of a coefficient",
        ));
    }
    parser.eat(";");
    parser.expect_end("`+`, `-` or the end")
}

fn coefficients(text: &str, layout: &Layout, memory: u64) -> Result<Bytes, Fault> {
    let unknown = unknown(text, layout)?;
    let mut bytes = Buffer::new(layout.privacy);
    let mut seen = HashSet::new();
    each_term(text, layout, |parser, term| {
        let exponent = |of_unknown: bool| {
            let is_it = |power: &Power| power.name.eq_ignore_ascii_case(unknown) == of_unknown;
            term.powers().find(is_it).map_or(0, |power| power.exponent)
        };
        let degree = exponent(true).min(MAX_LENGTH);
        let index = exponent(false);
        let fault = |cause| Fault::new(term.at, cause);
        layout.check_count("", degree + 1, memory).map_err(fault)?;
        if index >= layout.degree {
            return Err(high_degree(&term, index, layout).of("'s coefficient"));
        }
        if !seen.insert((degree, index)) {
            return Err(fault(format!(" has two terms of degree {degree}")));
        }
        bytes.grow(((degree + 1) * layout.size).saturating_sub(bytes.len()));
        let coefficient = match layout.degree {
            1 => term.coefficient.reduced(&layout.base),
            _ => term.coefficient.clone(),
        };
        let stored =
            layout.put_coefficient(&mut bytes[degree * layout.size..], index, &coefficient);
        stored.map_err(|reason| term.refuse(parser, "'s term", reason))
    })?;
    Ok(bytes.freeze())
}

/// How a variable is used.
struct Usage<'a> {
    name: &'a str,
    is_enclosed: bool,
    is_outside: bool,
    /// Whether it stands before the other variable in some term, as a coefficient does.
    is_leading: bool,
    degree: usize,
}

/// The name of the polynomial's own variable. A second one is the ring's.
fn unknown<'a>(text: &'a str, layout: &'a Layout) -> Result<&'a str, Fault> {
    let most = layout.degree.min(2);
    let mut usages: Vec<Usage> = Vec::new();
    each_term(text, layout, |_, term| {
        for (index, power) in term.powers().enumerate() {
            let known = usages
                .iter()
                .position(|usage| usage.name.eq_ignore_ascii_case(power.name));
            let position = known.unwrap_or(usages.len());
            if position == most {
                let cause = format!(
                    " has the variable `{}`, but `{}` was used before",
                    layout.privacy.excerpt(power.name),
                    layout.privacy.excerpt(usages[0].name)
                );
                return Err(Fault::new(term.at, cause));
            } else if known.is_none() {
                usages.push(Usage {
                    name: power.name,
                    is_enclosed: false,
                    is_outside: false,
                    is_leading: false,
                    degree: 0,
                });
            }
            let usage = &mut usages[position];
            usage.is_enclosed |= power.is_enclosed;
            usage.is_outside |= !power.is_enclosed;
            usage.is_leading |= index == 0 && term.powers().count() == 2;
            usage.degree = usage.degree.max(power.exponent);
        }
        Ok(())
    })?;
    // Each sign says that a variable is the ring's. The first that tells the two apart decides.
    let signs: [&dyn Fn(&Usage) -> bool; 3] = [
        &|usage| usage.is_enclosed,
        &|usage| usage.degree < layout.degree,
        &|usage| usage.is_leading,
    ];
    let unknown = match &usages[..] {
        [] => return Ok(""),
        [only] => Some(only),
        [first, second, ..] => (signs.iter().find(|sign| sign(first) != sign(second)))
            .map(|sign| if sign(first) { second } else { first }),
    };
    unknown
        .filter(|usage| layout.degree == 1 || (usage.is_outside && !usage.is_enclosed))
        .map(|usage| usage.name)
        .ok_or_else(|| {
            let cause = " does not show which variable is the ring's; keep that one inside \
                parentheses and the other outside, as in y^2 + (x + 1)*y + 3";
            Fault::new(0, cause)
        })
}
