//! One row of a table of decimal numbers.

use std::fmt::Display;

use hensel_value::fault::Problem;
use hensel_value::integer::Integer;
use hensel_value::packed::Packer;

use crate::numbers::{Decimals, is_count, is_text, parse_cell};
use crate::tokens::{Split, Tokens, is_erasure_mark, unquoted, without_comment};
use crate::wanted::Wanted;

/// A line that is neither empty nor a comment. Its cells are not stored but split again for each
/// pass, since one row can hold millions.
#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    pub line: u64,
    pub text: &'a str,
    split: Split,
    /// The number of empty cells before the first filled one.
    pub indent: usize,
    /// The number of cells from the first filled one to the last.
    pub width: usize,
    /// Whether empty cells follow the last filled one.
    pub is_padded: bool,
}

impl<'a> Row<'a> {
    /// The row on a line, unless the line holds nothing.
    #[inline]
    pub fn new(line: u64, text: &'a str) -> Option<Self> {
        let mut row = Self {
            line,
            text,
            split: Split::Cells,
            indent: 0,
            width: text.len().min(1),
            is_padded: false,
        };
        // A line of digits is one cell, which is by far the most common case.
        if !(text.bytes()).fold(true, |all, byte| all & byte.is_ascii_digit()) {
            row.measure();
        }
        (row.width > 0).then_some(row)
    }

    fn measure(&mut self) {
        self.text = without_comment(self.text);
        self.split = Split::of(self.text);
        self.width = 0;
        for (cell, count) in Tokens::new(self.text, self.split).zip(1..) {
            self.is_padded = unquoted(cell).is_empty();
            match (self.is_padded, self.width) {
                (true, 0) => self.indent += 1,
                (true, _) => {}
                (false, _) => self.width = count - self.indent,
            }
        }
    }

    /// The cells from the first filled one to the last, without their quotes.
    #[inline]
    pub fn cells(self) -> impl Iterator<Item = &'a str> {
        let cells = Tokens::new(self.text, self.split).skip(self.indent);
        cells.take(self.width).map(unquoted)
    }

    pub fn is_erased(self) -> bool {
        self.cells().all(is_erasure_mark)
    }

    /// Whether some cell holds words. Above the data, that makes the row a title or a header.
    pub fn has_text(self) -> bool {
        self.cells().any(is_text)
    }

    /// Whether fewer than half of the cells hold words.
    pub fn is_mostly_numbers(self) -> bool {
        2 * self.cells().filter(|cell| is_text(cell)).count() < self.width
    }

    pub fn error(self, cause: impl Display) -> Problem {
        Problem::on_line(self.line, cause)
    }

    /// Appends one element for each cell, which is an integer or an erasure mark.
    pub fn integers(
        self,
        wanted: &Wanted,
        seen: &mut Decimals,
        out: &mut Packer,
    ) -> Result<(), Problem> {
        let layout = wanted.layout;
        for (column, cell) in self.cells().enumerate() {
            if is_erasure_mark(cell) {
                out.erase();
                continue;
            }
            seen.add(self.line, cell);
            let slot = out.slot();
            if !layout.put_bare_digits(slot, cell) {
                self.store(column, cell, wanted, |value| layout.put_bare(slot, value))?;
            }
        }
        Ok(())
    }

    /// Stores the cells as the coefficients of one element.
    pub fn coefficients(
        self,
        wanted: &Wanted,
        seen: &mut Decimals,
        slot: &mut [u8],
    ) -> Result<(), Problem> {
        let layout = wanted.layout;
        for (column, cell) in self.cells().enumerate() {
            seen.add(self.line, cell);
            if !layout.put_digits(slot, column, cell) {
                let put = |value: &Integer| layout.put_coefficient(slot, column, value);
                self.store(column, cell, wanted, put)?;
            }
        }
        Ok(())
    }

    /// The error for a row of the wrong shape. If a cell is no number, it names that cell instead.
    pub fn refuse(self, wanted: &Wanted, cause: impl Display) -> Problem {
        let check = |(column, cell)| match is_erasure_mark(cell) {
            true => Ok(()),
            false => self.store(column, cell, wanted, |_| Ok(())),
        };
        let checked = self.cells().enumerate().try_for_each(check);
        checked.err().unwrap_or_else(|| self.error(cause))
    }

    /// The slow path, for a cell that is more than decimal digits or is out of range.
    #[cold]
    fn store(
        self,
        column: usize,
        cell: &str,
        wanted: &Wanted,
        put: impl FnOnce(&Integer) -> Result<(), String>,
    ) -> Result<(), Problem> {
        let stored = parse_cell(cell).and_then(|integer| put(&integer));
        stored.map_err(|reason| {
            let name = match wanted.is_by_name {
                true => format!("the cell under c{column}"),
                false => format!("cell {}", self.indent + column + 1),
            };
            self.error(wanted.layout.privacy.bad_value(name, cell, reason))
        })
    }
}

/// The note for rows whose first column is no data: it counts, or it has distinct small numbers
/// beside large ones, as the x of shares are.
pub(crate) fn counted_rows<'a>(rows: impl Iterator<Item = Row<'a>>) -> Option<&'static str> {
    let mut numbers = Vec::new();
    let mut are_values_large = true;
    for row in rows.filter(|row| !row.is_erased()).take(64) {
        let mut cells = row.cells();
        let number = cells.next()?.parse::<u64>().ok()?;
        are_values_large &= cells.next()?.len() >= 6;
        if number > 256 || numbers.contains(&number) {
            return None;
        }
        numbers.push(number);
    }
    (is_count(&numbers) || (numbers.len() > 1 && are_values_large)).then_some(
        "the first column counts rows or parties, but was read as data; remove it, or if the rows \
         are shares, `hensel recover` may be meant",
    )
}
