//! `cargo xtask ci`: every check that a change must pass, the quick ones first.

use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Context, Result};
use xshell::{Shell, cmd};

use crate::codegen::Codegen;
use crate::test::Test;
use crate::{python, workspace};

type Step = fn(&Shell) -> Result<()>;

const STEPS: [(&str, Step); 7] = [
    ("format", format),
    ("codegen", |sh| Codegen { check: true }.run(sh)),
    ("python", lint_python),
    ("clippy", clippy),
    ("docs", docs),
    ("tests", |sh| Test::default().run(sh)),
    ("examples", examples),
];

pub fn run(sh: &Shell) -> Result<()> {
    let mut summary = Vec::new();
    for (name, step) in STEPS {
        let start = Instant::now();
        step(sh).with_context(|| format!("the {name} step failed"))?;
        summary.push(format!("{name} {} s", start.elapsed().as_secs()));
    }
    eprintln!("every step passed: {}", summary.join(", "));
    Ok(())
}

fn format(sh: &Shell) -> Result<()> {
    Ok(cmd!(sh, "cargo fmt --all --check").run()?)
}

fn lint_python(sh: &Shell) -> Result<()> {
    let python = python_with_linters(sh)?;
    cmd!(sh, "{python} -m ruff format --check").run()?;
    cmd!(sh, "{python} -m ruff check").run()?;
    Ok(cmd!(sh, "{python} -m mypy").run()?)
}

fn clippy(sh: &Shell) -> Result<()> {
    let scope = ["--workspace", "--all-targets", "--all-features"];
    Ok(cmd!(sh, "cargo clippy {scope...} -- -D warnings").run()?)
}

fn docs(sh: &Shell) -> Result<()> {
    let doc = cmd!(sh, "cargo doc --lib --all-features --no-deps");
    Ok(doc.env("RUSTDOCFLAGS", "-D warnings").run()?)
}

fn examples(sh: &Shell) -> Result<()> {
    // The same packages and features as the tests, so that their build is reused.
    let scope = ["--workspace", "--all-features"];
    cmd!(sh, "cargo build {scope...} --examples --bin hensel").run()?;
    let built = workspace::target_dir(sh)?.join("debug");
    for name in workspace::rust_examples(sh)? {
        let example = workspace::executable(&built.join("examples"), &name);
        cmd!(sh, "{example}").run()?;
    }
    let python = python_with_linters(sh)?;
    let hensel = workspace::executable(&built, "hensel");
    for script in workspace::python_examples(sh)? {
        cmd!(sh, "{python} {script} {hensel}").run()?;
    }
    Ok(())
}

fn python_with_linters(sh: &Shell) -> Result<PathBuf> {
    python::environment(sh, "lint", "xtask/requirements.txt")
}
