//! The `hensel` command line: list decoding of Reed–Solomon codes over Galois rings.
//!
//! Each command is a [`batch::Job`] on documents, which `hensel-format` reads and writes. [`batch`]
//! runs a job over an input in parallel and keeps the answers in order.

mod arguments;
mod batch;
mod commands;
mod decoders;
mod destination;
mod plot;
mod progress;
mod summary;

use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::{Result, anyhow};
use clap::{CommandFactory, FromArgMatches};
use hensel_format::internal::printable;

use arguments::Cli;

/// How a run ended. A batch ends with the highest status among its documents.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    #[default]
    Done,
    /// Done, and the answer is "none".
    Nothing,
    Refused,
}

fn main() -> ExitCode {
    let status = run().unwrap_or_else(|error| {
        let is_closed = |cause: &io::Error| cause.kind() == io::ErrorKind::BrokenPipe;
        if error
            .chain()
            .filter_map(|cause| cause.downcast_ref())
            .any(is_closed)
        {
            // The reader has all that it wants.
            return Status::Done;
        }
        say(&format!("{error:#}"));
        Status::Refused
    });
    ExitCode::from(status as u8)
}

fn run() -> Result<Status> {
    let instructions = hensel_ring::instruction_set()?;
    let version = format!("{} ({instructions})", env!("CARGO_PKG_VERSION"));
    let cli = match Cli::command().version(version).try_get_matches() {
        Ok(matches) => Cli::from_arg_matches(&matches)?,
        Err(error) => return Ok(arguments::explain(&error)),
    };
    let pool =
        rayon::ThreadPoolBuilder::new().num_threads(cli.global.threads.map_or(0, usize::from));
    // With one thread, nothing is handed from thread to thread.
    let pool = if cli.global.threads == Some(1) {
        pool.use_current_thread()
    } else {
        pool
    };
    pool.build_global()
        .map_err(|error| anyhow!("cannot start the threads: {error}; lower --threads"))?;
    let _bar = progress::Bar::start();
    commands::run(cli.command, &cli.global)
}

/// Writes one message to standard error, with anything that a terminal would act on escaped.
fn say(message: &str) {
    // There is nowhere left to report a failure of standard error.
    let _ = progress::suspend(|| writeln!(io::stderr(), "hensel: {}", printable(message)));
}
