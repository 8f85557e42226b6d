//! One row of a table: its cells, and whether it is data.

use super::cells::{Cells, Grouping, separator, starts_comment, unquoted, without_comment};
use super::wanted::{Wanted, is_erasure_mark};
use crate::error::Error;
use crate::value::integer::{Integer, NOT_A_NUMBER};
use crate::value::packed::Packer;

/// A line that is neither empty nor a comment. Its cells are split again for each pass over them,
/// since one row can hold millions.
#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    pub line: u64,
    pub text: &'a str,
    /// Absent for a row that is only digits.
    separator: Option<u8>,
    /// Empty cells before the first filled one.
    pub indent: usize,
    /// Cells from the first filled one to the last.
    pub width: usize,
    /// Whether empty cells follow the last filled one.
    pub is_padded: bool,
}

/// The rows of a text whose first line is number 1.
pub(super) fn rows(text: &str) -> impl Iterator<Item = Row<'_>> + Clone {
    text.split('\n')
        .zip(1..)
        .filter_map(|(line, number)| Row::new(number, line))
}

impl<'a> Row<'a> {
    /// The row on a line, unless it holds nothing.
    #[inline]
    pub fn new(line: u64, text: &'a str) -> Option<Self> {
        let mut row = Self {
            line,
            text,
            separator: None,
            indent: 0,
            width: text.len().min(1),
            is_padded: false,
        };
        if !text
            .bytes()
            .fold(true, |all, byte| all & byte.is_ascii_digit())
        {
            row.measure();
        }
        (row.width > 0).then_some(row)
    }

    fn measure(&mut self) {
        self.text = without_comment(self.text);
        let separator = separator(self.text, Grouping::Quotes);
        self.separator = Some(separator);
        self.width = 0;
        let mut total = 0;
        for cell in Cells::new(self.text, separator, Grouping::Quotes) {
            total += 1;
            match (unquoted(cell).is_empty(), self.width) {
                (true, 0) => self.indent += 1,
                (true, _) => {}
                (false, _) => self.width = total - self.indent,
            }
        }
        self.is_padded = total > self.indent + self.width;
    }

    /// The cells from the first filled one to the last.
    #[inline]
    pub fn cells(self) -> impl Iterator<Item = &'a str> {
        let mut cells = (self.separator).map(|mark| Cells::new(self.text, mark, Grouping::Quotes));
        if let Some(cells) = &mut cells {
            cells.take(self.indent).for_each(drop);
        }
        let next = move |_| match &mut cells {
            Some(cells) => unquoted(cells.next().unwrap_or_default()),
            None => self.text,
        };
        (0..self.width).map(next)
    }

    pub fn is_erased(self) -> bool {
        self.cells().all(is_erasure_mark)
    }

    /// Whether some cell holds words, which makes the row a title or a header if it is above the data.
    pub fn has_text(self) -> bool {
        self.cells().any(is_text)
    }

    pub fn error(self, cause: impl std::fmt::Display) -> Error {
        Error::on_line(self.line, cause)
    }

    /// Appends an element for each cell, which is a bare integer or an erasure.
    pub fn integers(self, wanted: &Wanted, out: &mut Packer) -> Result<(), Error> {
        let layout = wanted.layout;
        for (column, cell) in self.cells().enumerate() {
            if is_erasure_mark(cell) {
                out.erase();
                continue;
            }
            let slot = out.slot();
            if !layout.put_bare_digits(slot, cell) {
                self.store(column, cell, wanted, |integer| {
                    layout.put_bare(slot, integer)
                })?;
            }
        }
        Ok(())
    }

    /// Stores the cells as the coefficients of one element.
    pub fn coefficients(self, wanted: &Wanted, slot: &mut [u8]) -> Result<(), Error> {
        let layout = wanted.layout;
        for (column, cell) in self.cells().enumerate() {
            if !layout.put_digits(slot, column, cell) {
                self.store(column, cell, wanted, |integer| {
                    layout.put_coefficient(slot, column, integer)
                })?;
            }
        }
        Ok(())
    }

    /// The error for a row of the wrong shape. A bad cell is the more telling fault, so it goes first.
    pub fn refuse(self, wanted: &Wanted, cause: impl std::fmt::Display) -> Error {
        let mut cells = self
            .cells()
            .enumerate()
            .filter(|(_, cell)| !is_erasure_mark(cell));
        let read =
            cells.try_for_each(|(column, cell)| self.store(column, cell, wanted, |_| Ok(())));
        read.err().unwrap_or_else(|| self.error(cause))
    }

    #[cold]
    fn store(
        self,
        column: usize,
        cell: &str,
        wanted: &Wanted,
        put: impl FnOnce(&Integer) -> Result<(), String>,
    ) -> Result<(), Error> {
        let stored = cell_integer(cell).and_then(|integer| put(&integer));
        stored.map_err(|reason| {
            let name = match wanted.is_by_name {
                true => format!("the cell under c{column}"),
                false => format!("cell {}", self.indent + column + 1),
            };
            self.error(wanted.layout.privacy.bad_value(name, cell, reason))
        })
    }
}

/// The integer in a cell. An error follows "x is TOKEN, ".
pub(super) fn cell_integer(cell: &str) -> Result<Integer, String> {
    let is_grouped = |(whole, fraction): (&str, &str)| {
        (1..=3).contains(&whole.len())
            && !whole.starts_with('0')
            && fraction.len() == 3
            && !fraction.contains(['e', 'E'])
    };
    let reason = match Integer::parse_printed(cell) {
        _ if cell
            .trim_start_matches('-')
            .split_once('.')
            .is_some_and(is_grouped) =>
        {
            "which has a fraction or a thousands separator; write a plain integer"
        }
        Ok(integer) => return Ok(integer),
        Err(_) if cell.is_empty() => "but needs an integer, or ? for an erased symbol",
        Err(_) if is_erasure_mark(cell) => "but only a whole element can be erased",
        Err(reason) => reason,
    };
    Err(reason.into())
}

/// Whether a cell holds words. A number that went wrong, such as `1.2E+19` or `NaN`, does not.
pub(super) fn is_text(cell: &str) -> bool {
    if cell.bytes().all(|byte| byte.is_ascii_digit()) {
        return false;
    }
    let unsigned = cell.trim_start_matches(['+', '-']);
    let is_lost_number = ["nan", "inf", "infinity", "n/a"]
        .iter()
        .any(|name| unsigned.eq_ignore_ascii_case(name))
        || (cell.starts_with('#') && !starts_comment(cell));
    Integer::parse(cell) == Err(NOT_A_NUMBER) && !is_lost_number && !is_erasure_mark(cell)
}

/// The offset of the line on which a form `starts`, if only comments and titles come before it.
pub(super) fn start_after_titles(text: &str, starts: impl Fn(&str) -> bool) -> Option<usize> {
    /// Each try may look far ahead, so there are only so many.
    const MOST_TITLES: usize = 256;
    let mut start = 0;
    let mut titles = 0;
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
