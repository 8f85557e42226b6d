//! A table that holds one vector: an element in each row, or one row of integers.

use hensel_value::fault::Problem;
use hensel_value::packed::Packer;

use super::account::{Account, Reading, Text, single};
use crate::notation::expression::looks_like_polynomial;
use crate::numbers::{Decimals, LEADING_ZEROS, is_text};
use crate::row::{Row, counted_rows};
use crate::text::{CONTINUED, numbered};
use crate::titles::Skipped;
use crate::tokens::is_among;
use crate::wanted::{Content, Wanted};

/// Names of columns that hold no coefficient.
const LABELS: [&str; 9] = [
    "index", "idx", "id", "no", "position", "pos", "party", "point", "row",
];

pub(super) fn read(text: Text, wanted: &Wanted, account: &mut Account) -> Option<Reading> {
    (!wanted.is_hex).then(|| {
        let table = Table::survey(text.joined, wanted)?;
        let is_word = wanted.content == Content::Word && !wanted.is_by_name;
        let remark = counted_rows(table.rows()).filter(|_| is_word);
        account.notes.extend(remark.map(String::from));
        table.read(wanted, account).map_err(|problem| match remark {
            Some(remark) => problem.advising(remark),
            None => problem,
        })
    })
}

/// Where the data are.
struct Table<'a> {
    text: &'a str,
    /// The last row with text above the data.
    header: Option<Row<'a>>,
    first: Row<'a>,
    /// The number of rows of data, and the most cells in one.
    count: usize,
    widest: usize,
    skipped: Skipped,
}

impl<'a> Table<'a> {
    fn survey(text: &'a str, wanted: &Wanted) -> Result<Self, Problem> {
        let mut lines = numbered(text);
        let mut header = None;
        let first = loop {
            let row = lines.find_map(|(number, line)| Row::new(number, line));
            match (row, header) {
                (Some(row), _) if row.has_text() => header = Some(row),
                (Some(row), _) => break row,
                (None, Some(last)) => {
                    return Err(stray_text(last, wanted).advising("no row has only numbers"));
                }
                (None, None) => {
                    return Err(Problem::new("the input has only comments and empty rows"));
                }
            }
        };
        let (mut count, mut widest, mut last) = (1, first.width, first.line);
        let mut skipped = Skipped::default();
        skipped.add(1..first.line);
        for (number, line) in lines {
            if line == CONTINUED && number == last + 1 {
                last = number;
            } else if let Some(row) = Row::new(number, line) {
                skipped.add(last + 1..number);
                (count, widest, last) = (count + 1, widest.max(row.width), number);
                let fits = wanted.layout.check_count("the table", count, wanted.memory);
                fits.map_err(|cause| row.error(cause))?;
            }
        }
        Ok(Self {
            text,
            header,
            first,
            count,
            widest,
            skipped,
        })
    }

    fn rows(&self) -> impl Iterator<Item = Row<'a>> + use<'a> {
        let lines = numbered(self.text).skip(self.first.line as usize - 1);
        lines.filter_map(|(number, line)| Row::new(number, line))
    }

    fn read(&self, wanted: &Wanted, account: &mut Account) -> Reading {
        if let Some(header) = self.header {
            self.check_header(header, wanted)?;
            account.doubt = self.is_damaged(header).then(|| stray_text(header, wanted));
        }
        let layout = wanted.layout;
        let (mut out, mut seen) = (Packer::new(layout), Decimals::default());
        if self.count > 1 && !self.is_wrapped(wanted) {
            out.bytes.with_room(self.count * layout.size);
            (self.rows()).try_for_each(|row| self.element(row, wanted, &mut seen, &mut out))?;
        } else if self.count == 1 && is_one_element(self.first, wanted)? {
            self.first.coefficients(wanted, &mut seen, out.slot())?;
        } else {
            for row in self.rows() {
                let fits = layout.check_count("the row", out.count() + row.width, wanted.memory);
                fits.map_err(|cause| row.error(cause))?;
                out.bytes.with_room(row.width * layout.size);
                row.integers(wanted, &mut seen, &mut out)?;
            }
        }
        seen.check()?;
        (account.notes).extend(seen.has_leading_zero.then(|| LEADING_ZEROS.into()));
        account.titles = self.first.line as usize - 1;
        account.skip_rows(&self.skipped, out.count(), wanted);
        Ok(single(out.finish()))
    }

    /// Whether the rows are laid out as a dump is: pairs of digits, and only the last row shorter.
    fn is_wrapped(&self, wanted: &Wanted) -> bool {
        let width = self.first.width;
        let mut before = width;
        let fits = |row: Row| {
            let follows_full = std::mem::replace(&mut before, row.width) == width;
            follows_full && row.width <= width && row.cells().all(|cell| cell.len() == 2)
        };
        width >= 4 && !wanted.is_element_width(width) && self.rows().all(fits)
    }

