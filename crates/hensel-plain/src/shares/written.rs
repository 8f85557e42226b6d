//! One share as it is written: its label, its x, and its values still as text.

use hensel_ring::Natural;
use hensel_value::layout::Layout;

use crate::notation::bytes::is_bytes;
use crate::notation::expression::integer;
use crate::notation::parser::Parser;
use crate::numbers::{is_text, parse_cell};
use crate::tokens::{SHARE_WORDS, Tokens, find, is_among, offset, unquoted};

/// No word is this long, so such a cell is a value however it is spelled.
pub(super) const LONGER_THAN_WORDS: usize = 24;

/// One share, with its values still as text.
#[derive(Clone)]
pub(super) struct Written<'a> {
    pub line: u64,
    /// What the input calls the share.
    pub label: Option<&'a str>,
    /// Absent if x is among the values, or cannot be read.
    pub x: Option<Natural>,
    /// Whether x stands in a column that is named `x`, so that it is no mere row number.
    pub is_x_named: bool,
    pub values: Tokens<'a>,
    /// Whether it is in a printed list, where a value may be any printed element.
    pub is_printed: bool,
    /// What is wrong with its row, worded to follow a name for the share.
    pub fault: Option<&'static str>,
}

impl<'a> Written<'a> {
    /// A share with no label and no x.
    pub fn new(line: u64, values: Tokens<'a>) -> Self {
        Self {
            line,
            label: None,
            x: None,
            is_x_named: false,
            values,
            is_printed: false,
            fault: None,
        }
    }

    /// Splits a row, or the inside of a tuple, into x and the values.
    pub fn of(line: u64, text: &'a str, layout: &Layout) -> Self {
        let all = Tokens::of(text);
        let mut cells = all.clone();
        let first = cells.find(|cell| !unquoted(cell).is_empty());
        let first = first.unwrap_or_default();
        let is_alone = cells.clone().all(|cell| unquoted(cell).is_empty());
        // A spreadsheet puts all of `1-0d08` into one cell.
        let whole = if is_alone { bare(first) } else { text };
        let split =
            numbered(whole).and_then(|(label, x, rest)| Some((label, party(x, layout)?, rest)));
        let (label, x, values) = match (split, party(first, layout)) {
            (Some((label, x, rest)), _) => (label, Some(x), Tokens::of(rest)),
            (None, _) if is_alone => (None, None, Tokens::one(first)),
            (None, Some(x)) => (None, Some(x), cells),
            (None, None) => (None, None, all),
        };
        Self {
            label,
            x,
            ..Self::new(line, values)
        }
    }

    /// The values, still in their quotes, without the empty cells after the last.
    pub fn cells(&self) -> impl Iterator<Item = &'a str> + Clone + use<'a> {
        let mut cells = self.values.clone();
        std::iter::from_fn(move || {
            let cell = cells.next()?;
            let is_empty = |cell| unquoted(cell).is_empty();
            (!is_empty(cell) || !cells.clone().all(is_empty)).then_some(cell)
        })
    }

    /// The value of a share that has exactly one.
    pub fn only_cell(&self) -> Option<&'a str> {
        let mut cells = self.cells();
        cells.next().filter(|_| cells.next().is_none())
    }

    /// The share with the items of its one bracketed value as its values.
    pub fn unwrapped(&self) -> Option<Self> {
        let values = Tokens::of(inside(self.only_cell()?)?);
        Some(Self { values, ..*self })
    }
}

/// `text` as a label, unless it could be a value, which no message may show.
pub(super) fn as_label(text: &str) -> Option<&str> {
    let text = unquoted(text.trim());
    let is_harmless = |word: &str| {
        word.len() < LONGER_THAN_WORDS && word.bytes().filter(u8::is_ascii_digit).count() <= 4
    };
    let is_label = (1..=64).contains(&text.len()) && text.split(' ').all(is_harmless);
    is_label.then_some(text)
}

