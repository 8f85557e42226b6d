//! Tables with a word or a message in each row, which are read as they arrive.

use super::hex::dump::Dump;
use super::hex::form::{Spelling, has_gutter, is_column_header, spelling};
use super::hex::groups::groups;
use super::hex::offsets::Offsets;
use super::list::starts_list;
use super::row::{Row, is_text};
use super::suspicions::{check_rows, counted_parties, leading_zeros};
use super::text::PlainLines;
use super::wanted::Wanted;
use crate::error::Error;
use crate::input::lines::Line;
use crate::notes::Notes;
use crate::subject::Subject;
use crate::value::packed::Packer;

/// The most bytes that are read ahead to learn whether rows without a hex letter are decimal.
const LOOKAHEAD: usize = 1 << 16;
/// So many rows are seen before none of the wanted length means that the table is no batch.
const ROWS_SEEN: usize = 3;

/// How the rows of a batch are written.
#[derive(Clone, Copy)]
pub(crate) struct Batch {
    /// The elements in a row.
    pub length: usize,
    pub is_hex: bool,
}

/// Reads ahead until it is clear whether the input is a batch. If so its titles are dropped, and
/// otherwise every line is given back.
pub(crate) fn detect(lines: &mut PlainLines, wanted: &Wanted, notes: &mut Notes) -> Option<Batch> {
    let mut head = Head::default();
    let batch = head.survey(lines, wanted);
    if batch.is_some_and(|batch| !batch.is_hex) {
        let rows = || {
            head.data
                .iter()
                .filter_map(|line| Row::new(line.number, line.text()))
        };
        let is_word = wanted.subject == Subject::Word;
        let parties = counted_parties(rows()).filter(|_| is_word && wanted.length.is_none());
        let remarks = [
            leading_zeros(rows().flat_map(Row::cells)),
            parties.map(String::from),
        ];
        remarks
            .into_iter()
            .flatten()
            .for_each(|note| notes.push(note));
    }
    let first = batch.map_or(0, |batch| head.first_line(batch.length));
    head.seen
        .retain(|line| line.as_ref().map_or(true, |line| line.number >= first));
    lines.give_back(head.seen);
    batch
}

/// Whether a line of a batch holds a row, rather than a comment or nothing.
pub(crate) fn is_row(line: &Line) -> bool {
    line.bytes().first().is_some_and(u8::is_ascii_digit) || Row::new(0, line.text()).is_some()
}

/// Appends the elements of one row.
pub(crate) fn read_row(
    line: &Line,
    batch: Batch,
    wanted: &Wanted,
    out: &mut Packer,
) -> Result<(), Error> {
    let refuse = |cause| Error::on_line(line.number, cause);
    if batch.is_hex {
        let mut dump = Dump::new(None, wanted.layout.privacy);
        dump.line(line.text()).map_err(refuse)?;
        let packed = dump
            .ready
            .into_elements(wanted.key(), wanted.layout)
            .map_err(refuse)?;
        out.append(&packed.bytes, &packed.erasures);
        return match wanted.count(&packed) {
            count if count == batch.length => Ok(()),
            count => Err(refuse(wanted.mismatch(count, batch.length))),
        };
    }
    let row =
        Row::new(line.number, line.text()).ok_or_else(|| refuse("the row is empty".into()))?;
    if row.width != batch.length {
        return Err(row.refuse(wanted, wanted.mismatch(row.width, batch.length)));
    }
    row.integers(wanted, out)?;
    check_rows([row].into_iter(), wanted.layout)
}

/// Whether a row with text in it is no title, since it is mostly numbers and as wide as a word.
fn is_damaged(row: Row, length: usize) -> bool {
    row.width == length && 2 * row.cells().filter(|cell| is_text(cell)).count() < length
}

/// The start of an input.
#[derive(Default)]
struct Head {
    seen: Vec<Result<Line, Error>>,
    /// The rows of data among them.
    data: Vec<Line>,
    bytes: usize,
}

