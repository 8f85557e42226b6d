//! Tables: one element a row, or one row of integers.

use super::expression::looks_like_polynomial;
use super::row::{Row, is_text};
use super::skipped::Skipped;
use crate::code_keys::word_length_mismatch;
use crate::error::{Error, Place};
use crate::integer::Integer;
use crate::layout::{Layout, Packed, bad_number};
use crate::options::Subject;
use crate::text::{excerpt, is_erasure_mark};

/// What the table should hold.
pub(super) struct Wanted<'a> {
    pub subject: Subject,
    pub layout: &'a Layout,
    pub memory: u64,
    pub n: Option<usize>,
    pub k: Option<usize>,
}

pub(super) fn read(text: &str, wanted: &Wanted, notes: &mut Vec<String>) -> Result<Packed, Error> {
    let shape = Shape::survey(text, wanted)?;
    let packed = if shape.rows == 1 {
        one_row(shape.first, wanted)?
    } else {
        element_rows(text, &shape, wanted)?
    };
    check_precision(text, shape.first.line)?;
    let count = packed.bytes.len() / wanted.layout.size;
    match (wanted.subject, wanted.n, shape.skipped.describe()) {
        (Subject::Word, Some(n), Some(skipped)) if n != count => Err(Error::unplaced(
            format_args!("{}; {skipped}", word_length_mismatch(count, n)),
        )),
        (Subject::Word, None, Some(skipped)) => Err(Error::unplaced(format_args!(
            "{skipped}, and a dropped symbol would shift every later point; give -n to confirm the length \
             ({count} symbols were read)"
        ))),
        (Subject::Word, ..) | (.., None) => Ok(packed),
        (subject, _, Some(skipped)) => {
            // Nothing can confirm the length of a polynomial or of a short message.
            if wanted.k != Some(count) {
                notes.push(format!(
                    "{skipped}; the {} has {count} elements",
                    subject.key()
                ));
            }
            Ok(packed)
        }
    }
}

fn rows(text: &str) -> impl Iterator<Item = Row<'_>> {
    text.split('\n')
        .zip(1..)
        .filter_map(|(line, number)| Row::new(number, line))
}

fn at(row: Row, cause: impl std::fmt::Display) -> Error {
    Error::at(Place::Line(row.line), cause)
}

/// Where the data are.
struct Shape<'a> {
    first: Row<'a>,
    rows: usize,
    widest: usize,
    skipped: Skipped,
}

impl<'a> Shape<'a> {
    fn survey(text: &'a str, wanted: &Wanted) -> Result<Self, Error> {
        let mut rest = rows(text);
        let mut header = None;
        let first = loop {
            match (rest.next(), header) {
                (Some(row), _) if row.has_text() => header = Some(row),
                (Some(row), _) => break row,
                (None, Some(last)) => {
                    return Err(at(
                        last,
                        format_args!("{}; no row has only numbers", stray_text(last)),
                    ));
                }
                (None, None) => {
                    return Err(Error::unplaced(
                        "the input has only comments and empty rows",
                    ));
                }
            }
        };
        let mut shape = Self {
            first,
            rows: 1,
            widest: first.width,
            skipped: Skipped::default(),
        };
        shape.skipped.add(1..first.line);
        let mut last = first.line;
        for row in rest {
            shape.skipped.add(last + 1..row.line);
            (shape.rows, shape.widest, last) =
                (shape.rows + 1, shape.widest.max(row.width), row.line);
            wanted
                .layout
                .check_count("the table", shape.rows, wanted.memory)
                .map_err(|cause| at(row, cause))?;
        }
        header.map_or(Ok(()), |header| shape.check_header(header, wanted))?;
        Ok(shape)
    }

