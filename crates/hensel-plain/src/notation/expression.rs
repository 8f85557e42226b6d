//! Sums of products of integers and variables, as algebra systems print them.

use num_bigint::{BigInt, BigUint};

use super::parser::Parser;
use crate::numbers;
use crate::tokens::leading_number;
use hensel_value::fault::Fault;
use hensel_value::integer::{Integer, parse_count};
use hensel_value::limits::MAX_DIGITS;

/// The most bits in an integer that is written as a power: about those of the longest number.
const MAX_POWER_BITS: u64 = MAX_DIGITS as u64 * 10 / 3;
/// The most terms in an element: one for each coefficient of the longest modulus.
const MAX_TERMS: usize = 513;

/// A variable with its exponent.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Power<'a> {
    pub name: &'a str,
    pub exponent: usize,
    /// Whether it stood in parentheses.
    pub is_enclosed: bool,
}

/// An integer times powers of at most two variables.
#[derive(Clone)]
pub(crate) struct Term<'a> {
    pub coefficient: Integer,
    powers: [Option<Power<'a>>; 2],
    /// Whether it is one number and nothing else.
    pub is_literal: bool,
    pub at: usize,
    pub text: &'a str,
}

impl<'a> Term<'a> {
    pub fn powers(&self) -> impl Iterator<Item = Power<'a>> + use<'a> {
        self.powers.into_iter().flatten()
    }

    /// The exponent of its first variable, or 0.
    pub fn degree(&self) -> usize {
        self.powers[0].map_or(0, |power| power.exponent)
    }

    fn multiply(&mut self, power: Power<'a>) -> Result<(), Fault> {
        let is_repeated = self
            .powers()
            .any(|other| other.name.eq_ignore_ascii_case(power.name));
        match self.powers.iter_mut().find(|slot| slot.is_none()) {
            Some(slot) if !is_repeated => *slot = Some(power),
            _ => return Err(unexpanded(self.at)),
        }
        Ok(())
    }

    /// The fault for a term that cannot be stored. `name` says which part of the value it is.
    pub fn refuse(&self, parser: &Parser, name: &str, reason: String) -> Fault {
        Fault::new(
            self.at,
            parser.layout.privacy.bad_value(name, self.text, reason),
        )
    }
}

fn unexpanded(at: usize) -> Fault {
    Fault::new(at, " has a product that is not expanded; multiply it out")
}

/// Reads a sum, and hands each term to `visit`. Says whether it ended in a p-adic `O(p^j)`.
pub(crate) fn sum<'a>(
    parser: &mut Parser<'a>,
    visit: &mut dyn FnMut(&Parser<'a>, Term<'a>) -> Result<(), Fault>,
) -> Result<bool, Fault> {
    let mut is_constant = true;
    loop {
        let at = parser.skip();
        parser.eat("+");
        if parser.eat("O(") {
            return order(parser, at).map(|()| true);
        }
        product(parser, at, &mut |parser, term| {
            is_constant &= term.is_literal;
            visit(parser, term)
        })?;
        let end = parser.at;
        let goes_on = match parser.peek() {
            // In `[1 -2 3]` the sign starts the next item.
            Some('+' | '-') => !(is_constant && parser.at > end && is_signed_constant(parser)),
            _ => false,
        };
        if !goes_on {
            parser.at = end;
            return Ok(false);
        }
    }
}

/// Reads a sum with one term for each power of the variable. A p-adic series, which has several,
/// is added up, and its digits past the ring's precision are dropped.
pub(crate) fn terms<'a>(parser: &mut Parser<'a>) -> Result<Vec<Term<'a>>, Fault> {
    let mut terms: Vec<Term> = Vec::new();
    let is_truncated = sum(parser, &mut |parser, term| {
        let exponents = |term: &Term<'a>| {
            let powers = term.powers().filter(|power| power.exponent > 0);
            powers.map(|power| (power.name, power.exponent))
        };
        let is_like = |other: &&mut Term<'a>| exponents(other).eq(exponents(&term));
        let count = terms.len();
        let Some(earlier) = terms.iter_mut().find(is_like) else {
            if count == MAX_TERMS {
                let cause = format!(" {}", parser.layout.too_many_coefficients());
                return Err(Fault::new(term.at, cause));
            }
            terms.push(term);
            return Ok(());
        };
        let low = earlier.coefficient.to_big();
        let high = term.coefficient.to_big();
        let is_next_digit = high.magnitude() > low.magnitude()
            && high.magnitude() % &parser.layout.prime == BigUint::ZERO;
        if !is_next_digit {
            let degree = parser.excerpt(&term.degree().to_string());
            let cause = format!(" has two terms of degree {degree}");
            return Err(Fault::new(term.at, cause));
        }
        earlier.coefficient = (low + high).into();
        earlier.is_literal = false;
        earlier.text = &parser.text[earlier.at..parser.at];
        Ok(())
    })?;
    for term in terms.iter_mut().filter(|_| is_truncated) {
        term.coefficient = term.coefficient.reduced(&parser.layout.base);
        term.is_literal = false;
    }
    Ok(terms)
}

