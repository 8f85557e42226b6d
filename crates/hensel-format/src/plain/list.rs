//! Lists as Python, Sage, Magma, PARI and NTL print them.

use super::expression::{Parser, Term};
use crate::error::Fault;
use crate::integer::Integer;
use crate::layout::{Layout, Packed, bad_number};
use crate::text::is_erasure_mark;

/// Whether `text` starts with a list.
pub(crate) fn starts_list(text: &str) -> bool {
    let mut parser = Parser::new(text);
    parser.preamble();
    matches!(parser.peek(), Some('[' | '('))
}

/// Reads `text`, which is one list of elements and erasure marks. `key` names it in errors.
pub(crate) fn read(key: &str, text: &str, layout: &Layout, memory: u64) -> Result<Packed, Fault> {
    // A few bytes of text can stand for a large element, so a long list is counted before it is kept.
    if (text.len() / 2).saturating_mul(layout.size) as u64 > (memory / 2).min(1 << 24) {
        each_element(key, text, layout, memory, |_| {})?;
    }
    let mut bytes = Vec::new();
    let erasures = each_element(key, text, layout, memory, |element| {
        bytes.extend_from_slice(element)
    })?;
    Ok(Packed {
        bytes: bytes.into(),
        erasures,
    })
}

/// Shows each element to `visit`, as zero if it is erased, and returns the erased positions.
fn each_element(
    key: &str,
    text: &str,
    layout: &Layout,
    memory: u64,
    mut visit: impl FnMut(&[u8]),
) -> Result<Vec<usize>, Fault> {
    let mut parser = Parser::new(text);
    let (mut slot, mut erasures) = (vec![0; layout.size], Vec::new());
    let is_wrapped = parser.preamble();
    let items = parser.items(|parser, index| {
        layout
            .check_count("", index + 1, memory)
            .map_err(|cause| Fault {
                at: parser.at,
                cause,
            })?;
        slot.fill(0);
        let read = parser.quoted(|parser| {
            parser.start_of_content();
            if !is_erasure_mark(parser.word()) {
                return parser.element(layout, &mut slot);
            }
            parser.at += parser.word().len();
            erasures.push(index);
            Ok(())
        });
        read.map_err(|fault| prefixed(format_args!("[{index}]"), fault))?;
        visit(&slot);
        Ok(())
    });
    items
        .and_then(|()| parser.ending(is_wrapped))
        .map_err(|fault| prefixed(key, fault))?;
    Ok(erasures)
}

/// Reads `text`, which is one element, into zeroed bytes.
pub(crate) fn read_element(
    key: &str,
    text: &str,
    layout: &Layout,
    slot: &mut [u8],
) -> Result<(), Fault> {
    let mut parser = Parser::new(text);
    parser
        .element(layout, slot)
        .and_then(|()| parser.ending(false))
        .map_err(|fault| prefixed(key, fault))
}

fn prefixed(name: impl std::fmt::Display, fault: Fault) -> Fault {
    Fault {
        cause: format!("{name}{}", fault.cause),
        ..fault
    }
}

impl<'a> Parser<'a> {
    /// Passes over `word =`, `%1 =` or `w :=`, and over a call such as `array(`, which it reports.
    fn preamble(&mut self) -> bool {
        let start = self.start_of_content();
        self.eat("%");
        self.at += self.word().len();
        if !self.eat("=") && !self.eat(":=") {
            self.at = start;
        }
        self.eat_call(|name| ["array", "vector", "vec", "vecsmall"].contains(&name))
    }

    fn ending(&mut self, is_wrapped: bool) -> Result<(), Fault> {
        if is_wrapped {
            if self.eat(",") {
                self.expect("dtype=")?;
                self.at += self.word().len();
            }
            self.expect(")")?;
        }
        self.eat("~");
        self.eat(";");
        self.peek()
            .map_or(Ok(()), |_| Err(self.expected("the end of the input")))
    }

    /// Reads a bracketed list, whose items are all split by commas or all by white space.
    fn items(
        &mut self,
        mut item: impl FnMut(&mut Self, usize) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let close = if self.eat("(") {
            ")"
        } else {
            self.expect("[").map(|()| "]")?
        };
        let mut uses_commas = None;
        let mut index = 0;
        while !self.eat(close) {
            item(self, index)?;
            index += 1;
            let end = self.at;
            if self.eat(close) {
                break;
            }
            let is_spaced = self.at > end && self.peek().is_some();
            let has_comma = self.eat(",");
            match (*uses_commas.get_or_insert(has_comma), has_comma) {
                (true, true) => {}
                (false, false) if is_spaced => {}
                (false, true) => {
                    return Err(Fault {
                        at: end,
                        cause: " has some items split by commas and some by spaces".into(),
                    });
                }
                _ => return Err(self.expected(&format!("`,` or `{close}`"))),
            }
        }
        Ok(())
    }

    /// Reads a value that may stand in quotes, as Python prints `hex(c)`.
    fn quoted<T>(&mut self, inner: impl FnOnce(&mut Self) -> Result<T, Fault>) -> Result<T, Fault> {
        let quote = ["'", "\""].into_iter().find(|quote| self.eat(quote));
        let value = inner(self)?;
        quote.map_or(Ok(()), |quote| self.expect(quote))?;
        Ok(value)
    }

