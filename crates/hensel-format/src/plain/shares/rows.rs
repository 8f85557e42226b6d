//! Shares in rows, under any titles and a header.

use super::header::Header;
use super::written::{LONGER_THAN_WORDS, Written, bare, is_value, offset, share};
use crate::error::Fault;
use crate::notes::Notes;
use crate::plain::cells::{Cells, Grouping, ends_in_quotes, separator, unquoted};
use crate::plain::literal::is_bytes;
use crate::plain::row::is_text;
use crate::value::layout::Layout;

/// A title that starts with a number has a word among so many cells.
const TITLE_WORDS: usize = 16;

/// The shares of a text that has no comments. With `is_x_optional`, one may be a single value.
pub(super) fn find_all<'a>(
    text: &'a str,
    layout: &Layout,
    is_x_optional: bool,
    notes: &mut Notes,
) -> Result<Vec<Written<'a>>, Fault> {
    let lines = lines(text);
    let is_data = |index: &usize| {
        let is_under_header = || {
            lines[..*index]
                .last()
                .is_some_and(|above| fits_under(lines[*index], above))
        };
        !is_title(&share(lines[*index], layout), is_x_optional) || is_under_header()
    };
    let (titles, rows) = lines.split_at((0..lines.len()).find(is_data).unwrap_or(lines.len()));
    let fault = |line: &str, cause: &str| Fault::new(offset(text, line), cause);
    if titles.last().is_some_and(|title| has_lost_x(title)) {
        notes.push("a row that has numbers but no x was skipped as a header".into());
    }
    let header = Header::find(titles, rows, notes)
        .map_err(|cause| fault(titles[titles.len() - 1], &cause))?;
    let first_indent = rows.first().map_or(0, |row| indent(row));
    let written = |&row: &&'a str| match &header {
        Some(header) => header
            .pick(row, layout)
            .ok_or_else(|| fault(row, "the row has more cells than the header")),
        None if indent(row) > first_indent => Err(fault(
            row,
            "the row has an empty cell where its x should be",
        )),
        None => Ok(share(row, layout)),
    };
    rows.iter().map(written).collect()
}

/// The lines that hold anything. A cell in quotes may run through several.
fn lines(text: &str) -> Vec<&str> {
    let mut lines: Vec<&str> = Vec::new();
    let mut is_open = false;
    for line in text.split('\n') {
        match lines.last_mut().filter(|_| is_open) {
            Some(last) => *last = &text[offset(text, last)..offset(text, line) + line.len()],
            None if line.contains(|c: char| !c.is_whitespace() && !",;\"".contains(c)) => {
                lines.push(line)
            }
            None => continue,
        }
        is_open = match is_open {
            true => line.matches('"').count() % 2 == 0,
            false => ends_in_quotes(line) && !line.contains("b'") && !line.contains("b\""),
        };
    }
    lines
}

/// The empty cells before the first filled one. A tab only indents.
fn indent(row: &str) -> usize {
    match row.starts_with([',', ';', '"', ' ']) {
        true => Cells::of(row, Grouping::Brackets)
            .take_while(|cell| unquoted(cell).is_empty())
            .count(),
        false => 0,
    }
}

/// Whether a row with text in it is a share under the header `above`, and no further title.
fn fits_under(row: &str, above: &str) -> bool {
    let cells = Cells::of(row, Grouping::Brackets);
    let is_long = |cell: &&str| cell.len() >= LONGER_THAN_WORDS && is_value(cell);
    let values =
        cells.clone().filter(|cell| is_value(cell)).count() + cells.clone().filter(is_long).count();
    values >= 2 && cells.count() <= Cells::of(above, Grouping::Brackets).count()
}

fn has_lost_x(title: &str) -> bool {
    let mut values = Cells::of(title, Grouping::Brackets).skip(1).peekable();
    values.peek().is_some() && values.all(is_value)
}

/// Whether a row above the data is a title or a header.
fn is_title(share: &Written, is_x_optional: bool) -> bool {
    let is_word = |cell: &str| {
        let cell = bare(cell);
        let has_digit = cell.contains(|c: char| c.is_ascii_digit());
        let is_date = cell.trim_start_matches('-').contains(['-', '/', ':'])
            && cell.len() < LONGER_THAN_WORDS;
        let is_hex = cell.bytes().all(|byte| byte.is_ascii_hexdigit());
        !is_value(cell) && !is_hex && (!has_digit || is_date)
    };
    let mut cells = share
        .cells()
        .filter(|cell| !unquoted(cell).is_empty())
        .peekable();
    match (share.x, is_x_optional) {
        (Some(_), _) => {
            let is_spaced = separator(share.text, Grouping::Brackets) == b' ';
            let is_row = !is_spaced && cells.peek().is_some_and(|first| is_value(first));
            !is_row && cells.take(TITLE_WORDS).any(is_word)
        }
        (None, false) => cells.any(|cell| is_text(unquoted(cell))),
        (None, true) => {
            let first = bare(cells.next().unwrap_or_default());
            let is_phrase = first.contains(' ') && !is_bytes(first);
            cells.next().is_some() || is_phrase || is_word(first)
        }
    }
}