/// Reads the rest of `O(p^j)`, which must leave all the ring's digits known.
fn order(parser: &mut Parser, at: usize) -> Result<(), Fault> {
    let base = natural(parser)?;
    let exponent = exponent(parser)?.unwrap_or(1);
    parser.expect(")")?;
    let layout = parser.layout;
    let known = base.modpow(&exponent.into(), &layout.base);
    if base == layout.prime && known == BigUint::ZERO {
        return Ok(());
    }
    let reason = format_args!("but the ring's characteristic is {}", layout.base);
    Err(parser.bad_value(at, "'s precision", reason))
}

/// Whether the sign that comes next belongs to a number with no variable.
fn is_signed_constant(parser: &Parser) -> bool {
    let after = &parser.rest()[1..];
    let length = leading_number(after).len();
    length > 0
        && !after[length..].trim_start_matches(' ').starts_with('*')
        && !starts_implied_factor(&after[length..])
}

/// Whether `text` starts with a variable that may follow a number with no `*`.
fn starts_implied_factor(text: &str) -> bool {
    text.starts_with(['x', 'X', 'α'])
}

/// Reads a product, and hands it to `visit`. One factor may be a sum in parentheses: the product is
/// then multiplied out, and `visit` gets each of its terms.
fn product<'a>(
    parser: &mut Parser<'a>,
    at: usize,
    visit: &mut dyn FnMut(&Parser<'a>, Term<'a>) -> Result<(), Fault>,
) -> Result<(), Fault> {
    let mut term = Term {
        coefficient: if parser.eat("-") {
            Integer::ONE.negated()
        } else {
            Integer::ONE
        },
        powers: [None; 2],
        is_literal: true,
        at,
        text: "",
    };
    let mut enclosed = None;
    loop {
        let is_implied = if parser.eat("(") {
            if enclosed.replace(parser.nested(terms)?).is_some() {
                return Err(unexpanded(at));
            }
            parser.expect(")")?;
            term.is_literal = false;
            parser.rest().starts_with(char::is_alphabetic)
        } else if let Some(integer) = integer(parser)? {
            let exponent = exponent(parser)?;
            term.is_literal &= exponent.is_none();
            term.coefficient = term
                .coefficient
                .times(raised(parser, at, integer, exponent)?);
            starts_implied_factor(parser.rest())
        } else {
            term.multiply(power(parser)?)?;
            term.is_literal = false;
            false
        };
        if !is_implied && !parser.eat_any(&["*"]) {
            break;
        }
        term.is_literal = false;
        if term.coefficient.to_big().bits() > MAX_POWER_BITS {
            return Err(too_large(parser, at));
        }
    }
    term.text = &parser.text[at..parser.at];
    let Some(enclosed) = enclosed else {
        return visit(parser, term);
    };
    enclosed.into_iter().try_for_each(|inner| {
        let mut term = term.clone();
        for power in inner.powers() {
            let is_enclosed = true;
            term.multiply(Power {
                is_enclosed,
                ..power
            })?;
        }
        term.coefficient = term.coefficient.times(inner.coefficient);
        visit(parser, term)
    })
}

/// `integer` to the power `exponent`, if there is one.
fn raised(
    parser: &Parser,
    at: usize,
    integer: Integer,
    exponent: Option<usize>,
) -> Result<Integer, Fault> {
    let Some(exponent) = exponent else {
        return Ok(integer);
    };
    let base = integer.to_big();
    match (base.bits().max(2) - 1).saturating_mul(exponent as u64) <= MAX_POWER_BITS {
        true => Ok(base.pow(exponent as u32).into()),
        false => Err(too_large(parser, at)),
    }
}

fn too_large(parser: &Parser, at: usize) -> Fault {
    let reason = format_args!("which is past the limit of {MAX_DIGITS} digits");
    parser.bad_value(at, "'s term", reason)
}

