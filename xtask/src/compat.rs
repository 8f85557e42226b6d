//! `cargo xtask compat`: the first release's examples, doctests and public tests, on today's code.
//!
//! They are compiled by rustc against the libraries that the workspace's own tests use. As a cargo
//! project of their own, they would have every crate built a second time.

mod sources;

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use xshell::{Shell, cmd};

use crate::revision;
use crate::workspace::{self, Member, PRODUCTS, items, text};

/// The first release. Promises only grow, so each later one keeps these programs working too.
pub const RELEASE: &str = "7121d72";

const EDITION: &str = "--edition=2024";

pub fn run(sh: &Shell) -> Result<()> {
    let export = revision::export(sh, RELEASE, "compat")?;
    let build = Build::today(sh, sh.create_dir(export.target)?)?;
    let _inside = sh.push_dir(&export.files);
    sources::leave_out_lifted_refusals(sh)?;
    let mut failed = Vec::new();
    for member in workspace::members(sh)?.iter().filter(|one| one.is_public()) {
        let _inside = sh.push_dir(member.folder());
        let mut note = |what: &str, outcome: Result<()>| {
            if let Err(error) = outcome {
                eprintln!("error: {error:#}");
                failed.push(format!("{what} of {}", member.name()));
            }
        };
        for (name, root) in member.targets("test") {
            if sources::keep_public_tests(sh, root)? {
                note(name, build.run(sh, member, root, &["--test"]));
            }
        }
        for (name, root) in member.targets("example") {
            note(name, build.run(sh, member, root, &[]));
        }
        for script in workspace::files_under(sh, "examples".as_ref(), "py")? {
            note("a script", build.run_script(sh, &script));
        }
        note("the doctests", build.run_doctests(sh, member));
    }
    let failed = failed.join(", ");
    ensure!(
        failed.is_empty(),
        "these fail as {RELEASE} had them: {failed}"
    );
    Ok(())
}

/// Today's binary and libraries, with those that only tests and examples use.
struct Build {
    /// By the crate's name in code.
    libraries: BTreeMap<String, PathBuf>,
    /// Where the `hensel` binary is.
    products: PathBuf,
    scratch: PathBuf,
}

impl Build {
    fn today(sh: &Shell, scratch: PathBuf) -> Result<Self> {
        let format = "--message-format=json-render-diagnostics";
        let messages = cmd!(sh, "cargo build {PRODUCTS...} {format}").read()?;
        let mut libraries = BTreeMap::new();
        for line in messages.lines() {
            let message: Value = serde_json::from_str(line)?;
            let mut files = items(&message["filenames"]).map(text);
            // What macros and build scripts use is built a second time, unoptimised.
            if let Some(file) = files.find(|file| file.ends_with(".rlib"))
                && message["profile"]["opt_level"] != "0"
            {
                libraries.insert(text(&message["target"]["name"]).into(), file.into());
            }
        }
        Ok(Self {
            libraries,
            products: workspace::target_dir(sh)?.join("debug"),
            scratch,
        })
    }

    /// The flags that give a program the crates that `member` had.
    fn link(&self, member: &Member) -> Vec<OsString> {
        let mut flags = vec!["-L".into(), self.products.join("deps").into()];
        for name in member.dependencies().chain([member.name()]) {
            let name = name.replace('-', "_");
            if let Some(file) = self.libraries.get(&name) {
                flags.push(format!("--extern={name}={}", file.display()).into());
            }
        }
        flags
    }

    fn run(&self, sh: &Shell, member: &Member, root: &Path, flags: &[&str]) -> Result<()> {
        eprintln!("{}", root.display());
        let program = workspace::executable(&self.scratch, "program");
        let features = member
            .features()
            .map(|name| format!("--cfg=feature=\"{name}\""));
        cmd!(
            sh,
            "rustc {EDITION} --cap-lints allow {flags...} {root} -o {program}"
        )
        .args(features)
        .args(self.link(member))
        .env("CARGO_MANIFEST_DIR", member.folder())
        .env("CARGO_BIN_EXE_hensel", self.binary())
        .quiet()
        .run()
        .ok()
        .context("it does not compile")?;
        Ok(cmd!(sh, "{program}").quiet().run()?)
    }

    fn run_script(&self, sh: &Shell, script: &Path) -> Result<()> {
        let command = sh.cmd(crate::python::SYSTEM).arg(script);
        Ok(command.arg(self.binary()).run()?)
    }

    fn run_doctests(&self, sh: &Shell, member: &Member) -> Result<()> {
        let page = self.scratch.join(format!("{}.md", member.name()));
        let documentation = sources::documentation(sh)?;
        if !documentation.contains("```") {
            return Ok(());
        }
        sh.write_file(&page, documentation)?;
        let command = cmd!(sh, "rustdoc {EDITION} --test {page}").args(self.link(member));
        command.quiet().run().ok().context("a doctest fails")
    }

    fn binary(&self) -> PathBuf {
        workspace::executable(&self.products, "hensel")
    }
}