    /// Refuses a last row of text that is more likely data, or that says the columns are not coefficients.
    fn check_header(&self, header: Row, wanted: &Wanted) -> Result<(), Error> {
        let text = header.text.trim();
        let texts = header.cells().filter(|cell| is_text(cell)).count();
        let is_mistyped = |cell: &str| {
            is_text(cell) && 2 * cell.bytes().filter(u8::is_ascii_digit).count() > cell.len()
        };
        let is_damaged = header.width == self.first.width
            && (2 * texts < header.width
                || header
                    .cells()
                    .any(|cell| is_mistyped(cell) && !cell.contains(['-', '/', ':', 'c', '_'])));
        let is_polynomial = text.contains(['+', '*']) && looks_like_polynomial(text);
        // A word is guarded by its length, and a full message by k.
        let is_counted = wanted.subject == Subject::Word || wanted.k == Some(self.rows);
        if is_polynomial || (is_damaged && !is_counted) {
            return Err(at(header, stray_text(header)));
        }
        if self.widest == 1
            && self.first.is_padded
            && header.width > 1
            && header.width == wanted.layout.degree
        {
            return Err(at(
                self.first,
                "the row has an empty cell below the header; write 0 for zero",
            ));
        }
        if self.rows == 1
            || header.width != self.widest
            || header.width == 1
            || header.width != wanted.layout.degree
        {
            return Ok(());
        }
        let labels = [
            "index", "idx", "id", "no", "position", "pos", "party", "point", "row",
        ];
        if let Some(label) = header
            .cells()
            .find(|cell| labels.iter().any(|label| cell.eq_ignore_ascii_case(label)))
        {
            return Err(at(
                header,
                format_args!("the column `{label}` would be read as a coefficient; remove it"),
            ));
        }
        let numbered = |cell: &str| {
            let name = cell.trim_end_matches([']', ')']);
            let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
            let implied = ["x", "X"]
                .contains(&name)
                .then_some(1)
                .or((name == "1").then_some(0));
            implied.or_else(|| {
                name[stem.len()..]
                    .parse::<usize>()
                    .ok()
                    .filter(|_| !stem.is_empty())
            })
        };
        match header.cells().map(numbered).collect::<Option<Vec<_>>>() {
            Some(numbers) if !numbers.is_sorted() => Err(at(
                header,
                format_args!(
                    "the columns `{}` are out of order; put the constant term first",
                    excerpt(text)
                ),
            )),
            _ => Ok(()),
        }
    }
}

fn stray_text(row: Row) -> String {
    let cell = excerpt(row.cells().find(|cell| is_text(cell)).unwrap_or(row.text));
    let hint = if cell.contains(['+', '*', '^']) && looks_like_polynomial(&cell) {
        "; polynomials go in a bracketed list, as in [x + 1, 3*x]"
    } else {
        ""
    };
    format!("the row holds `{cell}`, which is not an integer{hint}")
}

/// A single row is one element, or one integer for each element.
fn one_row(row: Row, wanted: &Wanted) -> Result<Packed, Error> {
    let Wanted {
        layout, subject, ..
    } = *wanted;
    let length = if subject == Subject::Word {
        wanted.n
    } else {
        None
    };
    if row.indent > 0 && length.is_none() && !row.text.starts_with('\t') {
        return Err(at(
            row,
            "the first cell is empty; remove it, or mark an erasure with ?",
        ));
    }
    layout
        .check_count("the row", row.width, wanted.memory)
        .map_err(|cause| at(row, cause))?;
    let as_integers = || {
        let mut bytes = vec![0; row.width * layout.size];
        let mut erasures = Vec::new();
        for (index, (cell, slot)) in row
            .cells()
            .zip(bytes.chunks_exact_mut(layout.size))
            .enumerate()
        {
            if is_erasure_mark(cell) {
                erasures.push(index);
            } else {
                store(row, index, cell, |integer| layout.put_bare(slot, integer))?;
            }
        }
        Ok(Packed {
            bytes: bytes.into(),
            erasures,
        })
    };
    let mut element = vec![0; layout.size];
    let may_be_element =
        row.width > 1 && row.width == layout.degree && length.is_none_or(|n| n == 1);
    if !may_be_element || coefficients(row, layout, &mut element).is_err() {
        return as_integers();
    }
    if length.is_none() && wanted.k.is_none_or(|k| row.width <= k) {
        let remedy = if subject == Subject::Word {
            "give -n, or write"
        } else {
            "write"
        };
        let width = row.width;
        return Err(at(
            row,
            format_args!(
                "the row is ambiguous: it could be one element with {width} coefficients, or {width} elements; \
                 {remedy} it as [[a, b, ...]] or as [a, b, ...]"
            ),
        ));
    }
    Ok(Packed {
        bytes: element.into(),
        erasures: Vec::new(),
    })
}

