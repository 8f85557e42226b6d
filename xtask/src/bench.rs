//! `cargo xtask bench`: the workloads in tables, or under criterion.

use std::path::{self, Path, PathBuf};

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::peers::{PEERS, PYTHON, Program};
use crate::{python, revision, wheel, workspace};

/// The workloads that run the binary, which takes long to build.
const PROCESSES: &str = "process-";

#[derive(clap::Args)]
pub struct Bench {
    /// Run only the workloads whose name contains one of these
    filters: Vec<String>,
    /// Take the filters as whole names
    #[arg(long)]
    exact: bool,
    /// Install and time the peers that come as packages, and give the ratios to them
    #[arg(long)]
    peers: bool,
    /// Add the times of peers built elsewhere, as tab-separated lines of workload, peer and seconds
    #[arg(long, value_name = "FILE")]
    peer_times: Option<PathBuf>,
    /// Race this git revision in the same run
    #[arg(long, value_name = "REV")]
    against: Option<String>,
    /// Build and install everything, and time nothing
    #[arg(long)]
    no_run: bool,
    /// Run the criterion benchmarks in place of the tables
    #[arg(long, conflicts_with_all = ["exact", "peers", "peer_times", "against"])]
    criterion: bool,
    /// Arguments for the report program, or for criterion
    #[arg(last = true)]
    rest: Vec<String>,
}

impl Bench {
    pub fn run(&self, sh: &Shell) -> Result<()> {
        let rest = &self.rest;
        let mut packages = vec!["-p", "hensel-benches"];
        let names_a_process = |filter: &String| filter.starts_with(PROCESSES);
        if self.wants(PROCESSES) || self.filters.iter().any(names_a_process) {
            packages.extend(["-p", "hensel"]);
        }
        if self.peers && PYTHON.iter().any(|workload| self.wants(workload)) {
            packages.extend(wheel::EXTENSION);
            let wheel = wheel::build(sh, &[&["--release", "--bins"], &packages[..]].concat())?;
            wheel::install(sh, &python::with_peers(sh)?, wheel)?;
        }
        let packages = &packages;
        // Everything is compiled first, so that the peers' timing and ours are close together.
        cmd!(sh, "cargo build --release --bins {packages...}").run()?;
        if self.criterion {
            // The pattern picks the criterion targets alone; the test harness rejects their flags.
            let no_run = self.no_run.then_some("--no-run");
            let filter = (!self.filters.is_empty()).then(|| self.filters.join("|"));
            let bench = cmd!(sh, "cargo bench {packages...} --bench '*' {no_run...}");
            return Ok(bench.arg("--").args(filter).args(rest).run()?);
        }

        let target = workspace::target_dir(sh)?;
        let mut report = sh.cmd(workspace::executable(&target.join("release"), "report"));
        if let Some(revision) = &self.against {
            report = report.arg("--against").arg(build_at(sh, revision)?);
        }
        let mut programs = Vec::new();
        for (workloads, build) in PEERS.iter().filter(|_| self.peers) {
            if workloads.iter().any(|workload| self.wants(workload)) {
                programs.push(build(sh)?);
            }
        }
        if self.no_run {
            return Ok(());
        }
        let times = target.join("peer-times.tsv");
        sh.write_file(&times, self.peer_lines(sh, &programs)?)?;
        let report = report.arg("--peer-times").arg(times);
        let report = report.args(self.exact.then_some("--exact"));
        Ok(report.args(&self.filters).args(rest).run()?)
    }

    fn peer_lines(&self, sh: &Shell, programs: &[Program]) -> Result<String> {
        let mut lines = Vec::new();
        if let Some(file) = &self.peer_times {
            // The shell is at the workspace's root, but the user's path starts where they are.
            lines.push(sh.read_file(path::absolute(file)?)?);
        }
        for program in programs {
            let command = sh.cmd(&program[0]).args(&program[1..]);
            eprintln!("timing {command}");
            lines.push(command.read()?);
        }
        Ok(lines.join("\n"))
    }

    fn wants(&self, name: &str) -> bool {
        let matches = |filter: &String| name == filter || !self.exact && name.contains(filter);
        self.filters.is_empty() || self.filters.iter().any(matches)
    }
}

/// Builds today's workloads against the crates of `revision`, and returns the program.
fn build_at(sh: &Shell, revision: &str) -> Result<PathBuf> {
    let export = revision::export(sh, revision, "bench")?;
    let benches = export.files.join("benches");
    sh.remove_path(&benches)?;
    let today = sh.current_dir().join("benches");
    for file in workspace::files_under(sh, &today.join("src"), "rs")? {
        let copy = benches.join(file.strip_prefix(&today)?);
        sh.write_file(copy, sh.read_binary_file(file)?)?;
    }
    sh.copy_file(today.join("revision.toml"), benches.join("Cargo.toml"))?;

    let _inside = sh.push_dir(&export.files);
    let has_front_door = sh.path_exists(Path::new("crates/hensel/src/lib.rs"));
    let target = &export.target;
    cmd!(
        sh,
        "cargo build --release -p hensel-benches --target-dir {target}"
    )
    .args(has_front_door.then_some("--features=front-door"))
    .run()?;
    Ok(workspace::executable(&target.join("release"), "measure"))
}
