//! Telling hex from a table of numbers, and reading a whole input as one dump.

use super::dump::Dump;
use super::groups::{Group, groups};
use super::offsets::{HEAD_LINES, Offsets};
use crate::buffer::Buffer;
use crate::error::Error;
use crate::notes::Notes;
use crate::plain::columns::column_number;
use crate::plain::expression::looks_like_polynomial;
use crate::plain::row::Row;
use crate::plain::skipped::Skipped;
use crate::plain::table::confirm_length;
use crate::plain::wanted::{Reading, Wanted, single};
use crate::subject::Subject;
use crate::value::packed::{Packed, Packer};

/// The fewest groups that make a row look like one of a dump.
const LONG_ROW: usize = 4;
/// The fewest bytes after `0x` that are a string of bytes rather than one integer.
const PREFIXED_STRING: usize = 4;

/// Reads a dump that has offsets or text beside it, or an input that is said to be hex and holds no
/// Python bytes.
pub(crate) fn read_evident(text: &str, wanted: &Wanted, notes: &mut Notes) -> Option<Reading> {
    if let Some(offsets) = Offsets::find(text.split('\n')) {
        let read = dump(text, offsets.start, Some(offsets), wanted);
        if read.is_ok() || offsets.is_certain {
            return Some(read.map(single));
        }
    }
    let mut head = text.split('\n').take(HEAD_LINES).enumerate();
    let first = head.find(|(_, line)| groups(line).next().is_some_and(|group| group.is_hex()));
    if let Some((start, _)) = first.filter(|(_, line)| has_gutter(line, wanted)) {
        return Some(dump(text, start, None, wanted).map(single));
    }
    let is_said = wanted.is_hex && !text.contains("b'") && !text.contains('=');
    is_said.then(|| read(text, wanted, notes))?
}

pub(crate) fn has_gutter(line: &str, wanted: &Wanted) -> bool {
    /// No tool makes the rows of a dump longer.
    const WIDEST: usize = 1024;
    let mut dump = Dump::new(None, wanted.layout.privacy);
    line.len() <= WIDEST && dump.line(line).is_ok() && dump.has_gutter
}

/// The form of an input that is a hex dump without offsets, or one hex string.
pub(crate) fn read(text: &str, wanted: &Wanted, notes: &mut Notes) -> Option<Reading> {
    let start = first_row(text, wanted)?;
    let rows = || {
        text.split('\n')
            .skip(start)
            .filter(|line| groups(line).next().is_some())
    };
    if !wanted.is_hex && !is_dump(rows(), wanted) {
        return None;
    }
    let read = check_grouping(text, start, wanted).and_then(|skipped| {
        let packed = dump(text, start, None, wanted)?;
        // Only where each symbol has a row can an empty row be a lost symbol.
        if rows().nth(1).is_some() && rows().count() == wanted.count(&packed) {
            confirm_length(wanted.count(&packed), &skipped, wanted, notes)?;
        }
        Ok(single(packed))
    });
    Some(read)
}

/// What a line would be in a dump without offsets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Spelling {
    /// Groups of digits that have a letter.
    Hex,
    /// Groups that could be decimal too.
    Digits,
    /// Bytes with `0x`.
    Prefixed,
    Other,
}

pub(crate) fn spelling(line: &str) -> Spelling {
    let mut spelling = Spelling::Digits;
    let mut width = None;
    let mut is_cut = false;
    for (index, group) in groups(line).enumerate() {
        let is_bracketed = group.gap.contains(['[', '(', '{']);
        let is_negative = group.gap.ends_with('-') && (index == 0 || group.gap.len() > 1);
        if is_bracketed || is_negative || !(group.is_mark() || group.is_hex()) {
            return Spelling::Other;
        } else if group.is_mark() {
            continue;
        }
        // Only the last group may be shorter, which a date's are not.
        let width = *width.get_or_insert(group.digits.len());
        if is_cut || group.digits.len() > width {
            return Spelling::Other;
        }
        is_cut = group.digits.len() < width;
        if group.is_prefixed && !group.gap.ends_with('\\') {
            spelling = Spelling::Prefixed;
        } else if spelling == Spelling::Digits && (group.is_prefixed || has_letter(&group)) {
            spelling = Spelling::Hex;
        }
    }
    spelling
}

fn has_letter(group: &Group) -> bool {
    !group.is_mark() && group.digits.bytes().any(|byte| byte.is_ascii_alphabetic())
}

/// Whether most of a line is hex, so that it is a damaged row of a dump and no title.
pub(crate) fn is_mostly_hex(line: &str) -> bool {
    let count = groups(line).count();
    let long = |group: &Group| {
        let digits = group.digits.bytes().filter(u8::is_ascii_hexdigit).count();
        group.digits.len() >= 16 && 8 * digits >= 7 * group.digits.len()
    };
    let bytes = groups(line)
        .filter(|group| group.is_hex() && !group.gap.ends_with(['-', ':']))
        .count();
    (count >= LONG_ROW && 4 * bytes >= 3 * count)
        || (count == 1 && groups(line).all(|group| long(&group)))
}

