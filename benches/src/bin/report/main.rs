//! Times the workloads, each in a process of its own, and prints Markdown tables.

mod goals;
mod plot;
mod race;
mod steps;
mod table;
mod times;

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Parser;

use race::{Effort, Runner};
use times::{HENSEL, REVISION, Times};

/// The workloads that are also run on the slower instruction sets, by the starts of their names.
const COMPARED: [&str; 8] = [
    "frame", "small", "medium", "prime", "shares", "folded", "product", "kernel",
];

#[derive(Parser)]
struct Options {
    /// Run only the workloads whose name contains one of these
    filters: Vec<String>,
    /// Take the filters as whole names
    #[arg(long)]
    exact: bool,
    /// Lines of workload<TAB>peer<TAB>seconds; the peer `hensel` gives a row of its own
    #[arg(long, value_name = "FILE")]
    peer_times: Option<PathBuf>,
    /// Another revision's `measure` program, to race
    #[arg(long, value_name = "PROGRAM")]
    against: Option<PathBuf>,
    /// Also time the slower instruction sets of this processor
    #[arg(long)]
    instruction_sets: bool,
    /// Draw time against length, from the `long` workloads
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    /// Draw time against every short length, from the `steps` workloads
    #[arg(long, value_name = "FILE.svg")]
    plot_steps: Option<PathBuf>,
    #[command(flatten)]
    effort: Effort,
}

impl Options {
    fn selects(&self, name: &str) -> bool {
        let matches = |filter: &String| name == filter || !self.exact && name.contains(filter);
        self.filters.is_empty() || self.filters.iter().any(matches)
    }

    /// Today's build on the fastest instruction set, then those that it is compared with.
    fn runners(&self, fastest: &'static str) -> Result<Vec<Runner>> {
        let name = format!("measure{}", std::env::consts::EXE_SUFFIX);
        let measure = std::env::current_exe()?.with_file_name(name);
        let mut runners = vec![Runner::new(HENSEL, &measure, fastest)?];
        let available = hensel_kernel::Isa::available().into_iter();
        let slower = available
            .map(|isa| isa.name())
            .take_while(|&name| name != fastest);
        for name in slower.filter(|_| self.instruction_sets) {
            let mut runner = Runner::new(name, &measure, name)?;
            runner.retain(|name| COMPARED.iter().any(|start| name.starts_with(start)));
            runners.insert(1, runner);
        }
        if let Some(program) = &self.against {
            runners.push(Runner::new(REVISION, program, fastest)?);
        }
        Ok(runners)
    }
}

fn main() -> Result<()> {
    let options = Options::parse();
    let mut times = Times::default();
    if let Some(path) = &options.peer_times {
        times.read_peers(path)?;
    }
    let timed_elsewhere = times.workloads();
    let fastest = hensel_ring::instruction_set()?;
    let runners = options.runners(fastest)?;
    let mut names = runners[0].workloads().to_vec();
    names.retain(|name| options.selects(name));
    let (swept, mut names): (Vec<_>, Vec<_>) = names.into_iter().partition(|name| steps::has(name));

    let mut failed = race::run(&names, &runners, &options.effort, &mut times);
    failed.extend(steps::measure(&swept, &runners[0], &mut times));
    names.extend(timed_elsewhere);
    ensure!(
        !names.is_empty() || !swept.is_empty(),
        "no workload has such a name"
    );

    table::print_times(&names, fastest, &runners, &times);
    table::print_goals(&times);
    table::print_losses(&times);
    steps::print(&times);
    if let Some(path) = &options.plot {
        plot::lengths(path, &times)?;
    }
    if let Some(path) = &options.plot_steps {
        plot::steps(path, &times)?;
    }
    ensure!(failed.is_empty(), "these failed: {}", failed.join(", "));
    Ok(())
}
