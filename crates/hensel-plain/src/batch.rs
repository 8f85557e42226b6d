//! Batches: tables with a whole word or message in each row.
//!
//! A batch may be endless, so its rows are read as they arrive and its form is decided from the
//! first few. [`Batch::detect`] reads those ahead. It skips titles, finds out whether the digits are
//! decimal or hex, and checks that the rows are as long as a word. If they are not, it gives all the
//! lines back, and the input is read whole as one vector.

use hensel_value::fault::Problem;
use hensel_value::line::Line;
use hensel_value::packed::Packer;

use crate::hex::dump::{Dump, SKIPPED_LABEL, has_gutter};
use crate::hex::groups::{Shape, digits, groups, shape, split_label, unlabelled};
use crate::hex::offsets::Offsets;
use crate::input::{Input, Source};
use crate::notation::list::starts_list;
use crate::numbers::{Decimals, LEADING_ZEROS, Letters, are_binary, is_padded};
use crate::row::{Row, counted_rows};
use crate::titles::{self, is_column_header};
use crate::wanted::{Content, Wanted};

/// The most bytes that are read ahead in search of a hex letter.
const LOOKAHEAD: usize = 1 << 16;

/// How the rows of a batch are written.
#[derive(Clone, Copy, Debug)]
pub struct Batch {
    /// The number of elements in a row.
    pub length: usize,
    is_hex: bool,
}

impl Batch {
    /// Decides whether `input` is a batch. If so, its titles are dropped. If not, it is unchanged.
    pub fn detect<S: Source>(
        input: &mut Input<S>,
        wanted: &Wanted,
        notes: &mut Vec<String>,
    ) -> Option<Self> {
        let mut head = Head {
            input,
            wanted,
            seen: Vec::new(),
            rows: Vec::new(),
            bytes: 0,
        };
        let batch = wanted.may_be_batch().then(|| head.survey(notes)).flatten();
        if let Some(batch) = batch {
            head.drop_titles(batch, notes);
        }
        head.input.returned.extend(head.seen);
        batch
    }

    /// Whether a line holds a row, rather than a comment or nothing.
    pub fn is_row(line: &Line) -> bool {
        line.bytes().first().is_some_and(u8::is_ascii_digit) || Row::new(0, line.text()).is_some()
    }

    /// Appends the elements of one row to `out`.
    pub fn read_row(self, line: &Line, wanted: &Wanted, out: &mut Packer) -> Result<(), Problem> {
        let refuse = |cause| Problem::on_line(line.number, cause);
        if self.is_hex {
            let mut dump = Dump::new(None, wanted.layout.privacy);
            dump.line(line.number, line.text()).map_err(refuse)?;
            let packed = dump.ready.into_elements(wanted).map_err(refuse)?;
            out.append(&packed.bytes, &packed.erasures);
            return match wanted.count(&packed) {
                count if count == self.length => Ok(()),
                count => Err(refuse(wanted.mismatch(count, self.length))),
            };
        }
        let row = Row::new(line.number, line.text());
        let row = row.ok_or_else(|| refuse("the row is empty".into()))?;
        if row.width != self.length {
            return Err(row.refuse(wanted, wanted.mismatch(row.width, self.length)));
        }
        let mut seen = Decimals::default();
        row.integers(wanted, &mut seen, out)?;
        seen.check()
    }
}

/// The number of cells in a line.
fn width(line: &Line) -> usize {
    Row::new(0, line.text()).map_or(0, |row| row.width)
}

/// Whether a row with text is a word of `length` symbols with a typo or a label, and no title.
fn is_damaged(row: Row, length: usize) -> bool {
    (length..=length + 2).contains(&row.width) && row.is_mostly_numbers()
}

/// The lines that have been read ahead.
struct Head<'a, S: Source> {
    input: &'a mut Input<S>,
    wanted: &'a Wanted<'a>,
    /// All but the blank ones, to give back.
    seen: Vec<S::Item>,
    /// The rows of data among them.
    rows: Vec<Line>,
    /// The size of all of them.
    bytes: usize,
}

