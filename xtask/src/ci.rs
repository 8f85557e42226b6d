//! `cargo xtask ci`: every check that a change must pass, the quick ones first.

use std::path::Path;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use xshell::{Shell, cmd};

use crate::codegen::Codegen;
use crate::compat::Compat;
use crate::releases::RELEASES;
use crate::test::Test;
use crate::workspace::{self, EVERYTHING, PRODUCTS};
use crate::{python, revision, wheel};

/// A step gives a sentence for each thing that this machine could not check.
type Step = fn(&Shell, &mut Vec<String>) -> Result<()>;

const STEPS: [(&str, Step); 11] = [
    ("format", |sh, _| format(sh)),
    ("codegen", |sh, _| Codegen { check: true }.run(sh)),
    ("python-lints", |sh, _| lint_python(sh)),
    ("clippy", |sh, _| clippy(sh)),
    ("bare", bare_library),
    ("docs", |sh, _| docs(sh)),
    ("tests", |sh, _| Test::default().run(sh)),
    ("examples", |sh, _| examples(sh)),
    ("python", |sh, _| test_python(sh)),
    ("instruction-sets", instruction_sets),
    ("compat", releases),
];

const INSTRUCTION_SETS: [&str; 2] = ["avx2", "avx512"];
const WASM: &str = "wasm32-unknown-unknown";
/// What the library must not depend on without its default features.
const OPTIONAL_CRATES: [&str; 4] = ["clap", "indicatif", "plotters", "rayon"];

#[derive(clap::Args)]
pub struct Ci {
    /// Run only these steps
    #[arg(value_parser = STEPS.map(|(name, _)| name))]
    steps: Vec<String>,
}

impl Ci {
    pub fn run(&self, sh: &Shell) -> Result<()> {
        let mut summary = Vec::new();
        let mut unchecked = Vec::new();
        for (name, step) in STEPS {
            if self.steps.is_empty() || self.steps.iter().any(|wanted| wanted == name) {
                let start = Instant::now();
                step(sh, &mut unchecked).with_context(|| format!("the {name} step failed"))?;
                summary.push(format!("{name} {} s", start.elapsed().as_secs()));
            }
        }
        let prefix = match sh.var("GITHUB_ACTIONS") {
            Ok(_) => "::warning::",
            Err(_) => "warning: ",
        };
        for gap in unchecked {
            eprintln!("{prefix}{gap}");
        }
        eprintln!("no step failed: {}", summary.join(", "));
        Ok(())
    }
}

fn format(sh: &Shell) -> Result<()> {
    cmd!(sh, "cargo fmt --all --check").run()?;
    let peers = workspace::files_under(sh, "benches/peers".as_ref(), "rs")?;
    Ok(cmd!(sh, "rustfmt --check --edition 2024 {peers...}").run()?)
}

fn lint_python(sh: &Shell) -> Result<()> {
    let python = python::with_tools(sh)?;
    cmd!(sh, "{python} -m ruff format --check").run()?;
    cmd!(sh, "{python} -m ruff check").run()?;
    Ok(cmd!(sh, "{python} -m mypy").run()?)
}

fn clippy(sh: &Shell) -> Result<()> {
    Ok(cmd!(
        sh,
        "cargo clippy {EVERYTHING...} --all-targets -- -D warnings"
    )
    .run()?)
}

/// The library without its default features is small, and compiles for WebAssembly.
fn bare_library(sh: &Shell, unchecked: &mut Vec<String>) -> Result<()> {
    let bare = ["-p", "hensel", "--no-default-features"];
    let tree = cmd!(sh, "cargo tree {bare...} --edges normal --prefix none").read()?;
    for name in tree.lines().filter_map(|line| line.split(' ').next()) {
        let is_optional = OPTIONAL_CRATES.contains(&name);
        ensure!(!is_optional, "it needs {name} without its default features");
    }
    let libraries = cmd!(sh, "rustc --print target-libdir --target {WASM}").read()?;
    let target = sh
        .path_exists(libraries)
        .then(|| format!("--target={WASM}"));
    if target.is_none() {
        unchecked.push(format!(
            "the library was not compiled for WebAssembly: `rustup target add {WASM}`"
        ));
    }
    cmd!(sh, "cargo clippy {bare...} {target...} -- -D warnings").run()?;
    Ok(())
}

fn docs(sh: &Shell) -> Result<()> {
    let doc = cmd!(sh, "cargo doc --lib --all-features --no-deps");
    Ok(doc.env("RUSTDOCFLAGS", "-D warnings").run()?)
}

fn examples(sh: &Shell) -> Result<()> {
    let hensel = workspace::build_binary(sh)?;
    let built = workspace::target_dir(sh)?.join("debug/examples");
    for member in workspace::members(sh)? {
        for (name, _) in member.targets("example") {
            sh.cmd(workspace::executable(&built, name)).run()?;
        }
    }
    let scripts = Path::new("crates/hensel/examples");
    for script in workspace::files_under(sh, scripts, "py")? {
        sh.cmd(python::SYSTEM).arg(script).arg(&hensel).run()?;
    }
    Ok(())
}

fn test_python(sh: &Shell) -> Result<()> {
    let wheel = wheel::build(sh, &PRODUCTS)?;
    wheel::use_outside(sh, &wheel)?;
    let python = wheel::for_tests(sh, &wheel)?;
    Ok(cmd!(sh, "{python} -m pytest --quiet").run()?)
}

/// The tests run each instruction set that the processor has, and pass over the others.
fn instruction_sets(sh: &Shell, unchecked: &mut Vec<String>) -> Result<()> {
    let hensel = workspace::build_binary(sh)?;
    for name in INSTRUCTION_SETS {
        let version = cmd!(sh, "{hensel} --version").env("HENSEL_SIMD", name);
        let version = version.ignore_status().ignore_stderr().read()?;
        if !version.contains(&format!("({name})")) {
            unchecked.push(format!(
                "the {name} kernels were not tested: this processor lacks their instructions"
            ));
        }
    }
    Ok(())
}

fn releases(sh: &Shell, unchecked: &mut Vec<String>) -> Result<()> {
    if RELEASES
        .iter()
        .all(|release| revision::find(sh, release.revision).is_some())
    {
        return Compat::default().run(sh);
    }
    unchecked.push("the releases' tests were not run: this checkout lacks their history".into());
    Ok(())
}
