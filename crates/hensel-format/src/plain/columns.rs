//! Columns that are read by their names c0, c1, …, in any order and among others.

use super::cells::{Cells, Grouping, separator, unquoted, without_comment};
use super::wanted::{Wanted, is_erasure_mark};
use crate::buffer::Buffer;

/// The j of a header cell `cj`.
pub(super) fn column_number(cell: &str) -> Option<usize> {
    let digits = cell.strip_prefix(['c', 'C'])?;
    digits
        .starts_with(|c: char| c.is_ascii_digit())
        .then(|| digits.parse().ok())?
}

/// The positions of the columns c0, c1, … among the cells of a header, if it has c0.
pub(super) fn named_positions(header: &[&str]) -> Option<Result<Vec<usize>, String>> {
    let numbered = |(position, cell): (usize, &&str)| Some((column_number(cell)?, position));
    let mut named: Vec<_> = header.iter().enumerate().filter_map(numbered).collect();
    named.sort_unstable();
    let position =
        |(expected, &(number, position)): (usize, &(usize, usize))| match number.cmp(&expected) {
            std::cmp::Ordering::Equal => Ok(position),
            std::cmp::Ordering::Less => Err(format!("the header has the column c{number} twice")),
            std::cmp::Ordering::Greater => Err(format!("the header has no column c{expected}")),
        };
    (named.first()?.0 == 0).then(|| named.iter().enumerate().map(position).collect())
}

/// Where the named columns of a table are.
pub(super) struct Columns {
    /// The position of each, or why the names do not give one.
    positions: Result<Vec<usize>, String>,
    separator: u8,
    /// The cells of the header up to its last filled one.
    width: usize,
}

impl Columns {
    /// The columns that a line names. `numpy.savetxt` writes its header as a comment.
    pub fn of(line: &str) -> Option<Self> {
        let line = without_comment(line.strip_prefix('#').unwrap_or(line));
        memchr::memchr2(b'c', b'C', line.as_bytes())?;
        let separator = separator(line, Grouping::Quotes);
        let header: Vec<_> = Cells::new(line, separator, Grouping::Quotes)
            .map(unquoted)
            .collect();
        let positions = named_positions(&header)?;
        // The bytes c0 and c1 may be anywhere in a row of a hex dump.
        let is_byte = |cell: &&&str| {
            is_erasure_mark(cell)
                || (cell.len() == 2 && cell.bytes().all(|byte| byte.is_ascii_hexdigit()))
        };
        let is_other = |cell: &&&str| !cell.is_empty() && column_number(cell).is_none();
        let bytes = header.iter().filter(is_other).filter(is_byte).count();
        let is_dump = bytes > 0 && 2 * bytes >= header.iter().filter(is_other).count();
        (!is_dump).then(|| Self {
            positions,
            separator,
            width: filled_width(&header),
        })
    }

    /// Whether the table has just these columns, in order.
    pub fn is_in_order(&self) -> bool {
        (self.positions.as_ref()).is_ok_and(|positions| positions.iter().copied().eq(0..self.width))
    }

    /// Refuses names that stop short of an element, unless they can be a whole vector.
    pub fn check(&self, wanted: &Wanted) -> Result<(), String> {
        let count = self.positions.as_ref().map_err(String::clone)?.len();
        let is_whole = count >= wanted.layout.degree
            || wanted.length == Some(count)
            || (count == 1 && wanted.layout.is_bare);
        match is_whole {
            true => Ok(()),
            false => Err(format!("the header has no column c{count}")),
        }
    }

    /// The columns, if `line` can be the first row below their header. An element has `degree`
    /// coefficients.
    pub fn fitting(mut self, line: &str, degree: usize) -> Option<Self> {
        let cells = self.cells(line);
        // pandas and R give the column of row labels no header.
        if let Ok(positions) = &mut self.positions
            && positions.len() == degree
            && degree > 1
            && filled_width(&cells) == self.width + 1
        {
            positions.iter_mut().for_each(|position| *position += 1);
            self.width += 1;
        }
        self.fits(&cells).then_some(self)
    }

    fn fits(&self, cells: &[&str]) -> bool {
        let needed = match &self.positions {
            Ok(positions) if self.separator != b' ' => {
                positions.iter().max().map_or(0, |at| at + 1)
            }
            _ => self.width,
        };
        cells.len() >= needed && filled_width(cells) <= self.width
    }

    /// The cells of a row. A `#` that would cut a named column off is text in another.
    fn cells<'a>(&self, line: &'a str) -> Vec<&'a str> {
        let split = |text| {
            let cells = Cells::new(text, self.separator, Grouping::Quotes);
            cells
                .take(2 * self.width + 2)
                .map(unquoted)
                .collect::<Vec<_>>()
        };
        let cells = split(without_comment(line));
        if self.fits(&cells) || line.trim_start().starts_with("# ") {
            return cells;
        }
        let whole = split(line);
        let is_first_named = self.positions.as_ref().is_ok_and(|at| at.contains(&0));
        let is_comment = is_first_named && filled_width(&cells) == 0;
        if self.fits(&whole) && !is_comment {
            whole
        } else {
            cells
        }
    }

    /// Writes the named cells of `line` to `out`, in order, as a row with no other.
    pub fn pick(&self, line: &str, out: &mut Buffer) -> Result<(), String> {
        let cells = self.cells(line);
        let positions = self.positions.as_ref().map_err(String::clone)?;
        let is_lone_mark = filled_width(&cells) == 1 && is_erasure_mark(cells[0]);
        if filled_width(&cells) == 0 {
            return Ok(());
        } else if is_lone_mark && !self.fits(&cells) {
            out.extend(b"?");
            return Ok(());
        } else if !self.fits(&cells) {
            let count = filled_width(&cells);
            return Err(format!(
                "the row has {count} cells, but the header has {}",
                self.width
            ));
        }
        let named = || positions.iter().map(|&position| cells[position]);
        if let Some(column) = named().position(str::is_empty)
            && !named().all(|cell| cell.is_empty() || is_erasure_mark(cell))
        {
            return Err(format!(
                "the row has an empty cell under c{column}; write 0 for zero, or ? for an erased \
                 symbol"
            ));
        }
        for (index, cell) in named().filter(|cell| !cell.is_empty()).enumerate() {
            out.extend(if index == 0 { b"\"" } else { b";\"" });
            cell.split('"').for_each(|part| out.extend(part.as_bytes()));
            out.extend(b"\"");
        }
        Ok(())
    }
}

fn filled_width(cells: &[&str]) -> usize {
    cells
        .iter()
        .rposition(|cell| !cell.is_empty())
        .map_or(0, |last| last + 1)
}
