//! `cargo xtask semver`: the public API only grows.
//!
//! Both revisions are listed as facts that a program may rely on, and each earlier fact must still
//! hold. The facts follow re-exports from crate to crate, so a type may move to another one.

mod facts;
mod rustdoc;
#[cfg(test)]
mod tests;

use anyhow::{Result, ensure};
use xshell::Shell;

use crate::{revision, workspace};
use facts::{Facts, Names};
use rustdoc::Api;

#[derive(clap::Args)]
pub struct Semver {
    /// The git revision to compare with, usually the last release's tag
    revision: String,
}

impl Semver {
    pub fn run(&self, sh: &Shell) -> Result<()> {
        let revision = &self.revision;
        let export = revision::export(sh, revision, "semver")?;
        let earlier = {
            let _inside = sh.push_dir(&export.files);
            Api::of_workspace(sh, &export.target)?
        };
        let today = Api::of_workspace(sh, &workspace::target_dir(sh)?.join("semver/today"))?;
        let (count, broken) = compare(&earlier, &today);
        ensure!(count > 0, "{revision} has no public library");
        ensure!(
            broken.is_empty(),
            "programs written against {revision} may break:\n{}",
            broken.join("\n")
        );
        eprintln!("all {count} facts about the API of {revision} still hold");
        Ok(())
    }
}

/// The number of facts about `earlier`, and a line for each that no longer holds.
fn compare(earlier: &Api, today: &Api) -> (usize, Vec<String>) {
    let promised = Facts::of(earlier, Names::new(earlier, earlier));
    let kept = Facts::of(today, Names::new(today, earlier));
    (promised.len(), promised.missing_from(&kept))
}
