//! Writing the answers of a batch, and saying at the end what went wrong.

use anyhow::{Context, Result, bail};
use hensel_format::{ErrorKind, Writer};

use super::feed::Origin;
use super::printed::{Printed, Tally};
use crate::destination::Destination;
use crate::pipeline::Buffers;
use crate::progress;
use crate::status::{Status, say};
use crate::view::View;

pub struct Outlet<'a> {
    writer: Writer<Destination>,
    complaint: String,
    origin: &'a Origin,
    buffers: &'a Buffers,
    is_batch: bool,
    /// The failure of the first document. If that is the only one, it gives no output.
    withheld: Option<Printed>,
    /// Of writing that, for which no caller was waiting.
    late_outcome: Result<()>,
    tally: Tally,
}

impl<'a> Outlet<'a> {
    pub fn new(
        destination: Destination,
        view: View,
        origin: &'a Origin,
        buffers: &'a Buffers,
    ) -> Self {
        Self {
            complaint: destination.complaint(),
            writer: Writer::new(destination, view.stored_format()),
            origin,
            buffers,
            is_batch: false,
            withheld: None,
            late_outcome: Ok(()),
            tally: Tally::default(),
        }
    }

    /// Notes that the input has a second document.
    pub fn begin_batch(&mut self) {
        self.is_batch = true;
        progress::begin_batch();
        if let Some(printed) = self.withheld.take() {
            self.late_outcome = self.write(printed);
        }
    }

    pub fn write(&mut self, printed: Printed) -> Result<()> {
        std::mem::replace(&mut self.late_outcome, Ok(()))?;
        let error = printed.tally.first_error.as_ref();
        if !self.is_batch && error.is_some_and(|error| error.kind() != ErrorKind::Upstream) {
            self.withheld = Some(printed);
            return Ok(());
        }
        let written = self.writer.write_piece(&printed.piece);
        written.with_context(|| self.complaint.clone())?;
        self.tally.append(printed.tally);
        self.buffers.give_back(printed.piece.into_buffer());
        Ok(())
    }

    /// Ends the output, and puts it in place once `last_step` has succeeded.
    pub fn finish(self, last_step: impl FnOnce() -> Result<()>) -> Result<Status> {
        self.late_outcome?;
        if let Some(error) = self.withheld.and_then(|printed| printed.tally.first_error) {
            bail!(self.origin.describe(&error));
        }
        let destination = self.writer.finish().context(self.complaint)?;
        last_step()?;
        destination.commit()?;
        report_failures(&self.tally, self.origin);
        Ok(self.tally.status)
    }
}

fn report_failures(tally: &Tally, origin: &Origin) {
    let (Some(first), Some(last)) = (&tally.first_error, &tally.last_error) else {
        return;
    };
    let cause = origin.describe(first);
    say(&match (tally.failed, tally.documents) {
        (1, 1) => cause,
        (1, _) if first.kind() == ErrorKind::Stream => cause,
        (1, all) => format!("1 of {all} documents failed: {cause}"),
        (failed, all) => format!("{failed} of {all} documents failed; the first: {cause}"),
    });
    if last.kind() == ErrorKind::Stream && tally.failed > 1 {
        say(&origin.describe(last));
    }
}
