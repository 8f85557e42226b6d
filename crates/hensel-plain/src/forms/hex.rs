//! Hex without offsets. Unless the user says so, only a letter tells it from a table of numbers.

use hensel_value::fault::Problem;

use super::account::{Account, Reading, Text};
use super::dump::read_from;
use crate::hex::groups::{
    Group, Shape, digits, groups, is_mostly_hex, shape, split_label, unlabelled,
};
use crate::notation::expression::looks_like_polynomial;
use crate::numbers::{Letters, are_binary, is_count, may_have_letter};
use crate::row::Row;
use crate::text::numbered;
use crate::titles::{Skipped, is_column_header};

use crate::tokens::offset;
use crate::wanted::{Content, Wanted};

/// The dump starts at the first row without a label. Labelled lines above it are titles.
pub(super) fn read(text: Text, wanted: &Wanted, account: &mut Account) -> Option<Reading> {
    let start = first_row(text.joined, false, wanted).or(wanted.is_hex.then_some(0))?;
    read_rows(text.joined, start, wanted, account)
}

/// The dump starts with a labelled row, as in `data: 00 11`.
pub(super) fn read_labelled(text: Text, wanted: &Wanted, account: &mut Account) -> Option<Reading> {
    let start = first_row(text.joined, true, wanted)?;
    read_rows(text.joined, start, wanted, account)
}

/// The index of the first line that is no title, if it can start a dump and has a label or not.
fn first_row(text: &str, with_label: bool, wanted: &Wanted) -> Option<usize> {
    (wanted.is_hex || may_have_letter(text)).then_some(())?;
    for (index, line) in text.split('\n').enumerate() {
        let label = split_label(line);
        let bytes = label.map_or(line, |(_, rest)| rest);
        if groups(bytes).next().is_none() || (label.is_some() && !with_label) {
            continue;
        }
        let is_prefixed = || groups(bytes).any(|group| group.is_prefixed);
        let is_numbers = || Row::new(0, line).is_some_and(|row| !row.has_text());
        let is_row =
            shape(bytes) != Shape::Other || (wanted.is_hex && (is_prefixed() || is_numbers()));
        if !is_row && (is_numbers() || (line.contains(['[', '(', '{', '\\']) && is_prefixed())) {
            return None;
        } else if is_row || is_mostly_hex(bytes) {
            return (label.is_some() == with_label).then_some(index);
        }
    }
    None
}

fn read_rows(text: &str, start: usize, wanted: &Wanted, account: &mut Account) -> Option<Reading> {
    let lines = numbered(text).skip(start);
    let rows = lines.map(|(number, line)| (number, unlabelled(line)));
    let rows = rows.filter(|(_, row)| groups(row).next().is_some());
    let mut letters = Letters::default();
    if !wanted.is_hex {
        let data = &text[offset(text, rows.clone().next()?.1)..];
        may_have_letter(data).then_some(())?;
        letters = count_letters(rows.clone(), wanted, account)?;
    }
    let reading = read_from(text, start, None, wanted, account).and_then(|vectors| {
        let count = wanted.count(&vectors[0].packed);
        check_rows(rows, count, wanted, account).map(|()| vectors)
    });
    if let (Err(problem), 1) = (&reading, letters.count) {
        // A bad group is more likely a fault of a table, which names it better.
        let problem = Some(problem.clone()).filter(|problem| problem.line.is_none())?;
        return Some(Err(
            problem.advising(letters.note().unwrap_or("it was read as hex".into()))
        ));
    } else if letters.is_typo() && wanted.content == Content::Word {
        account.is_evident = true;
        let cause = "only one digit of the input is a hex letter; correct it if the numbers are \
            decimal, or give --input hex";
        return Some(Err(Problem::on_line(letters.line, cause)));
    }
    account.notes.extend(letters.note());
    Some(reading)
}