impl Head {
    fn survey(&mut self, lines: &mut PlainLines, wanted: &Wanted) -> Option<Batch> {
        let first = self.first_row(lines, wanted)?;
        let mut is_hex = wanted.is_hex || spelling(first.text()) == Spelling::Hex;
        let mut may_be_hex = !wanted.is_by_name && spelling(first.text()) == Spelling::Digits;
        let width = |line: &Line| Row::new(0, line.text()).map_or(0, |row| row.width);
        let first_width = width(&first);
        let is_hex_row = |line: &Line| {
            let digits = groups(line.text())
                .map(|group| group.digits.len().max(2))
                .sum::<usize>();
            wanted
                .length
                .is_some_and(|length| digits == 2 * length * wanted.layout.size)
        };
        if wanted.is_element_width(first_width) && !is_hex_row(&first) {
            return None;
        }
        // A dump may start with rows that have no letter.
        let mut is_ended = false;
        while self.data.len() < 2 || (may_be_hex && !is_hex && self.bytes < LOOKAHEAD) {
            let Some(line) = self.next_row(lines) else {
                is_ended = true;
                break;
            };
            is_hex |= may_be_hex && spelling(line.text()) == Spelling::Hex;
            may_be_hex &= spelling(line.text()) == Spelling::Digits;
        }
        let second = self.data.get(1)?.clone();
        if is_hex {
            let length = wanted.length.filter(|&length| length > 1)?;
            return (is_hex_row(&first) && is_hex_row(&second)).then_some(Batch { length, is_hex });
        }
        let length = wanted.length.unwrap_or(first_width);
        let is_batch = if wanted.length.is_some() {
            while self.data.len() < ROWS_SEEN && !self.data.iter().any(|line| width(line) == length)
            {
                self.next_row(lines)?;
            }
            self.data.iter().any(|line| width(line) == length)
        } else {
            let is_wrapped_dump =
                is_ended && self.data.last().is_some_and(|last| width(last) < length);
            let is_wrapped_array = spelling(first.text()) == Spelling::Prefixed
                && first.text().trim_end().ends_with(',');
            // Rows of two are more likely shares than words.
            length > 2 && width(&second) == length && !is_wrapped_dump && !is_wrapped_array
        };
        let is_vector = !wanted.is_element_width(first_width) && !wanted.is_element_width(length);
        (is_batch && is_vector).then_some(Batch { length, is_hex })
    }

    /// The line on which a batch of rows with `length` cells starts.
    fn first_line(&self, length: usize) -> u64 {
        let rows = self
            .seen
            .iter()
            .flatten()
            .filter_map(|line| Row::new(line.number, line.text()));
        let damaged = rows
            .filter(|&row| is_damaged(row, length))
            .map(|row| row.line)
            .next();
        let first = self.data.first().map_or(0, |line| line.number);
        damaged.map_or(first, |damaged| damaged.min(first))
    }

    /// The first row below the titles, unless another form starts first.
    fn first_row(&mut self, lines: &mut PlainLines, wanted: &Wanted) -> Option<Line> {
        loop {
            let line = self
                .next_row(lines)
                .filter(|_| self.bytes < LOOKAHEAD || self.data.len() == 1)?;
            let text = line.text();
            let is_other_form = text.contains(['[', '{', '\\'])
                || has_gutter(text, wanted)
                || starts_list(text, wanted.layout)
                || Offsets::find([text].into_iter()).is_some();
            let row = Row::new(0, text).filter(|_| !is_other_form)?;
            let is_hex = spelling(text) == Spelling::Hex && !is_column_header(text);
            if is_hex
                || !row.has_text()
                || wanted.length.is_some_and(|length| is_damaged(row, length))
            {
                return Some(line);
            }
            self.data.clear();
        }
    }

    fn next_row(&mut self, lines: &mut PlainLines) -> Option<Line> {
        loop {
            let line = lines.next()?;
            let is_short = |line: &Line| line.bytes().len() < LOOKAHEAD;
            let line = line.map(|line| {
                if is_short(&line) {
                    line.detached()
                } else {
                    line
                }
            });
            // A run of blank lines takes no memory.
            if !line.as_ref().is_ok_and(Line::is_blank) {
                self.seen.push(line.clone());
            }
            let line = line.ok()?;
            self.bytes += line.bytes().len();
            if is_row(&line) {
                self.data.push(line.clone());
                return Some(line);
            }
        }
    }
}
