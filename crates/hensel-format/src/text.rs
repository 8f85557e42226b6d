//! Text on its way in (encodings, line ends) and on its way into messages.

pub(crate) mod lines;
pub(crate) mod source;

use std::fmt::Write;

/// Whether a terminal would act on the character, or reorder text around it, rather than show it.
pub(crate) fn is_active(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Appends `c`, as a JSON escape if a terminal would act on it.
pub(crate) fn push_printable(out: &mut String, c: char) {
    if is_active(c) {
        let _ = write!(out, "\\u{:04x}", u32::from(c));
    } else {
        out.push(c);
    }
}

/// `text` with every character that a terminal would act on written as a `\u` escape.
pub fn printable(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    text.chars().for_each(|c| push_printable(&mut out, c));
    out
}

/// The start of `text`, short enough to quote in a message.
pub(crate) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(48) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}

/// Whether a cell or list item marks an erased symbol.
pub(crate) fn is_erasure_mark(text: &str) -> bool {
    ["?", "none", "null", "na", "#n/a"]
        .iter()
        .any(|mark| text.eq_ignore_ascii_case(mark))
}
