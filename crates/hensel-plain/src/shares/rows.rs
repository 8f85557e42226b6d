//! Shares in rows, below any titles and a header.

use hensel_value::buffer::Buffer;
use hensel_value::fault::Problem;
use hensel_value::layout::Layout;

use super::header::{Header, x_column};
use super::written::{LONGER_THAN_WORDS, Written, bare, is_hex_digits, is_value};
use crate::csv;
use crate::notation::bytes::is_bytes;
use crate::numbers::is_text;
use crate::text::numbered;
use crate::titles;
use crate::tokens::{Split, Tokens, unquoted, without_comment};

/// Finds the shares of `text`. With `is_x_optional`, a row may be a single value. If a header picks
/// among the columns, the shares borrow from `copy`, which gets the picked cells.
pub(super) fn find_all<'a>(
    text: &'a str,
    layout: &Layout,
    is_x_optional: bool,
    copy: &'a mut Buffer,
    notes: &mut Vec<String>,
) -> Result<Vec<Written<'a>>, Problem> {
    let is_filled = |line: &str| line.contains(|c: char| !c.is_whitespace() && !",;\"".contains(c));
    let lines: Vec<_> = numbered(text)
        .filter(|(_, line)| !line.trim().is_empty())
        .collect();
    let mut above = "";
    let is_data = |&(number, line): &(u64, &'a str)| {
        let content = without_comment(line);
        let is_under_header = fits_under(line, above);
        above = if is_filled(content) { line } else { above };
        is_under_header
            || (is_filled(content)
                && !is_title(
                    &Written::of(number, content, layout),
                    content,
                    is_x_optional,
                ))
    };
    let (titles, rows) = lines.split_at(lines.iter().position(is_data).unwrap_or(lines.len()));
    let header = Header::find(&titles[titles.len().saturating_sub(64)..], rows, notes);
    let header_line = header
        .as_ref()
        .filter(|header| header.has_only_names())
        .map(|header| header.line);
    let others = titles.iter().filter(|(line, _)| Some(*line) != header_line);
    notes.extend(titles::note(others.copied()));
    notes.extend(
        titles
            .iter()
            .find_map(|&(line, title)| titles::comment_note(line, title)),
    );
    if let Some(header) = header
        && let Some(shares) = header.pick(rows, layout, is_x_optional, copy, notes)?
    {
        return Ok(shares);
    }
    let first_indent = rows.first().map_or(0, |(_, row)| indent(row));
    let mut shares = Vec::new();
    for &(number, line) in rows {
        notes.extend(titles::comment_note(number, line));
        let row = without_comment(line);
        if is_filled(row) {
            let fault = " has an empty cell where its x should be";
            let fault = (indent(row) > first_indent).then_some(fault);
            let share = Written::of(number, row, layout);
            shares.push(Written { fault, ..share });
        }
    }
    Ok(shares)
}

/// The number of empty cells before the first filled one. A tab only indents.
fn indent(row: &str) -> usize {
    match row.starts_with([',', ';', '"', ' ', '\x0b']) {
        true => Tokens::of(row)
            .take_while(|cell| unquoted(cell).is_empty())
            .count(),
        false => 0,
    }
}

/// Whether a row is a share below the header `above`, even if some of its cells are text.
fn fits_under(row: &str, above: &str) -> bool {
    if above.is_empty() || row.trim_start().starts_with("# ") {
        return false;
    }
    let (split, names) = csv::names(above);
    let cells = Tokens::new(row, split);
    // It takes two values. One will do if it is too long for a word, or if the header names x.
    let has_x = split != Split::Spaces
        && x_column(&names).is_some()
        && !names
            .iter()
            .any(|name| name.starts_with(|c: char| c.is_ascii_digit()));
    let weight = |cell: &str| 1 + usize::from(has_x || cell.len() >= LONGER_THAN_WORDS);
    let values = cells.clone().filter(|cell| is_value(cell)).map(weight);
    values.sum::<usize>() >= 2 && cells.filled_width() <= names.len()
}

/// Whether a row above the data is a title or a header.
fn is_title(share: &Written, row: &str, is_x_optional: bool) -> bool {
    let is_word = |cell: &str| {
        let cell = bare(cell);
        let has_digit = cell.contains(|c: char| c.is_ascii_digit());
        let is_date = cell.trim_start_matches('-').contains(['-', '/', ':'])
            && cell.len() < LONGER_THAN_WORDS;
        !is_value(cell) && !is_hex_digits(cell) && (!has_digit || is_date)
    };
    let mut cells = share.cells().filter(|cell| !unquoted(cell).is_empty());
    if share.x.is_some() {
        // `2 parties` and `2024-05-01` are titles, but `2,17,late` is a share with a bad value.
        let is_row = Split::of(row) != Split::Spaces && cells.clone().take(1).any(is_value);
        !is_row && cells.take(16).any(is_word)
    } else if is_x_optional {
        let first = bare(cells.next().unwrap_or_default());
        let is_phrase = first.contains(' ') && !is_bytes(first);
        cells.next().is_some() || is_phrase || is_word(first)
    } else {
        cells.any(|cell| is_text(unquoted(cell)))
    }
}
