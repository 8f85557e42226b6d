//! Times the workloads, each in a process of its own, and prints one Markdown table.

mod measure;
mod plot;
mod table;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use measure::Measurement;
use std::path::PathBuf;
use table::{Peer, Row};

/// The workloads that are also run on two threads.
const THREADED: [&str; 5] = ["shares", "folded", "folded-ring", "long-65535", "encode-18"];

/// The workloads that are also run on the slower instruction sets, by the starts of their names.
const COMPARED: [&str; 7] = [
    "small", "medium", "prime", "shares", "folded", "product", "kernel",
];

#[derive(Parser)]
struct Options {
    /// Run only the workloads whose name contains this
    #[arg(default_value = "")]
    filter: String,
    /// Lines of workload<TAB>peer<TAB>seconds
    #[arg(long, value_name = "FILE")]
    peer_times: Option<PathBuf>,
    /// Also time the slower instruction sets of this processor
    #[arg(long)]
    instruction_sets: bool,
    /// Draw time against length, from the `long` workloads
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    /// Seconds to spend on each measurement, at least
    #[arg(long, default_value_t = 1.0)]
    seconds: f64,
    /// Measure the workload of exactly this name here, on so many threads, for the parent process
    #[arg(long, hide = true)]
    threads: Option<usize>,
}

fn main() -> Result<()> {
    let options = Options::parse();
    let mut workloads = hensel_benches::workloads();
    if let Some(threads) = options.threads {
        let workload = workloads
            .iter()
            .find(|workload| workload.name == options.filter);
        println!(
            "{}",
            Measurement::here(
                workload.context("no such workload")?,
                threads,
                options.seconds
            )?
        );
        return Ok(());
    }
    workloads.retain(|workload| workload.name.contains(&options.filter));
    ensure!(
        !workloads.is_empty(),
        "no workload has {:?} in its name",
        options.filter
    );
    let peers = options
        .peer_times
        .as_deref()
        .map(Peer::read)
        .transpose()?
        .unwrap_or_default();
    let fastest = hensel_ring::instruction_set()?;
    let slower = hensel_kernel::Isa::available()
        .into_iter()
        .map(|isa| isa.name());
    let slower: Vec<_> = slower
        .take_while(|&name| options.instruction_sets && name != fastest)
        .collect();

    table::print_header(fastest, &slower);
    let mut rows = Vec::new();
    for workload in workloads {
        let measure =
            |threads, isa| Measurement::in_child(&workload.name, threads, isa, options.seconds);
        let compared = COMPARED
            .iter()
            .any(|start| workload.name.starts_with(start));
        let row = Row {
            main: measure(1, fastest)?,
            two_threads: THREADED
                .contains(&&*workload.name)
                .then(|| measure(2, fastest))
                .transpose()?,
            slower: slower
                .iter()
                .rev()
                .map(|isa| compared.then(|| measure(1, isa)).transpose())
                .collect::<Result<_>>()?,
            name: workload.name,
        };
        row.print(&peers);
        rows.push(row);
    }
    options.plot.map_or(Ok(()), |path| plot::draw(&path, &rows))
}
