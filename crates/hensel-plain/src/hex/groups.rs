//! One line of hex: its groups of digits, its label, and whether it looks like a row of a dump.

use crate::numbers::Letters;
use crate::tokens::{Split, Tokens, is_erasure_mark, offset};

/// One group of digits, or an erasure mark.
#[derive(Clone, Copy)]
pub(crate) struct Group<'a> {
    /// The punctuation before it.
    pub gap: &'a str,
    /// The group without `0x` or `\x`.
    pub digits: &'a str,
    pub is_prefixed: bool,
    /// The line from the start of the group on.
    pub from: &'a str,
}

impl Group<'_> {
    /// Whether it is a mark such as `?` or `NA`, which erases a whole group. `??` is one byte.
    pub fn is_mark(&self) -> bool {
        !self.is_prefixed && self.digits != "??" && is_erasure_mark(self.digits)
    }

    /// Whether it is whole bytes. A `?` is an unknown digit.
    pub fn is_hex(&self) -> bool {
        let is_whole = self.digits.len().is_multiple_of(2) || self.is_prefixed;
        !self.digits.is_empty() && is_whole && self.strays() == 0
    }

    /// The number of characters that are no digit.
    pub fn strays(&self) -> usize {
        let is_stray = |byte: &u8| !byte.is_ascii_hexdigit() && *byte != b'?';
        self.digits.bytes().filter(is_stray).count()
    }

    /// Adds the group to `letters`. A `\x` is as good as any number of them.
    pub fn count_letters(&self, line: u64, letters: &mut Letters) {
        letters.add(line, if self.is_prefixed { "xx" } else { self.digits });
    }
}

/// The groups of a line, up to its comment.
pub(crate) fn groups(line: &str) -> impl Iterator<Item = Group<'_>> + Clone {
    let mut tokens = Tokens::new(line, Split::Punctuation);
    std::iter::from_fn(move || {
        let rest = tokens.rest?;
        let token = tokens.next()?;
        let (gap, from) = rest.split_at(offset(rest, token));
        let digits = match token.as_bytes() {
            [b'0', b'x' | b'X', ..] => &token[2..],
            [b'x', ..] if gap.ends_with('\\') => &token[1..],
            _ => token,
        };
        Some(Group {
            gap,
            digits,
            is_prefixed: digits.len() < token.len(),
            from,
        })
    })
}

/// The digits of each group of a line.
pub(crate) fn digits(line: &str) -> impl Iterator<Item = &str> {
    groups(line).map(|group| group.digits)
}

/// Splits a line such as `pkt: 00 11`, `EC: 00 11` or `w = 00 11` into its label and the rest.
pub(crate) fn split_label(line: &str) -> Option<(&str, &str)> {
    let start = &line[..line.floor_char_boundary(80)];
    let first = memchr::memchr2(b':', b'=', start.as_bytes())?;
    let spaced = start.find(": ").or_else(|| start.find(":\t"));
    let at = spaced.unwrap_or(first);
    let (label, rest) = (line[..at].trim(), &line[at + 1..]);
    let mut later = groups(rest);
    let (next, second) = (later.next()?, later.next());
    // In `00:11:22` the colon separates bytes.
    let is_separator = second.is_some_and(|second| second.gap.strip_prefix(':') == Some(next.gap));
    // Two spaces or a bar come before the text beside a dump, which may hold anything.
    let is_in_text = label.contains(['#', '|']) || label.contains("  ");
    if label.is_empty() || is_separator || is_in_text || next.gap.contains(['[', '(', '{']) {
        return None;
    } else if groups(label).any(|group| group.strays() > 0 && !group.is_mark()) {
        return Some((label, rest));
    }
    // The label could be bytes itself, so it must be short and stand apart.
    let stands_apart = match spaced {
        Some(_) => label.len() <= 18 && !(label.contains(':') && rest.contains(':')),
        None => {
            let is_set_off = second.is_some() || label.len() < next.digits.len();
            matches!(label.len(), 2 | 4 | 8) && is_set_off && !rest.contains(':')
        }
    };
    (line[at..].starts_with(':') && !label.contains(' ') && stands_apart).then_some((label, rest))
}

pub(crate) fn unlabelled(line: &str) -> &str {
    split_label(line).map_or(line, |(_, rest)| rest)
}

/// What a line would be in a dump without offsets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Shape {
    /// Groups of whole bytes, all equally long but for the last.
    Bytes,
    /// The same with `0x`, which makes them integers as well.
    Prefixed,
    Other,
}

pub(crate) fn shape(line: &str) -> Shape {
    let (mut shape, mut width, mut is_cut) = (Shape::Bytes, None, false);
    for (index, group) in groups(line).enumerate() {
        let is_bracketed = group.gap.contains(['[', '(', '{']);
        let is_negative = group.gap.ends_with('-') && (index == 0 || group.gap.len() > 1);
        if is_bracketed || is_negative || !(group.is_mark() || group.is_hex()) {
            return Shape::Other;
        } else if group.is_mark() {
            continue;
        }
        // Only the last group may be shorter. That rules out a date.
        let width = *width.get_or_insert(group.digits.len());
        if is_cut || group.digits.len() > width {
            return Shape::Other;
        }
        is_cut = group.digits.len() < width;
        if group.is_prefixed && !group.gap.ends_with('\\') {
            shape = Shape::Prefixed;
        }
    }
    shape
}

/// Whether a line is too much like hex to be a title, so that it is a row, perhaps with a typo.
pub(crate) fn is_mostly_hex(line: &str) -> bool {
    let is_long = |group: Group| group.digits.len() >= 16.max(8 * group.strays());
    // The parts of a date or a time do not count.
    let is_bytes = |group: &Group| group.is_hex() && !group.gap.ends_with(['-', ':']);
    match groups(line).count() {
        1 => groups(line).all(is_long),
        count => count >= 4 && 4 * groups(line).filter(is_bytes).count() >= 3 * count,
    }
}

/// Whether a title could be a row with a label or a typo, in a dump whose groups have `width` digits.
pub(crate) fn could_be_row(title: &str, width: usize) -> bool {
    let is_near = |group: Group| group.strays() <= 1;
    let is_long = |group: Group| {
        let has_letter = group.digits.contains(char::is_alphabetic);
        is_near(group) && group.digits.len() >= if has_letter { 8 } else { 16 }
    };
    let is_as_wide = |group: Group| group.digits.len().abs_diff(width) <= 1;
    let is_date = title
        .chars()
        .all(|c| c.is_ascii_digit() || "-/:. ".contains(c));
    let is_like_row = split_label(title).is_none()
        && groups(title).all(is_near)
        && groups(title).any(is_as_wide)
        && title.contains(|c: char| c.is_ascii_digit());
    let is_group =
        |group: &Group| group.is_hex() && group.digits.len() == width && group.gap == " ";
    (is_like_row && !is_date)
        || groups(title).filter(is_group).count() >= 3
        || (width >= 8 && groups(title).any(is_long))
        || is_mostly_hex(title)
}