impl<S: Source> Head<'_, S> {
    fn survey(&mut self, notes: &mut Vec<String>) -> Option<Batch> {
        let wanted = self.wanted;
        let first = self.first_row()?;
        if wanted.is_element_width(width(&first)) && self.full_hex(&first).is_none() {
            return None;
        }
        let second = self.next_row()?;
        let (letters, has_ended) = self.count_letters();
        let is_typo = letters.is_typo() && wanted.content == Content::Word;
        if wanted.is_hex || (letters.count > 0 && !is_typo) {
            // A dump of one word is wrapped into rows too, so only the flags can tell them apart.
            self.full_hex(&first).and(self.full_hex(&second))?;
            let length = wanted.length.filter(|&length| length > 1)?;
            notes.extend(letters.note());
            notes.extend(split_label(first.text()).map(|_| SKIPPED_LABEL.into()));
            let is_hex = true;
            return Some(Batch { length, is_hex });
        }
        let length = wanted.length.unwrap_or(width(&first));
        let is_batch = if wanted.length.is_some() {
            // Up to two rows of a wrong length may come first. Each gets its own error.
            let fits = |line: &Line| width(line) == length;
            self.rows.iter().any(fits) || (self.rows.len() == 2 && fits(&self.next_row()?))
        } else {
            // One word that is wrapped into rows has a short last row, or commas at the row ends.
            let is_wrapped = (has_ended && width(self.rows.last()?) < length)
                || (shape(first.text()) == Shape::Prefixed
                    && first.text().trim_end().ends_with(','));
            // Rows of two are more likely shares than words.
            length > 2 && width(&second) == length && !is_wrapped
        };
        let is_vector = !wanted.is_element_width(width(&first)) && !wanted.is_element_width(length);
        let is_hex = false;
        (is_batch && is_vector).then_some(Batch { length, is_hex })
    }

    /// The bytes of a line, without any label, if they are as many as one vector has in hex.
    fn full_hex<'l>(&self, line: &'l Line) -> Option<&'l str> {
        let wanted = 2 * self.wanted.length? * self.wanted.layout.size;
        let bytes = unlabelled(line.text());
        let count: usize = digits(bytes).map(|digits| digits.len().max(2)).sum();
        (count == wanted).then_some(bytes)
    }

    /// Counts hex letters for as long as the rows could be hex, and reads ahead until it has two. A
    /// dump may start with many rows that have none. Also says whether the input has ended.
    fn count_letters(&mut self) -> (Letters, bool) {
        let mut letters = Letters::default();
        let is_binary = are_binary(self.rows.iter().flat_map(|row| digits(row.text())));
        let mut may_be_hex = !(self.wanted.is_hex || self.wanted.is_by_name || is_binary);
        let mut index = 0;
        while may_be_hex && !letters.is_settled() {
            if index == self.rows.len() && (self.bytes >= LOOKAHEAD || self.next_row().is_none()) {
                return (letters, self.bytes < LOOKAHEAD);
            }
            let line = &self.rows[index];
            let text = self.full_hex(line).unwrap_or(line.text());
            may_be_hex = shape(text) == Shape::Bytes;
            for group in groups(text).filter(|group| may_be_hex && !group.is_mark()) {
                group.count_letters(line.number, &mut letters);
            }
            index += 1;
        }
        (letters, false)
    }

    /// Reads up to the first row below the titles. Gives `None` if another form starts first.
    fn first_row(&mut self) -> Option<Line> {
        let wanted = self.wanted;
        loop {
            let line = self.next_row()?;
            let text = line.text();
            let is_other_form = text.contains(['[', '{', '\\'])
                || has_gutter(text, wanted.layout.privacy)
                || starts_list(text, wanted.layout)
                || Offsets::find(&[text]).is_some_and(|offsets| !offsets.is_doubtful);
            let row = Row::new(0, text).filter(|_| !is_other_form)?;
            let bytes = self.full_hex(&line).unwrap_or(text);
            let is_hex = shape(bytes) == Shape::Bytes && !is_column_header(text);
            let is_damaged = wanted.length.is_some_and(|length| is_damaged(row, length));
            if is_hex || !row.has_text() || is_damaged {
                return Some(line);
            }
            self.rows.clear();
        }
    }

    /// Reads up to the next line that holds a row. Gives `None` at the end or at a line in error.
    fn next_row(&mut self) -> Option<Line> {
        loop {
            // A short line is copied, so that it does not keep a whole read buffer alive.
            let line = self.input.next()?.map(|line| match line.bytes().len() {
                ..LOOKAHEAD => line.detached(),
                _ => line,
            });
            let copy = line.as_ref().ok().cloned();
            if !copy.as_ref().is_some_and(Line::is_blank) {
                self.seen.push(line);
            }
            let line = copy?;
            self.bytes += line.bytes().len();
            if Batch::is_row(&line) {
                self.rows.push(line.clone());
                return Some(line);
            }
        }
    }

    /// Forgets the lines above the batch, and notes what looks odd in them or in its first rows.
    fn drop_titles(&mut self, batch: Batch, notes: &mut Vec<String>) {
        fn row(line: &Line) -> Option<Row<'_>> {
            Row::new(line.number, line.text())
        }
        let is_title =
            |row: &Row| row.line < self.rows[0].number && !is_damaged(*row, batch.length);
        let all = self.seen.iter().flatten().filter_map(row);
        let first = all
            .clone()
            .find(|row| !is_title(row))
            .map_or(0, |row| row.line);
        notes.extend(titles::note(
            all.take_while(is_title).map(|row| (row.line, row.text)),
        ));
        let rows = self.rows.iter().filter_map(row).filter(|_| !batch.is_hex);
        if rows.clone().flat_map(Row::cells).any(is_padded) {
            notes.push(LEADING_ZEROS.into());
        }
        if self.wanted.content == Content::Word && self.wanted.length.is_none() {
            notes.extend(counted_rows(rows).map(String::from));
        }
        (self.seen).retain(|line| line.as_ref().map_or(true, |line| line.number >= first));
    }
}
