//! One element, as algebra systems print it.

use hensel_ring::Element;

use super::expression::{Term, terms, use_variable};
use super::gap;
use super::parser::Parser;
use crate::numbers::is_padded;
use crate::tokens::{find, is_erasure_mark};
use hensel_value::fault::Fault;
use hensel_value::integer::Integer;
use hensel_value::layout::{Layout, to_big};
use hensel_value::packed::Packer;

/// Reads `text`, which is one element, into zeroed bytes.
pub(crate) fn read(text: &str, layout: &Layout, slot: &mut [u8]) -> Result<(), Fault> {
    let mut parser = Parser::new(text, layout);
    element(&mut parser, slot)?;
    parser.expect_end("the end of the input")
}

/// Appends the element or the erasure that comes next in a list.
#[inline]
pub(crate) fn item(parser: &mut Parser, out: &mut Packer) -> Result<(), Fault> {
    let rest = parser.rest();
    let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
    // The fast path, for a decimal integer that is in range.
    if digits > 0 && !is_padded(rest) && rest[digits..].starts_with([',', ']', ')']) {
        let count = out.count();
        if parser.layout.put_bare_digits(out.slot(), &rest[..digits]) {
            parser.at += digits;
            return Ok(());
        }
        out.bytes.truncate(count * parser.layout.size);
    }
    parser.quoted(|parser| {
        parser.skip();
        if !is_erasure_mark(parser.word()) {
            return element(parser, out.slot());
        }
        parser.at += parser.word().len();
        out.erase();
        Ok(())
    })
}

/// Reads a list of coefficients, a polynomial, a p-adic series, a bare integer, GAP's `Z(q)^e` or
/// PARI's `Mod(f, h)`.
fn element(parser: &mut Parser, slot: &mut [u8]) -> Result<(), Fault> {
    if parser.peek() == Some('[') || (parser.peek() == Some('(') && is_tuple(parser.rest())) {
        return coefficients(parser, slot);
    }
    if let Some(element) = gap::element(parser)? {
        slot.copy_from_slice(&element.to_le_bytes());
        return Ok(());
    }
    if !is_polynomial_residue(parser) {
        let terms = terms(parser)?;
        return store(parser, &terms, slot);
    }
    parser.eat_call(|name| name == "mod");
    let mut residue = terms(parser)?;
    residue.iter_mut().for_each(|term| term.is_literal = false);
    store(parser, &residue, slot)?;
    parser.expect(",")?;
    modulus(parser)?;
    parser.expect(")")
}

/// The text from the start of `text` to the parenthesis that closes one opened just before it.
fn enclosed(text: &str) -> &str {
    &text[..find(text, b')').unwrap_or(text.len())]
}

/// Whether the parenthesis that starts `text` holds coefficients, rather than a sum.
fn is_tuple(text: &str) -> bool {
    let inner = enclosed(&text[1..]);
    let is_wrapper = |word: &str| word.len() > 2 || word.starts_with(|c: char| c.is_ascii_digit());
    let mut words = inner
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty());
    let is_sum = inner.contains(" + ") || !words.all(|word| is_wrapper(word) || word == "np");
    !is_sum || find(inner, b',').is_some()
}

/// Reads a list of coefficients, from the constant term up.
fn coefficients(parser: &mut Parser, slot: &mut [u8]) -> Result<(), Fault> {
    let layout = parser.layout;
    let coefficient = |parser: &mut Parser, index| {
        if index == layout.degree {
            return Err(Fault::new(
                parser.at,
                format!(" {}", layout.too_many_coefficients()),
            ));
        }
        let read = parser.quoted(|parser| {
            let at = parser.skip();
            let stored = match terms(parser)?.as_slice() {
                [] => Ok(()),
                [term] if term.powers().next().is_none() => {
                    layout.put_coefficient(slot, index, &term.coefficient)
                }
                _ => Err("which is not an integer".into()),
            };
            stored.map_err(|reason| parser.bad_value(at, "", reason))
        });
        read.map_err(|fault| fault.of(format_args!("[{index}]")))
    };
    parser.items(coefficient).map(drop)
}

