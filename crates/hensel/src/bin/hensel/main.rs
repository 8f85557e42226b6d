//! The `hensel` command line: list decoding of Reed–Solomon codes over Galois rings.
//!
//! Each command is a [`batch::Job`] on documents, which `hensel-format` reads and writes. [`batch`]
//! runs a job over an input on the [`pipeline`], which works in parallel and keeps the order.
//! [`in_place`] does the same from bytes to bytes.

mod arguments;
mod batch;
mod budget;
mod commands;
mod cosets;
mod destination;
mod in_place;
mod input;
mod lock;
mod origin;
mod outlet;
mod pipeline;
mod plot;
mod plot_file;
mod progress;
mod results;
mod secrets;
mod soft_search;
mod status;
mod stream;
mod summary;
mod view;
mod wipe;
mod words;

use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::{Result, anyhow};
use clap::{CommandFactory, FromArgMatches};
use hensel::format::internal::printable;
use hensel::share::WipingAllocator;

use commands::Cli;
use status::{Status, say};

/// `share` and `recover` turn its wiping on.
#[global_allocator]
static ALLOCATOR: WipingAllocator = WipingAllocator::new(std::alloc::System);

fn main() -> ExitCode {
    let outcome = run();
    destination::stop_if_interrupted();
    let status = outcome.unwrap_or_else(|error| {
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
    let instructions = hensel::ring::instruction_set()?;
    let version = format!("{} ({instructions})", env!("CARGO_PKG_VERSION"));
    let cli = match Cli::command().version(version).try_get_matches() {
        Ok(matches) => Cli::from_arg_matches(&matches)?,
        Err(error) => return Ok(explain(&error)),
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

/// Shows help, the version or a usage error.
fn explain(error: &clap::Error) -> Status {
    if std::env::args_os()
        .any(|argument| printable(&argument.to_string_lossy()) != argument.to_string_lossy())
    {
        // The message quotes the argument, which must not reach a terminal as it is.
        let lines: Vec<_> = error.render().to_string().lines().map(printable).collect();
        let _ = writeln!(io::stderr(), "{}", lines.join("\n"));
    } else {
        let _ = error.print();
    }
    if error.use_stderr() {
        Status::Refused
    } else {
        Status::Done
    }
}
