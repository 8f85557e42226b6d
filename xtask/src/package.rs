//! `cargo xtask package`: what would be published builds, and serves a project outside.

use std::fmt::Write;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde_json::json;
use xshell::{Shell, cmd};

use crate::{wheel, workspace};

/// Every crate has the workspace's version, as xtask does.
const VERSION: &str = env!("CARGO_PKG_VERSION");

/// The front door, and a small crate that must work without it.
const USED_ALONE: [&str; 2] = ["hensel", "hensel-rs"];

/// A program for either of them.
const PROGRAM: &str = r#"
use library::{Channel, Code, Decoder, Error, RandomStream, Vector};

fn main() -> Result<(), Error> {
    let code = Code::new(&"GR(2^64,4)".parse()?, 15, 3)?;
    let mut stream = RandomStream::new("outside", 0, 0);
    let message = Vector::random(code.ring(), 3, &mut stream);
    let word = Channel::new(8).corrupt(&code, &code.encode(&message)?, &mut stream)?;
    assert_eq!(Decoder::new(&code, 8)?.decode(&word)?.entries()[0].message(), &message);
    Ok(())
}
"#;

#[derive(clap::Args)]
pub struct Package {
    /// Package changes that are not committed too
    #[arg(long)]
    allow_dirty: bool,
}

impl Package {
    pub fn run(&self, sh: &Shell) -> Result<()> {
        let crates = workspace::published_crates(sh)?;
        // Cargo takes a package of a known version to be unchanged, so it must not find an
        // earlier run's builds.
        let target = workspace::target_dir(sh)?.join("packaging");
        sh.remove_path(&target)?;

        // One call for all the crates lets each be built against the packages of the others.
        cmd!(sh, "cargo package --locked --target-dir {target}")
            .args(crates.iter().flat_map(|name| ["-p", name]))
            .args(self.allow_dirty.then_some("--allow-dirty"))
            .run()?;

        let packages = target.join("package");
        let unpacked = |name: &str| packages.join(format!("{name}-{VERSION}"));
        let mut patches = String::new();
        for name in &crates {
            check_contents(name, &unpacked(name))?;
            // A JSON string is a TOML string too, with a Windows path's backslashes escaped.
            writeln!(patches, "{name} = {{ path = {} }}", json!(unpacked(name)))?;
        }
        for dependency in USED_ALONE {
            run_outside(sh, dependency, &patches, &target)
                .with_context(|| format!("a project that depends on {dependency} alone fails"))?;
        }
        eprintln!("{} packages are in {}", crates.len(), packages.display());
        install_python_package(sh, &target)
    }
}

/// Lets pip build the package from its source distribution, and from the last commit.
fn install_python_package(sh: &Shell, target: &Path) -> Result<()> {
    let root = sh.current_dir().display().to_string().replace('\\', "/");
    let url = format!("git+file:///{}", root.trim_start_matches('/'));
    let source = wheel::source_distribution(sh)?;
    // This shows only that everything needed is there, so nothing is optimised.
    let _flags = [
        sh.push_env("MATURIN_PEP517_ARGS", "--profile dev --locked"),
        sh.push_env("CARGO_PROFILE_DEV_OPT_LEVEL", "0"),
        sh.push_env("CARGO_TARGET_DIR", target.join("python")),
        sh.push_env("PIP_NO_CACHE_DIR", "1"),
    ];
    wheel::use_outside(sh, source).context("the source distribution does not work")?;
    wheel::use_outside(sh, url).context("the git URL does not work")
}

fn check_contents(name: &str, unpacked: &Path) -> Result<()> {
    for file in workspace::LICENCES.into_iter().chain(["README.md"]) {
        ensure!(unpacked.join(file).is_file(), "{name} lacks {file}");
    }
    Ok(())
}

/// Runs the program as a project outside the workspace, with the packages in the registry's place.
fn run_outside(sh: &Shell, dependency: &str, patches: &str, target: &Path) -> Result<()> {
    let project = sh.create_temp_dir()?;
    let _inside = sh.push_dir(project.path());
    let manifest = format!(
        r#"[package]
name = "outside"
edition = "2024"

[dependencies]
library = {{ package = "{dependency}", version = "={VERSION}", default-features = false }}

[patch.crates-io]
{patches}"#
    );
    sh.write_file("Cargo.toml", manifest)?;
    sh.write_file("src/main.rs", PROGRAM)?;
    Ok(cmd!(sh, "cargo run --quiet --target-dir {target}").run()?)
}
