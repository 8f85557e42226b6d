//! Columns that are read by their names c0, c1, …, in any order and among others.

use hensel_value::buffer::Buffer;

use crate::csv::{self, Table};
use crate::titles::column_number;
use crate::tokens::{CELL, Split, is_erasure_mark, unquoted};
use crate::wanted::Wanted;

/// Where the named columns of a table are.
pub(crate) struct Columns {
    pub table: Table,
    /// The line of the header.
    pub line: u64,
    /// The position of c0, c1, …, or why the names do not give them.
    positions: Result<Vec<usize>, String>,
}

impl Columns {
    /// The columns that a line names, if it is a header with c0.
    pub fn of(line: u64, header: &str, wanted: &Wanted) -> Option<Self> {
        memchr::memmem::find(header.as_bytes(), b"c0")
            .or_else(|| memchr::memmem::find(header.as_bytes(), b"C0"))?;
        let (split, names) = csv::names(header);
        let positions = csv::coefficient_columns(&names)?;
        // The bytes c0 and c1 may stand anywhere in a row of a hex dump, with a label or without.
        let is_other = |name: &&&str| !name.is_empty() && column_number(name).is_none();
        let is_byte = |name: &&&str| {
            let is_digit = |c: char| c.is_ascii_hexdigit() || c == '?';
            is_erasure_mark(name) || (name.len() == 2 && name.chars().all(is_digit))
        };
        let others = names.iter().filter(is_other);
        let bytes = others.clone().filter(is_byte).count();
        (bytes == 0 || 2 * bytes < others.count()).then(|| Self {
            table: Table::new(split, names.len(), wanted.layout.privacy),
            line,
            positions,
        })
    }

    /// Whether the table has just these columns, in order, so that nothing needs to be picked.
    pub fn is_in_order(&self) -> bool {
        let all = 0..self.table.width;
        (self.positions.as_ref()).is_ok_and(|positions| positions.iter().copied().eq(all))
    }

    /// Refuses names that are too few for an element, unless they can be a whole vector.
    pub fn check(&self, wanted: &Wanted) -> Result<(), String> {
        let count = self.positions.as_ref().map_err(String::clone)?.len();
        let is_whole = count >= wanted.layout.degree
            || wanted.length == Some(count)
            || (count == 1 && wanted.layout.is_bare);
        let cause = || format!("the header has no column c{count}");
        is_whole.then_some(()).ok_or_else(cause)
    }

    /// The columns, if `line` can be the first row below their header. An element has `degree`
    /// coefficients.
    pub fn fitting(mut self, line: &str, degree: usize) -> Option<Self> {
        // A row that runs on in quotes is CSV, so it has a header.
        let Ok(row) = self.table.row(line, |_| false) else {
            return Some(self);
        };
        let filled = csv::cells(row.text(), &[]).len();
        // pandas and R give the column of row labels no name.
        if let Ok(positions) = &mut self.positions
            && positions.len() == degree
            && degree > 1
            && filled == self.table.width + 1
        {
            positions.iter_mut().for_each(|position| *position += 1);
            self.table.width += 1;
        }
        self.fits(&row, filled).then_some(self)
    }

    /// Whether a row with `filled` cells has every named one, and none past the header's.
    fn fits(&self, row: &[u8], filled: usize) -> bool {
        let needed = match &self.positions {
            // Spaces cannot show which cell is missing, so such a row must be full.
            Ok(positions) if self.table.split != Split::Spaces => {
                positions.iter().max().map_or(0, |last| last + 1)
            }
            _ => self.table.width,
        };
        memchr::memchr_iter(CELL, row).count() >= needed && filled <= self.table.width
    }

    /// Writes the named cells of a row from [`Table::row`] to `out`, in order.
    pub fn pick(&self, row: &str, out: &mut Buffer) -> Result<(), String> {
        let positions = self.positions.as_ref().map_err(String::clone)?;
        let cells = csv::cells(row, positions);
        if !self.fits(row.as_bytes(), cells.len()) {
            let (count, width) = (cells.len(), self.table.width);
            match cells[..] {
                [] => {}
                [mark] if is_erasure_mark(unquoted(mark)) => out.extend(b"?"),
                _ => {
                    return Err(format!(
                        "the row has {count} cells, but the header has {width}"
                    ));
                }
            }
            return Ok(());
        }
        let cell = |&position: &usize| cells.get(position).map_or("", |cell| unquoted(cell));
        let named = || positions.iter().map(cell);
        if let Some(column) = named().position(str::is_empty)
            && !named().all(|cell| cell.is_empty() || is_erasure_mark(cell))
        {
            return Err(format!(
                "the row has an empty cell under c{column}; write 0 for zero, or ? for an erased \
                 symbol"
            ));
        }
        for cell in named().filter(|cell| !cell.is_empty()) {
            out.extend(&[CELL]);
            out.extend(cell.as_bytes());
        }
        Ok(())
    }
}
