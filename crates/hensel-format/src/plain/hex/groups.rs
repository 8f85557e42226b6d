//! The groups of digits on a line of hex.

use crate::plain::cells::starts_comment;
use crate::plain::wanted::is_erasure_mark;

/// Whether a character may stand between groups of digits.
pub(crate) fn is_separator(c: char) -> bool {
    c.is_whitespace() || ",;:-\"'\\{}[]()".contains(c)
}

/// One group of digits, or an erasure mark.
#[derive(Clone, Copy)]
pub(crate) struct Group<'a> {
    /// The separators before it.
    pub gap: &'a str,
    /// Without `0x` or `\x`.
    pub digits: &'a str,
    pub is_prefixed: bool,
    /// The text from its start on.
    pub from: &'a str,
}

impl Group<'_> {
    pub fn is_mark(&self) -> bool {
        !self.is_prefixed && self.digits != "??" && is_erasure_mark(self.digits)
    }

    /// Whether it is whole bytes, some of which may be `??`.
    pub fn is_hex(&self) -> bool {
        let is_pair = |pair: &[u8]| pair == b"??" || pair.iter().all(u8::is_ascii_hexdigit);
        let is_whole = self.digits.len().is_multiple_of(2) || self.is_prefixed;
        !self.digits.is_empty() && is_whole && self.digits.as_bytes().rchunks(2).all(is_pair)
    }
}

/// The groups of a line, up to its comment.
pub(crate) fn groups(line: &str) -> impl Iterator<Item = Group<'_>> + Clone {
    let mut rest = line;
    std::iter::from_fn(move || {
        let from = rest.trim_start_matches(is_separator);
        let gap = &rest[..rest.len() - from.len()];
        let run = from.bytes().take_while(u8::is_ascii_alphanumeric).count();
        let end = from[run..]
            .find(is_separator)
            .map_or(from.len(), |end| run + end);
        rest = &from[end..];
        let token = &from[..end];
        let prefixes: &[&str] = if gap.ends_with('\\') {
            &["x"]
        } else {
            &["0x", "0X"]
        };
        let digits = prefixes
            .iter()
            .find_map(|prefix| token.strip_prefix(prefix));
        let is_comment = starts_comment(from) || from.starts_with("//") || from.starts_with("```");
        (!token.is_empty() && !is_comment).then_some(Group {
            gap,
            digits: digits.unwrap_or(token),
            is_prefixed: digits.is_some(),
            from,
        })
    })
}
