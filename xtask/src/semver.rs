//! `cargo xtask semver`: the public API only grows.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use xshell::{Shell, cmd};

use crate::workspace;

const TOOL: &str = "cargo-semver-checks";

/// Internal as a whole: its siblings pin its exact version.
const INTERNAL_CRATE: &str = "hensel-kernel";

#[derive(clap::Args)]
pub struct Semver {
    /// The git revision to compare with, usually the last release's tag
    revision: String,
}

impl Semver {
    pub fn run(&self, sh: &Shell) -> Result<()> {
        let revision = &self.revision;
        let files = cmd!(sh, "git ls-tree -r --name-only {revision} -- crates")
            .read()
            .with_context(|| format!("{revision} is not a revision of this repository"))?;
        // The revision's libraries, not today's: a new crate has promised nothing yet, and a
        // removed one must fail.
        let libraries: Vec<&str> = files
            .lines()
            .filter_map(|file| file.strip_prefix("crates/")?.strip_suffix("/src/lib.rs"))
            .filter(|&name| name != INTERNAL_CRATE && !name.contains('/'))
            .collect();
        ensure!(!libraries.is_empty(), "{revision} has no library crate");
        let current = workspace::published_crates(sh)?;
        for library in &libraries {
            let is_kept = current.iter().any(|name| name == library);
            ensure!(is_kept, "{library} is in {revision} but has been removed");
        }

        // Judged as a minor release, so that no change of version number excuses a break.
        let tool = tool(sh)?;
        cmd!(sh, "{tool} semver-checks --baseline-rev {revision}")
            .args(["--release-type", "minor"])
            .args(libraries.iter().flat_map(|name| ["-p", name]))
            .run()?;
        Ok(())
    }
}

/// The user's cargo-semver-checks, or else one installed under the target directory.
fn tool(sh: &Shell) -> Result<PathBuf> {
    if cmd!(sh, "{TOOL} --version").ignore_stderr().read().is_ok() {
        return Ok(TOOL.into());
    }
    let root = workspace::target_dir(sh)?.join("tools");
    let installed = workspace::executable(&root.join("bin"), TOOL);
    if !installed.exists() {
        cmd!(sh, "cargo install --locked --root {root} {TOOL}").run()?;
    }
    Ok(installed)
}
