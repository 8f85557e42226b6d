//! The lines of an input, made ready for the readers.

use std::collections::VecDeque;

use hensel_value::buffer::Buffer;
use hensel_value::fault::Problem;
use hensel_value::limits::too_long;
use hensel_value::line::Line;
use hensel_value::quoting::Privacy;

use crate::columns::Columns;
use crate::hex::groups::is_mostly_hex;
use crate::row::Row;
use crate::text::cleaned;
use crate::wanted::Wanted;

/// The most lines above the data that are searched for a header.
const HEAD_LINES: usize = 64;
/// A longer line is data, so no header can follow it.
const MAX_TITLE_BYTES: usize = 1 << 16;

/// Where lines come from.
pub trait Source: Iterator<Item = Result<Line, <Self as Source>::Error>> {
    /// Why a line could not be read.
    type Error: From<Problem>;

    /// Whether a line that is not blank can be had without waiting for input.
    fn is_ready(&self) -> bool;
}

/// An iterator over lines without colours and look-alike characters. Below a header with c0, c1, …
/// it gives only the cells of those columns.
pub struct Input<S: Source> {
    source: S,
    privacy: Privacy,
    /// Lines that were read while looking for a header. Their columns are still to be picked.
    head: VecDeque<Line>,
    /// Finished lines that were given back. They come first.
    pub(crate) returned: VecDeque<S::Item>,
    columns: Option<Columns>,
}

impl<S: Source> Input<S> {
    /// The lines of `source`. If they are secret, every copy of them is wiped.
    pub fn new(source: S, privacy: Privacy) -> Self {
        Self {
            source,
            privacy,
            head: VecDeque::new(),
            returned: VecDeque::new(),
            columns: None,
        }
    }

    /// Looks for a header of named columns, and says whether later rows are picked by it.
    pub fn pick_named_columns(&mut self, wanted: &Wanted) -> Result<bool, S::Error> {
        let (mut seen, mut header, mut found) = (VecDeque::new(), None, None);
        while seen.len() < HEAD_LINES
            && let Some(line) = self.next_clean().transpose()?
        {
            seen.push_back(line.clone());
            let text = line.text();
            if let Some(columns) = Columns::of(line.number, text, wanted) {
                header = Some(columns);
            } else if header.is_none() && text.len() > MAX_TITLE_BYTES {
                break;
            } else if let Some(row) = Row::new(0, text)
                && (row.width > 1 || !row.is_erased())
            {
                let degree = wanted.layout.degree;
                found = header.take().and_then(|found| found.fitting(text, degree));
                if found.is_some() || !row.has_text() || is_mostly_hex(row.text) {
                    break;
                }
            }
        }
        self.head = seen;
        self.columns = found.filter(|columns| !columns.is_in_order());
        if let Some(columns) = &self.columns {
            let checked = columns.check(wanted);
            checked.map_err(|cause| Problem::on_line(columns.line, cause))?;
        }
        Ok(self.columns.is_some())
    }

    /// Whether a line that is not blank can be had without waiting for input.
    pub fn is_ready(&self) -> bool {
        !self.returned.is_empty() || !self.head.is_empty() || self.source.is_ready()
    }

    /// The rest of the input as one text of at most `limit` bytes. Each line keeps its number.
    pub fn gather(self, limit: usize) -> Result<Buffer, S::Error> {
        let mut text = Buffer::new(self.privacy);
        let mut number = 1;
        for line in self {
            let line = line?;
            let gap = (line.number - number) as usize;
            let more = gap + line.bytes().len();
            number = line.number;
            if text.len() + more > limit {
                return Err(Problem::on_line(number, too_long("input", limit)).into());
            }
            let reserved = text.try_reserve(more);
            reserved.map_err(|error| Problem::new(format!("cannot read the input: {error}")))?;
            text.grow(gap).fill(b'\n');
            text.extend(line.bytes());
        }
        Ok(text)
    }

    #[inline]
    fn next_clean(&mut self) -> Option<S::Item> {
        if let Some(line) = self.head.pop_front() {
            return Some(Ok(line));
        }
        let line = self.source.next()?;
        Some(line.and_then(|line| Ok(cleaned(line, self.privacy)?)))
    }

    /// The named cells of the row that starts with `line`. The header and its titles become empty.
    fn picked(&mut self, line: Line, columns: &mut Columns) -> S::Item {
        let mut out = Buffer::new(self.privacy);
        if line.number > columns.line {
            let mut failure = None;
            let row = columns.table.row(line.text(), |text| {
                let next = self
                    .next_clean()
                    .and_then(|next| next.map_err(|error| failure = Some(error)).ok());
                next.map(|next| text.extend(next.bytes())).is_some()
            });
            failure.map_or(Ok(()), Err)?;
            let picked = row
                .map_err(String::from)
                .and_then(|row| columns.pick(row.text(), &mut out));
            picked.map_err(|cause| Problem::on_line(line.number, cause))?;
        }
        Ok(Line::new(line.number, out))
    }
}

impl<S: Source> Iterator for Input<S> {
    type Item = S::Item;

    #[inline]
    fn next(&mut self) -> Option<S::Item> {
        if let Some(line) = self.returned.pop_front() {
            return Some(line);
        }
        let mut line = self.next_clean()?;
        if let Some(mut columns) = self.columns.take() {
            line = line.and_then(|line| self.picked(line, &mut columns));
            self.columns = Some(columns);
        }
        Some(line)
    }
}
