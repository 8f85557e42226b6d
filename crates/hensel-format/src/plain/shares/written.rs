//! One share as it is written: its x, and its values still as text.

use hensel_ring::Natural;

use crate::plain::cells::{Cells, Grouping, LABELS, find, unquoted};
use crate::plain::expression::integer;
use crate::plain::literal::is_bytes;
use crate::plain::parser::Parser;
use crate::plain::row::{cell_integer, is_text};
use crate::value::layout::Layout;

/// No word is this long, so such a cell is a value however it is spelled.
pub(super) const LONGER_THAN_WORDS: usize = 24;

/// One share, with its values still as text.
#[derive(Clone)]
pub(super) struct Written<'a> {
    /// All of it, which places it in the input.
    pub text: &'a str,
    /// Absent if x is among the values, or cannot be read.
    pub x: Option<Natural>,
    pub values: Values<'a>,
    /// Whether it is in a printed list, where a value may be any printed element.
    pub is_printed: bool,
}

#[derive(Clone)]
pub(super) enum Values<'a> {
    Split(Cells<'a>),
    Picked(Vec<&'a str>),
}

impl<'a> Written<'a> {
    /// The values, still in their quotes, without the empty cells after the last.
    pub fn cells(&self) -> impl Iterator<Item = &'a str> {
        let (mut split, mut picked) = match &self.values {
            Values::Split(cells) => (Some(cells.clone()), [].iter()),
            Values::Picked(cells) => (None, cells.iter()),
        };
        std::iter::from_fn(move || {
            let Some(cells) = &mut split else {
                return picked.next().copied();
            };
            let cell = cells.next()?;
            let is_empty = |cell| unquoted(cell).is_empty();
            (!is_empty(cell) || !cells.clone().all(is_empty)).then_some(cell)
        })
    }

    /// The share with the items of its one bracketed value as its values.
    pub fn unwrapped(&self) -> Option<Self> {
        let mut cells = self.cells();
        let inner = inside(cells.next().filter(|_| cells.next().is_none())?)?;
        let values = Values::Split(Cells::of(inner, Grouping::Brackets));
        Some(Self { values, ..*self })
    }
}

/// The text inside the brackets of a cell that is a list, a tuple or NumPy's array.
pub(super) fn inside(cell: &str) -> Option<&str> {
    let cell = cell
        .strip_prefix('"')
        .and_then(|cell| cell.strip_suffix('"'))
        .unwrap_or(cell);
    let cell = cell.strip_prefix("array(").unwrap_or(cell);
    let close = match cell.as_bytes().first()? {
        b'[' => b']',
        b'(' => b')',
        b'{' => b'}',
        _ => return None,
    };
    let end = 1 + find(&cell[1..], close, Grouping::Brackets)?;
    let after = &cell[end + 1..];
    (after.is_empty() || after.ends_with(')')).then_some(&cell[1..end])
}

/// The offset of `part` in `text`, of which it is a slice.
pub(super) fn offset(text: &str, part: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}

/// A cell without its quotes, unless those belong to Python's bytes.
pub(super) fn bare(cell: &str) -> &str {
    match cell
        .strip_prefix('"')
        .and_then(|cell| cell.strip_suffix('"'))
    {
        _ if is_bytes(cell) => cell,
        Some(inner) if is_bytes(inner) => inner,
        _ => unquoted(cell),
    }
}

/// Whether a cell can be a value, in any spelling or with any slip that leaves it a number.
pub(super) fn is_value(cell: &str) -> bool {
    let cell = bare(cell);
    let has_digit = cell.contains(|c: char| c.is_ascii_digit());
    let is_hex = has_digit && cell.bytes().all(|byte| byte.is_ascii_hexdigit());
    let is_base64 = cell.is_ascii()
        && (cell.len() >= LONGER_THAN_WORDS || cell.ends_with('='))
        && cell
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || b"+/=".contains(&byte));
    let is_bracketed = has_digit && inside(cell).is_some();
    !cell.is_empty() && (is_hex || !is_text(cell) || is_bytes(cell) || is_bracketed || is_base64)
}

pub(super) fn party(cell: &str, layout: &Layout) -> Option<Natural> {
    let cell = unquoted(cell);
    if !cell.ends_with(')') {
        return cell_integer(cell).ok()?.to_natural();
    }
    let mut parser = Parser::new(cell, layout);
    let x = integer(&mut parser).ok()??.to_natural();
    x.filter(|_| parser.peek().is_none())
}

/// Splits `1-0d08`, `1: 0d08` or `Index #1: 0d08` after its x.
fn labelled(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start();
    let word = text.bytes().take_while(u8::is_ascii_alphabetic).count();
    if word > 0
        && !LABELS
            .iter()
            .any(|label| text[..word].eq_ignore_ascii_case(label))
    {
        return None;
    }
    let text = text[word..].trim_start_matches([' ', '#']);
    let (x, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_alphanumeric).count());
    let marks = [":", " :", "=", " =", "-", " - ", "\u{2013}"];
    Some((x, marks.iter().find_map(|mark| rest.strip_prefix(mark))?))
}

/// Splits a row or the inside of a tuple into x and the values.
pub(super) fn share<'a>(text: &'a str, layout: &Layout) -> Written<'a> {
    let mut cells = Cells::of(text, Grouping::Brackets);
    let all = cells.clone();
    let first = cells
        .find(|cell| !unquoted(cell).is_empty())
        .unwrap_or_default();
    let is_alone = cells.clone().all(|cell| unquoted(cell).is_empty());
    // A spreadsheet puts all of `1-0d08` into one cell.
    let whole = if is_alone { bare(first) } else { text };
    let split = labelled(whole).and_then(|(x, rest)| Some((party(x, layout)?, rest)));
    let (x, values) = match (split, party(first, layout)) {
        (Some((x, rest)), _) => (
            Some(x),
            Cells::of(rest.trim_start_matches([' ', '\t']), Grouping::Brackets),
        ),
        (None, Some(x)) if !is_alone => (Some(x), cells),
        (None, _) if is_alone => (None, Cells::new(first, b'\n', Grouping::Brackets)),
        (None, _) => (None, all),
    };
    Written {
        text,
        x,
        values: Values::Split(values),
        is_printed: false,
    }
}
