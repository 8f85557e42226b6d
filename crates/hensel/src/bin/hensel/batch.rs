//! Running a job over the documents of an input.
//!
//! The [`Feed`] finds the documents and cuts them into groups. The lanes of the pipeline parse, answer
//! and print each group, and the [`Outlet`] writes what they print.

mod feed;
mod printer;

use std::sync::Mutex;

use anyhow::Result;
use hensel::format::{Document, Error};

pub use feed::Feed;
use feed::Run;
use printer::Printer;

use crate::arguments::{Global, OutputFormat};
use crate::lock::{lock, unlocked};
use crate::outlet::{Outlet, Output};
use crate::pipeline::{self, Buffers, Group};
use crate::status::Status;
use crate::view::{Answer, Offer, View};

/// A document, after its number in the batch from 0.
pub type Numbered = (u64, Document);

/// What a command does to each document.
pub trait Job: Sync {
    /// Whether a small document never takes long.
    const IS_QUICK: bool = false;

    /// The first row of CSV output, for a job that has any.
    fn csv_header(&self) -> String {
        String::new()
    }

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
pub fn run<J: Job>(feed: Feed, job: &J, offer: Offer, global: &Global) -> Result<Status> {
    run_then(feed, job, offer, global, || Ok(()))
}

/// As [`run`], with a last step that must succeed before an output file is put in place.
pub fn run_then<J: Job>(
    mut feed: Feed,
    job: &J,
    offer: Offer,
    global: &Global,
    last_step: impl FnOnce() -> Result<()>,
) -> Result<Status> {
    let (view, destination) = View::open(global, offer)?;
    let buffers = Buffers::default();
    let origin = feed.origin().clone();
    let joiner = feed.take_joiner();
    let outlet = Mutex::new(Outlet::new(destination, view, joiner, &origin, &buffers));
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
    let work = |(run, is_batch): (Run, bool), emit: &mut dyn FnMut(Output)| {
        answer(job, run, view, Printer::new(view, is_batch, &buffers, emit));
    };
    let write = |output| lock(&outlet).write(output);
    pipeline::run(global.max_memory, next, work, write)?;
    unlocked(outlet).finish(feed.finish()?, last_step)
}

/// Parses, answers and prints consecutive records.
fn answer(job: &impl Job, run: Run, view: View, mut printer: Printer<'_>) {
    let Run {
        first_index,
        records,
    } = run;
    let mut documents = Vec::with_capacity(records.len());
    let mut unreadable: Vec<(u64, Error)> = Vec::new();
    for (index, record) in (first_index..).zip(records) {
        match record.parse() {
            Ok(document) => documents.push((index, document)),
            Err(error) => unreadable.push((index, error)),
        }
    }
    let mut unreadable = unreadable.into_iter().peekable();
    let mut print_unreadable = |printer: &mut Printer<'_>, before: u64| {
        while let Some((_, error)) = unreadable.next_if(|(index, _)| *index < before) {
            printer.push_error(error);
        }
    };
    let next_index = |rest: &[Numbered]| rest.first().map_or(u64::MAX, |(index, _)| *index);

    if first_index == 0 && view.format == OutputFormat::Csv {
        printer.push_text(&job.csv_header());
    }
    let mut rest = &mut documents[..];
    print_unreadable(&mut printer, next_index(rest));
    while !rest.is_empty() {
        printer.flush();
        for answer in job.answer_some(rest, view) {
            let Some((index, document)) = rest.split_off_first_mut() else {
                break;
            };
            match answer {
                Ok(answer) => printer.push(*index, document, answer),
                Err(error) => printer.push_error(placed(error, document)),
            }
            print_unreadable(&mut printer, next_index(rest));
        }
    }
    printer.flush();
}

fn placed(error: anyhow::Error, document: &Document) -> Error {
    let place = |error: anyhow::Error| document.error(format_args!("{error:#}"));
    error.downcast().unwrap_or_else(place)
}
