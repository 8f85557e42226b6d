//! Tables that hold one vector: an element a row, or one row of integers.

use super::expression::looks_like_polynomial;
use super::row::{Row, is_text, rows};
use super::skipped::Skipped;
use super::suspicions::{check_rows, counted_parties, leading_zeros};
use super::text::CONTINUED;
use super::wanted::{Reading, Wanted, single};
use crate::buffer::Buffer;
use crate::error::Error;
use crate::notes::Notes;
use crate::subject::Subject;
use crate::value::packed::{Packed, Packer};

/// The fewest cells in a row of a dump.
const DUMP_WIDTH: usize = 4;

pub(super) fn read(text: &str, wanted: &Wanted, notes: &mut Notes) -> Reading {
    let shape = Shape::survey(text, wanted)?;
    let data = rows(text).skip_while(|row| row.line < shape.first.line);
    if let Some(note) = leading_zeros(data.clone().flat_map(Row::cells)) {
        notes.push(note);
    }
    let read = if shape.rows == 1 {
        one_row(shape.first, wanted)
    } else if is_decimal_dump(data.clone(), &shape, wanted) {
        integers(data.clone(), wanted)
    } else {
        element_rows(data.clone(), &shape, wanted)
    };
    let read = read.and_then(|packed| {
        check_rows(data.clone(), wanted.layout)?;
        confirm_length(wanted.count(&packed), &shape.skipped, wanted, notes)?;
        Ok(single(packed))
    });
    match counted_parties(data).filter(|_| wanted.subject == Subject::Word && !wanted.is_by_name) {
        Some(remark) => read
            .inspect(|_| notes.push(remark.into()))
            .map_err(|error| error.advising(remark)),
        None => read,
    }
}

/// Makes sure that no skipped row can have been a symbol.
pub(super) fn confirm_length(
    count: usize,
    skipped: &Skipped,
    wanted: &Wanted,
    notes: &mut Notes,
) -> Result<(), Error> {
    let Some(skipped) = skipped.describe().filter(|_| wanted.length != Some(count)) else {
        return Ok(());
    };
    match (wanted.subject, wanted.length) {
        (Subject::Word, Some(n)) => Err(Error::unplaced(format_args!(
            "{}; {skipped}",
            wanted.mismatch(count, n)
        ))),
        (Subject::Word, None) => Err(Error::unplaced(format_args!(
            "{skipped}, and a dropped symbol would shift every later point; give -n to confirm the \
             length ({count} symbols were read)"
        ))),
        // Nothing can confirm the length of a polynomial, of secrets or of a short message.
        (Subject::Secrets, _) => {
            notes.push(format!("{skipped}; {count} secrets were read"));
            Ok(())
        }
        _ => {
            notes.push(format!(
                "{skipped}; the {} has {count} elements",
                wanted.key()
            ));
            Ok(())
        }
    }
}

/// The lines that were joined to a row of `text`.
fn continued_lines(text: &str, row: Row) -> u64 {
    let end = row.text.as_ptr().addr() - text.as_ptr().addr() + row.text.len();
    let after = text.as_bytes()[end..].chunks(CONTINUED.len());
    after.take_while(|&line| line == CONTINUED).count() as u64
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
                    let cause = stray_text(last, wanted);
                    return Err(last.error(format_args!("{cause}; no row has only numbers")));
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
        let mut last = first.line + continued_lines(text, first);
        for row in rest {
            shape.skipped.add(last + 1..row.line);
            shape.rows += 1;
            shape.widest = shape.widest.max(row.width);
            last = row.line + continued_lines(text, row);
            wanted
                .layout
                .check_count("the table", shape.rows, wanted.memory)
                .map_err(|cause| row.error(cause))?;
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
        let has_power = |(_, exponent): (&str, &str)| exponent.trim().parse::<usize>().is_ok();
        let is_term = wanted.subject == Subject::Polynomial
            && header.width == 1
            && text.split_once('^').is_some_and(has_power);
        let is_polynomial = (is_term || text.contains(['+', '*'])) && looks_like_polynomial(text);
        // A word is guarded by its length, and a full message by k.
        let is_counted = wanted.subject == Subject::Word || wanted.length == Some(self.rows);
        if is_polynomial || (is_damaged && !is_counted) {
            return Err(header.error(stray_text(header, wanted)));
        }
        if self.widest == 1
            && self.first.is_padded
            && header.width > 1
            && header.width == wanted.layout.degree
        {
            return Err(self
                .first
                .error("the row has an empty cell below the header; write 0 for zero"));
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
            return Err(header.error(format_args!(
                "the column `{label}` would be read as a coefficient; remove it, or head the \
                 coefficients c0, c1, ...; for shares, `hensel recover` may be meant"
            )));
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
            Some(numbers) if !numbers.is_sorted() => Err(header.error(format_args!(
                "the columns `{}` are out of order; put the constant term first",
                wanted.layout.privacy.excerpt(text)
            ))),
            _ => Ok(()),
        }
    }
}

