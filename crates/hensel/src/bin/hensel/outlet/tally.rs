//! What became of some documents or blocks.

use hensel::format::{Error, ErrorKind};

use crate::origin::Origin;
use crate::status::{Status, say};

#[derive(Default)]
pub struct Tally {
    pub status: Status,
    pub total: u64,
    /// Those whose answer is "none".
    unanswered: u64,
    failed: u64,
    pub first_error: Option<Error>,
    last_error: Option<Error>,
}

impl Tally {
    pub fn count(&mut self, found: bool) {
        self.total += 1;
        if !found {
            self.status = self.status.max(Status::Nothing);
            self.unanswered += 1;
        }
    }

    /// Counts `count` blocks that have an answer.
    pub fn count_found(&mut self, count: usize) {
        self.total += count as u64;
    }

    pub fn count_error(&mut self, error: Error) {
        self.status = Status::Refused;
        self.total += 1;
        self.failed += 1;
        self.first_error.get_or_insert_with(|| error.clone());
        self.last_error = Some(error);
    }

    pub fn append(&mut self, later: Self) {
        self.status = self.status.max(later.status);
        self.total += later.total;
        self.unanswered += later.unanswered;
        self.failed += later.failed;
        self.first_error = self.first_error.take().or(later.first_error);
        self.last_error = later.last_error.or(self.last_error.take());
    }

    /// Sums up the failures of a batch, whose output has a record of each.
    pub fn report_documents(&self, origin: &Origin) {
        let (Some(first), Some(last)) = (&self.first_error, &self.last_error) else {
            return;
        };
        let cause = origin.describe(first);
        say(&match (self.failed, self.total) {
            (1, 1) => cause,
            (1, _) if first.kind() == ErrorKind::Stream => cause,
            (1, all) => format!("1 of {all} documents failed: {cause}"),
            (failed, all) => format!("{failed} of {all} documents failed; the first: {cause}"),
        });
        if last.kind() == ErrorKind::Stream && self.failed > 1 {
            say(&origin.describe(last));
        }
    }

    /// Sums up the failures of a stream, whose parts are called `unit`.
    pub fn report_blocks(&self, unit: &str) {
        let lost = self.unanswered + self.failed;
        if lost > 0 && self.total > 1 {
            say(&format!(
                "{lost} of {} {unit} could not be decoded",
                self.total
            ));
        }
    }
}
