//! Polynomials in one variable with integer coefficients, as algebra systems print them.

use bytes::Bytes;
use num_bigint::BigUint;

use crate::error::Fault;
use crate::integer::{Integer, Magnitude, parse_count};
use crate::json::scan::MAX_DEPTH;
use crate::layout::{Layout, MAX_LENGTH, bad_number};
use crate::text::{excerpt, is_erasure_mark};

/// One term c·x^e.
pub(super) struct Term<'a> {
    pub coefficient: Integer,
    /// Absent for a constant that was written without the variable.
    pub exponent: Option<usize>,
    pub at: usize,
    pub text: &'a str,
}

/// A cursor in printed text. Its faults are worded to follow the name of what was being read.
pub(super) struct Parser<'a> {
    pub text: &'a str,
    pub at: usize,
    /// The name of the variable, once one has been seen: a file has only one.
    pub variable: Option<&'a str>,
    depth: usize,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            at: 0,
            variable: None,
            depth: 0,
        }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// Passes over white space, comments and code fences, and returns the offset reached.
    pub fn start_of_content(&mut self) -> usize {
        loop {
            let rest = self.rest().trim_start();
            self.at = self.text.len() - rest.len();
            if !(rest.starts_with("```") || starts_comment(rest)) {
                return self.at;
            }
            self.at += rest.find('\n').unwrap_or(rest.len());
        }
    }

    pub fn peek(&mut self) -> Option<char> {
        self.start_of_content();
        self.rest().chars().next()
    }

    pub fn eat(&mut self, token: &str) -> bool {
        self.start_of_content();
        let found = self.rest().starts_with(token);
        self.at += if found { token.len() } else { 0 };
        found
    }

    pub fn expect(&mut self, token: &str) -> Result<(), Fault> {
        if self.eat(token) {
            Ok(())
        } else {
            Err(self.expected(&format!("`{token}`")))
        }
    }

    pub fn expected(&mut self, what: &str) -> Fault {
        let cause = match self.peek() {
            None => format!(" is cut short where {what} should follow"),
            Some(_) if self.rest().starts_with("...") => {
                " is abbreviated with `...`; print it in full".into()
            }
            Some(first) => {
                let found = if self.word().is_empty() {
                    first.to_string()
                } else {
                    excerpt(self.word())
                };
                format!(" has `{found}` where {what} should be")
            }
        };
        Fault { at: self.at, cause }
    }

    /// Runs `inner` one level deeper.
    pub fn nested<T>(
        &mut self,
        inner: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        if self.depth == MAX_DEPTH {
            return Err(Fault {
                at: self.at,
                cause: format!(" is nested past the limit of {MAX_DEPTH} levels"),
            });
        }
        self.depth += 1;
        let result = inner(self);
        self.depth -= 1;
        result
    }

    /// The name or mark that comes next, such as `x`, `np.int64`, `$.1` or `#N/A`.
    pub fn word(&self) -> &'a str {
        let rest = self.rest();
        &rest[..rest
            .find(|c: char| !(c.is_alphanumeric() || "_.$#/?".contains(c)))
            .unwrap_or(rest.len())]
    }

    /// Passes over `name(` if it comes next with one of these names, which may have a `np.` before it.
    pub fn eat_call(&mut self, is_name: impl Fn(&str) -> bool) -> bool {
        self.start_of_content();
        let word = self.word();
        let found = self.rest()[word.len()..].starts_with('(')
            && is_name(&word.rsplit('.').next().unwrap_or(word).to_ascii_lowercase());
        self.at += if found { word.len() + 1 } else { 0 };
        found
    }

    /// Reads a sum of terms, handing each to `visit`.
    pub fn sum(
        &mut self,
        layout: &Layout,
        mut visit: impl FnMut(Term<'a>) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let mut is_constant = true;
        loop {
            let term = self.term(layout)?;
            is_constant &= term.exponent.is_none();
            visit(term)?;
            let end = self.at;
            let goes_on = match self.peek() {
                // In `[1 -2 3]` the sign starts the next item.
                Some('+' | '-') => !(is_constant && self.at > end && self.is_signed_constant()),
                _ => false,
            };
            if !goes_on {
                self.at = end;
                return Ok(());
            }
        }
    }

    fn is_signed_constant(&self) -> bool {
        let after = &self.rest()[1..];
        let length = number_length(after);
        length > 0
            && !after[length..].trim_start_matches(' ').starts_with('*')
            && !after[length..].starts_with(['x', 'X'])
    }

    fn term(&mut self, layout: &Layout) -> Result<Term<'a>, Fault> {
        let at = self.start_of_content();
        self.eat("+");
        let negative = self.eat("-");
        let written = self.integer(layout)?;
        let end = self.at;
        let has_variable =
            written.is_none() || self.rest().starts_with(['x', 'X']) || self.eat("*");
        let exponent = if has_variable {
            Some(self.power()?)
        } else {
            self.at = end;
            None
        };
        let coefficient = written.unwrap_or(Integer::ONE);
        let coefficient = if negative {
            coefficient.negated()
        } else {
            coefficient
        };
        Ok(Term {
            coefficient,
            exponent,
            at,
            text: &self.text[at..self.at],
        })
    }

    /// Reads a number, `Mod(c, p^a)` or a wrapper such as `np.int64(c)`, if one comes next.
    fn integer(&mut self, layout: &Layout) -> Result<Option<Integer>, Fault> {
        let at = self.start_of_content();
        let length = number_length(self.rest());
        if length > 0 {
            let token = &self.rest()[..length];
            self.at += length + usize::from(self.rest()[length..].starts_with('L'));
            // Magma breaks a long number with a backslash.
            let parsed = if token.contains('\\') {
                Integer::parse(&token.replace("\\\n", ""))
            } else {
                Integer::parse(token)
            };
            return parsed.map(Some).map_err(|reason| Fault {
                at,
                cause: bad_number("", token, reason),
            });
        }
        let is_residue = self.eat_call(|name| name == "mod");
        let is_wrapper = |name: &str| {
            matches!(
                name.trim_end_matches(|c: char| c.is_ascii_digit()),
                "int" | "uint" | "integer" | "mpz" | "zz"
            )
        };
        if !is_residue && !self.eat_call(is_wrapper) {
            return Ok(None);
        }
        let inner = |parser: &mut Self| {
            let negative = parser.eat("-");
            let integer = parser
                .nested(|parser| parser.integer(layout))?
                .ok_or_else(|| parser.expected("an integer"))?;
            Ok(if negative { integer.negated() } else { integer })
        };
        let integer = inner(self)?;
        if is_residue {
            self.expect(",")?;
            let modulus = match inner(self)? {
                Integer { negative: true, .. } => BigUint::ZERO,
                Integer {
                    magnitude: Magnitude::Small(value),
                    ..
                } => value.into(),
                Integer {
                    magnitude: Magnitude::Large(value),
                    ..
                } => value,
            };
            if modulus != layout.base() {
                let reason = format!("but the ring's characteristic is {}", layout.base());
                return Err(Fault {
                    at,
                    cause: bad_number("", &format!("{})", &self.text[at..self.at]), reason),
                });
            }
        }
        self.expect(")")?;
        Ok(Some(integer))
    }

    /// Reads the variable and returns its exponent.
    fn power(&mut self) -> Result<usize, Fault> {
        self.start_of_content();
        let name = self.word();
        if !is_variable(name) {
            return Err(self.expected("a number"));
        }
        let first = *self.variable.get_or_insert(name);
        if !first.eq_ignore_ascii_case(name) {
            let cause = format!(
                " has the variable `{}`, but `{}` was used before",
                excerpt(name),
                excerpt(first)
            );
            return Err(Fault { at: self.at, cause });
        }
        self.at += name.len();
        let end = self.at;
        if !self.eat("^") && !self.eat("**") {
            self.at = end;
            return Ok(1);
        }
        let at = self.start_of_content();
        let token = &self.rest()[..number_length(self.rest())];
        if token.is_empty() {
            return Err(self.expected("an exponent"));
        }
        self.at += token.len();
        parse_count(token).map_err(|reason| Fault {
            at,
            cause: bad_number("'s exponent", token, reason),
        })
    }
}

