//! Rounds in which the runners take turns on each workload, so that all meet the same machine.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Result, ensure};
use hensel_benches::Measurement;

use crate::times::{REVISION, Times};

#[derive(clap::Args)]
pub struct Effort {
    /// Seconds to spend on each measurement, at least
    #[arg(long, default_value_t = 0.15)]
    seconds: f64,
    /// Passes over the workloads, of which the fastest counts
    #[arg(long, default_value_t = 3)]
    rounds: usize,
    /// A workload that has taken this number of seconds sits out the remaining rounds
    #[arg(long, default_value_t = 4.0)]
    patience: f64,
}

/// A build of the `measure` program, on one instruction set.
pub struct Runner {
    pub name: &'static str,
    program: PathBuf,
    instruction_set: &'static str,
    workloads: Vec<String>,
}

impl Runner {
    pub fn new(name: &'static str, program: &Path, instruction_set: &'static str) -> Result<Self> {
        let mut runner = Self {
            name,
            program: program.into(),
            instruction_set,
            workloads: Vec::new(),
        };
        runner.workloads = runner.output(&[])?.lines().map(String::from).collect();
        Ok(runner)
    }

    pub fn workloads(&self) -> &[String] {
        &self.workloads
    }

    pub fn retain(&mut self, keep: impl Fn(&str) -> bool) {
        self.workloads.retain(|name| keep(name));
    }

    pub fn measure(&self, workload: &str, seconds: f64) -> Result<Measurement> {
        self.output(&[workload, &seconds.to_string()])?.parse()
    }

    fn output(&self, arguments: &[&str]) -> Result<String> {
        let output = Command::new(&self.program)
            .args(arguments)
            .env("HENSEL_SIMD", self.instruction_set)
            .stderr(Stdio::inherit())
            .output()?;
        ensure!(output.status.success(), "{} failed", self.program.display());
        Ok(String::from_utf8(output.stdout)?)
    }
}

/// Returns the workloads that failed. Another revision may refuse one, which leaves its cell empty.
pub fn run(
    names: &[String],
    runners: &[Runner],
    effort: &Effort,
    times: &mut Times,
) -> Vec<String> {
    let mut failed = Vec::new();
    let mut spent = HashMap::new();
    for round in 1..=effort.rounds.max(1) {
        eprintln!("round {round} of {}", effort.rounds);
        for name in names {
            for runner in runners.iter().filter(|one| one.workloads.contains(name)) {
                let spent = spent.entry((name, runner.name)).or_insert(0.0);
                if *spent > effort.patience {
                    continue;
                }
                let start = Instant::now();
                if let Ok(measurement) = runner.measure(name, effort.seconds) {
                    times.record(name, runner.name, measurement);
                    *spent += start.elapsed().as_secs_f64();
                    continue;
                }
                eprintln!("{name} failed on {}", runner.name);
                *spent = f64::INFINITY;
                if runner.name != REVISION {
                    failed.push(name.clone());
                }
            }
        }
    }
    failed
}
