//! Python's bytes: `b'\xab&'`, `bytearray(b'…')` and `bytes.fromhex('…')`.

use super::parser::Parser;
use hensel_value::buffer::Buffer;
use hensel_value::fault::Fault;
use hensel_value::layout::Layout;

/// Whether `text` starts with bytes, or with their assignment to a name.
pub(crate) fn starts_bytes(text: &str, layout: &Layout) -> bool {
    let mut parser = Parser::new(text, layout);
    parser.assignment();
    opening(&mut parser).is_some()
}

/// What comes before the first quote.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Opening {
    Bare,
    /// Inside parentheses, where neighbouring literals are joined.
    Enclosed,
    FromHex,
}

fn opening(parser: &mut Parser) -> Option<Opening> {
    if parser.eat_call(|name| name == "fromhex" || name == "unhexlify") {
        return Some(Opening::FromHex);
    }
    let is_enclosed = parser.eat_call(|name| ["bytes", "bytearray", ""].contains(&name));
    starts_literal(parser).then_some(if is_enclosed {
        Opening::Enclosed
    } else {
        Opening::Bare
    })
}

fn starts_literal(parser: &mut Parser) -> bool {
    parser.skip();
    matches!(parser.rest().as_bytes(), [b'b' | b'B', b'\'' | b'"', ..])
}

/// Whether a cell is Python's bytes.
pub(crate) fn is_bytes(cell: &str) -> bool {
    ["b'", "b\"", "bytearray(", "bytes(", "bytes.fromhex("]
        .iter()
        .any(|start| cell.starts_with(start))
}

/// Appends the bytes that come next.
pub(crate) fn read(parser: &mut Parser, out: &mut Buffer) -> Result<(), Fault> {
    let opening = opening(parser).ok_or_else(|| parser.expected("bytes"))?;
    if opening == Opening::FromHex {
        parser.quoted(|parser| from_hex(parser, out))?;
        return parser.expect(")");
    }
    literal(parser, out)?;
    if opening == Opening::Enclosed {
        while starts_literal(parser) {
            literal(parser, out)?;
        }
        parser.expect(")")?;
    }
    Ok(())
}

fn from_hex(parser: &mut Parser, out: &mut Buffer) -> Result<(), Fault> {
    while parser.peek().is_some_and(|c| c.is_ascii_hexdigit()) {
        let pair = parser.rest().as_bytes().get(..2).unwrap_or_default();
        hex::decode_to_slice(pair, out.grow(1)).map_err(|_| parser.expected("two hex digits"))?;
        parser.at += 2;
    }
    Ok(())
}

fn literal(parser: &mut Parser, out: &mut Buffer) -> Result<(), Fault> {
    let quote = parser.rest().as_bytes()[1];
    parser.at += 2;
    loop {
        let rest = parser.rest().as_bytes();
        let (byte, length) = match *rest {
            [end, ..] if end == quote => break,
            [] | [b'\n', ..] => {
                return Err(Fault::new(parser.at, " has bytes that are not closed"));
            }
            [b'\\', ..] => escape(&rest[1..])
                .ok_or_else(|| Fault::new(parser.at, " has a bad escape in its bytes"))?,
            [byte, ..] if byte.is_ascii() => (byte, 1),
            _ => return Err(Fault::new(parser.at, " has bytes that are not ASCII")),
        };
        out.extend(&[byte]);
        parser.at += length;
    }
    parser.at += 1;
    Ok(())
}

/// The byte of the escape after a backslash, and the length of both.
fn escape(text: &[u8]) -> Option<(u8, usize)> {
    const NAMED: (&[u8], &[u8]) = (b"\\'\"abfnrtv", b"\\'\"\x07\x08\x0c\n\r\t\x0b");
    let number =
        |digits: &[u8], radix| u8::from_str_radix(str::from_utf8(digits).ok()?, radix).ok();
    match text {
        [b'x', b'+', ..] => None,
        [b'x', ..] => Some((number(text.get(1..3)?, 16)?, 4)),
        [b'0'..=b'7', ..] => {
            let digits = text
                .iter()
                .take(3)
                .take_while(|byte| matches!(byte, b'0'..=b'7'))
                .count();
            Some((number(&text[..digits], 8)?, 1 + digits))
        }
        _ => Some((NAMED.1[memchr::memchr(*text.first()?, NAMED.0)?], 2)),
    }
}
