//! Running a job over the documents of an input: in parallel, in order and in bounded memory.
//!
//! The calling thread finds the documents and cuts them into groups. The pool parses, answers and
//! prints each group, and whichever thread finishes the oldest group writes it.

mod feed;
mod outlet;

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use anyhow::{Result, anyhow, bail};
use hensel_format::internal::{Piece, Record};
use hensel_format::{Document, Error, ErrorKind, Format};

pub use feed::Feed;
use outlet::{Outlet, Printed, Tally};

use crate::arguments::{Global, OutputFormat};
use crate::destination::Destination;
use crate::{Status, progress, say, summary};

/// A group should take about this long: enough to hide its hand-over, and little for a user to wait.
const GROUP_TIME: Duration = Duration::from_millis(2);
/// The most weight in a group of several documents, so that it stays in the processor's cache.
const GROUP_WEIGHT: usize = 256 << 10;

/// What a command does to each document.
pub trait Job: Sync {
    /// The first row of CSV output, for a job that has any.
    const CSV_HEADER: Option<&'static str> = None;

    /// Adds the answer to document number `index`, from 0.
    fn answer(&self, document: &mut Document, index: u64, view: View) -> Result<Answer>;

    /// Answers several documents, for a job that gains from seeing them together.
    fn answer_all(&self, documents: &mut [(u64, Document)], view: View) -> Vec<Result<Answer>> {
        documents
            .iter_mut()
            .map(|(index, document)| self.answer(document, *index, view))
            .collect()
    }
}

/// How answers are to be shown.
#[derive(Clone, Copy)]
pub struct View {
    pub format: OutputFormat,
    pub hex: bool,
}

impl View {
    /// Settles the format for `destination`.
    pub fn new(global: &Global, destination: &Destination, has_csv: bool) -> Result<Self> {
        let is_terminal = destination.is_terminal();
        let format = global.format.unwrap_or(if is_terminal {
            OutputFormat::Text
        } else {
            OutputFormat::Json
        });
        if format == OutputFormat::Binary && is_terminal {
            bail!("binary output would garble the terminal; give -o FILE or use a pipe");
        }
        if format == OutputFormat::Csv && !has_csv {
            bail!("--format csv is for simulate; this command writes json, text or binary");
        }
        if !is_terminal {
            console::set_colors_enabled(false);
        }
        Ok(Self {
            format,
            hex: global.hex,
        })
    }

    /// The answer, with `text` as its summary if one is wanted.
    pub fn answer(self, found: bool, text: impl FnOnce() -> Result<String>) -> Result<Answer> {
        Ok(Answer {
            found,
            text: if self.is_for_people() {
                text()?
            } else {
                String::new()
            },
        })
    }

    fn is_for_people(self) -> bool {
        matches!(self.format, OutputFormat::Text | OutputFormat::Csv)
    }

    pub fn stored_format(self) -> Format {
        match self.format {
            OutputFormat::Binary => Format::Binary,
            _ if self.hex => Format::JsonHex,
            _ => Format::Json,
        }
    }
}

pub struct Answer {
    /// False if the answer is "none".
    found: bool,
    text: String,
}

