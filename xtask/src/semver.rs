//! `cargo xtask semver`: the public API only grows, in Rust and in Python.
//!
//! Both revisions are listed as facts that a program may rely on, and each earlier fact must still
//! hold. The facts follow re-exports from crate to crate, so a type may move to another one.

mod facts;
mod rustdoc;
#[cfg(test)]
mod tests;

use std::path::Path;

use anyhow::{Result, ensure};
use xshell::{Shell, cmd};

use crate::releases::RELEASES;
use crate::{python, revision, workspace};
use facts::{Facts, Names};
use rustdoc::Api;

const PYTHON_PACKAGE: &str = "crates/hensel-python/python/hensel_codes";

#[derive(clap::Args)]
pub struct Semver {
    /// The git revisions to compare with [default: every release]
    revisions: Vec<String>,
}

impl Semver {
    pub fn run(&self, sh: &Shell) -> Result<()> {
        let revisions = match self.revisions.is_empty() {
            true => Vec::from_iter(RELEASES.iter().map(|release| release.revision)),
            false => Vec::from_iter(self.revisions.iter().map(String::as_str)),
        };
        let today = Api::of_workspace(sh, &workspace::target_dir(sh)?.join("semver/today"))?;
        let mut failures = Vec::new();
        for revision in revisions {
            let export = revision::export(sh, revision, "semver")?;
            let earlier = {
                let _inside = sh.push_dir(&export.files);
                Api::of_workspace(sh, &export.target)?
            };
            let (count, mut broken) = compare(&earlier, &today);
            ensure!(count > 0, "{revision} has no public library");
            let package = export.files.join(PYTHON_PACKAGE);
            if package.exists() {
                broken.extend(compare_python(sh, &package, PYTHON_PACKAGE.as_ref())?);
            }
            match broken.is_empty() {
                true => {
                    eprintln!("the API of {revision} still holds, with {count} facts about Rust's")
                }
                false => failures.push(format!(
                    "programs written against {revision} may break:\n{}",
                    broken.join("\n")
                )),
            }
        }
        ensure!(failures.is_empty(), failures.join("\n"));
        Ok(())
    }
}

/// A line for each name or signature of the Python package in `earlier` that `today` has lost.
fn compare_python(sh: &Shell, earlier: &Path, today: &Path) -> Result<Vec<String>> {
    let (python, script) = (python::SYSTEM, include_str!("semver/python_api.py"));
    let lines = cmd!(sh, "{python} - {earlier} {today}")
        .stdin(script)
        .read()?;
    Ok(lines.lines().map(String::from).collect())
}

/// The number of facts about `earlier`, and a line for each that no longer holds.
fn compare(earlier: &Api, today: &Api) -> (usize, Vec<String>) {
    let promised = Facts::of(earlier, Names::new(earlier, earlier));
    let kept = Facts::of(today, Names::new(today, earlier));
    (promised.len(), promised.missing_from(&kept))
}
