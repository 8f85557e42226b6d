//! The tokenizer: where comments start, what marks an erasure, and how a text splits into tokens.

use hensel_value::integer::eight_digits;

/// Starts each cell of a row that has been split already, such as a CSV record or a row of a
/// Markdown table. Nothing else in such a row is special. It is a vertical tab.
pub(crate) const CELL: u8 = 0x0b;

/// The words that may stand before the number of a share, as in `Index #1: …`.
pub(crate) const SHARE_WORDS: [&str; 4] = ["index", "share", "party", "key"];

/// Whether `word` is one of `names`, in any letter case.
pub(crate) fn is_among(word: &str, names: &[&str]) -> bool {
    names.iter().any(|name| word.eq_ignore_ascii_case(name))
}

#[inline]
pub(crate) fn is_erasure_mark(token: &str) -> bool {
    let is_number = token.as_bytes().first().is_some_and(u8::is_ascii_digit);
    token.len() <= 4 && !is_number && is_among(token, &["?", "??", "none", "null", "na", "#n/a"])
}

/// Whether a character may stand between the groups of digits in a hex dump.
#[inline]
pub fn is_punctuation(c: char) -> bool {
    !c.is_ascii_alphanumeric() && (c.is_whitespace() || ",;:-\"'\\{}[]()".contains(c))
}

/// What separates tokens.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Split {
    /// One character, outside quotes, brackets and Python's bytes. A token may be empty.
    At(u8),
    /// Any run of white space, outside the same.
    Spaces,
    /// [`CELL`].
    Cells,
    /// Any run of [punctuation](is_punctuation). The tokens end where a comment starts.
    Punctuation,
}

impl Split {
    /// The separator that a row shows: a semicolon, a comma, a tab or spaces, in that order.
    pub fn of(row: &str) -> Self {
        let inner = row.trim();
        let splits = |&mark: &u8| {
            memchr::memchr(mark, inner.as_bytes()).is_some() && find(inner, mark).is_some()
        };
        if row.as_bytes().first() == Some(&CELL) {
            return Self::Cells;
        }
        match [b';', b',', b'\t'].into_iter().find(splits) {
            Some(mark) => Self::At(mark),
            None if inner.contains(' ') => Self::Spaces,
            // A tab at either end still marks an empty cell.
            None => Self::At(b'\t'),
        }
    }
}

/// The tokens of a text, trimmed but still in their quotes.
#[derive(Clone)]
pub(crate) struct Tokens<'a> {
    /// The text after the last token, unless that has ended.
    pub rest: Option<&'a str>,
    split: Split,
}

impl<'a> Tokens<'a> {
    #[inline]
    pub fn new(text: &'a str, split: Split) -> Self {
        let is_marked = split == Split::Cells && text.as_bytes().first() == Some(&CELL);
        let rest = Some(&text[usize::from(is_marked)..]);
        Self { rest, split }
    }

    /// The tokens of a row, at the separator that it shows.
    pub fn of(row: &'a str) -> Self {
        Self::new(row, Split::of(row))
    }

    /// All of `text` as one token.
    pub fn one(text: &'a str) -> Self {
        Self::new(text, Split::Cells)
    }

    /// The number of tokens up to the last one that is not empty.
    pub fn filled_width(self) -> usize {
        let filled = self.zip(1..).filter(|(cell, _)| !unquoted(cell).is_empty());
        filled.last().map_or(0, |(_, width)| width)
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = &'a str;

    /// Most tokens are decimal digits between two separators, and need none of the general rules.
    #[inline(always)]
    fn next(&mut self) -> Option<&'a str> {
        let text = self.rest?;
        let mark = match self.split {
            Split::At(mark) => mark,
            Split::Spaces => b' ',
            Split::Cells | Split::Punctuation => return self.next_of_any_kind(text),
        };
        let bytes = text.as_bytes();
        let start = usize::from(mark != b' ' && bytes.first() == Some(&b' '));
        let mut end = start;
        while bytes.get(end).is_some_and(u8::is_ascii_digit) {
            end += 1;
        }
        if end == start || bytes.get(end) != Some(&mark) {
            return self.next_of_any_kind(text);
        }
        self.rest = Some(&text[end + 1..]);
        Some(&text[start..end])
    }
}