fn element_rows(text: &str, shape: &Shape, wanted: &Wanted) -> Result<Packed, Error> {
    let layout = wanted.layout;
    let (mut bytes, mut erasures) = (Vec::new(), Vec::new());
    for (index, row) in rows(text)
        .skip_while(|row| row.line < shape.first.line)
        .enumerate()
    {
        bytes.resize((index + 1) * layout.size, 0);
        let slot = &mut bytes[index * layout.size..];
        if row.is_erased() && (row.width == 1 || row.width == layout.degree) {
            erasures.push(index);
            continue;
        }
        // A bad cell is the more telling fault, so it is looked for before the row's width is refused.
        let refuse = |cause: String| {
            let cells = row
                .cells()
                .enumerate()
                .try_for_each(|(column, cell)| store(row, column, cell, |_| Ok(())));
            cells.err().unwrap_or_else(|| at(row, cause))
        };
        if row.width != 1 && row.width != layout.degree {
            let widths = if layout.degree == 1 {
                "1".into()
            } else {
                format!("1 or {}", layout.degree)
            };
            return Err(refuse(format!(
                "the row has {} cells, but an element takes {widths}",
                row.width
            )));
        }
        let is_cut = row.width < shape.widest && row.is_padded;
        if is_cut || (row.indent != shape.first.indent && shape.widest > 1) {
            return Err(refuse(
                "the row has an empty cell; write 0 for zero, or ? for an erased symbol".into(),
            ));
        }
        match row.cells().next() {
            Some(cell) if row.width == 1 => {
                store(row, 0, cell, |integer| layout.put_bare(slot, integer))?
            }
            _ => coefficients(row, layout, slot)?,
        }
    }
    Ok(Packed {
        bytes: bytes.into(),
        erasures,
    })
}

fn coefficients(row: Row, layout: &Layout, slot: &mut [u8]) -> Result<(), Error> {
    row.cells().enumerate().try_for_each(|(index, cell)| {
        store(row, index, cell, |integer| {
            layout.put_coefficient(slot, index, integer)
        })
    })
}

fn store(
    row: Row,
    column: usize,
    cell: &str,
    put: impl FnOnce(&Integer) -> Result<(), String>,
) -> Result<(), Error> {
    let is_grouped =
        cell.trim_start_matches('-')
            .split_once('.')
            .is_some_and(|(whole, fraction)| {
                (1..=3).contains(&whole.len()) && !whole.starts_with('0') && fraction.len() == 3
            });
    let stored = match Integer::parse(cell) {
        _ if is_grouped => {
            Err("which has a fraction or a thousands separator; write a plain integer".into())
        }
        Ok(integer) => put(&integer),
        Err(_) if cell.is_empty() => Err("but needs an integer, or ? for an erased symbol".into()),
        Err(_) if is_erasure_mark(cell) => Err("but only a whole element can be erased".into()),
        Err(reason) => Err(reason.into()),
    };
    stored.map_err(|reason| {
        at(
            row,
            bad_number(
                format_args!("cell {}", row.indent + column + 1),
                cell,
                reason,
            ),
        )
    })
}

/// Refuses a table whose long numbers all stop at the 15 digits that a spreadsheet keeps.
fn check_precision(text: &str, first_line: u64) -> Result<(), Error> {
    const KEPT: usize = 15;
    /// Chance ends this many digits in zero once in 10^12 tables.
    const TELLING: usize = 12;
    let (mut zeros, mut example) = (0, None);
    for row in rows(text).skip_while(|row| row.line < first_line) {
        for digits in row
            .cells()
            .map(|cell| cell.trim_start_matches(['-', '0']))
            .filter(|digits| digits.len() > KEPT)
        {
            let significant = digits.trim_end_matches('0').len();
            if significant > KEPT || digits.starts_with(['x', 'X']) {
                return Ok(());
            }
            if significant + 1 >= KEPT {
                zeros += digits.len() - KEPT;
                example.get_or_insert((row, digits));
            }
        }
    }
    match example {
        Some((row, digits)) if zeros >= TELLING => Err(at(
            row,
            format_args!(
                "{} and every other long number has only zeros after {KEPT} digits, so a spreadsheet has rounded \
                 them; keep such cells as text, or give exact values as a bracketed list",
                excerpt(digits)
            ),
        )),
        _ => Ok(()),
    }
}
