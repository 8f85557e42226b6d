//! Running a job from a stream to bytes, with no document in between.

use std::sync::Mutex;

use anyhow::Result;
use hensel::format::Error;
use hensel::frame::{Chunk, Part, Stats, StreamBuilder};

use crate::arguments::Global;
use crate::lock::{lock, unlocked};
use crate::origin::Origin;
use crate::outlet::{Body, Outlet, Output};
use crate::pipeline::{self, Buffers, Group};
use crate::status::Status;
use crate::stream::Source;
use crate::view::{Offer, View};

/// What a command does to a stream.
pub trait StreamJob: Sync {
    /// Whether it decodes, so that it reads frames as they were received.
    const DECODES: bool = false;

    /// What the output has of each block.
    fn writes(&self) -> Part {
        Part::Word
    }

    /// Adds the job's own options to those of a stream.
    fn configure(&self, builder: StreamBuilder) -> StreamBuilder {
        builder
    }

    /// Appends the bytes for a chunk, and counts its words in `output`. An error ends the stream.
    fn convert(
        &self,
        chunk: &Chunk,
        bytes: &mut Vec<u8>,
        output: &mut Output,
    ) -> Result<(), hensel::Error>;

    /// The clean, corrected and lost words so far.
    fn counts(&self) -> Stats {
        Stats::default()
    }
}

pub fn run(
    mut source: Source,
    origin: &Origin,
    job: &impl StreamJob,
    global: &Global,
) -> Result<Status> {
    let (view, destination) = View::open(global, Offer::BYTES)?;
    let buffers = Buffers::default();
    let outlet = Mutex::new(Outlet::new(destination, view, None, origin, &buffers));
    let mut blocks = 0usize;
    let next = |size| {
        let chunk = source.next(size, buffers.take()).transpose()?;
        let (items, weight, share) = chunk.as_ref().map_or((1, 0, 0), |chunk| {
            let share = chunk.input_bytes();
            (
                chunk.words(),
                chunk.frame_bytes().max(share as usize),
                share,
            )
        });
        if blocks <= 1 && blocks + items > 1 {
            lock(&outlet).begin_batch();
        }
        blocks = blocks.saturating_add(items);
        Some(Group {
            content: chunk,
            items,
            weight,
            share,
        })
    };
    let work = |chunk: Result<Chunk, hensel::Error>, emit: &mut dyn FnMut(Output)| {
        let mut bytes = buffers.take();
        let mut output = Output::new(Body::Blocks(Vec::new()));
        let outcome = chunk.and_then(|chunk| {
            let outcome = job.convert(&chunk, &mut bytes, &mut output);
            buffers.give_back(chunk.into_buffer());
            outcome
        });
        output.stop = outcome.err().map(Error::stream);
        output.body = Body::Bytes(bytes);
        emit(output);
    };
    let write = |output| lock(&outlet).write(output);
    pipeline::run(global.max_memory, next, work, write)?;
    unlocked(outlet).finish(source.status(), || Ok(()))
}