impl<'a> Tokens<'a> {
    /// The first token of `text`, which is what is left.
    fn next_of_any_kind(&mut self, mut text: &'a str) -> Option<&'a str> {
        let end = match self.split {
            Split::At(mark) => find(text, mark),
            Split::Cells => memchr::memchr(CELL, text.as_bytes()),
            Split::Spaces => {
                text = Some(text.trim_start()).filter(|text| !text.is_empty())?;
                find(text, b' ')
            }
            Split::Punctuation => {
                text = text.trim_start_matches(is_punctuation);
                let run = text.bytes().take_while(u8::is_ascii_alphanumeric).count();
                let more = text[run..].find(is_punctuation);
                let (token, rest) = text.split_at(more.map_or(text.len(), |more| run + more));
                self.rest = Some(rest);
                let is_data = run > 0 || !(token.is_empty() || starts_any_comment(text));
                return is_data.then_some(token);
            }
        };
        self.rest = end.map(|end| &text[end + 1..]);
        Some(text[..end.unwrap_or(text.len())].trim())
    }
}

/// The offset of the first `mark` outside quotes, brackets and Python's bytes. A space stands for
/// any white space.
#[inline]
pub(crate) fn find(text: &str, mark: u8) -> Option<usize> {
    let bytes = text.as_bytes();
    const STEP: usize = 32;
    let (mut at, mut depth) = (0, 0usize);
    while eight_digits(&bytes[at..]).is_some() {
        at += 8;
    }
    loop {
        // Long values are passed in steps. The one byte more shows that no `b'` begins in a step.
        while at > 0
            && at.is_multiple_of(STEP)
            && let Some(ahead) = bytes
                .get(at..)
                .and_then(<[u8]>::first_chunk::<{ STEP + 1 }>)
            && (ahead.iter()).fold(true, |all, byte| all & byte.is_ascii_alphanumeric())
        {
            at += STEP;
        }
        match *bytes.get(at)? {
            b'0'..=b'9' => {}
            byte if byte == mark && depth == 0 => return Some(at),
            b'\t' | b'\n' if mark == b' ' && depth == 0 => return Some(at),
            b'"' if starts_token(bytes, at) => at += 1 + memchr::memchr(b'"', &bytes[at + 1..])?,
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            b'b' => at += bytes_length(bytes, at).map_or(0, |length| length - 1),
            _ => {}
        }
        at += 1;
    }
}

/// Whether a token can start at `at`. Inside a word a quote is only a character, as in `5" disk`.
fn starts_token(bytes: &[u8], at: usize) -> bool {
    at == 0 || bytes[at - 1].is_ascii_whitespace() || b",;:=-\"([{".contains(&bytes[at - 1])
}

/// The length of Python's `b'…'`, if one starts at `at` and is closed.
fn bytes_length(bytes: &[u8], at: usize) -> Option<usize> {
    let [b'b', quote @ (b'\'' | b'"'), ..] = bytes[at..] else {
        return None;
    };
    let mut end = starts_token(bytes, at).then_some(at + 2)?;
    loop {
        end += memchr::memchr2(quote, b'\\', bytes.get(end..)?)?;
        if bytes[end] == quote {
            return Some(end + 1 - at);
        }
        end += 2;
    }
}

/// A token without its quotes. Spreadsheets keep a long number as text by `="…"` or an apostrophe.
#[inline]
pub(crate) fn unquoted(token: &str) -> &str {
    match token.as_bytes() {
        [b'"' | b'\'' | b'=', ..] | [.., b'"' | b'\''] => without_quotes(token),
        _ => token,
    }
}

#[cold]
fn without_quotes(token: &str) -> &str {
    let formula = ["=\"", "\"=\"\""].map(|start| token.strip_prefix(start));
    let token = formula[0].or(formula[1]).unwrap_or(token);
    token.trim_matches(['"', '\'']).trim()
}

/// Whether `text` starts with a `#` comment, rather than with a spreadsheet's `#REF!` or `#N/A`.
pub(crate) fn starts_comment(text: &str) -> bool {
    text.starts_with('#') && {
        let mut cells = text.split(|c: char| c.is_whitespace() || ",;])}\"'".contains(c));
        let cell = cells.next().unwrap_or(text);
        let is_error =
            cell.len() > 3 && cell.ends_with(['!', '?']) && !cell.chars().any(char::is_lowercase);
        !is_error && !is_erasure_mark(cell)
    }
}

/// The same, or with C's `//`, or with a Markdown code fence.
fn starts_any_comment(text: &str) -> bool {
    starts_comment(text) || text.starts_with("//") || text.starts_with("```")
}

/// A row up to its `#` comment. A Markdown code fence is all comment.
pub(crate) fn without_comment(row: &str) -> &str {
    let bytes = row.as_bytes();
    if row.trim_start().starts_with("```") {
        return "";
    } else if bytes.first() == Some(&CELL) || memchr::memchr(b'#', bytes).is_none() {
        return row;
    }
    let mut start = 0;
    while let Some(offset) = memchr::memchr2(b'#', b'b', &bytes[start..]) {
        let at = start + offset;
        let before = row[..at].trim_end_matches('"');
        let is_apart = before.is_empty() || before.ends_with([' ', '\t', ',', ';']);
        // `Index #1: …` and the header `Party #` have no comment.
        let is_number_sign = || {
            let word = before.split_whitespace().next_back().unwrap_or_default();
            row[at + 1..].starts_with(|c: char| c.is_ascii_digit() || ",;\t".contains(c))
                && is_among(word, &SHARE_WORDS)
        };
        if is_apart && starts_comment(&row[at..]) && !is_number_sign() {
            return before;
        }
        start = at + bytes_length(bytes, at).unwrap_or(1);
    }
    row
}

/// The offset of the first character that is no white space, comment or code fence.
#[inline]
pub fn start_of_content(text: &str) -> usize {
    let mut rest = text;
    loop {
        rest = rest.trim_start();
        let end = match rest.as_bytes() {
            [b'/', b'*', ..] => rest.find("*/").map(|end| end + 2),
            [b'/' | b'`' | b'#', ..] if starts_any_comment(rest) => {
                rest.find('\n').or(Some(rest.len()))
            }
            _ => None,
        };
        match end {
            Some(end) => rest = &rest[end..],
            None => return text.len() - rest.len(),
        }
    }
}

/// The name or mark that starts `text`, such as `x`, `np.int64`, `$.1` or `#N/A`.
pub(crate) fn leading_name(text: &str) -> &str {
    let end = text.find(|c: char| !(c.is_alphanumeric() || "_.$#/?".contains(c)));
    &text[..end.unwrap_or(text.len())]
}

/// The number that starts `text`. It includes any fraction or exponent, so that those get refused.
pub(crate) fn leading_number(text: &str) -> &str {
    let bytes = text.as_bytes();
    let is_prefixed = matches!(bytes, [b'0', b'x' | b'X' | b'b' | b'B' | b'o', digit, ..] if digit.is_ascii_hexdigit());
    let mut length = if is_prefixed { 2 } else { 0 };
    loop {
        length += match &bytes[length..] {
            [b'0'..=b'9', ..] => 1,
            [digit, ..] if is_prefixed && digit.is_ascii_hexdigit() => 1,
            [b'.', b'.', ..] => break,
            [b'.', ..] if length > 0 => 1,
            [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] if length > 0 => 3,
            [b'e' | b'E', b'0'..=b'9', ..] if length > 0 => 2,
            _ => break,
        };
    }
    &text[..length]
}

/// The offset of `part` in `text`, of which it is a slice.
pub(crate) fn offset(text: &str, part: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}