fn stray_text(row: Row, wanted: &Wanted) -> String {
    let cell = row.cells().find(|cell| is_text(cell)).unwrap_or(row.text);
    let hint = if wanted.subject == Subject::Secrets {
        "; to share text or a file as it is, give --input bytes"
    } else if cell.contains(['+', '*', '^']) && looks_like_polynomial(cell) {
        "; polynomials go in a bracketed list, as in [x + 1, 3*x]"
    } else {
        ""
    };
    let cell = wanted.layout.privacy.excerpt(cell);
    format!("the row holds `{cell}`, which is not an integer{hint}")
}

/// Whether the rows are laid out as a hex dump is: pairs of digits, and only the last row shorter.
fn is_decimal_dump<'a>(
    mut rows: impl Iterator<Item = Row<'a>>,
    shape: &Shape,
    wanted: &Wanted,
) -> bool {
    let width = shape.first.width;
    let mut before = width;
    let fits = |row: Row| {
        let follows_full = std::mem::replace(&mut before, row.width) == width;
        follows_full && row.width <= width && row.cells().all(|cell| cell.len() == 2)
    };
    width >= DUMP_WIDTH && !wanted.is_element_width(width) && rows.all(fits)
}

fn integers<'a>(rows: impl Iterator<Item = Row<'a>>, wanted: &Wanted) -> Result<Packed, Error> {
    let mut packer = Packer::new(wanted.layout);
    for row in rows {
        let count = packer.count() + row.width;
        let fits = wanted.layout.check_count("the row", count, wanted.memory);
        fits.map_err(|cause| row.error(cause))?;
        packer.bytes.with_room(row.width * wanted.layout.size);
        row.integers(wanted, &mut packer)?;
    }
    Ok(packer.finish())
}

/// A single row is one element, or one integer for each element.
fn one_row(row: Row, wanted: &Wanted) -> Result<Packed, Error> {
    let layout = wanted.layout;
    let is_word = wanted.subject == Subject::Word;
    let n = wanted.length.filter(|_| is_word);
    if row.indent > 0 && n.is_none() && !row.text.starts_with('\t') {
        return Err(row.error("the first cell is empty; remove it, or mark an erasure with ?"));
    }
    let width = row.width;
    let mut element = Buffer::zeroed(layout.size, layout.privacy);
    let may_be_element = width > 1 && width == layout.degree && n.is_none_or(|n| n == 1);
    if !may_be_element || row.coefficients(wanted, &mut element).is_err() {
        return integers([row].into_iter(), wanted);
    }
    if n.is_none() && !wanted.is_by_name && wanted.length.is_none_or(|k| width <= k) {
        let remedy = if is_word {
            "give -n, or write"
        } else {
            "write"
        };
        return Err(row.error(format_args!(
            "the row is ambiguous: it could be one element with {width} coefficients, or {width} \
             elements; {remedy} it as [[a, b, ...]] or as [a, b, ...]"
        )));
    }
    Ok(element.freeze().into())
}

fn element_rows<'a>(
    rows: impl Iterator<Item = Row<'a>>,
    shape: &Shape,
    wanted: &Wanted,
) -> Result<Packed, Error> {
    let mut packer = Packer::new(wanted.layout);
    packer.bytes.with_room(shape.rows * wanted.layout.size);
    for row in rows {
        if !wanted.is_element_width(row.width) {
            return Err(row.refuse(wanted, wrong_width(row.width, wanted)));
        }
        if row.is_erased() {
            packer.erase();
            continue;
        }
        let is_cut = row.width < shape.widest && row.is_padded;
        if is_cut || (row.indent != shape.first.indent && shape.widest > 1) {
            let cause = "the row has an empty cell; write 0 for zero, or ? for an erased symbol";
            return Err(row.refuse(wanted, cause));
        }
        match row.width {
            1 => row.integers(wanted, &mut packer)?,
            _ => row.coefficients(wanted, packer.slot())?,
        }
    }
    Ok(packer.finish())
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
