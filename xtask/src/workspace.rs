//! Where things are in the workspace.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde_json::Value;
use xshell::{Shell, cmd};

/// The licence files at the root, which every package carries too.
pub const LICENCES: [&str; 2] = ["LICENSE-APACHE", "LICENSE-MIT"];

/// A shell at the root of the workspace.
pub fn shell() -> Result<Shell> {
    let sh = Shell::new()?;
    let xtask = Path::new(env!("CARGO_MANIFEST_DIR"));
    sh.change_dir(xtask.parent().context("xtask is not in a workspace")?);
    Ok(sh)
}

/// The names of the crates that are published, each of which is its folder in `crates/`.
pub fn published_crates(sh: &Shell) -> Result<Vec<String>> {
    Ok(packages(sh)?
        .iter()
        .filter(|package| package["publish"].is_null())
        .filter_map(|package| package["name"].as_str().map(String::from))
        .collect())
}

/// The names of the Rust examples of every crate.
pub fn rust_examples(sh: &Shell) -> Result<Vec<String>> {
    Ok(packages(sh)?
        .iter()
        .filter_map(|package| package["targets"].as_array())
        .flatten()
        .filter(|target| target["kind"][0] == "example")
        .filter_map(|target| target["name"].as_str().map(String::from))
        .collect())
}

/// The Python examples of every crate.
pub fn python_examples(sh: &Shell) -> Result<Vec<PathBuf>> {
    let mut scripts = Vec::new();
    for folder in sh.read_dir("crates")? {
        let examples = folder.join("examples");
        if examples.is_dir() {
            scripts.extend(sh.read_dir(examples)?);
        }
    }
    scripts.retain(|file| file.extension().is_some_and(|extension| extension == "py"));
    Ok(scripts)
}

/// Cargo's target directory, wherever the user has put it.
pub fn target_dir(sh: &Shell) -> Result<PathBuf> {
    let metadata = metadata(sh)?;
    let path = metadata["target_directory"].as_str();
    Ok(path.context("cargo names no target directory")?.into())
}

/// The path of the program `name` in `folder`, on this platform.
pub fn executable(folder: &Path, name: &str) -> PathBuf {
    folder.join(format!("{name}{}", std::env::consts::EXE_SUFFIX))
}

fn packages(sh: &Shell) -> Result<Vec<Value>> {
    Ok(serde_json::from_value(metadata(sh)?["packages"].take())?)
}

fn metadata(sh: &Shell) -> Result<Value> {
    let json = cmd!(sh, "cargo metadata --no-deps --format-version 1").read()?;
    Ok(serde_json::from_str(&json)?)
}
