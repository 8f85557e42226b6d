//! What programs print around a list: `w = array(…)`, `GF(…, order=2^8)`, a C declaration.

use super::expression::{exponent, natural};
use super::gap::first_generator;
use super::parser::Parser;
use hensel_value::fault::Fault;

/// The most bytes of a C declaration before its brace.
const DECLARATION: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wrapper {
    Bare,
    /// NumPy's `array(`, or the like.
    Call,
    /// galois's `GF(`.
    Galois,
    /// Python's `bytes(` or `bytearray(`.
    Bytes,
    /// An initialiser in braces.
    Braces {
        is_bytes: bool,
        /// The length that the declaration gives.
        declared: Option<usize>,
    },
}

impl Wrapper {
    /// Skips what comes before a list. `None` if no list comes.
    pub fn open(parser: &mut Parser) -> Option<Self> {
        let start = parser.skip();
        if let Some(braces) = declaration(parser) {
            parser.is_c = true;
            return Some(braces);
        }
        parser.at = start;
        parser.assignment();
        let wrapper =
            if parser.eat_call(|name| ["array", "vector", "vec", "vecsmall"].contains(&name)) {
                Self::Call
            } else if parser.eat_call(|name| name == "gf") {
                Self::Galois
            } else if parser.eat_call(|name| name == "bytes" || name == "bytearray") {
                Self::Bytes
            } else {
                Self::Bare
            };
        matches!(parser.peek(), Some('[' | '(')).then_some(wrapper)
    }

    pub fn is_bytes(self) -> bool {
        matches!(self, Self::Bytes | Self::Braces { is_bytes: true, .. })
    }

    /// Skips what comes after a list of `count` items.
    pub fn close(self, parser: &mut Parser, count: usize) -> Result<(), Fault> {
        match self {
            Self::Bare => {}
            Self::Call | Self::Galois | Self::Bytes => {
                while parser.eat(",") {
                    argument(parser)?;
                }
                parser.expect(")")?;
            }
            Self::Braces { declared, .. } => {
                if let Some(declared) = declared.filter(|&declared| declared != count) {
                    let cause = format!(" is declared with {declared} items, but has {count}");
                    return Err(Fault::new(parser.at, cause));
                }
            }
        }
        if self == Self::Galois {
            check_alpha(parser)?;
        }
        parser.eat_any(&["~"]);
        parser.eat_any(&[";;", ";"]);
        // `xxd -i` goes on to declare the length.
        if parser.eat_any(&["unsigned int "]) {
            parser.assignment();
            natural(parser)?;
            parser.expect(";")?;
        }
        Ok(())
    }
}

/// Skips `const uint8_t block[26] =`, `[]byte` or nothing, if a brace follows.
fn declaration(parser: &mut Parser) -> Option<Wrapper> {
    let rest = parser.rest();
    let head = &rest[..rest
        .bytes()
        .take(DECLARATION)
        .position(|byte| byte == b'{')?];
    let end = head.trim_end();
    let is_declaration =
        (end.is_empty() || end.ends_with(['=', ']']) || end.contains("[]") || end.contains('<'))
            && !head.starts_with(|c: char| c.is_ascii_digit())
            && !end.contains(['"', '\'', ';', '\n'])
            && (!head.contains(',') || head.contains('<'));
    parser.at += head.len();
    let mut inside = parser.clone().starting_at(parser.at + 1);
    let is_list = inside
        .peek()
        .is_some_and(|c| c.is_ascii_digit() || "-{?".contains(c));
    let first = inside.word();
    if !is_declaration || !is_list {
        return None;
    }
    let lower = head.to_ascii_lowercase();
    let words = || lower.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    let has = |names: &[&str]| words().any(|word| names.contains(&word));
    let is_typed_bytes = has(&["char", "byte", "uint8_t", "int8_t", "uint8", "u8"]);
    let is_wider = words().any(|word| word.contains("int")) || has(&["short", "long"]);
    let declared = lower
        .split_once('[')
        .and_then(|(_, size)| size.split_once(']'));
    Some(Wrapper::Braces {
        is_bytes: is_typed_bytes || (!is_wider && first.len() == 4 && first.starts_with("0x")),
        declared: declared.and_then(|(size, _)| size.trim().parse().ok()),
    })
}

/// Reads `dtype=…`, or galois's `order=…`, which must be the ring's.
fn argument(parser: &mut Parser) -> Result<(), Fault> {
    if !parser.eat("order=") {
        parser.expect("dtype=")?;
        parser.at += parser.word().len();
        return Ok(());
    }
    let at = parser.at;
    let base = natural(parser)?;
    let exponent = exponent(parser)?.unwrap_or(1);
    let layout = parser.layout;
    let order = layout.prime.pow(layout.degree as u32);
    if layout.is_field() && exponent <= layout.degree && base.pow(exponent as u32) == order {
        return Ok(());
    }
    Err(parser.bad_value(at, "'s order", "which is not the ring's"))
}

/// galois's α is its primitive element, which is the ring's x only if x is primitive.
fn check_alpha(parser: &Parser) -> Result<(), Fault> {
    let Some(ring) = parser
        .layout
        .ring
        .as_ref()
        .filter(|_| parser.variable == Some("α"))
    else {
        return Ok(());
    };
    let is_primitive = ring
        .element(&[0, 1])
        .is_ok_and(|x| first_generator(ring) == Some(x));
    match is_primitive {
        true => Ok(()),
        false => Err(Fault::new(
            parser.at,
            " is in powers of α, which is not the ring's x; print it with repr='int'",
        )),
    }
}
