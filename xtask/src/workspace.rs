//! Where things are in the workspace at the shell's directory.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde_json::Value;
use xshell::{Shell, cmd};

/// The licence files at the root, which every package carries too.
pub const LICENCES: [&str; 2] = ["LICENSE-APACHE", "LICENSE-MIT"];

/// What every build of `ci` selects. Another selection would give the dependencies other features,
/// and so compile everything again.
pub const EVERYTHING: [&str; 2] = ["--workspace", "--all-features"];

/// The binary and the examples, with the very libraries that the tests use.
pub const PRODUCTS: [&str; 4] = [EVERYTHING[0], EVERYTHING[1], "--examples", "--bin=hensel"];

/// The crates whose API is for their siblings alone, which pin their exact version.
pub const INTERNAL_CRATES: [&str; 7] = [
    "hensel-kernel",
    "hensel-runtime",
    "hensel-arith",
    "hensel-dense",
    "hensel-approximant",
    "hensel-value",
    "hensel-plain",
];

/// A member of the workspace, as `cargo metadata` describes it.
pub struct Member(Value);

impl Member {
    pub fn name(&self) -> &str {
        text(&self.0["name"])
    }

    pub fn folder(&self) -> &Path {
        let manifest = Path::new(text(&self.0["manifest_path"]));
        manifest.parent().unwrap_or(manifest)
    }

    pub fn is_published(&self) -> bool {
        let registries = self.0["publish"].as_array();
        registries.is_none_or(|allowed| !allowed.is_empty())
    }

    /// Whether users may rely on what it exports and does.
    pub fn is_public(&self) -> bool {
        self.is_published() && !INTERNAL_CRATES.contains(&self.name())
    }

    /// The name and the root file of each target of a kind: `lib`, `test`, `example`, …
    pub fn targets(&self, kind: &str) -> Vec<(&str, &Path)> {
        items(&self.0["targets"])
            .filter(|target| target["kind"][0] == kind)
            .map(|target| (text(&target["name"]), Path::new(text(&target["src_path"]))))
            .collect()
    }

    pub fn features(&self) -> impl Iterator<Item = &String> {
        let table = self.0["features"].as_object();
        table.into_iter().flat_map(|table| table.keys())
    }

    /// What its package depends on. Cargo drops a dependency of the tests that has no version.
    pub fn dependencies(&self) -> impl Iterator<Item = &str> {
        items(&self.0["dependencies"])
            .filter(|dependency| dependency["kind"] != "dev" || dependency["req"] != "*")
            .map(|dependency| text(&dependency["name"]))
    }
}

/// A shell at the root of the workspace.
pub fn shell() -> Result<Shell> {
    let sh = Shell::new()?;
    let xtask = Path::new(env!("CARGO_MANIFEST_DIR"));
    sh.change_dir(xtask.parent().context("xtask is not in a workspace")?);
    Ok(sh)
}

pub fn members(sh: &Shell) -> Result<Vec<Member>> {
    let metadata = metadata(sh)?;
    Ok(items(&metadata["packages"]).cloned().map(Member).collect())
}

/// The names of the crates that are published, each of which is its folder in `crates/`.
pub fn published_crates(sh: &Shell) -> Result<Vec<String>> {
    let published = members(sh)?.into_iter().filter(Member::is_published);
    Ok(published.map(|member| member.name().into()).collect())
}

/// The files with this extension in `folder` and below it.
pub fn files_under(sh: &Shell, folder: &Path, extension: &str) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    if !sh.path_exists(folder) {
        return Ok(files);
    }
    for path in sh.read_dir(folder)? {
        if path.is_dir() {
            files.extend(files_under(sh, &path, extension)?);
        } else if path.extension().is_some_and(|found| found == extension) {
            files.push(path);
        }
    }
    Ok(files)
}

/// Cargo's target directory, wherever the user has put it.
pub fn target_dir(sh: &Shell) -> Result<PathBuf> {
    let metadata = metadata(sh)?;
    let path = metadata["target_directory"].as_str();
    Ok(path.context("cargo names no target directory")?.into())
}

/// Builds the [`PRODUCTS`], and returns the binary.
pub fn build_binary(sh: &Shell) -> Result<PathBuf> {
    cmd!(sh, "cargo build {PRODUCTS...}").run()?;
    Ok(executable(&target_dir(sh)?.join("debug"), "hensel"))
}

/// The path of the program `name` in `folder`, on this platform.
pub fn executable(folder: &Path, name: &str) -> PathBuf {
    folder.join(format!("{name}{}", std::env::consts::EXE_SUFFIX))
}

/// The items of a JSON array, and none of anything else.
pub fn items(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_array().into_iter().flatten()
}

/// A JSON string, and an empty one for anything else.
pub fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

fn metadata(sh: &Shell) -> Result<Value> {
    let json = cmd!(sh, "cargo metadata --no-deps --format-version 1").read()?;
    Ok(serde_json::from_str(&json)?)
}
