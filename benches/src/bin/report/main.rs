//! Times the workloads, each in a process of its own, and prints one Markdown table.

mod measure;
mod plot;
mod table;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use measure::Measurement;
use std::collections::HashMap;
use std::path::PathBuf;
use std::time::{Duration, Instant};
use table::{Peer, Row};

/// The workloads that are also run on two threads.
const THREADED: [&str; 5] = ["shares", "folded", "folded-ring", "long-65535", "encode-18"];

/// The workloads that are also run on the slower instruction sets, by the starts of their names.
const COMPARED: [&str; 7] = [
    "small", "medium", "prime", "shares", "folded", "product", "kernel",
];

/// A workload that has taken this long sits out the remaining rounds.
const ENOUGH: Duration = Duration::from_secs(100);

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
    #[arg(long, default_value_t = 0.25)]
    seconds: f64,
    /// Passes over the workloads. The fastest counts, since other load only ever adds time
    #[arg(long, default_value_t = 5)]
    rounds: usize,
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

    let mut best: HashMap<(&str, &str), (Measurement, Duration)> = HashMap::new();
    for round in 1..=options.rounds.max(1) {
        eprintln!("round {round} of {}", options.rounds);
        for name in workloads.iter().map(|workload| &*workload.name) {
            let compared = COMPARED.iter().any(|start| name.starts_with(start));
            for &isa in slower.iter().filter(|_| compared).chain([&fastest]) {
                let spent = best
                    .get(&(name, isa))
                    .map_or(Duration::ZERO, |known| known.1);
                if spent < if isa == fastest { ENOUGH } else { ENOUGH / 20 } {
                    let start = Instant::now();
                    let new = Measurement::in_child(name, 1, isa, options.seconds)?;
                    let faster = best
                        .remove(&(name, isa))
                        .map(|known| known.0)
                        .filter(|known| known.seconds < new.seconds);
                    best.insert(
                        (name, isa),
                        (faster.unwrap_or(new), spent + start.elapsed()),
                    );
                }
            }
        }
    }

    table::print_header(fastest, &slower);
    let mut rows = Vec::new();
    for name in workloads.iter().map(|workload| &*workload.name) {
        let mut take = |isa| best.remove(&(name, isa)).map(|known| known.0);
        let on_two = || Measurement::in_child(name, 2, fastest, options.seconds);
        let row = Row {
            main: take(fastest).context("every workload was measured")?,
            slower: slower.iter().rev().copied().map(take).collect(),
            two_threads: THREADED.contains(&name).then(on_two).transpose()?,
            name: name.into(),
        };
        row.print(&peers);
        rows.push(row);
    }
    options.plot.map_or(Ok(()), |path| plot::draw(&path, &rows))
}