/// The index of the first line that is no title, unless that is no row of a dump.
fn first_row(text: &str, wanted: &Wanted) -> Option<usize> {
    for (index, line) in text.split('\n').enumerate() {
        let Some(row) = Row::new(0, line).filter(|_| groups(line).next().is_some()) else {
            continue;
        };
        let is_prefixed = || groups(line).any(|group| group.is_prefixed);
        if spelling(line) != Spelling::Other || (wanted.is_hex && is_prefixed()) {
            return Some(index);
        } else if !row.has_text() {
            return wanted.is_hex.then_some(index);
        } else if line.contains(['[', '(', '{', '\\']) && is_prefixed() {
            return None;
        } else if is_mostly_hex(line) {
            return Some(index);
        }
    }
    wanted.is_hex.then_some(0)
}

/// Whether rows are hex, though nobody has said so.
fn is_dump<'a>(rows: impl Iterator<Item = &'a str> + Clone, wanted: &Wanted) -> bool {
    let mut later = rows.clone();
    let Some(first) = later.next() else {
        return false;
    };
    let is_alone = later.clone().next().is_none();
    let width = groups(first).count();
    if wanted.subject == Subject::Polynomial && looks_like_polynomial(first) {
        return false;
    }
    if spelling(first) == Spelling::Prefixed {
        let digits = groups(first)
            .map(|group| group.digits.len())
            .max()
            .unwrap_or(0);
        let is_string = is_alone && width == 1 && digits >= 2 * PREFIXED_STRING;
        // `xxd -i` wraps its bytes, with a comma at the end of each row but the last.
        let is_wrapped = digits == 2
            && !wanted.is_element_width(width)
            && first.trim_end().ends_with(',')
            && later
                .clone()
                .last()
                .is_some_and(|last| !last.trim_end().ends_with(','));
        return is_wrapped || (is_string && wanted.layout.size == 1);
    }
    if width > 1 && !is_alone && is_column_header(first) {
        return false;
    }
    let mut letters_later = false;
    for line in later.clone() {
        match spelling(line) {
            Spelling::Hex => letters_later = true,
            Spelling::Digits => {}
            _ if is_mostly_hex(line)
                && groups(line).any(|group| group.is_hex() && has_letter(&group)) =>
            {
                letters_later = true;
            }
            // Text further down is a fault in a dump as in a table, and the dump names it better.
            _ if width >= LONG_ROW && spelling(first) == Spelling::Hex => {
                return Row::new(0, line).is_some_and(Row::has_text);
            }
            _ => return false,
        }
    }
    if letters_later {
        return true;
    }
    // A header such as `ab` or `c0` above numbers that have the wanted length is a header.
    let count = match later.clone().count() {
        1 => later.flat_map(groups).count(),
        rows => rows,
    };
    let is_header = !is_alone
        && groups(first).all(|group| has_letter(&group))
        && (wanted.length == Some(count) || is_column_header(first));
    !is_header
        && groups(first)
            .any(|group| (group.is_hex() || width == 1) && has_letter(&group) || group.is_prefixed)
}

/// Whether a row is `c0 c1 …` in some order.
pub(crate) fn is_column_header(line: &str) -> bool {
    let numbers: Option<Vec<_>> = groups(line)
        .map(|group| column_number(group.digits))
        .collect();
    numbers.is_some_and(|mut numbers| {
        numbers.sort_unstable();
        numbers.iter().copied().eq(0..numbers.len())
    })
}

/// Refuses a dump whose rows are grouped differently, since a title may be among them. Returns the
/// lines before its last that hold nothing.
fn check_grouping(text: &str, start: usize, wanted: &Wanted) -> Result<Skipped, Error> {
    let mut skipped = Skipped::default();
    let mut last = 0;
    let mut before: Option<(usize, usize)> = None;
    for (line, number) in text.split('\n').zip(1..).skip(start) {
        let mut widths = groups(line)
            .filter(Group::is_hex)
            .map(|group| group.digits.len());
        let first = widths.next();
        if groups(line).next().is_some() {
            skipped.add(last + 1..number);
            last = number;
        }
        let Some(first) = first.filter(|_| !wanted.is_hex) else {
            continue;
        };
        let is_single = widths.next().is_none();
        let (width, previous) = *before.get_or_insert((first, first));
        if first > width || previous < width || (first < width && !is_single) {
            let cause = "the hex digits are grouped differently from those above; remove any \
                title, or give --input hex to join them all";
            return Err(Error::on_line(number, cause));
        }
        before = Some((width, first));
    }
    Ok(skipped)
}

/// Reads the lines from number `start` + 1 on.
fn dump(
    text: &str,
    start: usize,
    offsets: Option<Offsets>,
    wanted: &Wanted,
) -> Result<Packed, Error> {
    let layout = wanted.layout;
    let mut dump = Dump::new(offsets, layout.privacy);
    let mut bytes = Packer::of_size(1, Buffer::new(layout.privacy));
    let mut lines = text.split('\n').skip(start);
    for number in start as u64 + 1.. {
        let line = lines.next();
        let times = match line {
            Some(line) => dump.line(line),
            None => dump.finish(),
        };
        let appended = times.and_then(|times| {
            let more = usize::try_from(times)
                .unwrap_or(usize::MAX)
                .saturating_mul(dump.ready.count());
            let count = bytes.count().saturating_add(more) / layout.size;
            layout.check_count("the dump", count, wanted.memory)?;
            (0..times).for_each(|_| bytes.append(&dump.ready.bytes, &dump.ready.erasures));
            Ok(())
        });
        appended.map_err(|cause| Error::on_line(number - u64::from(line.is_none()), cause))?;
        if line.is_none() {
            break;
        }
    }
    bytes
        .into_elements(wanted.key(), layout)
        .map_err(Error::unplaced)
}
