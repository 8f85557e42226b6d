//! The lines of a plain input, made ready for the readers of its forms.

use std::collections::VecDeque;

use super::cells::ends_in_quotes;
use super::columns::Columns;
use super::hex::form::is_mostly_hex;
use super::row::Row;
use super::wanted::Wanted;
use crate::buffer::Buffer;
use crate::error::Error;
use crate::input::lines::{HOLDS_NUL, Line, Lines};
use crate::limits::too_long;
use crate::quoting::Privacy;

/// What stands for a line that was joined to the one before, so that later lines keep their
/// numbers. It is white space, but no skipped row.
pub(super) const CONTINUED: &[u8] = b"\n\x0c";

/// The most lines above the data that are searched for a header.
const HEAD_LINES: usize = 64;
/// The most lines in one quoted cell.
const CELL_LINES: usize = 256;

/// Lines with look-alike characters made ASCII and Markdown's bars made separators, and with only
/// the named columns if there are any.
pub(crate) struct PlainLines<'a> {
    lines: Lines<'a>,
    /// Lines that are ready, and were given back.
    returned: VecDeque<Result<Line, Error>>,
    /// The columns, and the line of their header.
    columns: Option<(Columns, u64)>,
}

impl<'a> PlainLines<'a> {
    pub fn new(lines: Lines<'a>) -> Self {
        Self {
            lines,
            returned: VecDeque::new(),
            columns: None,
        }
    }

    /// Looks for a header of named columns, and says whether later rows are picked by it.
    pub fn pick_named_columns(&mut self, wanted: &Wanted) -> Result<bool, Error> {
        let mut seen = Vec::new();
        let mut header = None;
        while seen.len() < HEAD_LINES
            && let Some(line) = self.next_ascii().transpose()?
        {
            let line = if header.is_some() {
                self.whole_row(line)?
            } else {
                line
            };
            seen.push(line.clone());
            let row = Row::new(line.number, line.text());
            if let Some(columns) = Columns::of(line.text()) {
                header = Some((columns, line.number));
            } else if let Some(row) = row.filter(|row| row.width > 1 || !row.is_erased()) {
                self.columns = header.take().and_then(|(columns, number)| {
                    Some((columns.fitting(line.text(), wanted.layout.degree)?, number))
                });
                if self.columns.is_some() || !row.has_text() || is_mostly_hex(row.text) {
                    break;
                }
            }
        }
        seen.into_iter()
            .rev()
            .for_each(|line| self.lines.give_back(Ok(line)));
        self.columns.take_if(|(columns, _)| columns.is_in_order());
        if let Some((columns, number)) = &self.columns {
            columns
                .check(wanted)
                .map_err(|cause| Error::on_line(*number, cause))?;
        }
        Ok(self.columns.is_some())
    }

    /// Makes these the next lines.
    pub fn give_back(&mut self, lines: Vec<Result<Line, Error>>) {
        lines
            .into_iter()
            .rev()
            .for_each(|line| self.returned.push_front(line));
    }

    /// Whether a line that is not blank can be had without waiting for input.
    pub fn is_ready(&self) -> bool {
        !self.returned.is_empty() || self.lines.is_ready()
    }

    /// The rest of the input, each line where its number says.
    pub fn gather(&mut self) -> Result<Buffer, Error> {
        let limit = self.lines.limit;
        let mut text = Buffer::new(self.lines.privacy());
        let mut number = 1;
        for line in self {
            let line = line?;
            let gap = (line.number - number) as usize;
            if text.len() + gap + line.bytes().len() > limit {
                return Err(Error::on_line(line.number, too_long("input", limit)));
            }
            text.try_reserve(gap + line.bytes().len())
                .map_err(Error::io)?;
            (0..gap).for_each(|_| text.extend(b"\n"));
            text.extend(line.bytes());
            number = line.number;
        }
        Ok(text)
    }