/// Stores a sum of terms as one element. A number alone is read in base p^a.
fn store<'a>(parser: &mut Parser<'a>, terms: &[Term<'a>], slot: &mut [u8]) -> Result<(), Fault> {
    let layout = parser.layout;
    let is_alone = terms.len() == 1;
    for term in terms {
        term.powers()
            .try_for_each(|power| use_variable(parser, power.name, term.at))?;
        let degree = term.degree();
        let stored = if is_alone && term.is_literal {
            layout.put_bare(slot, &term.coefficient)
        } else if degree < layout.degree {
            layout.put_coefficient(slot, degree, &term.coefficient)
        } else if let Some(power) = generator_power(parser, term).filter(|_| is_alone) {
            slot.copy_from_slice(&power.to_le_bytes());
            Ok(())
        } else {
            return Err(high_degree(term, degree, layout));
        };
        let name = if is_alone { "" } else { "'s term" };
        stored.map_err(|reason| term.refuse(parser, name, reason))?;
    }
    Ok(())
}

pub(crate) fn high_degree(term: &Term, degree: usize, layout: &Layout) -> Fault {
    let excess = layout.too_many_coefficients();
    let degree = layout.privacy.excerpt(&degree.to_string());
    Fault::new(
        term.at,
        format!(" has a term of degree {degree}, so it {excess}"),
    )
}

/// Magma prints the elements of a small field as powers of its generator, such as `F.1^17`.
/// In `x` such a power is an unreduced polynomial, and is refused.
fn generator_power(parser: &Parser, term: &Term) -> Option<Element> {
    let layout = parser.layout;
    let field = layout
        .ring
        .as_ref()
        .filter(|_| layout.degree > 1 && layout.is_bare)?;
    let order = (layout.max + 1).pow(layout.degree as u32);
    let exponent = term.degree() as u128;
    let is_power = term.coefficient == Integer::ONE
        && !parser.variable?.eq_ignore_ascii_case("x")
        && exponent < order;
    is_power.then(|| Some(field.element(&[0, 1]).ok()?.pow(exponent)))?
}

/// Whether `Mod(f, h)` comes next, with a polynomial h rather than an integer.
fn is_polynomial_residue(parser: &mut Parser) -> bool {
    let start = parser.skip();
    let arguments = parser
        .eat_call(|name| name == "mod")
        .then(|| enclosed(parser.rest()));
    parser.at = start;
    arguments.is_some_and(|arguments| {
        find(arguments, b',').is_some_and(|comma| arguments[comma..].contains(char::is_alphabetic))
    })
}

/// Reads the h of `Mod(f, h)`, which must be the ring's modulus.
fn modulus(parser: &mut Parser) -> Result<(), Fault> {
    let at = parser.skip();
    let layout = parser.layout;
    let expected = layout
        .ring
        .as_ref()
        .map(|ring| ring.wide_modulus())
        .unwrap_or_default();
    let terms = terms(parser)?;
    for term in &terms {
        term.powers()
            .try_for_each(|power| use_variable(parser, power.name, term.at))?;
    }
    let matches = |term: &Term| {
        let value = term.coefficient.reduced(&layout.base).magnitude.to_big();
        term.coefficient.magnitude.to_big() < layout.base
            && expected
                .get(term.degree())
                .is_some_and(|own| own.bits() > 0 && to_big(own) == value)
    };
    let filled = expected.iter().filter(|own| own.bits() > 0).count();
    if terms.len() == filled && terms.iter().all(matches) {
        return Ok(());
    }
    Err(parser.bad_value(
        at,
        "'s modulus",
        "which is not the ring's; give it as --modulus",
    ))
}
