//! A progress bar on a terminal, for work that has taken more than a second.
//!
//! Workers only touch counters. One thread looks at them ten times a second, and draws while there
//! is work in hand, so the commands of a pipeline that wait for input stay off the screen.

use std::io::{self, IsTerminal};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Mutex, OnceLock};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::lock::lock;

const TICK: Duration = Duration::from_millis(100);
const TICKS_BEFORE_SHOWING: u32 = 10;
const IDLE_TICKS_BEFORE_HIDING: u32 = 3;
const STEPS: u64 = 1000;

static SHOWN: Mutex<Option<ProgressBar>> = Mutex::new(None);
static STOPPED: AtomicBool = AtomicBool::new(false);
static BUSY: AtomicU64 = AtomicU64::new(0);
/// What a batch consists of, once the input is known to be one.
static BATCH_UNIT: OnceLock<&str> = OnceLock::new();
/// Thousandths of the one document in hand.
static FRACTION: AtomicU64 = AtomicU64::new(0);
static DOCUMENTS: AtomicU64 = AtomicU64::new(0);
/// How much of a batch is done, and how much there is (0 if unknown), in any one unit.
static DONE: AtomicU64 = AtomicU64::new(0);
static TOTAL: AtomicU64 = AtomicU64::new(0);

/// Keeps the bar alive, and clears it when dropped.
pub struct Bar;

impl Bar {
    pub fn start() -> Self {
        if io::stderr().is_terminal() {
            // Without its thread the bar is merely missing.
            let _ = std::thread::Builder::new().spawn(watch);
        }
        Self
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        STOPPED.store(true, Relaxed);
        lock(&SHOWN).take().inspect(|bar| bar.finish_and_clear());
    }
}

fn watch() {
    let started = Instant::now();
    let (mut busy_ticks, mut idle_ticks) = (0u32, 0u32);
    loop {
        std::thread::sleep(TICK);
        (busy_ticks, idle_ticks) = if BUSY.load(Relaxed) > 0 {
            (busy_ticks + 1, 0)
        } else {
            (busy_ticks, idle_ticks + 1)
        };
        let mut shown = lock(&SHOWN);
        if STOPPED.load(Relaxed) {
            return;
        } else if busy_ticks >= TICKS_BEFORE_SHOWING && idle_ticks < IDLE_TICKS_BEFORE_HIDING {
            draw(
                shown
                    .get_or_insert_with(|| ProgressBar::new(STEPS).with_elapsed(started.elapsed())),
            );
        } else {
            shown.take().inspect(|bar| bar.finish_and_clear());
        }
    }
}

fn draw(bar: &ProgressBar) {
    let (position, message) = if let Some(unit) = BATCH_UNIT.get() {
        let position = DONE
            .load(Relaxed)
            .saturating_mul(STEPS)
            .checked_div(TOTAL.load(Relaxed));
        (position, format!("{} {unit}", DOCUMENTS.load(Relaxed)))
    } else {
        (
            Some(FRACTION.load(Relaxed)).filter(|&fraction| fraction > 0),
            String::new(),
        )
    };
    let template = if position.is_some() {
        "{spinner} {elapsed} [{bar:30}] {percent}% {msg}"
    } else {
        "{spinner} {elapsed} {msg}"
    };
    if let Ok(style) = ProgressStyle::with_template(template) {
        bar.set_style(style.progress_chars("=> ").tick_chars("|/-\\ "));
    }
    bar.set_position(position.unwrap_or(0).min(STEPS));
    bar.set_message(message);
    bar.tick();
}

/// Runs `work`, counting its time toward showing the bar.
pub fn busy<T>(work: impl FnOnce() -> T) -> T {
    BUSY.fetch_add(1, Relaxed);
    let result = work();
    BUSY.fetch_sub(1, Relaxed);
    result
}

/// Runs `write` with the bar off the screen.
pub fn suspend<T>(write: impl FnOnce() -> T) -> T {
    match &*lock(&SHOWN) {
        Some(bar) => bar.suspend(write),
        None => write(),
    }
}

/// Reports how far the one document of a run has come.
pub fn set_fraction(fraction: f64) {
    if BATCH_UNIT.get().is_none() {
        FRACTION.fetch_max((fraction * STEPS as f64) as u64, Relaxed);
    }
}

/// Makes the bar count documents or blocks.
pub fn begin_batch(unit: &'static str) {
    BATCH_UNIT.get_or_init(|| unit);
}

pub fn set_total(total: u64) {
    TOTAL.store(total, Relaxed);
}

/// Reports finished documents, and their share of the total.
pub fn advance(documents: u64, share: u64) {
    DOCUMENTS.fetch_add(documents, Relaxed);
    DONE.fetch_add(share, Relaxed);
}
