//! An earlier revision's files, taken from git's history.

use std::path::PathBuf;

use anyhow::{Context, Result};
use xshell::{Shell, cmd};

use crate::workspace;

/// The full hash of `revision`, or `None` if this checkout does not have it.
pub fn find(sh: &Shell, revision: &str) -> Option<String> {
    let commit = format!("{revision}^{{commit}}");
    let query = cmd!(sh, "git rev-parse --verify --end-of-options {commit}");
    query.ignore_stderr().read().ok()
}

/// A folder under the target directory with a fresh copy of the files of `revision`.
///
/// Each `purpose` has its own, to change as it likes.
pub fn export(sh: &Shell, revision: &str, purpose: &str) -> Result<Export> {
    let hash = find(sh, revision).with_context(|| {
        format!(
            "this checkout has no revision {revision}; a shallow one needs `git fetch --unshallow`"
        )
    })?;
    let home = workspace::target_dir(sh)?.join(purpose).join(&hash[..12]);
    let files = home.join("files");
    sh.remove_path(&files)?;
    sh.create_dir(&files)?;
    let archive = home.join("files.tar");
    cmd!(sh, "git archive --output {archive} {hash}").run()?;
    let _inside = sh.push_dir(&files);
    // The files get the commit's time, so cargo finds an earlier build of them fresh.
    cmd!(sh, "tar -xf ../files.tar").quiet().run()?;
    Ok(Export {
        files,
        target: home.join("target"),
    })
}

pub struct Export {
    pub files: PathBuf,
    /// For builds of these files. In today's target directory, cargo would take them for today's.
    pub target: PathBuf,
}