    #[inline]
    fn next_ascii(&mut self) -> Option<Result<Line, Error>> {
        Some(self.lines.next()?.and_then(|line| {
            let is_usual = |all, &byte: &u8| all & (byte.cast_signed() > 0);
            if line.bytes().starts_with(b"|") {
                Ok(from_markdown(&line, self.lines.privacy()))
            } else if line.bytes().iter().fold(true, is_usual) {
                Ok(line)
            } else if line.bytes().contains(&0) {
                Err(Error::on_line(line.number, HOLDS_NUL))
            } else {
                Ok(made_ascii(&line, self.lines.privacy()))
            }
        }))
    }

    /// A line with the later ones that a quoted cell of it runs through.
    fn whole_row(&mut self, mut line: Line) -> Result<Line, Error> {
        for _ in 0..CELL_LINES {
            let Some(next) = ends_in_quotes(line.text())
                .then(|| self.next_ascii())
                .flatten()
            else {
                break;
            };
            let mut joined = Buffer::new(self.lines.privacy());
            [line.bytes(), b" ", next?.bytes()]
                .iter()
                .for_each(|part| joined.extend(part));
            line = Line::new(line.number, joined);
        }
        Ok(line)
    }

    fn picked(&mut self, line: Line) -> Result<Line, Error> {
        let is_data = self
            .columns
            .as_ref()
            .is_some_and(|(_, header)| line.number > *header);
        let line = if is_data { self.whole_row(line)? } else { line };
        let mut row = Buffer::new(self.lines.privacy());
        if let Some((columns, _)) = self.columns.as_ref().filter(|_| is_data) {
            let picked = columns.pick(line.text(), &mut row);
            picked.map_err(|cause| Error::on_line(line.number, cause))?;
        }
        Ok(Line::new(line.number, row))
    }
}

impl Iterator for PlainLines<'_> {
    type Item = Result<Line, Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.returned
            .pop_front()
            .or_else(|| match self.next_ascii()? {
                Ok(line) if self.columns.is_some() => Some(self.picked(line)),
                line => Some(line),
            })
    }
}

/// A row of a Markdown table with semicolons between its cells. Its ruler becomes an empty line.
fn from_markdown(line: &Line, privacy: Privacy) -> Line {
    let row = &line.text().trim_end()[1..];
    let mut text = Buffer::new(privacy);
    if row.contains(|c| !"|-: ".contains(c)) {
        for cell in row.strip_suffix('|').unwrap_or(row).split('|') {
            text.extend(cell.trim().trim_matches('`').as_bytes());
            text.extend(b";");
        }
        text.truncate(text.len() - 1);
    }
    Line::new(line.number, text)
}

fn made_ascii(line: &Line, privacy: Privacy) -> Line {
    let mut text = Buffer::new(privacy);
    for c in line.text().chars() {
        let plain = match c {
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

/// `text` with each line that ends in a backslash joined to the next, whose indentation is dropped.
/// Magma, GAP and bc break long lines so. `None` if there is no such line.
pub(super) fn joined(text: &str, privacy: Privacy) -> Option<Buffer> {
    memchr::memmem::find(text.as_bytes(), b"\\\n")?;
    let mut out = Buffer::new(privacy);
    let mut depth = 0isize;
    let mut continued = 0;
    for line in text.split('\n') {
        let line = if continued > 0 {
            line.trim_start()
        } else {
            line
        };
        let count = |marks: [char; 3]| line.matches(marks).count().cast_signed();
        let is_comment = line.contains('#');
        if !is_comment {
            depth += count(['(', '[', '{']) - count([')', ']', '}']);
        }
        // A title may end in a path.
        let is_data = |start: &&str| {
            let is_word = start.ends_with(char::is_alphabetic) && start.contains([':', '/']);
            !is_comment && (depth > 0 || !(is_word || start.contains('\\')))
        };
        match line.strip_suffix('\\').filter(is_data) {
            Some(start) => {
                out.extend(start.as_bytes());
                continued += 1;
            }
            None => {
                out.extend(line.as_bytes());
                (0..std::mem::take(&mut continued)).for_each(|_| out.extend(CONTINUED));
                out.extend(b"\n");
            }
        }
    }
    Some(out)
}
