//! Why an input was refused, and where.

use std::fmt::Display;

/// A cause, with the line that it is about.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    /// The line, counted from 1. It is absent if the cause is about the whole input.
    pub line: Option<u64>,
    /// What is wrong, and what to do about it.
    pub cause: String,
}

impl Problem {
    /// A problem of the whole input.
    pub fn new(cause: impl Display) -> Self {
        let cause = cause.to_string();
        Self { line: None, cause }
    }

    /// A problem of one line.
    pub fn on_line(line: u64, cause: impl Display) -> Self {
        let (line, cause) = (Some(line), cause.to_string());
        Self { line, cause }
    }

    /// The same problem, with `advice` after its cause.
    #[must_use]
    pub fn advising(self, advice: impl Display) -> Self {
        let cause = format!("{}; {advice}", self.cause);
        Self { cause, ..self }
    }
}

/// A cause, with the byte offset at which a parser met it.
#[derive(Debug)]
pub struct Fault {
    /// The offset in the text that was parsed.
    pub at: usize,
    /// What is wrong.
    pub cause: String,
}

impl Fault {
    /// A fault at the offset `at`.
    pub fn new(at: usize, cause: impl Into<String>) -> Self {
        let cause = cause.into();
        Self { at, cause }
    }

    /// Puts the name of what was being read before the cause.
    #[must_use]
    pub fn of(self, name: impl Display) -> Self {
        Self::new(self.at, format!("{name}{}", self.cause))
    }

    /// Turns the offset into a line and a column of `text`, which starts on line `first_line`.
    pub fn locate<E: From<Problem>>(&self, text: &str, first_line: u64) -> E {
        let before = &text[..text.floor_char_boundary(self.at)];
        let line = first_line + before.matches('\n').count() as u64;
        let start = before.rsplit('\n').next().unwrap_or_default();
        let column = start.chars().count() + 1;
        Problem::on_line(line, format_args!("{} (column {column})", self.cause)).into()
    }
}

/// The cause for a word of `count` symbols in a code of length `n`.
pub fn word_length_mismatch(count: usize, n: usize) -> String {
    format!("the word has {count} symbols, but n = {n}")
}