    /// Reads a list of coefficients, a polynomial, a bare integer or PARI's `Mod(f, h)`.
    fn element(&mut self, layout: &Layout, slot: &mut [u8]) -> Result<(), Fault> {
        if matches!(self.peek(), Some('[' | '(')) {
            return self.items(|parser, index| {
                if index == layout.degree {
                    return Err(Fault {
                        at: parser.at,
                        cause: format!(" {}", layout.too_many_coefficients()),
                    });
                }
                let read = parser.quoted(|parser| parser.coefficient(layout, slot, index));
                read.map_err(|fault| prefixed(format_args!("[{index}]"), fault))
            });
        }
        if !self.is_polynomial_residue() {
            let terms = self.terms(layout)?;
            return self.store(&terms, layout, slot);
        }
        self.eat_call(|name| name == "mod");
        let mut terms = self.terms(layout)?;
        terms
            .iter_mut()
            .for_each(|term| term.exponent = term.exponent.or(Some(0)));
        self.store(&terms, layout, slot)?;
        self.expect(",")?;
        self.modulus(layout)?;
        self.expect(")")
    }

    fn coefficient(&mut self, layout: &Layout, slot: &mut [u8], index: usize) -> Result<(), Fault> {
        let at = self.start_of_content();
        let stored = match self.terms(layout)?.as_slice() {
            [
                Term {
                    coefficient,
                    exponent: None,
                    ..
                },
            ] => layout.put_coefficient(slot, index, coefficient),
            _ => Err("which is not an integer".into()),
        };
        stored.map_err(|reason| Fault {
            at,
            cause: bad_number("", &self.text[at..self.at], reason),
        })
    }

    fn terms(&mut self, layout: &Layout) -> Result<Vec<Term<'a>>, Fault> {
        let mut terms: Vec<Term> = Vec::new();
        self.sum(layout, |term| {
            let degree = term.exponent.unwrap_or(0);
            let cause = if terms.len() > layout.degree {
                format!(" {}", layout.too_many_coefficients())
            } else if terms
                .iter()
                .any(|other| other.exponent.unwrap_or(0) == degree)
            {
                format!(" has two terms of degree {degree}")
            } else {
                terms.push(term);
                return Ok(());
            };
            Err(Fault { at: term.at, cause })
        })?;
        Ok(terms)
    }

    fn store(&self, terms: &[Term], layout: &Layout, slot: &mut [u8]) -> Result<(), Fault> {
        for term in terms {
            let stored = match term.exponent {
                None if terms.len() == 1 => layout.put_bare(slot, &term.coefficient),
                None => layout.put_coefficient(slot, 0, &term.coefficient),
                Some(exponent) if exponent < layout.degree => {
                    layout.put_coefficient(slot, exponent, &term.coefficient)
                }
                Some(exponent) => match self.generator_power(terms, layout) {
                    Some(coefficients) => {
                        coefficients
                            .into_iter()
                            .enumerate()
                            .for_each(|(index, value)| layout.put(slot, index, value));
                        Ok(())
                    }
                    None => {
                        let cause = format!(
                            " has a term of degree {exponent}, so it {}",
                            layout.too_many_coefficients()
                        );
                        return Err(Fault { at: term.at, cause });
                    }
                },
            };
            let name = if terms.len() == 1 { "" } else { "'s term" };
            stored.map_err(|reason| Fault {
                at: term.at,
                cause: bad_number(name, term.text, reason),
            })?;
        }
        Ok(())
    }

    /// Magma prints the elements of a small field as powers of its generator, such as `F.1^17`.
    /// In `x` such a power is an unreduced polynomial, and is refused.
    fn generator_power(&self, terms: &[Term], layout: &Layout) -> Option<Vec<u128>> {
        let ring = layout
            .ring
            .as_ref()
            .filter(|ring| ring.is_field() && ring.degree() > 1 && layout.is_bare)?;
        let [
            Term {
                coefficient,
                exponent: Some(exponent),
                ..
            },
        ] = terms
        else {
            return None;
        };
        let order = (layout.max + 1).pow(layout.degree as u32);
        if *coefficient != Integer::ONE
            || self.variable?.eq_ignore_ascii_case("x")
            || *exponent as u128 >= order
        {
            return None;
        }
        Some(
            ring.element(&[0, 1])
                .ok()?
                .pow(*exponent as _)
                .coefficients(),
        )
    }

    /// Whether `Mod(f, h)` comes next, with a polynomial h rather than an integer.
    fn is_polynomial_residue(&mut self) -> bool {
        let start = self.start_of_content();
        if !self.eat_call(|name| name == "mod") {
            return false;
        }
        let (mut depth, mut is_second) = (0, false);
        let mut found = false;
        for c in self.rest().chars() {
            match c {
                '(' => depth += 1,
                ')' if depth == 0 => break,
                ')' => depth -= 1,
                ',' if depth == 0 => is_second = true,
                _ => found |= is_second && c.is_alphabetic(),
            }
        }
        self.at = start;
        found
    }

    /// Reads the h of `Mod(f, h)`, which must be the ring's modulus.
    fn modulus(&mut self, layout: &Layout) -> Result<(), Fault> {
        let at = self.start_of_content();
        let expected = layout.ring.as_ref().map_or(&[][..], |ring| ring.modulus());
        let terms = self.terms(layout)?;
        let matches = |term: &Term| {
            let value = match term.coefficient.to_u128() {
                Some(value) => Some(value),
                None => term
                    .coefficient
                    .clone()
                    .negated()
                    .to_u128()
                    .and_then(|value| layout.max.checked_sub(value - 1)),
            };
            value.is_some_and(|value| {
                value != 0 && Some(&value) == expected.get(term.exponent.unwrap_or(0))
            })
        };
        if terms.len() == expected.iter().filter(|&&value| value != 0).count()
            && terms.iter().all(matches)
        {
            return Ok(());
        }
        let reason = "which is not the ring's; give it as --modulus";
        Err(Fault {
            at,
            cause: bad_number("'s modulus", &self.text[at..self.at], reason),
        })
    }
}