    /// Appends the one element that `row` holds.
    #[inline]
    fn element(
        &self,
        row: Row,
        wanted: &Wanted,
        seen: &mut Decimals,
        out: &mut Packer,
    ) -> Result<(), Problem> {
        if !wanted.is_element_width(row.width) {
            return Err(row.refuse(wanted, wrong_width(row.width, wanted)));
        }
        let is_cut = row.width < self.widest && row.is_padded;
        if !row.text.starts_with(|c: char| c.is_ascii_digit()) && row.is_erased() {
            out.erase();
            Ok(())
        } else if is_cut || (row.indent != self.first.indent && self.widest > 1) {
            let cause = "the row has an empty cell; write 0 for zero, or ? for an erased symbol";
            Err(row.refuse(wanted, cause))
        } else if row.width == 1 {
            row.integers(wanted, seen, out)
        } else {
            row.coefficients(wanted, seen, out.slot())
        }
    }

    /// Whether the header is more likely a row of data with a typo.
    fn is_damaged(&self, header: Row) -> bool {
        let is_mistyped = |cell: &str| {
            let digits = cell.bytes().filter(u8::is_ascii_digit).count();
            is_text(cell) && 2 * digits > cell.len() && !cell.contains(['-', '/', ':', 'c', '_'])
        };
        header.width == self.first.width
            && (header.is_mostly_numbers() || header.cells().any(is_mistyped))
    }

    /// Refuses a header that is a polynomial, or says that the columns are not coefficients in order.
    fn check_header(&self, header: Row, wanted: &Wanted) -> Result<(), Problem> {
        let text = header.text.trim();
        if text.contains(['+', '*']) && looks_like_polynomial(text) {
            return Err(stray_text(header, wanted));
        } else if header.width == 1 || header.width != wanted.layout.degree {
            return Ok(());
        } else if self.widest == 1 && self.first.is_padded {
            let cause = "the row has an empty cell below the header; write 0 for zero";
            return Err(self.first.error(cause));
        } else if self.count == 1 || header.width != self.widest {
            return Ok(());
        }
        if let Some(label) = header.cells().find(|cell| is_among(cell, &LABELS)) {
            return Err(header.error(format_args!(
                "the column `{label}` would be read as a coefficient; remove it, or head the \
                 coefficients c0, c1, ...; for shares, `hensel recover` may be meant"
            )));
        }
        match header
            .cells()
            .map(degree_in_name)
            .collect::<Option<Vec<_>>>()
        {
            Some(degrees) if !degrees.is_sorted() => Err(header.error(format_args!(
                "the columns `{}` are out of order; put the constant term first",
                wanted.layout.privacy.excerpt(text)
            ))),
            _ => Ok(()),
        }
    }
}

/// The degree that a column's name gives, as in `1`, `x`, `x^2`, `a2` or `a[2]`.
fn degree_in_name(name: &str) -> Option<usize> {
    let name = name.trim_end_matches([']', ')']);
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    match name {
        "1" => Some(0),
        "x" | "X" => Some(1),
        _ => name[stem.len()..].parse().ok().filter(|_| !stem.is_empty()),
    }
}

/// Whether the only row of a table is the coefficients of one element, rather than one integer for
/// each element. It is an error if it can be both.
fn is_one_element(row: Row, wanted: &Wanted) -> Result<bool, Problem> {
    let (width, is_word) = (row.width, wanted.content == Content::Word);
    let n = wanted.length.filter(|_| is_word);
    if row.indent > 0 && n.is_none() && !row.text.starts_with('\t') {
        return Err(row.error("the first cell is empty; remove it, or mark an erasure with ?"));
    }
    let mut trial = Packer::new(wanted.layout);
    let is_element = width > 1
        && width == wanted.layout.degree
        && n.is_none_or(|n| n == 1)
        && (row.coefficients(wanted, &mut Decimals::default(), trial.slot())).is_ok();
    if is_element && n.is_none() && !wanted.is_by_name && wanted.length.is_none_or(|k| width <= k) {
        let remedy = if is_word { "give -n, or " } else { "" };
        return Err(row.error(format_args!(
            "the row is ambiguous: it could be one element with {width} coefficients, or {width} \
             elements; {remedy}write it as [[a, b, ...]] or as [a, b, ...]"
        )));
    }
    Ok(is_element)
}

fn stray_text(row: Row, wanted: &Wanted) -> Problem {
    let cell = row.cells().find(|cell| is_text(cell)).unwrap_or(row.text);
    let hint = if wanted.content == Content::Secrets {
        "; to share text or a file as it is, give --input bytes"
    } else if cell.contains(['+', '*', '^']) && looks_like_polynomial(cell) {
        "; polynomials go in a bracketed list, as in [x + 1, 3*x]"
    } else if row.cells().take(8).any(|cell| !is_text(cell)) {
        "; to skip a column, head the columns of data c0, c1, ..."
    } else {
        ""
    };
    let cell = wanted.layout.privacy.excerpt(cell);
    row.error(format!(
        "the row holds `{cell}`, which is not an integer{hint}"
    ))
}

fn wrong_width(width: usize, wanted: &Wanted) -> String {
    let element = match wanted.layout.degree {
        1 => "1".into(),
        degree => format!("1 or {degree}"),
    };
    let whole = wanted.length.map_or(String::new(), |length| {
        format!(", and each {} of a batch {length}", wanted.key())
    });
    format!("the row has {width} cells, but an element takes {element}{whole}")
}
