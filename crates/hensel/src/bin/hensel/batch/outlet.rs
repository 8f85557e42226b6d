//! Putting printed groups back in order, and holding the reader back when too many are in flight.

use std::collections::BTreeMap;
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Condvar, Mutex, PoisonError};

use anyhow::{Context, Result};
use hensel_format::internal::Piece;
use hensel_format::{Error, ErrorKind, Format, Writer};

use crate::destination::{Destination, lock};
use crate::{Status, progress};

/// What became of some documents.
#[derive(Default)]
pub struct Tally {
    pub status: Status,
    pub documents: u64,
    pub failed: u64,
    pub first_error: Option<Error>,
    pub last_error: Option<Error>,
}

impl Tally {
    pub fn count(&mut self, status: Status) {
        self.status = self.status.max(status);
        self.documents += 1;
    }

    pub fn count_error(&mut self, error: Error) {
        self.count(Status::Refused);
        self.failed += 1;
        self.first_error.get_or_insert_with(|| error.clone());
        self.last_error = Some(error);
    }

    fn append(&mut self, later: Self) {
        self.status = self.status.max(later.status);
        self.documents += later.documents;
        self.failed += later.failed;
        self.first_error = self.first_error.take().or(later.first_error);
        self.last_error = later.last_error.or(self.last_error.take());
    }
}

pub struct Printed {
    pub piece: Piece,
    pub tally: Tally,
}

/// A group's place in the order.
#[derive(Clone, Copy)]
pub struct Ticket {
    number: u64,
    weight: usize,
}

pub struct Outlet {
    state: Mutex<State>,
    /// Signalled when a group has been written.
    written: Condvar,
    /// Apart from the state, so that no worker waits for another's write to start on its group.
    buffers: Mutex<Vec<Vec<u8>>>,
    complaint: String,
    max_groups: u64,
    max_weight: usize,
}

struct State {
    writer: Writer<Destination>,
    waiting: BTreeMap<u64, (Printed, usize)>,
    admitted: u64,
    written: u64,
    /// Of the groups admitted and not yet written.
    weight: usize,
    is_batch: bool,
    tally: Tally,
    failure: Option<io::Error>,
}

impl Outlet {
    pub fn new(destination: Destination, format: Format, memory: u64) -> Self {
        Self {
            complaint: destination.complaint(),
            state: Mutex::new(State {
                writer: Writer::new(destination, format),
                waiting: BTreeMap::new(),
                admitted: 0,
                written: 0,
                weight: 0,
                is_batch: false,
                tally: Tally::default(),
                failure: None,
            }),
            written: Condvar::new(),
            buffers: Mutex::default(),
            max_groups: 4 * rayon::current_num_threads() as u64,
            // A document in flight is held several times over: as input, as vectors and as output.
            max_weight: (memory / 32).try_into().unwrap_or(usize::MAX),
        }
    }

    /// Waits for room for one more group. There is no ticket once writing has failed.
    pub fn admit(&self, weight: usize, is_batch: bool) -> Option<Ticket> {
        let mut state = lock(&self.state);
        if is_batch && !state.is_batch {
            state.is_batch = true;
            progress::begin_batch();
            self.write_ready(&mut state);
        }
        let is_full = |state: &mut State| {
            let in_flight = state.admitted - state.written;
            let is_heavy = in_flight > 0 && state.weight.saturating_add(weight) > self.max_weight;
            state.failure.is_none() && (in_flight >= self.max_groups || is_heavy)
        };
        let mut state = self
            .written
            .wait_while(state, is_full)
            .unwrap_or_else(PoisonError::into_inner);
        state.admitted += 1;
        state.weight += weight;
        state.failure.is_none().then_some(Ticket {
            number: state.admitted - 1,
            weight,
        })
    }

    /// Has `print` fill a buffer, and writes the result when its turn comes.
    pub fn deliver(&self, ticket: Ticket, print: impl FnOnce(Vec<u8>) -> Printed) {
        if self
            .state
            .try_lock()
            .is_ok_and(|state| state.failure.is_some())
        {
            return;
        }
        let buffer = lock(&self.buffers).pop().unwrap_or_default();
        let printed = catch_unwind(AssertUnwindSafe(|| print(buffer))).unwrap_or_else(|panic| {
            // The reader must not wait forever for this group.
            lock(&self.state).failure = Some(io::ErrorKind::Other.into());
            self.written.notify_one();
            resume_unwind(panic)
        });
        let mut state = lock(&self.state);
        state
            .waiting
            .insert(ticket.number, (printed, ticket.weight));
        self.write_ready(&mut state);
    }

    fn write_ready(&self, state: &mut State) {
        while state.failure.is_none()
            && let Some(next) = state
                .waiting
                .first_entry()
                .filter(|next| *next.key() == state.written)
        {
            // A single document that fails gives no output, and this may be the only one.
            let error = next.get().0.tally.first_error.as_ref();
            if !state.is_batch && error.is_some_and(|error| error.kind() != ErrorKind::Upstream) {
                return;
            }
            let (printed, weight) = next.remove();
            state.failure = state.writer.write_piece(&printed.piece).err();
            state.tally.append(printed.tally);
            state.written += 1;
            state.weight -= weight;
            lock(&self.buffers).push(printed.piece.into_buffer());
            self.written.notify_one();
        }
    }

    /// Ends the output. The error of a single document goes through `refusal`.
    pub fn finish(
        self,
        refusal: impl FnOnce(&Error) -> anyhow::Error,
    ) -> Result<(Tally, Destination)> {
        let state = self
            .state
            .into_inner()
            .unwrap_or_else(PoisonError::into_inner);
        if let Some(failure) = state.failure {
            return Err(failure).context(self.complaint);
        }
        if let Some(error) = state
            .waiting
            .values()
            .find_map(|(printed, _)| printed.tally.first_error.as_ref())
        {
            return Err(refusal(error));
        }
        Ok((state.tally, state.writer.finish().context(self.complaint)?))
    }
}
