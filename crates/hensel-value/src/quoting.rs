//! Input on its way into messages.

use std::fmt::{Display, Write};

/// Whether a terminal would act on the character, or reorder text around it, rather than show it.
fn is_active(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Appends `c`, as a JSON escape if a terminal would act on it.
pub fn push_printable(out: &mut String, c: char) {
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
pub fn excerpt(text: &str) -> String {
    match text.char_indices().nth(48) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}

/// Whether data are secrets or shares, which no message quotes and no freed memory keeps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Privacy {
    /// Messages may quote the data.
    #[default]
    Open,
    /// The data are hidden in messages and wiped after use.
    Secret,
}

impl Privacy {
    /// What a message may show of `text`.
    pub fn excerpt(self, text: &str) -> String {
        match self {
            Self::Open => excerpt(text),
            Self::Secret => "<hidden>".into(),
        }
    }

    /// The cause for a bad value: where it is, what it is and why that is wrong.
    pub fn bad_value(self, path: impl Display, token: &str, reason: impl Display) -> String {
        match token {
            "" => format!("{path} is empty, {reason}"),
            _ => format!("{path} is {}, {reason}", self.excerpt(token)),
        }
    }
}