/// Reads a number, `Mod(c, p^a)` or a wrapper such as `np.int64(c)`, if one comes next.
pub(crate) fn integer(parser: &mut Parser) -> Result<Option<Integer>, Fault> {
    let at = parser.skip();
    let token = leading_number(parser.rest());
    if !token.is_empty() {
        parser.at += token.len();
        let is_padded = numbers::is_padded(token);
        parser.has_leading_zero |= is_padded;
        let parsed = match is_padded && parser.is_c {
            true => numbers::in_radix(token, 8).ok_or("but in C a leading zero means octal"),
            false => numbers::parse(token),
        };
        let integer = parsed.map_err(|reason| parser.bad_value(at, "", reason))?;
        // The suffixes of Python 2 and of C.
        parser.at = parser.text.len() - parser.rest().trim_start_matches(['L', 'U', 'u']).len();
        return Ok(Some(integer));
    }
    let is_residue = parser.eat_call(|name| ["mod", "zmodnzobj", "zmodpzobj"].contains(&name));
    let is_wrapper = |name: &str| {
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        matches!(stem, "int" | "uint" | "integer" | "mpz" | "zz")
    };
    if !is_residue && !parser.eat_call(is_wrapper) {
        return Ok(None);
    }
    let integer = signed(parser)?;
    let modulus = match is_residue {
        true => parser.expect(",").and_then(|()| signed(parser)).map(Some)?,
        false => None,
    };
    parser.expect(")")?;
    let base = &parser.layout.base;
    if modulus.is_some_and(|modulus| modulus.to_big() != BigInt::from(base.clone())) {
        let reason = format_args!("but the ring's characteristic is {base}");
        return Err(parser.bad_value(at, "", reason));
    }
    Ok(Some(integer))
}

fn signed(parser: &mut Parser) -> Result<Integer, Fault> {
    let negative = parser.eat("-");
    let integer = parser
        .nested(integer)?
        .ok_or_else(|| parser.expected("an integer"))?;
    Ok(if negative { integer.negated() } else { integer })
}

/// Reads an integer that has no sign.
pub(crate) fn natural(parser: &mut Parser) -> Result<BigUint, Fault> {
    let integer = integer(parser)?.filter(|integer| !integer.negative);
    Ok(integer
        .ok_or_else(|| parser.expected("an integer"))?
        .magnitude
        .to_big())
}

fn power<'a>(parser: &mut Parser<'a>) -> Result<Power<'a>, Fault> {
    parser.skip();
    let name = parser.word();
    if !is_variable(name) {
        return Err(parser.expected("a number"));
    }
    parser.at += name.len();
    Ok(Power {
        name,
        exponent: exponent(parser)?.unwrap_or(1),
        is_enclosed: false,
    })
}

/// Reads `^e` or `**e`, if one comes next.
pub(crate) fn exponent(parser: &mut Parser) -> Result<Option<usize>, Fault> {
    if !parser.eat_any(&["^", "**"]) {
        return Ok(None);
    }
    let at = parser.skip();
    let length = leading_number(parser.rest()).len();
    if length == 0 {
        return Err(parser.expected("an exponent"));
    }
    parser.at += length;
    let exponent = parse_count(&parser.text[at..parser.at]);
    exponent
        .map(Some)
        .map_err(|reason| parser.bad_value(at, "'s exponent", reason))
}

/// Takes `name` as the file's one variable.
pub(crate) fn use_variable<'a>(
    parser: &mut Parser<'a>,
    name: &'a str,
    at: usize,
) -> Result<(), Fault> {
    let first = *parser.variable.get_or_insert(name);
    if first.eq_ignore_ascii_case(name) {
        return Ok(());
    }
    let [name, first] = [name, first].map(|name| parser.excerpt(name));
    let cause = format!(" has the variable `{name}`, but `{first}` was used before");
    Err(Fault::new(at, cause))
}

/// Whether algebra systems give a generator this name. Other words are more likely typos, and so
/// are `l` and `O`, which look like digits.
fn is_variable(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    let stem = name
        .strip_suffix("bar")
        .unwrap_or(&name)
        .trim_end_matches(|c: char| c.is_ascii_digit());
    let is_letter = stem.chars().count() == 1
        && stem
            .chars()
            .all(|c| c.is_alphabetic() && c != 'l' && c != 'o');
    let is_magma = name
        .strip_suffix(".1")
        .is_some_and(|owner| owner.starts_with(|c: char| c == '$' || c.is_alphabetic()));
    is_letter
        || is_magma
        || ["alpha", "beta", "gamma", "theta", "xi", "zeta", "omega"].contains(&stem)
}

/// Whether `text` is made of numbers, one-letter variables and operators, with a variable among them.
pub(crate) fn looks_like_polynomial(text: &str) -> bool {
    let mut words = text
        .split(|c: char| !c.is_alphabetic())
        .filter(|word| !word.is_empty())
        .peekable();
    words.peek().is_some() && words.all(|word| is_variable(word) || ["Mod", "O"].contains(&word))
}
