//! The rows below a header, read as CSV. The header fixes the separator and the number of cells, so
//! a text cell may hold any other separator or a `#`, and in quotes also its own and line breaks.

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};
use hensel_value::buffer::Buffer;
use hensel_value::quoting::Privacy;

use crate::titles::column_number;
use crate::tokens::{CELL, Split, Tokens, starts_comment, unquoted, without_comment};

/// The most lines in one row.
const MOST_LINES: usize = 256;

/// Splits the rows of one table.
pub(crate) struct Table {
    pub split: Split,
    /// The number of cells in a full row.
    pub width: usize,
    /// Absent if cells are separated by spaces, or are split already.
    reader: Option<Box<Reader>>,
    privacy: Privacy,
}

/// The separator of a header and its names, up to the last one that is not empty.
pub(crate) fn names(header: &str) -> (Split, Vec<&str>) {
    // `numpy.savetxt` writes its header as a comment, and `#` alone may head a column.
    let header = match header.strip_prefix('#') {
        Some(rest) if rest.starts_with([',', ';', '\t']) => header,
        rest => without_comment(rest.unwrap_or(header)),
    };
    let cells = Tokens::of(header);
    let names = cells.clone().take(cells.filled_width()).map(unquoted);
    (Split::of(header), names.collect())
}

/// The positions of the columns c0, c1, … among the names of a header, if it has c0.
pub(crate) fn coefficient_columns(names: &[&str]) -> Option<Result<Vec<usize>, String>> {
    let numbered = |(position, name): (usize, &&str)| Some((column_number(name)?, position));
    let mut named: Vec<_> = names.iter().enumerate().filter_map(numbered).collect();
    named.sort_unstable();
    let position = |(expected, &(number, position)): (usize, &(usize, usize))| match number {
        _ if number == expected => Ok(position),
        _ if number < expected => Err(format!("the header has the column c{number} twice")),
        _ => Err(format!("the header has no column c{expected}")),
    };
    (named.first()?.0 == 0).then(|| named.iter().enumerate().map(position).collect())
}

/// The cells of a row that [`Table::row`] gave. There are none if its first cell starts with `#`
/// and is among the `used` ones, since the row is then commented out.
pub(crate) fn cells<'a>(row: &'a str, used: &[usize]) -> Vec<&'a str> {
    let cells = Tokens::new(row, Split::Cells);
    let is_comment = used.contains(&0) && cells.clone().next().is_some_and(starts_comment);
    let width = if is_comment {
        0
    } else {
        cells.clone().filled_width()
    };
    cells.take(width).collect()
}

impl Table {
    pub fn new(split: Split, width: usize, privacy: Privacy) -> Self {
        let reader = match split {
            Split::At(mark) => Some(Box::new(ReaderBuilder::new().delimiter(mark).build())),
            _ => None,
        };
        Self {
            split,
            width,
            reader,
            privacy,
        }
    }

    /// Reads the row that starts with `line`, and gives it with [`CELL`] before each cell. While
    /// quotes are open it calls `more`, which appends the next line or says that there is none.
    pub fn row(
        &mut self,
        line: &str,
        mut more: impl FnMut(&mut Buffer) -> bool,
    ) -> Result<Buffer, &'static str> {
        if let Some(row) = self.closed_row(line) {
            return Ok(row);
        }
        let mut text = Buffer::new(self.privacy);
        text.extend(line.as_bytes());
        for _ in 1..MOST_LINES {
            text.extend(b" ");
            if !more(&mut text) {
                break;
            } else if let Some(row) = self.closed_row(text.text()) {
                return Ok(row);
            }
        }
        Err("a cell starts with a quote that is not closed")
    }

    /// The row in `text`, unless that ends inside quotes. A `#` is text if the row is full only
    /// with the cells that follow it.
    fn closed_row(&mut self, text: &str) -> Option<Buffer> {
        let content = without_comment(text);
        let row = self.marked(content);
        if content.len() == text.len() || text.trim_start().starts_with("# ") {
            return row;
        }
        let (width, count) = (self.width, |row: &[u8]| bytecount(row, CELL));
        match (row, self.marked(text)) {
            (Some(row), Some(mut whole)) if count(&row) < width && count(&whole) == width => {
                // A comment may still follow the last cell.
                let last = memchr::memrchr(CELL, &whole)? + 1;
                whole.truncate(last + without_comment(&whole.text()[last..]).len());
                Some(whole)
            }
            (row, whole) => row.or(whole),
        }
    }

    /// Puts [`CELL`] before each cell of `text`, unless that ends inside quotes.
    fn marked(&mut self, text: &str) -> Option<Buffer> {
        let mut out = Buffer::new(self.privacy);
        // Python's bytes may hold quotes that mean nothing to CSV.
        if let Some(reader) = self.reader.as_mut().filter(|_| !text.contains("\\x")) {
            read_fields(reader, text.as_bytes(), &mut out).then_some(())?;
            if bytecount(&out, CELL) <= self.width {
                return Some(out);
            }
            // The row is too wide as CSV. It may have brackets without quotes, as in `1,[2, 3]`.
            out.truncate(0);
        }
        for cell in Tokens::new(text, self.split) {
            out.extend(&[CELL]);
            out.extend(cell.as_bytes());
        }
        Some(out)
    }
}

fn bytecount(bytes: &[u8], byte: u8) -> usize {
    memchr::memchr_iter(byte, bytes).count()
}

/// Writes [`CELL`] and each field of a CSV record to `out`. Says whether all quotes were closed.
fn read_fields(reader: &mut Reader, mut record: &[u8], out: &mut Buffer) -> bool {
    reader.reset();
    let room = out.grow(record.len() + 2);
    room[0] = CELL;
    let mut end = 1;
    while !record.is_empty() {
        let (result, read, written) = reader.read_field(record, &mut room[end..]);
        (record, end) = (&record[read..], end + written);
        if let ReadFieldResult::Field { .. } = result {
            room[end] = CELL;
            end += 1;
        }
    }
    // A line break is part of a field only inside quotes.
    let (_, _, written) = reader.read_field(b"\n", &mut room[end..]);
    out.truncate(end);
    written == 0
}
