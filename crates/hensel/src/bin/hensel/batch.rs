//! Running a job over the documents of an input.
//!
//! The [`Feed`] finds the documents and cuts them into groups. The lanes of the pipeline parse, answer
//! and print each group, and the [`Outlet`] writes what they print.

mod feed;
mod outlet;
mod printed;

use std::sync::Mutex;

use anyhow::Result;
use hensel_format::internal::Record;
use hensel_format::{Document, Error};

pub use feed::Feed;
use outlet::Outlet;
use printed::Printed;

use crate::arguments::{Global, OutputFormat};
use crate::destination::{Audience, Destination};
use crate::lock::{lock, unlocked};
use crate::pipeline::{self, Buffers, Group};
use crate::status::Status;
use crate::view::{Answer, View};

/// A document, after its number in the batch from 0.
pub type Numbered = (u64, Document);

/// What a command does to each document.
pub trait Job: Sync {
    /// The first row of CSV output, for a job that has any.
    const CSV_HEADER: Option<&'static str> = None;
    const AUDIENCE: Audience = Audience::Usual;
    /// Whether a small document never takes long.
    const IS_QUICK: bool = false;

    /// Adds the answer to document number `index`.
    fn answer(&self, document: &mut Document, index: u64, view: View) -> Result<Answer>;

    /// Answers the first document, and as many after it as are sure to be quick. These answers are
    /// written before the rest are begun, so that none waits for a slow one that comes later.
    fn answer_some(&self, documents: &mut [Numbered], view: View) -> Vec<Result<Answer>> {
        let count = if Self::IS_QUICK { documents.len() } else { 1 };
        let answer = |(index, document): &mut Numbered| self.answer(document, *index, view);
        documents.iter_mut().take(count).map(answer).collect()
    }
}

/// Runs `job` on every document of `feed`, and writes the answers where `global` says.
pub fn run<J: Job>(feed: Feed, job: &J, global: &Global) -> Result<Status> {
    run_then(feed, job, global, || Ok(()))
}

/// As [`run`], with a last step that must succeed before an output file is put in place.
pub fn run_then<J: Job>(
    mut feed: Feed,
    job: &J,
    global: &Global,
    last_step: impl FnOnce() -> Result<()>,
) -> Result<Status> {
    let destination = Destination::open(global.output.as_deref(), J::AUDIENCE)?;
    let view = View::new(global, &destination, J::CSV_HEADER.is_some())?;
    let buffers = Buffers::default();
    let origin = feed.origin().clone();
    let outlet = Mutex::new(Outlet::new(destination, view, &origin, &buffers));
    let mut was_batch = false;
    let next = |size| {
        let group = feed.next_group(size)?;
        // Only text says which document an answer is for, so only text waits to see a second one.
        let is_batch =
            group.content.first_index > 0 || (view.format == OutputFormat::Text && feed.has_more());
        if is_batch && !std::mem::replace(&mut was_batch, true) {
            lock(&outlet).begin_batch();
        }
        Some(Group {
            content: (group.content, is_batch),
            items: group.items,
            weight: group.weight,
            share: group.share,
        })
    };
    let work = |(run, is_batch): (feed::Run, bool), emit: &mut dyn FnMut(Printed)| {
        let start = || Printed::new(view, is_batch, buffers.take());
        answer(job, run.first_index, run.records, view, start, emit);
    };
    let write = |printed| lock(&outlet).write(printed);
    pipeline::run(global.max_memory, next, work, write)?;
    feed.finish()?;
    unlocked(outlet).finish(last_step)
}

/// Parses, answers and prints consecutive records.
fn answer<J: Job>(
    job: &J,
    first_index: u64,
    records: Vec<Record>,
    view: View,
    start: impl Fn() -> Printed,
    emit: &mut dyn FnMut(Printed),
) {
    let mut documents = Vec::with_capacity(records.len());
    let mut unreadable: Vec<(u64, Error)> = Vec::new();
    for (index, record) in (first_index..).zip(records) {
        match record.parse() {
            Ok(document) => documents.push((index, document)),
            Err(error) => unreadable.push((index, error)),
        }
    }
    let mut unreadable = unreadable.into_iter().peekable();
    let mut print_unreadable = |printed: &mut Printed, before: u64| {
        while let Some((_, error)) = unreadable.next_if(|(index, _)| *index < before) {
            printed.push_error(error);
        }
    };
    let next_index = |rest: &[Numbered]| rest.first().map_or(u64::MAX, |(index, _)| *index);

    let mut printed = start();
    if let (0, OutputFormat::Csv, Some(header)) = (first_index, view.format, J::CSV_HEADER) {
        printed.push_text(header);
    }
    let mut rest = &mut documents[..];
    print_unreadable(&mut printed, next_index(rest));
    while !rest.is_empty() {
        if printed.has_documents() {
            emit(std::mem::replace(&mut printed, start()));
        }
        for answer in job.answer_some(rest, view) {
            let Some((index, document)) = rest.split_off_first_mut() else {
                break;
            };
            match answer {
                Ok(answer) => printed.push(*index, document, answer),
                Err(error) => printed.push_error(placed(error, document)),
            }
            print_unreadable(&mut printed, next_index(rest));
        }
    }
    emit(printed);
}

fn placed(error: anyhow::Error, document: &Document) -> Error {
    let place = |error: anyhow::Error| document.error(format_args!("{error:#}"));
    error.downcast().unwrap_or_else(place)
}
