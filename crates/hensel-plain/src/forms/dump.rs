//! A dump that shows what it is, by its offsets or by the text beside its bytes.

use hensel_value::fault::Problem;

use super::account::{Account, Reading, Text, single};
use crate::hex::dump::{Dump, Octets, has_gutter};
use crate::hex::groups::{could_be_row, groups, unlabelled};
use crate::hex::offsets::{HEAD_LINES, Offsets};
use crate::text::numbered;
use crate::wanted::Wanted;

pub(super) fn read(text: Text, wanted: &Wanted, account: &mut Account) -> Option<Reading> {
    let lines = text.raw.split('\n');
    let filled = (0..)
        .zip(lines.clone())
        .filter(|(_, line)| groups(line).next().is_some());
    let (indices, head): (Vec<usize>, Vec<&str>) = filled.take(HEAD_LINES).unzip();
    let offsets = Offsets::find(&head);
    let first = offsets.map(|offsets| offsets.start).or_else(|| {
        let starts_hex = |line: &&str| groups(line).next().is_some_and(|group| group.is_hex());
        let first = head.iter().position(starts_hex)?;
        has_gutter(head[first], wanted.layout.privacy).then_some(first)
    });
    let start = indices[first?];
    // `0: 17` and `1: 42` may as well be an index and a decimal number.
    let has_letter = || {
        lines
            .clone()
            .skip(start)
            .any(|line| line.contains(char::is_alphabetic))
    };
    let reading = match offsets {
        Some(offsets) if offsets.is_doubtful && !wanted.is_hex && !has_letter() => {
            let cause = "the rows start with offsets, but no letter shows that they are hex; give \
                --input hex, or remove the offsets";
            Err(Problem::on_line(start as u64 + 1, cause))
        }
        _ => read_from(text.raw, start, offsets, wanted, account),
    };
    // Doubtful offsets are real if the second one was right.
    let is_past_second = |problem: &Problem| problem.line > Some(start as u64 + 2);
    account.is_evident = reading.as_ref().err().is_none_or(is_past_second)
        || offsets.is_none_or(|offsets| offsets.is_certain);
    account.has_gutter = true;
    Some(reading)
}

/// Reads the lines of `text` from index `start` on as one vector.
pub(super) fn read_from(
    text: &str,
    start: usize,
    offsets: Option<Offsets>,
    wanted: &Wanted,
    account: &mut Account,
) -> Reading {
    let layout = wanted.layout;
    let mut dump = Dump::new(offsets, layout.privacy);
    let mut all = Octets::new(layout.privacy);
    let mut append = |dump: &Dump, times: u64| {
        let times = usize::try_from(times).unwrap_or(usize::MAX);
        let more = times.saturating_mul(dump.ready.bytes.len());
        let count = all.bytes.len().saturating_add(more) / layout.size;
        layout.check_count("the dump", count, wanted.memory)?;
        (0..times).for_each(|_| all.append(&dump.ready));
        Ok(())
    };
    let mut last = 1;
    for (number, line) in numbered(text).skip(start) {
        let read = dump
            .line(number, line)
            .and_then(|times| append(&dump, times));
        read.map_err(|cause| Problem::on_line(number, cause))?;
        last = number;
    }
    let read = dump.finish().and_then(|times| append(&dump, times));
    read.map_err(|cause| Problem::on_line(last, cause))?;

    account.notes = dump.notes;
    if all.unknown.iter().any(|&(_, mask)| mask != 0xff) {
        let note = "a byte with one unknown digit was erased; --input hex uses its other digit";
        account.notes.push(note.into());
    }
    if !offsets.is_some_and(|offsets| offsets.is_from_zero) {
        account.titles = start;
        let first_row = text.split('\n').nth(start).unwrap_or_default();
        let first_row = match offsets {
            Some(_) => groups(first_row).nth(1),
            None => groups(unlabelled(first_row)).next(),
        };
        let width = first_row.map(|group| group.digits.len());
        let mut titles = numbered(text).take(start);
        let like_row = titles.find(|(_, title)| could_be_row(title, width.unwrap_or(0)));
        let cause = "the line looks like a row of the dump with a label or a typo; correct it or \
            remove it";
        let like_row = like_row.map(|(line, _)| Problem::on_line(line, cause));
        account.doubt = dump.odd_label.or(like_row);
    }
    all.into_elements(wanted).map(single).map_err(Problem::new)
}
