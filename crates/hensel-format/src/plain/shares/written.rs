//! Finding the shares of a text: in rows, or in a printed list or dictionary.

use hensel_ring::Natural;

use crate::error::Fault;
use crate::notes::Notes;
use crate::plain::cells::{Cells, Grouping, LABELS, find, unquoted, without_comment};
use crate::plain::columns::{column_number, named_positions};
use crate::plain::expression::integer;
use crate::plain::literal::is_bytes;
use crate::plain::parser::Parser;
use crate::plain::row::{cell_integer, is_text, start_after_titles};
use crate::value::layout::Layout;

/// What a header may call the column of x.
const X_NAMES: [&str; 8] = ["x", "party", "index", "idx", "id", "i", "point", "no"];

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

/// The shares of a text. With `is_x_optional`, one may be a single value.
pub(super) fn find_all<'a>(
    text: &'a str,
    layout: &Layout,
    is_x_optional: bool,
    notes: &mut Notes,
) -> Result<Vec<Written<'a>>, Fault> {
    let opening = |rest: &str| {
        let mut parser = Parser::new(rest, layout);
        parser.assignment();
        parser.eat_call(|name| name == "array");
        matches!(parser.peek(), Some('[' | '(' | '{')).then_some(parser.at)
    };
    let first = text
        .lines()
        .find(|line| !without_comment(line).trim().is_empty());
    let is_rows = first.is_some_and(|line| line.starts_with(|c: char| c.is_ascii_digit()));
    let start = (!is_rows).then(|| start_after_titles(text, |rest| opening(rest).is_some()));
    match start
        .flatten()
        .and_then(|start| Some(start + opening(&text[start..])?))
    {
        Some(start) => printed(text, start, layout),
        None => rows(text, layout, is_x_optional, notes),
    }
}

/// Reads a list or a dictionary of shares, or one bracketed share after another.
fn printed<'a>(text: &'a str, start: usize, layout: &Layout) -> Result<Vec<Written<'a>>, Fault> {
    let mut parser = Parser::new(text, layout).starting_at(start);
    let mut groups = Vec::new();
    while matches!(parser.peek(), Some('[' | '(' | '{')) {
        let rest = &text[parser.at..];
        let close =
            b"])}"[usize::from(rest.starts_with('(')) + 2 * usize::from(rest.starts_with('{'))];
        let end = find(&rest[1..], close, Grouping::Brackets)
            .ok_or_else(|| Fault::new(parser.at, "a bracket of the shares is not closed"))?;
        groups.push(&rest[..end + 2]);
        parser.at += end + 2;
        parser.eat_any(&[",", ";", ")"]);
    }
    parser
        .expect_end("the end of the input")
        .map_err(|fault| fault.of("the list of shares"))?;
    let mut shares = Vec::new();
    for group in groups {
        let inner = &group[1..group.len() - 1];
        let items = Cells::of(inner, Grouping::Brackets).filter(|item| !item.is_empty());
        let is_dictionary = group.starts_with('{');
        let is_one_share = items
            .clone()
            .next()
            .is_some_and(|first| party(first, layout).is_some());
        if is_dictionary {
            let entries =
                Cells::new(inner, b',', Grouping::Brackets).filter(|item| !item.is_empty());
            shares.extend(entries.map(|entry| dictionary_entry(entry, layout)));
        } else if is_one_share {
            shares.push(share(inner, layout));
        } else {
            shares.extend(
                items.map(|item| share(inside(item).unwrap_or_else(|| bare(item)), layout)),
            );
        }
    }
    shares.iter_mut().for_each(|share| share.is_printed = true);
    Ok(shares)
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

fn dictionary_entry<'a>(text: &'a str, layout: &Layout) -> Written<'a> {
    let colon = find(text, b':', Grouping::Brackets);
    let value = colon.map_or(text, |colon| text[colon + 1..].trim());
    Written {
        text,
        x: colon.and_then(|colon| party(text[..colon].trim(), layout)),
        values: Values::Picked(vec![value]),
        is_printed: true,
    }
}

fn party(cell: &str, layout: &Layout) -> Option<Natural> {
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
fn share<'a>(text: &'a str, layout: &Layout) -> Written<'a> {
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

