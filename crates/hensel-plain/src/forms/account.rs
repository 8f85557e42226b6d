//! What a form is given, and what it gives back.

use hensel_value::fault::Problem;
use hensel_value::packed::Packed;

use crate::titles::Skipped;
use crate::wanted::{Content, Wanted};

/// The whole input.
#[derive(Clone, Copy)]
pub(super) struct Text<'a> {
    /// As it was written. The text beside a dump may end in a backslash.
    pub raw: &'a str,
    /// With each line that ends in a backslash joined to the next.
    pub joined: &'a str,
}

/// One vector of an input.
pub struct Found {
    /// The line on which it starts.
    pub line: u64,
    /// Its elements.
    pub packed: Packed,
}

impl PartialEq for Found {
    fn eq(&self, other: &Self) -> bool {
        self.packed.bytes == other.packed.bytes && self.packed.erasures == other.packed.erasures
    }
}

/// The vectors of an input in one form, or why it is bad in that form.
pub(super) type Reading = Result<Vec<Found>, Problem>;

/// The reading of an input that holds one vector.
pub(super) fn single(packed: Packed) -> Vec<Found> {
    vec![Found { line: 1, packed }]
}

/// What a form has to say about its reading.
#[derive(Default)]
pub(super) struct Account {
    /// Whether the input can be in no other form, so that even a refusal is final.
    pub is_evident: bool,
    /// The number of lines that were skipped above the data.
    pub titles: usize,
    /// Why data may have been lost or added. Only the right length makes such a reading acceptable.
    pub doubt: Option<Problem>,
    /// A note on skipped lines, in place of the usual one on titles. The right length silences it.
    pub skipped: Option<String>,
    /// Whether lines end in text that shows their bytes, in which `#` starts no comment.
    pub has_gutter: bool,
    /// Remarks that are made in any case.
    pub notes: Vec<String>,
}

impl Account {
    /// Records the skipped rows of a text in which any row could have held some of the `count` elements.
    pub fn skip_rows(&mut self, rows: &Skipped, count: usize, wanted: &Wanted) {
        let Some(rows) = rows.describe() else { return };
        self.skipped = Some(match wanted.content {
            Content::Secrets => format!("{rows}; {count} secrets were read"),
            _ => format!("{rows}; the {} has {count} elements", wanted.key()),
        });
        // Nothing could confirm the length of a polynomial, of secrets or of a short message.
        if wanted.content == Content::Word {
            let cause = format!("{rows}, and a dropped symbol would shift every later point");
            self.doubt = Some(Problem::new(cause));
        }
    }
}
