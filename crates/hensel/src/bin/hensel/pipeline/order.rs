//! Putting the output of groups back in order, and holding the reader back when too many are in flight.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Condvar, Mutex};

use anyhow::Result;

use crate::lock::{lock, lock_unless, unlocked};

const GROUPS_PER_THREAD: usize = 4;
/// Groups in flight may weigh the memory limit over this. Each is held several times over: as input,
/// as vectors and as output.
const MEMORY_PER_WEIGHT: u64 = 32;

/// A group's place in the order.
#[derive(Clone, Copy)]
pub struct Ticket(u64);

pub struct Order<P, W> {
    state: Mutex<State<P, W>>,
    /// Signalled when a group has been written, or the run has stopped.
    written: Condvar,
    /// Apart from the state, so that no lane waits for another's write to start on its group.
    is_stopped: AtomicBool,
    max_groups: usize,
    max_weight: usize,
}

struct State<P, W> {
    write: W,
    /// The groups admitted and not yet written, oldest first.
    slots: VecDeque<Slot<P>>,
    oldest: u64,
    outcome: Result<()>,
}

struct Slot<P> {
    parts: VecDeque<P>,
    weight: usize,
    is_complete: bool,
}

impl<P, W: FnMut(P) -> Result<()>> Order<P, W> {
    pub fn new(memory: u64, write: W) -> Self {
        Self {
            state: Mutex::new(State {
                write,
                slots: VecDeque::new(),
                oldest: 0,
                outcome: Ok(()),
            }),
            written: Condvar::new(),
            is_stopped: AtomicBool::new(false),
            max_groups: GROUPS_PER_THREAD * rayon::current_num_threads(),
            max_weight: (memory / MEMORY_PER_WEIGHT)
                .try_into()
                .unwrap_or(usize::MAX),
        }
    }

    /// Waits for room for one more group. There is no ticket once the run has stopped.
    pub fn admit(&self, weight: usize) -> Option<Ticket> {
        let mut state = lock_unless(&self.state, &self.written, |state| {
            let weights = state.slots.iter().map(|slot| slot.weight);
            let is_full = state.slots.len() >= self.max_groups
                || weights.fold(weight, usize::saturating_add) > self.max_weight;
            is_full && !state.slots.is_empty() && !self.is_stopped.load(Relaxed)
        });
        let ticket = Ticket(state.oldest + state.slots.len() as u64);
        state.slots.push_back(Slot {
            parts: VecDeque::new(),
            weight,
            is_complete: false,
        });
        (!self.is_stopped.load(Relaxed)).then_some(ticket)
    }

    /// Runs `work`, and writes each part that it gives as soon as the earlier ones are out.
    pub fn deliver(&self, ticket: Ticket, work: impl FnOnce(&mut dyn FnMut(P))) {
        if self.is_stopped.load(Relaxed) {
            return;
        }
        let emit = &mut |part| self.update(ticket, |slot| slot.parts.push_back(part));
        if let Err(panic) = catch_unwind(AssertUnwindSafe(|| work(emit))) {
            // The reader must not wait forever for this group.
            let _state = lock(&self.state);
            self.stop();
            resume_unwind(panic);
        }
        self.update(ticket, |slot| slot.is_complete = true);
    }

    fn update(&self, ticket: Ticket, change: impl FnOnce(&mut Slot<P>)) {
        let state = &mut *lock(&self.state);
        change(&mut state.slots[(ticket.0 - state.oldest) as usize]);
        while let Some(slot) = state.slots.front_mut()
            && state.outcome.is_ok()
        {
            if let Some(part) = slot.parts.pop_front() {
                state.outcome = (state.write)(part).inspect_err(|_| self.stop());
            } else if slot.is_complete {
                state.slots.pop_front();
                state.oldest += 1;
                self.written.notify_one();
            } else {
                break;
            }
        }
    }

    /// The state must be locked, or the reader could miss the signal.
    fn stop(&self) {
        self.is_stopped.store(true, Relaxed);
        self.written.notify_one();
    }

    pub fn finish(self) -> Result<()> {
        unlocked(self.state).outcome
    }
}
