//! Cutting a line at its comment and its separators, around quotes and brackets.

use super::wanted::is_erasure_mark;
use crate::value::integer::{count_digits, eight_digits};

/// What holds a separator inside a cell.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Grouping {
    /// Double quotes, as in CSV.
    Quotes,
    /// Also brackets of any kind and Python's bytes. Any white space then counts as a space.
    Brackets,
}

/// Whether `text` starts with a `#` comment, rather than with a spreadsheet's mark such as `#REF!`.
pub(super) fn starts_comment(text: &str) -> bool {
    text.starts_with('#') && {
        let cell = text
            .split(|c: char| c.is_whitespace() || ",;])}\"'".contains(c))
            .next()
            .unwrap_or(text);
        let is_error =
            cell.len() > 3 && cell.ends_with(['!', '?']) && !cell.chars().any(char::is_lowercase);
        !is_error && !is_erasure_mark(cell)
    }
}

/// A line up to its comment. A Markdown code fence is all comment.
pub(super) fn without_comment(line: &str) -> &str {
    if line.trim_start().starts_with("```") {
        return "";
    }
    let mut start = 0;
    while let Some(offset) = memchr::memchr2(b'#', b'b', &line.as_bytes()[start..]) {
        let at = start + offset;
        let before = line[..at].trim_end_matches('"');
        let is_apart = before.is_empty() || before.ends_with([' ', '\t', ',', ';']);
        if is_apart && starts_comment(&line[at..]) && !is_numbered_label(before, &line[at + 1..]) {
            return before;
        }
        start = at + literal_length(line.as_bytes(), at).unwrap_or(1);
    }
    line
}

/// The words that may stand before the number of a share.
pub(super) const LABELS: [&str; 4] = ["index", "share", "party", "key"];

/// Whether a `#` between these two is that of `Index #1: …`, or of a header `Party #`.
fn is_numbered_label(before: &str, after: &str) -> bool {
    let is_label = |label: &&str| before.trim().eq_ignore_ascii_case(label);
    after.starts_with(|c: char| c.is_ascii_digit() || ",;\t".contains(c))
        && LABELS.iter().any(is_label)
}

/// The length of Python's `b'…'`, if one starts at `at` and is closed.
fn literal_length(bytes: &[u8], at: usize) -> Option<usize> {
    let [b'b', quote @ (b'\'' | b'"'), ..] = bytes[at..] else {
        return None;
    };
    if at > 0 && !bytes[at - 1].is_ascii_whitespace() && !b",;:=-([{".contains(&bytes[at - 1]) {
        return None;
    }
    let mut end = at + 2;
    loop {
        end += memchr::memchr2(quote, b'\\', bytes.get(end..)?)?;
        if bytes[end] == quote {
            return Some(end + 1 - at);
        }
        end += 2;
    }
}

/// Whether the `"` at `at` opens quotes. Inside a word it is only a character, as in `5" disk`.
fn opens_quotes(bytes: &[u8], at: usize) -> bool {
    at == 0 || bytes[at - 1].is_ascii_whitespace() || b",;:=\"([{".contains(&bytes[at - 1])
}

/// Whether a line ends inside quotes.
pub(super) fn ends_in_quotes(line: &str) -> bool {
    let bytes = line.as_bytes();
    memchr::memchr_iter(b'"', bytes).fold(false, |quoted, at| !quoted && opens_quotes(bytes, at))
}

/// The first `mark` that is in no group.
pub(super) fn find(text: &str, mark: u8, grouping: Grouping) -> Option<usize> {
    let bytes = text.as_bytes();
    let has_brackets = grouping == Grouping::Brackets;
    let mut depth = 0usize;
    let mut at = 0;
    loop {
        while eight_digits(bytes.get(at..)?).is_some() {
            at += 8;
        }
        match *bytes.get(at)? {
            byte if byte == mark && depth == 0 => return Some(at),
            b'"' if opens_quotes(bytes, at) => at += 1 + memchr::memchr(b'"', &bytes[at + 1..])?,
            _ if !has_brackets => {}
            b'\t' | b'\n' if mark == b' ' && depth == 0 => return Some(at),
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            b'b' => at += literal_length(bytes, at).map_or(0, |length| length - 1),
            _ => {}
        }
        at += 1;
    }
}

/// The character that splits `text` into cells.
pub(super) fn separator(text: &str, grouping: Grouping) -> u8 {
    let inner = text.trim();
    let splits = |&mark: &u8| {
        memchr::memchr(mark, inner.as_bytes()).is_some() && find(inner, mark, grouping).is_some()
    };
    // A tab at either end still marks an empty cell, unless spaces do the splitting.
    let otherwise = if inner.contains(' ') { b' ' } else { b'\t' };
    [b';', b',', b'\t']
        .into_iter()
        .find(splits)
        .unwrap_or(otherwise)
}

/// The cells of a text, trimmed but still in their quotes. Spaces never make an empty one.
#[derive(Clone)]
pub(super) struct Cells<'a> {
    pub rest: Option<&'a str>,
    separator: u8,
    grouping: Grouping,
}

impl<'a> Cells<'a> {
    pub fn new(text: &'a str, separator: u8, grouping: Grouping) -> Self {
        Self {
            rest: Some(text),
            separator,
            grouping,
        }
    }

    /// The cells at the separator that the text itself shows.
    pub fn of(text: &'a str, grouping: Grouping) -> Self {
        Self::new(text, separator(text, grouping), grouping)
    }

    /// Passes over the next cell if it is only digits and `take` accepts it. Says whether it did.
    #[inline]
    pub fn take_digits(&mut self, take: impl FnOnce(&str) -> bool) -> bool {
        let Some(text) = self.rest.map(|rest| rest.strip_prefix(' ').unwrap_or(rest)) else {
            return false;
        };
        let (digits, after) = text.split_at(count_digits(text.as_bytes()));
        let is_cell = after
            .bytes()
            .next()
            .is_none_or(|next| next == self.separator);
        let is_taken = is_cell && !digits.is_empty() && take(digits);
        if is_taken {
            self.rest = after.get(1..);
        }
        is_taken
    }
}

impl<'a> Iterator for Cells<'a> {
    type Item = &'a str;

    #[inline]
    fn next(&mut self) -> Option<&'a str> {
        loop {
            let text = self.rest?;
            let end = find(text, self.separator, self.grouping);
            self.rest = end.map(|end| &text[end + 1..]);
            let cell = text[..end.unwrap_or(text.len())].trim();
            if !cell.is_empty() || self.separator != b' ' {
                return Some(cell);
            }
        }
    }
}

/// A cell without its quotes.
#[inline]
pub(super) fn unquoted(cell: &str) -> &str {
    if !cell.starts_with(['"', '\'', '=']) && !cell.ends_with(['"', '\'']) {
        return cell;
    }
    // `="…"` and a leading apostrophe are how spreadsheets keep a long number as text.
    let cell = cell
        .strip_prefix("=\"")
        .or_else(|| cell.strip_prefix("\"=\"\""))
        .unwrap_or(cell);
    cell.trim_matches(['"', '\'']).trim()
}