/// Whether `text` starts with a `#` comment, rather than with a spreadsheet's mark such as `#REF!`.
pub(super) fn starts_comment(text: &str) -> bool {
    text.starts_with('#') && {
        let cell = text
            .split(|c: char| c.is_whitespace() || ",;])\"'".contains(c))
            .next()
            .unwrap_or(text);
        let is_error =
            cell.len() > 3 && cell.ends_with(['!', '?']) && !cell.chars().any(char::is_lowercase);
        !is_error && !is_erasure_mark(cell)
    }
}

/// The length of the number that starts `text`, with any fraction or exponent, so that those are seen.
fn number_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let is_hex = matches!(bytes, [b'0', b'x' | b'X', digit, ..] if digit.is_ascii_hexdigit());
    let mut length = if is_hex { 2 } else { 0 };
    loop {
        length += match &bytes[length..] {
            [digit, ..] if digit.is_ascii_digit() || (is_hex && digit.is_ascii_hexdigit()) => 1,
            [b'.', b'.', ..] => break,
            [b'.', ..] if length > 0 => 1,
            [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] if length > 0 => 3,
            [b'e' | b'E', b'0'..=b'9', ..] | [b'\\', b'\n', ..] if length > 0 => 2,
            _ => break,
        };
    }
    length
}

/// Names that systems give a generator. Other words are more likely slips, and so are `l` and `O`.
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
pub(super) fn looks_like_polynomial(text: &str) -> bool {
    let mut words = text
        .split(|c: char| !c.is_alphabetic())
        .filter(|word| !word.is_empty())
        .peekable();
    words.peek().is_some() && words.all(|word| is_variable(word) || word == "Mod")
}

/// Reads text such as `x^2 - 1` as a vector of constant elements, constant term first.
pub(crate) fn polynomial(text: &str, layout: &Layout, memory: u64) -> Result<Bytes, Fault> {
    let mut parser = Parser::new(text);
    let (mut bytes, mut seen) = (Vec::new(), Vec::new());
    let read = parser.sum(layout, |term| {
        let exponent = term.exponent.unwrap_or(0).min(MAX_LENGTH);
        let fault = |cause| Fault { at: term.at, cause };
        if exponent >= seen.len() {
            layout
                .check_count("", exponent + 1, memory)
                .map_err(fault)?;
            seen.resize(exponent + 1, false);
            bytes.resize(seen.len() * layout.size, 0);
        }
        if std::mem::replace(&mut seen[exponent], true) {
            return Err(fault(format!(" has two terms of degree {exponent}")));
        }
        let stored =
            layout.put_coefficient(&mut bytes[exponent * layout.size..], 0, &term.coefficient);
        stored.map_err(|reason| fault(bad_number("'s term", term.text, reason)))
    });
    let ended = read.and_then(|()| {
        parser
            .peek()
            .map_or(Ok(()), |_| Err(parser.expected("`+`, `-` or the end")))
    });
    ended.map(|()| bytes.into()).map_err(|fault| Fault {
        cause: format!("the polynomial{}", fault.cause),
        ..fault
    })
}