/// The hex letters of `rows`. Gives `None` if there are none, or the rows are more likely numbers.
fn count_letters<'a>(
    rows: impl Iterator<Item = (u64, &'a str)> + Clone,
    wanted: &Wanted,
    account: &mut Account,
) -> Option<Letters> {
    let mut texts = rows.clone().map(|(_, row)| row);
    let is_binary = are_binary(texts.clone().flat_map(digits));
    let first = texts.next()?;
    let (width, is_alone) = (groups(first).count(), texts.clone().next().is_none());
    // A header such as `a1,a0` is valid hex, but the numbers below it are not.
    let is_numbers = |row: &str| {
        shape(row) == Shape::Other
            && !is_mostly_hex(row)
            && Row::new(0, row).is_some_and(|row| !row.has_text())
    };
    if is_binary
        || texts.clone().take(1).any(is_numbers)
        || (wanted.content == Content::Polynomial && looks_like_polynomial(first))
        || (width > 1 && !is_alone && is_column_header(first))
    {
        return None;
    }
    if shape(first) == Shape::Prefixed {
        // Numbers with `0x` are integers, with two exceptions. One long number cannot be a byte.
        let digits = digits(first).map(str::len).max()?;
        let is_string = is_alone && width == 1 && digits >= 8 && wanted.layout.size == 1;
        // And `xxd -i` wraps its bytes, with a comma at the end of each row but the last.
        let has_comma = |row: &str| row.trim_end().ends_with(',');
        let is_wrapped = digits == 2
            && !wanted.is_element_width(width)
            && has_comma(first)
            && texts.last().is_some_and(|last| !has_comma(last));
        account.is_evident = is_string || is_wrapped;
        return account.is_evident.then(Letters::default);
    }
    let mut letters = Letters::default();
    let is_bytes = |group: &Group| !group.is_mark() && (group.is_hex() || group.digits.len() >= 16);
    for (line, row) in rows {
        if letters.is_settled() || (shape(row) != Shape::Bytes && !is_mostly_hex(row)) {
            break;
        }
        let bytes = groups(row).filter(is_bytes);
        bytes.for_each(|group| group.count_letters(line, &mut letters));
    }
    (letters.count > 0).then_some(letters)
}

/// Looks for signs that the rows of a dump of `count` elements have too much or too little.
fn check_rows<'a>(
    rows: impl Iterator<Item = (u64, &'a str)>,
    count: usize,
    wanted: &Wanted,
    account: &mut Account,
) -> Result<(), Problem> {
    let (mut skipped, mut last_line, mut total) = (Skipped::default(), 0, 0);
    // The digits in the first group of the first row and of the last, and the first groups' values.
    let (mut widths, mut starts) = (None, Vec::new());
    for (line, row) in rows {
        skipped.add(last_line + 1..line);
        (last_line, total) = (line, total + 1);
        let mut bytes = groups(row).filter(Group::is_hex);
        let Some(first) = bytes.next() else { continue };
        let (now, is_single) = (first.digits.len(), bytes.next().is_none());
        if starts.len() < 9 && !is_single {
            starts.push(u64::from_str_radix(first.digits, 16).unwrap_or(u64::MAX - 1));
        }
        // Only the last row may have a shorter group. Otherwise a title may be among the rows.
        let (usual, before) = widths.unwrap_or((now, now));
        let is_odd = now > usual || before < usual || (now < usual && !is_single);
        let is_date = row.contains('-') && shape(row) == Shape::Other;
        if (is_odd || is_date) && !wanted.is_hex && account.doubt.is_none() {
            let cause = "the hex digits are grouped differently from those above; remove any \
                title, or give --input hex to join them all";
            return Err(Problem::on_line(line, cause));
        }
        widths = Some((usual, now));
    }
    // Only where each symbol has a row can an empty row be a lost symbol.
    if total > 1 && total == count {
        account.skip_rows(&skipped, count, wanted);
    } else if is_count(&starts) {
        let note = "the first byte of each row counts the rows, but was read as data";
        account.skipped = Some(note.into());
    }
    Ok(())
}
