//! Running a job from a stream of bytes to another, with no document in between.

use std::fmt::Display;
use std::ops::Range;
use std::sync::Mutex;

use anyhow::Result;
use hensel::format::{Document, Error};
use hensel::{Code, Vector, Word};

use crate::arguments::Global;
use crate::lock::{lock, unlocked};
use crate::origin::Origin;
use crate::outlet::{Body, Outlet, Output};
use crate::pipeline::{self, Buffers, GROUP_WEIGHT, Group};
use crate::status::Status;
use crate::stream::{Chunk, Cutter, Lane, Part};
use crate::view::{Offer, View};

/// One block, with room for a word. The input is at its start, and so is the output afterwards.
pub struct Slot<'a> {
    pub bytes: &'a mut [u8],
    pub erasures: &'a [usize],
    /// Its number in the stream, from 0.
    pub index: u64,
}

impl Slot<'_> {
    pub fn word(&self, code: &Code) -> Result<Word, hensel::Error> {
        Word::with_erasures(Vector::from_bytes(code.ring(), self.bytes)?, self.erasures)
    }

    pub fn fill(&mut self, symbols: &Vector) {
        let bytes = symbols.to_bytes();
        self.bytes[..bytes.len()].copy_from_slice(&bytes);
    }
}

pub enum Outcome {
    /// This many symbols at the start are as they were.
    Done { unchanged: usize },
    /// What is in the slot only keeps the block's place.
    Lost(Box<Loss>),
}

pub struct Loss {
    pub cause: hensel::Error,
    pub note: String,
}

/// What a command does to each block. An error from either step ends the stream.
pub trait BlockJob: Sync {
    /// What the output has of each block.
    fn writes(&self) -> Part {
        Part::Word
    }

