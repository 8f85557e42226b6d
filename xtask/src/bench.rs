//! `cargo xtask bench`: the workloads in one table, or under criterion.

use std::path::{self, PathBuf};

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::{peers, workspace};

#[derive(clap::Args)]
pub struct Bench {
    /// Run only the workloads whose name contains this
    filter: Option<String>,
    /// Install and time SageMath and NTL, and give the ratios to them
    #[arg(long)]
    peers: bool,
    /// Add the times of peers built elsewhere, as tab-separated lines of workload, peer and seconds
    #[arg(long, value_name = "FILE")]
    peer_times: Option<PathBuf>,
    /// Run the criterion benchmarks in place of the table
    #[arg(long, conflicts_with_all = ["peers", "peer_times"])]
    criterion: bool,
    /// Arguments for the report program, or for criterion
    #[arg(last = true)]
    rest: Vec<String>,
}

impl Bench {
    pub fn run(&self, sh: &Shell) -> Result<()> {
        let Self { filter, rest, .. } = self;
        if self.criterion {
            // The pattern picks the criterion targets alone; the test harness rejects their flags.
            let targets = ["--workspace", "--bench", "*"];
            cmd!(sh, "cargo bench {targets...} -- {filter...} {rest...}").run()?;
            return Ok(());
        }

        // Compiling first keeps the peers' timing and ours close together.
        let report = ["--release", "-p", "hensel-benches", "--bin", "report"];
        cmd!(sh, "cargo build {report...}").run()?;
        let mut command = cmd!(sh, "cargo run --quiet {report...} --");
        let lines = self.peer_lines(sh)?;
        if !lines.is_empty() {
            let file = workspace::target_dir(sh)?.join("peer-times.tsv");
            sh.write_file(&file, lines.join("\n") + "\n")?;
            command = command.arg("--peer-times").arg(file);
        }
        Ok(command.args(filter).args(rest).run()?)
    }

    fn peer_lines(&self, sh: &Shell) -> Result<Vec<String>> {
        let mut lines = Vec::new();
        if let Some(file) = &self.peer_times {
            // The shell is at the workspace's root, but the user's path starts where they are.
            let text = sh.read_file(path::absolute(file)?)?;
            lines.extend(text.lines().map(String::from));
        }
        if self.wants_peer_for("prime") {
            lines.push(peers::time_sage(sh)?);
        }
        if self.wants_peer_for("product") {
            lines.push(peers::time_ntl(sh)?);
        }
        Ok(lines)
    }

    fn wants_peer_for(&self, workload: &str) -> bool {
        self.peers && workload.contains(self.filter.as_deref().unwrap_or(""))
    }
}
