//! One row of a table: its cells, and whether it is data.

use super::expression::starts_comment;
use crate::integer::{Integer, NOT_A_NUMBER};
use crate::text::is_erasure_mark;

/// A line that is neither empty nor a comment. Its cells are split again for each pass over them,
/// since one row can hold millions.
#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    pub line: u64,
    pub text: &'a str,
    separator: char,
    /// Empty cells before the first filled one.
    pub indent: usize,
    /// Cells from the first filled one to the last.
    pub width: usize,
    /// Whether empty cells follow the last filled one.
    pub is_padded: bool,
}

impl<'a> Row<'a> {
    /// The row on a line, unless it holds nothing.
    pub fn new(line: u64, text: &'a str) -> Option<Self> {
        let comment = text.match_indices('#').find(|&(at, _)| {
            let before = text[..at].trim_end_matches('"');
            (before.is_empty() || before.ends_with([' ', '\t', ',', ';']))
                && starts_comment(&text[at..])
        });
        let text = comment.map_or(text, |(at, _)| text[..at].trim_end_matches('"'));
        if text.trim_start().starts_with("```") {
            return None;
        }
        let unquoted = || text.trim().split('"').step_by(2);
        let separator = [';', ',', '\t']
            .into_iter()
            .find(|&mark| unquoted().any(|part| part.contains(mark)));
        // A tab at either end still marks an empty cell, unless spaces do the splitting.
        let separator = separator.unwrap_or(if text.trim().contains(' ') { ' ' } else { '\t' });
        let mut row = Self {
            line,
            text,
            separator,
            indent: 0,
            width: 0,
            is_padded: false,
        };
        let mut total = 0;
        for (index, cell) in row.all_cells().enumerate() {
            total = index + 1;
            match (cell.is_empty(), row.width) {
                (true, 0) => row.indent += 1,
                (true, _) => {}
                (false, _) => row.width = total - row.indent,
            }
        }
        row.is_padded = total > row.indent + row.width;
        (row.width > 0).then_some(row)
    }

    fn all_cells(self) -> impl Iterator<Item = &'a str> {
        let mut quoted = false;
        let cells = self.text.split(move |c| {
            quoted ^= c == '"';
            c == self.separator && !quoted
        });
        cells
            .map(str::trim)
            .filter(move |cell| self.separator != ' ' || !cell.is_empty())
            .map(|cell| {
                // `="…"` and a leading apostrophe are how spreadsheets keep a long number as text.
                let cell = cell
                    .strip_prefix("=\"")
                    .or_else(|| cell.strip_prefix("\"=\"\""))
                    .unwrap_or(cell);
                cell.trim_matches(['"', '\'']).trim()
            })
    }

    /// The cells from the first filled one to the last.
    pub fn cells(self) -> impl Iterator<Item = &'a str> {
        self.all_cells().skip(self.indent).take(self.width)
    }

    pub fn is_erased(self) -> bool {
        self.cells().all(is_erasure_mark)
    }

    /// Whether some cell holds words, which makes the row a title or a header if it is above the data.
    pub fn has_text(self) -> bool {
        self.cells().any(is_text)
    }
}

/// Whether a cell holds words. A number that went wrong, such as `1.2E+19` or `NaN`, does not.
pub(super) fn is_text(cell: &str) -> bool {
    let unsigned = cell.trim_start_matches(['+', '-']);
    let is_lost_number = ["nan", "inf", "infinity", "n/a"]
        .iter()
        .any(|name| unsigned.eq_ignore_ascii_case(name))
        || (cell.starts_with('#') && !starts_comment(cell));
    !cell.is_empty()
        && Integer::parse(cell) == Err(NOT_A_NUMBER)
        && !is_lost_number
        && !is_erasure_mark(cell)
}
