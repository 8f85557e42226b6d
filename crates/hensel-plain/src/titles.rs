//! The lines that a reader skips, and whether they could have been data.

use crate::row::Row;
use crate::tokens::{Split, Tokens, without_comment};

/// The numbers of skipped lines. Only the first few are kept.
#[derive(Default)]
pub(crate) struct Skipped {
    first: Vec<String>,
    count: u64,
}

impl Skipped {
    #[inline]
    pub fn add(&mut self, lines: std::ops::Range<u64>) {
        if !lines.is_empty() {
            self.count += lines.end - lines.start;
            let named = lines.take(10 - self.first.len());
            self.first.extend(named.map(|line| line.to_string()));
        }
    }

    /// Says which lines were skipped, if any were.
    pub fn describe(&self) -> Option<String> {
        let named = self.first.join(", ");
        match (self.count, self.count - self.first.len() as u64) {
            (0, _) => None,
            (1, _) => Some(format!("the row on line {named} was skipped")),
            (_, 0) => Some(format!("the rows on lines {named} were skipped")),
            (_, more) => Some(format!(
                "the rows on lines {named} and {more} more were skipped"
            )),
        }
    }
}

/// The note for skipped titles that have a token which could be data: a number, hex or base64.
pub(crate) fn note<'a>(titles: impl Iterator<Item = (u64, &'a str)>) -> Option<String> {
    let could_be_data = |token: &str| {
        let has_inner_capital = token.chars().skip(1).any(char::is_uppercase);
        token.starts_with(|c: char| c.is_ascii_digit())
            || (token.len().is_multiple_of(2) && token.bytes().all(|c| c.is_ascii_hexdigit()))
            || (token.len() >= 8 && has_inner_capital && token.contains(char::is_lowercase))
    };
    let mut skipped = Skipped::default();
    for (line, title) in titles {
        let mut words = without_comment(title).split(|c: char| !c.is_alphanumeric());
        if !is_column_header(title) && words.any(|word| !word.is_empty() && could_be_data(word)) {
            skipped.add(line..line + 1);
        }
    }
    let skipped = skipped.describe()?;
    Some(format!("{skipped} as text above the data"))
}

/// The note for a comment that starts like data, as in `12 #3 45`, where the `#` may be a typo.
pub(crate) fn comment_note(line: u64, text: &str) -> Option<String> {
    memchr::memchr(b'#', text.as_bytes())?;
    let comment = text[without_comment(text).len()..].strip_prefix('#')?;
    let token = Tokens::new(comment, Split::Punctuation).next()?;
    let is_number = token.bytes().all(|byte| byte.is_ascii_hexdigit());
    (is_number && !comment.starts_with(char::is_whitespace))
        .then(|| format!("the numbers after `#` on line {line} were skipped as a comment"))
}

/// The j of a header cell `cj`.
pub(crate) fn column_number(cell: &str) -> Option<usize> {
    let digits = cell.strip_prefix(['c', 'C'])?;
    digits.parse().ok().filter(|_| !digits.starts_with('+'))
}

/// Whether a line is `c0 c1 …` in some order.
pub(crate) fn is_column_header(line: &str) -> bool {
    let numbers = Tokens::new(line, Split::Punctuation).map(column_number);
    numbers.collect::<Option<Vec<_>>>().is_some_and(|mut all| {
        all.sort_unstable();
        all.iter().copied().eq(0..all.len())
    })
}

/// The offset of the first line for which `starts` holds, if only comments and titles are above it.
/// `starts` is given the text from that line on.
pub(crate) fn start_after_titles(text: &str, starts: impl Fn(&str) -> bool) -> Option<usize> {
    /// Each try may look far ahead, so their number is limited.
    const MOST_TITLES: usize = 256;
    let (mut start, mut titles) = (0, 0);
    for line in text.split_inclusive('\n') {
        if !without_comment(line).trim().is_empty() {
            if starts(&text[start..]) {
                return Some(start);
            }
            titles += 1;
            let is_data = |row: Row| !row.has_text() || row.text.contains(['[', ']']);
            if titles > MOST_TITLES || Row::new(0, line).is_some_and(is_data) {
                return None;
            }
        }
        start += line.len();
    }
    None
}
