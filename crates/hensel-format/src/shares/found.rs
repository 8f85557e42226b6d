//! From the shares that an input holds, good or not, to a table of those that are used.

use bytes::Bytes;
use hensel_ring::Natural;
use hensel_share::LeftOut;
use hensel_share::internal::sift;

use super::style::Style;
use crate::buffer::Buffer;
use crate::error::Error;
use crate::value::layout::Layout;
use crate::value::packed::ShareTable;

/// One share of an input.
#[derive(Clone)]
pub(crate) struct Found {
    /// What the input calls it, such as `Unseal Key 3`, a file name or `line 3`.
    pub label: String,
    pub line: Option<u64>,
    /// Its x and its packed elements, or why it is unreadable, worded to follow its name.
    pub content: Result<(Natural, Bytes), String>,
}

/// Every share of an input, and how they were written.
#[derive(Clone, Default)]
pub(crate) struct Findings {
    pub all: Vec<Found>,
    pub style: Style,
}

/// What a document remembers about the input of its shares.
#[derive(Clone, Default)]
pub(crate) struct Provenance {
    /// One for each share of the table, or none.
    pub labels: Vec<String>,
    pub left_out: Vec<LeftOut>,
    pub style: Style,
    /// The shares of one file among several, which are sorted out only when all have been read.
    pub pending: Vec<Found>,
}

impl Found {
    /// Its name in a sentence. With `is_placed`, the sentence follows the number of its line.
    fn name(&self, is_placed: bool) -> String {
        match self
            .line
            .is_some_and(|line| self.label == format!("line {line}"))
        {
            true if is_placed => "the share".into(),
            true => format!("the share on {}", self.label),
            false => self.label.clone(),
        }
    }
}

impl Findings {
    /// The shares to use. Those that are unreadable, or have another length than most, are left out
    /// if k + 1 others remain. Otherwise the first of them is the error.
    pub fn settle(self, layout: &Layout, k: usize) -> Result<(ShareTable, Provenance), Error> {
        let Self { all, style } = self;
        let readable = |found: &'_ Found| found.content.as_ref().ok().map(|(_, bytes)| bytes.len());
        let lengths = all
            .iter()
            .map(|found| Some((&found.content.as_ref().ok()?.0, readable(found)?)));
        let sifted = sift(&Vec::from_iter(lengths), k);
        let usual = all
            .iter()
            .find(|found| readable(found) == Some(sifted.length));
        let cause = |found: &Found, is_placed: bool| {
            let fault = match (&found.content, usual) {
                (Err(fault), _) => fault.clone(),
                (Ok((_, bytes)), Some(usual)) if !bytes.is_empty() => {
                    let count = bytes.len() / layout.size;
                    format!(
                        " has {count} {}{}, but {} has {}",
                        if style.is_bytes() && layout.size == 1 {
                            "byte"
                        } else {
                            "element"
                        },
                        if count == 1 { "" } else { "s" },
                        usual.name(false),
                        sifted.length / layout.size
                    )
                }
                _ => " has no value; leave out a missing share, or write ? for it".into(),
            };
            found.name(is_placed) + &fault
        };
        if let Some(objection) = &sifted.objection {
            let first = &all[sifted.rejected[0]];
            let cause = format!("{}; {objection}", cause(first, true));
            return Err(match first.line {
                Some(line) => Error::on_line(line, cause),
                None => Error::unplaced(cause),
            });
        }
        let rejected = sifted.rejected.iter().map(|&index| &all[index]);
        let left_out = rejected.map(|found| LeftOut::new(&found.label, cause(found, false)));
        let mut provenance = Provenance {
            left_out: left_out.collect(),
            style,
            ..Provenance::default()
        };
        let (mut parties, mut values) = (Vec::new(), Buffer::new(layout.privacy));
        values.with_room((all.len() - sifted.rejected.len()) * sifted.length);
        for found in all {
            if let Some((x, bytes)) = found
                .content
                .ok()
                .filter(|(_, bytes)| bytes.len() == sifted.length)
            {
                parties.push(x);
                values.extend(&bytes);
                provenance.labels.push(found.label);
            }
        }
        let values = values.freeze();
        Ok((ShareTable { parties, values }, provenance))
    }
}