/// Whether a row above the data is a title or a header.
fn is_title(share: &Written, is_x_optional: bool) -> bool {
    /// No word is this long, so such a cell is a share however it is spelled.
    const SHARE_LENGTH: usize = 24;
    let is_word = |cell: &str| {
        let cell = bare(cell);
        let is_hex = cell.bytes().all(|byte| byte.is_ascii_hexdigit());
        let is_date =
            cell.trim_start_matches('-').contains(['-', '/', ':']) && cell.len() < SHARE_LENGTH;
        let has_digit = cell.contains(|c: char| c.is_ascii_digit());
        !is_bytes(cell) && is_text(cell) && !is_hex && (!has_digit || is_date)
    };
    let mut cells = share.cells().filter(|cell| !unquoted(cell).is_empty());
    match (share.x, is_x_optional) {
        (Some(_), _) => cells.any(is_word),
        (None, false) => cells.any(|cell| is_text(unquoted(cell))),
        (None, true) => {
            let first = bare(cells.next().unwrap_or_default());
            let is_packed =
                is_bytes(first) || first.ends_with('=') || !is_word(first) && !first.contains(' ');
            cells.next().is_some()
                || (first.len() < SHARE_LENGTH && !is_packed)
                || first.contains(' ') && !is_bytes(first)
        }
    }
}

/// The positions of x and then the values, if a header asks for another order than that of the cells.
fn order(header: &str) -> Result<Option<Vec<usize>>, String> {
    let cells: Vec<_> = Cells::of(header, Grouping::Brackets)
        .map(unquoted)
        .collect();
    let headed = || (0..cells.len()).filter(|&at| !cells[at].is_empty());
    let is_named = |at: &usize| {
        X_NAMES
            .iter()
            .any(|name| cells[*at].eq_ignore_ascii_case(name))
    };
    let values = named_positions(&cells).transpose()?;
    let first_other =
        || headed().find(|&at| values.is_some() && column_number(cells[at]).is_none());
    let Some(x) = headed().find(is_named).or_else(first_other) else {
        return Ok(None);
    };
    let values = values.unwrap_or_else(|| headed().filter(|&at| at != x).collect());
    let order: Vec<_> = [x].into_iter().chain(values).collect();
    Ok((!order
        .iter()
        .copied()
        .eq(0..headed().next_back().map_or(0, |last| last + 1)))
    .then_some(order))
}

fn picked<'a>(
    text: &'a str,
    order: &[usize],
    width: usize,
    layout: &Layout,
) -> Option<Written<'a>> {
    let cells: Vec<_> = Cells::of(text, Grouping::Brackets).collect();
    let is_within = cells
        .iter()
        .skip(width)
        .all(|cell| unquoted(cell).is_empty());
    let mut picked = order.iter().map(|&at| cells.get(at).copied());
    let x = party(picked.next()??, layout);
    let values = Values::Picked(picked.collect::<Option<_>>()?);
    let is_printed = false;
    is_within.then_some(Written {
        text,
        x,
        values,
        is_printed,
    })
}

fn rows<'a>(
    text: &'a str,
    layout: &Layout,
    is_x_optional: bool,
    notes: &mut Notes,
) -> Result<Vec<Written<'a>>, Fault> {
    let is_filled =
        |line: &&str| line.contains(|c: char| !c.is_whitespace() && !",;\"".contains(c));
    let lines = text.split('\n').map(without_comment).filter(is_filled);
    let mut shares: Vec<Written> = Vec::new();
    let mut header: Option<(Vec<usize>, usize)> = None;
    let mut indent = None;
    for line in lines {
        let fault = |cause: &str| Fault::new(offset(text, line), cause);
        let by_name = header
            .as_ref()
            .map(|(order, width)| picked(line, order, *width, layout));
        match by_name {
            Some(Some(share)) if share.x.is_some() || !shares.is_empty() => {
                shares.push(share);
                continue;
            }
            Some(None) if !shares.is_empty() => {
                return Err(fault(
                    "the row does not have the cells that the header names",
                ));
            }
            _ => header = None,
        }
        let share = share(line, layout);
        let cells = || Cells::of(line, Grouping::Brackets);
        if shares.is_empty() && is_title(&share, is_x_optional) {
            let width = cells().count();
            header = order(line)
                .map_err(|cause| fault(&cause))?
                .map(|order| (order, width));
            if share.x.is_none()
                && width > 1
                && cells().skip(1).all(|cell| party(cell, layout).is_some())
            {
                notes.push("a row that has numbers but no x was skipped as a header".into());
            }
            continue;
        }
        let own = match line.starts_with(|c: char| c.is_ascii_digit()) {
            true => 0,
            false => cells().take_while(|cell| unquoted(cell).is_empty()).count(),
        };
        if own > *indent.get_or_insert(own) && !line.starts_with('\t') {
            return Err(fault("the row has an empty cell where its x should be"));
        }
        shares.push(share);
    }
    Ok(shares)
}