    /// Gets ready for many blocks of one code.
    fn worker(&self, code: &Code) -> Result<impl FnMut(Slot<'_>) -> Result<Outcome>>;
}

pub fn run(
    cutter: Cutter,
    origin: &Origin,
    job: &impl BlockJob,
    global: &Global,
) -> Result<Status> {
    let mut cutter = cutter.allowing_empty();
    let (view, destination) = View::open(global, Offer::bytes(1))?;
    let buffers = Buffers::default();
    let outlet = Mutex::new(Outlet::new(destination, view, origin, &buffers));
    let mut blocks = 0;
    let next = |size| {
        let chunk = cutter.next(size, GROUP_WEIGHT, buffers.take())?;
        let (items, bytes) = match &chunk {
            Ok(chunk) => (chunk.blocks(), chunk.bytes.len()),
            Err(_) => (1, 0),
        };
        if blocks <= 1 && blocks + items > 1 {
            lock(&outlet).begin_batch();
        }
        blocks = blocks.saturating_add(items);
        // A code of low rate makes many more bytes than it takes.
        let weight = chunk.as_ref().map_or(0, |chunk| {
            chunk.frames().len() * chunk.frame.bytes(Part::Word)
        });
        Some(Group {
            content: chunk,
            items,
            weight,
            share: bytes as u64,
        })
    };
    let work = |chunk: Result<Chunk, Error>, emit: &mut dyn FnMut(Output)| {
        let mut bytes = buffers.take();
        let mut output = Output::new(Body::Blocks(Vec::new()));
        let outcome = chunk.and_then(|chunk| {
            let outcome = convert(&chunk, job, &mut bytes, &mut output);
            buffers.give_back(chunk.bytes);
            outcome
        });
        output.stop = outcome.err();
        output.body = Body::Bytes(bytes);
        emit(output);
    };
    let write = |output| lock(&outlet).write(output);
    pipeline::run(global.max_memory, next, work, write)?;
    unlocked(outlet).finish(|| Ok(()))
}

/// Puts the job's frames for a chunk in `bytes`. After an error, those before it are there.
fn convert(
    chunk: &Chunk,
    job: &impl BlockJob,
    bytes: &mut Vec<u8>,
    output: &mut Output,
) -> Result<(), Error> {
    let written = job.writes();
    if chunk.frame.depth() > 1 {
        copy_frames(chunk, written, bytes);
    }
    for (code, blocks) in chunk.frame.codes() {
        let mut work = job.worker(code).map_err(|error| {
            bytes.clear();
            Error::stream(format_args!("{error:#}"))
        })?;
        let step = |block: &mut [u8], at: usize, lane: Lane| {
            let index = chunk.index(at, lane);
            let slot = Slot {
                bytes: block,
                erasures: &chunk.erasures(at, lane),
                index,
            };
            match work(slot) {
                Ok(Outcome::Done { unchanged }) => {
                    output.tally.count(true);
                    Ok(unchanged)
                }
                Ok(Outcome::Lost(loss)) => {
                    count_loss(*loss, code, index, output);
                    Ok(0)
                }
                Err(error) => Err(placed(code, index, format_args!("{error:#}"))),
            }
        };
        if chunk.frame.depth() == 1 {
            one_by_one(chunk, code, written, bytes, step)?;
        } else {
            interleaved(chunk, code, blocks, written, bytes, step)?;
        }
    }
    Ok(())
}

/// Works on each block where it is to be written.
fn one_by_one(
    chunk: &Chunk,
    code: &Code,
    written: Part,
    bytes: &mut Vec<u8>,
    mut step: impl FnMut(&mut [u8], usize, Lane) -> Result<usize, Error>,
) -> Result<(), Error> {
    let lane = chunk.frame.lane(0);
    let room = Part::Word.bytes(code);
    let kept = written.bytes(code);
    for (at, block) in chunk.frames().enumerate() {
        let start = bytes.len();
        bytes.extend_from_slice(block);
        bytes.resize(start + room, 0);
        step(&mut bytes[start..], at, lane).inspect_err(|_| bytes.truncate(start))?;
        bytes.truncate(start + kept);
    }
    Ok(())
}

/// Starts the output as the input, since most symbols come out where they went in.
fn copy_frames(chunk: &Chunk, written: Part, bytes: &mut Vec<u8>) {
    let size = chunk.frame.bytes(written);
    for frame in chunk.frames() {
        bytes.extend_from_slice(&frame[..size.min(frame.len())]);
        bytes.resize(bytes.len() + size.saturating_sub(frame.len()), 0);
    }
    if written == Part::Word {
        chunk.frame.clear_empty_words(bytes);
    }
}

/// Works on a copy of each of these blocks, and puts what has changed in the frames of `bytes`.
fn interleaved(
    chunk: &Chunk,
    code: &Code,
    blocks: Range<usize>,
    written: Part,
    bytes: &mut Vec<u8>,
    mut step: impl FnMut(&mut [u8], usize, Lane) -> Result<usize, Error>,
) -> Result<(), Error> {
    let size = chunk.frame.bytes(written);
    let read = chunk.part.bytes(code);
    let kept = written.bytes(code);
    let lanes = Vec::from_iter(blocks.map(|block| chunk.frame.lane(block)));
    let mut block = vec![0; Part::Word.bytes(code)];
    for (at, frame) in chunk.frames().enumerate() {
        for &lane in &lanes {
            lane.gather(frame, &mut block[..read]);
            let unchanged =
                step(&mut block, at, lane).inspect_err(|_| bytes.truncate(at * size))?;
            lane.scatter(&block[..kept], unchanged, &mut bytes[at * size..][..size]);
        }
    }
    Ok(())
}

#[cold]
fn count_loss(loss: Loss, code: &Code, index: u64, output: &mut Output) {
    match loss.cause {
        hensel::Error::Undecodable { .. } => output.tally.count(false),
        cause => output.tally.count_error(placed(code, index, cause)),
    }
    output.losses.push(loss.note);
}

fn placed(code: &Code, index: u64, cause: impl Display) -> Error {
    Document::new(code).at_line(index + 1).error(cause)
}
