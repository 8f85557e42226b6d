//! Today's build, and the commands that compile and run a release's programs against it.
//!
//! They are compiled by rustc against the libraries that the workspace's own tests use. As a cargo
//! project of their own, they would have every crate built a second time.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;
use serde_json::Value;
use xshell::{Shell, cmd};

use crate::workspace::{self, Member, PRODUCTS, items, text};

const EDITION: &str = "--edition=2024";
/// The tests' rings and hard words. They use internals, so a release's tests get today's.
const TESTING: &str = "hensel-testing";

/// Today's binary and libraries, with those that only tests and examples use.
pub struct Build {
    /// By the crate's name in code.
    libraries: BTreeMap<String, PathBuf>,
    /// Where the `hensel` binary is.
    products: PathBuf,
}

impl Build {
    pub fn today(sh: &Shell) -> Result<Self> {
        let format = "--message-format=json-render-diagnostics";
        let messages = cmd!(sh, "cargo build {PRODUCTS...} {format}").read()?;
        let mut libraries = BTreeMap::new();
        for line in messages.lines() {
            let message: Value = serde_json::from_str(line)?;
            let name = text(&message["target"]["name"]);
            let mut files = items(&message["filenames"]).map(text);
            // What macros and build scripts use is built a second time, unoptimised.
            if let Some(file) = files.find(|file| file.ends_with(".rlib"))
                && (message["profile"]["opt_level"] != "0" || !libraries.contains_key(name))
            {
                libraries.insert(name.into(), file.into());
            }
        }
        let products = workspace::target_dir(sh)?.join("debug");
        Ok(Self {
            libraries,
            products,
        })
    }

    pub fn binary(&self) -> PathBuf {
        workspace::executable(&self.products, "hensel")
    }

    /// Compiles the test or example of `member` at `root` into `program`.
    pub fn compile(&self, member: &Member, root: &Path, program: &Path, is_test: bool) -> Command {
        let features = member
            .features()
            .map(|name| format!("--cfg=feature=\"{name}\""));
        let mut rustc = Command::new("rustc");
        rustc
            .args([EDITION, "--cap-lints", "allow"])
            .args(is_test.then_some("--test"))
            .args([root, "-o".as_ref(), program])
            .args(features)
            .args(self.link(member))
            .env("CARGO_MANIFEST_DIR", member.folder())
            .env("CARGO_BIN_EXE_hensel", self.binary());
        rustc
    }

    /// Runs the blocks of a Markdown page as doctests of `member`.
    pub fn doctests(&self, member: &Member, page: &Path) -> Command {
        let mut rustdoc = Command::new("rustdoc");
        rustdoc
            .args([EDITION, "--test"])
            .arg(page)
            .args(self.link(member));
        rustdoc
    }

    /// The flags that give a program the crates that `member` had.
    fn link(&self, member: &Member) -> Vec<OsString> {
        let mut flags = vec!["-L".into(), self.products.join("deps").into()];
        for name in member.dependencies().chain([member.name(), TESTING]) {
            let name = name.replace('-', "_");
            if let Some(file) = self.libraries.get(&name) {
                flags.push(format!("--extern={name}={}", file.display()).into());
            }
        }
        flags
    }
}