/// The text inside the brackets of a cell that is a list, a tuple or NumPy's array.
pub(super) fn inside(cell: &str) -> Option<&str> {
    let cell = in_double_quotes(cell).unwrap_or(cell);
    let cell = cell.strip_prefix("array(").unwrap_or(cell);
    let (inner, after) = split_bracket(cell)?;
    (after.is_empty() || after.ends_with(')')).then_some(inner)
}

/// The text inside the bracket that starts `text`, and the text after that bracket.
pub(super) fn split_bracket(text: &str) -> Option<(&str, &str)> {
    let close = b"])}"[memchr::memchr(*text.as_bytes().first()?, b"[({")?];
    let end = 1 + find(&text[1..], close)?;
    Some((&text[1..end], &text[end + 1..]))
}

fn in_double_quotes(cell: &str) -> Option<&str> {
    cell.strip_prefix('"')?.strip_suffix('"')
}

/// A cell without its quotes, unless those belong to Python's bytes.
pub(super) fn bare(cell: &str) -> &str {
    let inner = in_double_quotes(cell).unwrap_or(cell);
    if is_bytes(inner) {
        inner
    } else {
        unquoted(cell)
    }
}

pub(super) fn is_hex_digits(cell: &str) -> bool {
    // A value may have millions of digits. Without an early exit, each part is checked on vectors.
    let is_hex = |part: &[u8]| part.iter().fold(true, |all, c| all & c.is_ascii_hexdigit());
    cell.as_bytes().chunks(256).all(is_hex)
}

pub(super) fn is_base64(cell: &str) -> bool {
    (cell.bytes()).all(|byte| byte.is_ascii_alphanumeric() || b"+/=".contains(&byte))
}

/// Whether a cell can be a value, in any spelling or with any typo that leaves it a number.
pub(super) fn is_value(cell: &str) -> bool {
    let cell = bare(cell);
    let has_digit = cell.contains(|c: char| c.is_ascii_digit());
    (has_digit && (is_hex_digits(cell) || inside(cell).is_some()))
        || ((cell.len() >= LONGER_THAN_WORDS || cell.ends_with('=')) && is_base64(cell))
        || (!cell.is_empty() && (is_bytes(cell) || !is_text(cell)))
}

/// The x in a cell.
pub(super) fn party(cell: &str, layout: &Layout) -> Option<Natural> {
    let cell = unquoted(cell);
    if !cell.ends_with(')') {
        return parse_cell(cell).ok()?.to_natural();
    }
    let mut parser = Parser::new(cell, layout);
    let x = integer(&mut parser).ok()??.to_natural();
    x.filter(|_| parser.peek().is_none())
}

/// Splits `1-0d08`, `1: 0d08` or `Index #1: 0d08` into its label, its number and the rest.
pub(super) fn numbered(text: &str) -> Option<(Option<&str>, &str, &str)> {
    let text = text.trim_start();
    let (word, after) = text.split_at(text.bytes().take_while(u8::is_ascii_alphabetic).count());
    let after = after.trim_start_matches([' ', '#']);
    let (x, after) = after.split_at(after.bytes().take_while(u8::is_ascii_alphanumeric).count());
    let marks = [":", " :", "=", " =", "-", " - ", "\u{2013}", ")"];
    let rest = marks.iter().find_map(|mark| after.strip_prefix(mark))?;
    let label = as_label(&text[..offset(text, after)]).filter(|_| !word.is_empty());
    let rest = rest.trim_start_matches([' ', '\t']);
    (word.is_empty() || is_among(word, &SHARE_WORDS)).then_some((label, x, rest))
}

/// The length that more than half of `lengths` have, by Boyer and Moore's vote.
pub(super) fn majority(lengths: impl Iterator<Item = usize> + Clone) -> Option<usize> {
    let vote = |(leader, lead): (usize, isize), length| match lead {
        0 => (length, 1),
        _ => (leader, lead + if length == leader { 1 } else { -1 }),
    };
    let (leader, _) = lengths.clone().fold((0, 0), vote);
    let lead: isize = lengths
        .map(|length| if length == leader { 1 } else { -1 })
        .sum();
    (lead > 0).then_some(leader)
}
