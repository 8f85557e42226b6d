//! Undoing what terminals, editors and line wrapping do to a text.

use hensel_value::buffer::Buffer;
use hensel_value::fault::Problem;
use hensel_value::line::{HOLDS_NUL, Line};
use hensel_value::quoting::Privacy;

use crate::tokens::{CELL, start_of_content};

/// Stands in place of a line that was joined to the one before, so that later lines keep their numbers.
pub(crate) const CONTINUED: &str = "\x0c";

/// The lines of `text`, each with its number from 1.
pub(crate) fn numbered(text: &str) -> impl Iterator<Item = (u64, &str)> + Clone {
    (1..).zip(text.split('\n'))
}

/// A function from offsets in `text`, which must ascend, to the numbers of their lines.
pub(crate) fn line_counter(text: &str) -> impl FnMut(usize) -> u64 {
    let (mut start, mut line) = (0, 1);
    move |at| {
        line += memchr::memchr_iter(b'\n', &text.as_bytes()[start..at]).count() as u64;
        start = at;
        line
    }
}

/// Removes terminal colours, makes look-alike characters ASCII, and splits a row of a Markdown table.
#[inline]
pub(crate) fn cleaned(line: Line, privacy: Privacy) -> Result<Line, Problem> {
    let is_usual = |all, &byte: &u8| all & (byte.cast_signed() > 0) & (byte != 0x1b);
    let line = match line.bytes().iter().fold(true, is_usual) {
        true => line,
        false if line.bytes().contains(&0) => return Err(Problem::on_line(line.number, HOLDS_NUL)),
        false => made_ascii(&line, privacy),
    };
    Ok(match line.bytes().starts_with(b"|") {
        true => from_markdown(&line, privacy),
        false => line,
    })
}

fn made_ascii(line: &Line, privacy: Privacy) -> Line {
    let mut text = Buffer::new(privacy);
    let mut chars = line.text().chars();
    while let Some(c) = chars.next() {
        let plain = match c {
            // A colour is ESC, `[`, numbers and a letter.
            '\x1b' if chars.as_str().starts_with('[') => {
                let rest = chars.as_str()[1..].trim_start_matches(|c| matches!(c, '0'..='9' | ';'));
                chars = rest
                    .strip_prefix(['m', 'K'])
                    .unwrap_or(chars.as_str())
                    .chars();
                continue;
            }
            '\u{200b}' | '\u{2060}' => continue,
            '\u{2212}' => '-',
            '\u{3000}' => ' ',
            '\u{85}' | '\u{2028}' => '\n',
            '！'..='～' => char::from((u32::from(c) - 0xfee0) as u8),
            _ => c,
        };
        text.extend(plain.encode_utf8(&mut [0; 4]).as_bytes());
    }
    Line::new(line.number, text)
}

/// The cells of a Markdown row. The ruler below the header becomes an empty line.
fn from_markdown(line: &Line, privacy: Privacy) -> Line {
    let row = &line.text().trim_end()[1..];
    let mut text = Buffer::new(privacy);
    if row.contains(|c| !"|-: ".contains(c)) {
        for cell in row.strip_suffix('|').unwrap_or(row).split('|') {
            text.extend(&[CELL]);
            text.extend(cell.trim().trim_matches('`').as_bytes());
        }
    }
    Line::new(line.number, text)
}

/// Joins each line that ends in a backslash to the next, whose indentation is dropped. Magma, GAP
/// and bc break long lines in this way. Gives `None` if there is no such line.
pub(crate) fn joined(text: &str, privacy: Privacy) -> Option<Buffer> {
    memchr::memmem::find(text.as_bytes(), b"\\\n")?;
    let mut out = Buffer::new(privacy);
    let (mut depth, mut continued) = (0isize, 0);
    for mut line in text.split('\n') {
        if continued > 0 {
            line = line.trim_start();
        }
        let count = |marks: [char; 3]| line.matches(marks).count().cast_signed();
        let is_comment = line.contains('#');
        if !is_comment {
            depth += count(['(', '[', '{']) - count([')', ']', '}']);
        }
        // Outside brackets, the backslash may end a Windows path in a title.
        let is_data = |start: &&str| {
            let is_word = start.ends_with(char::is_alphabetic) && start.contains([':', '/']);
            !is_comment && (depth > 0 || !(is_word || start.contains('\\')))
        };
        if let Some(start) = line.strip_suffix('\\').filter(is_data) {
            out.extend(start.as_bytes());
            continued += 1;
            continue;
        }
        let markers = std::iter::repeat_n(CONTINUED, std::mem::take(&mut continued));
        for line in [line].into_iter().chain(markers) {
            out.extend(line.as_bytes());
            out.extend(b"\n");
        }
    }
    Some(out)
}

/// Refuses a JSON document that a comment or a code fence above it made look like plain text.
pub(crate) fn refuse_json(text: &str) -> Result<(), Problem> {
    let start = start_of_content(text);
    let inside = text[start..].strip_prefix('{').map(str::trim_start);
    match inside.and_then(|inside| inside.strip_prefix('"')) {
        Some(key) if !key.starts_with(|c: char| c.is_ascii_digit()) => {
            let cause = "JSON cannot start with a comment or a Markdown code fence; remove it";
            Err(Problem::on_line(line_counter(text)(start), cause))
        }
        _ => Ok(()),
    }
}