/// Consecutive records.
#[derive(Default)]
struct Group {
    first_index: u64,
    records: Vec<Record>,
    weight: usize,
    /// The group's share of the progress bar.
    share: u64,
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
    let destination = Destination::open(global.output.as_deref())?;
    let view = View::new(global, &destination, J::CSV_HEADER.is_some())?;
    let outlet = Outlet::new(destination, view.stored_format(), global.max_memory);
    let group_size = AtomicUsize::new(1);
    let work = |ticket, group: Group, is_batch| {
        let (count, share, started) = (group.records.len(), group.share, Instant::now());
        outlet.deliver(ticket, |buffer| {
            progress::busy(|| answer(group, job, view, is_batch, buffer))
        });
        let fitting = GROUP_TIME.as_nanos() * count as u128 / started.elapsed().as_nanos().max(1);
        group_size.store(
            (fitting as usize).clamp(1, 4 * group_size.load(Relaxed).min(1024)),
            Relaxed,
        );
        progress::advance(count as u64, share);
    };
    rayon::in_place_scope_fifo(|scope| {
        while let Some(group) = feed.next_group(group_size.load(Relaxed))? {
            // Only text says which document an answer is for, so only text waits to see a second one.
            let is_batch =
                group.first_index > 0 || (view.format == OutputFormat::Text && feed.has_more());
            let Some(ticket) = outlet.admit(group.weight, is_batch) else {
                break;
            };
            if rayon::current_num_threads() == 1 {
                work(ticket, group, is_batch);
            } else {
                scope.spawn_fifo(move |_| work(ticket, group, is_batch));
            }
        }
        Ok::<_, anyhow::Error>(())
    })?;
    let (tally, destination) = outlet.finish(|error| anyhow!(feed.describe(error)))?;
    last_step()?;
    destination.commit()?;
    if let Some(first) = &tally.first_error {
        say(&match (tally.failed, tally.documents) {
            (1, 1) => feed.describe(first),
            (1, _) if first.kind() == ErrorKind::Stream => feed.describe(first),
            (1, all) => format!("1 of {all} documents failed: {}", feed.describe(first)),
            (failed, all) => format!(
                "{failed} of {all} documents failed; the first: {}",
                feed.describe(first)
            ),
        });
    }
    tally
        .last_error
        .filter(|last| last.kind() == ErrorKind::Stream && tally.failed > 1)
        .inspect(|last| say(&feed.describe(last)));
    Ok(tally.status)
}

/// Parses, answers and prints one group.
fn answer<J: Job>(group: Group, job: &J, view: View, is_batch: bool, buffer: Vec<u8>) -> Printed {
    let mut documents = Vec::with_capacity(group.records.len());
    let mut unreadable = Vec::new();
    for (index, record) in (group.first_index..).zip(group.records) {
        match record.parse() {
            Ok(document) => documents.push((index, document)),
            Err(error) => unreadable.push((index, error)),
        }
    }
    let answers = job.answer_all(&mut documents, view);

    let mut printed = Printed {
        piece: Piece::new(view.stored_format(), buffer),
        tally: Tally::default(),
    };
    if let (0, OutputFormat::Csv, Some(header)) = (group.first_index, view.format, J::CSV_HEADER) {
        printed.piece.push_text(header);
    }
    let mut unreadable = unreadable.into_iter().peekable();
    for ((index, document), answer) in documents.iter().zip(answers) {
        while let Some((_, error)) = unreadable.next_if(|(at, _)| at < index) {
            print_error(&mut printed, error, view);
        }
        match answer {
            Ok(answer) => {
                printed.tally.count(if answer.found {
                    Status::Done
                } else {
                    Status::Nothing
                });
                match view.format {
                    OutputFormat::Text if is_batch => {
                        printed.piece.push_text(&format!(
                            "{}\n{}\n",
                            summary::heading(*index),
                            answer.text
                        ));
                    }
                    OutputFormat::Text | OutputFormat::Csv => printed.piece.push_text(&answer.text),
                    OutputFormat::Json | OutputFormat::Binary => printed.piece.push(document),
                }
            }
            Err(error) => {
                let error = error
                    .downcast::<Error>()
                    .unwrap_or_else(|error| document.error(format_args!("{error:#}")));
                print_error(&mut printed, error, view);
            }
        }
    }
    unreadable.for_each(|(_, error)| print_error(&mut printed, error, view));
    printed
}

fn print_error(printed: &mut Printed, error: Error, view: View) {
    match view.format {
        OutputFormat::Json | OutputFormat::Binary => printed.piece.push_error(&error),
        OutputFormat::Text => printed.piece.push_text(&format!(
            "{} {error}\n\n",
            console::style("error:").red().bold()
        )),
        // A table has no place for it. Standard error and the exit status tell of it.
        OutputFormat::Csv => {}
    }
    printed.tally.count_error(error);
}
