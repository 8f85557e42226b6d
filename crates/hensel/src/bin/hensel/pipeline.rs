//! Work on a stream: in parallel, in order and in bounded memory.
//!
//! The calling thread cuts the input into groups. Each lane is a thread that works on one group at a
//! time, and whichever lane adds to the oldest group's output writes it.

mod lanes;
mod order;

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use anyhow::Result;

use crate::lock::lock;
use crate::progress;
use order::Order;

/// A group should take about this long: enough to hide its hand-over, and little for a user to wait.
const GROUP_TIME: Duration = Duration::from_millis(2);
/// The most weight in a group of several items, so that it stays in the processor's cache.
pub const GROUP_WEIGHT: usize = 256 << 10;
const MAX_GROUP_ITEMS: usize = 1 << 16;
/// A group has at most this many times the items of the one before, in case that one was a fluke.
const GROUP_GROWTH: usize = 4;

/// Consecutive items of the input.
pub struct Group<T> {
    pub content: T,
    pub items: usize,
    /// Roughly the bytes that it, or its output, takes.
    pub weight: usize,
    /// Its share of the progress bar.
    pub share: u64,
}

/// Has `work` turn each group into parts of the output, and `write` take them in order.
///
/// `next` is told how many items the group should have. The run ends when it gives none, or when
/// `write` fails.
pub fn run<T: Send, P: Send>(
    memory: u64,
    mut next: impl FnMut(usize) -> Option<Group<T>>,
    work: impl Fn(T, &mut dyn FnMut(P)) + Sync,
    write: impl FnMut(P) -> Result<()> + Send,
) -> Result<()> {
    let order = Order::new(memory, write);
    let size = AtomicUsize::new(1);
    let admit = || {
        let group = next(size.load(Relaxed))?;
        Some((order.admit(group.weight)?, group))
    };
    lanes::run(
        std::iter::from_fn(admit),
        |(_, group)| group.items == 1,
        |(ticket, group)| {
            let started = Instant::now();
            progress::busy(|| order.deliver(ticket, |emit| work(group.content, emit)));
            let nanos = started.elapsed().as_nanos().max(1);
            let fitting = GROUP_TIME.as_nanos() * group.items as u128 / nanos;
            let most = MAX_GROUP_ITEMS.min(GROUP_GROWTH * size.load(Relaxed));
            size.store((fitting as usize).clamp(1, most), Relaxed);
            progress::advance(group.items as u64, group.share);
        },
    )?;
    order.finish()
}

/// Buffers that have been written, to be filled again.
#[derive(Default)]
pub struct Buffers(Mutex<Vec<Vec<u8>>>);

impl Buffers {
    pub fn take(&self) -> Vec<u8> {
        lock(&self.0).pop().unwrap_or_default()
    }

    pub fn give_back(&self, mut buffer: Vec<u8>) {
        buffer.clear();
        lock(&self.0).push(buffer);
    }
}
