//! The Python package: built, and installed as a user would install it.
//!
//! maturin builds one crate alone. That gives the dependencies other features than they have in
//! the workspace's build, so cargo would compile every crate again. On Linux, where maturin needs
//! no linker flags, this program therefore stands in for its cargo and selects the same packages as
//! the build before.

use std::env;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use xshell::{Shell, cmd};

use crate::{python, workspace};

/// Holds the arguments of `cargo build` while this program stands in for cargo.
const SELECTION: &str = "XTASK_WHEEL_SELECTION";

/// What a selection needs to have the extension module in it.
pub const EXTENSION: [&str; 3] = ["-p", "hensel-python", "--features=hensel-python/extension"];

const DECODE: &str = "
import hensel_codes as hc
code = hc.Code(preset='qr', n=26, k=16)
[entry] = code.decode(b'?????' + code.encode(b'sixteen bytes...')[5:])
assert (entry.message, entry.errors) == (b'sixteen bytes...', [0, 1, 2, 3, 4])
";

/// Builds the wheel from the libraries that `cargo build` makes with these arguments.
pub fn build(sh: &Shell, selection: &[&str]) -> Result<PathBuf> {
    let is_release = selection.contains(&"--release");
    let profile = if is_release { "release" } else { "dev" };
    let folder = workspace::target_dir(sh)?.join("wheels").join(profile);
    sh.remove_path(&folder)?;
    let maturin = maturin(sh)?;
    let mut maturin = cmd!(sh, "{maturin} build --profile {profile} --out {folder}");
    if cfg!(target_os = "linux") {
        maturin = maturin
            .env("CARGO", env::current_exe()?)
            .env(SELECTION, selection.join(" "));
    }
    maturin.args(["--compression-level", "1"]).run()?;
    only_file(sh, &folder)
}

/// Does cargo's work if maturin has called this program in its place.
pub fn stand_in_for_cargo() -> Option<Result<()>> {
    let selection = env::var(SELECTION).ok()?;
    let mut arguments = Vec::from_iter(env::args().skip(1));
    if arguments.first().is_some_and(|command| command == "rustc") {
        let build = format!("build {selection} --lib --message-format=json-render-diagnostics");
        arguments = build.split(' ').map(String::from).collect();
    }
    let run = |sh: Shell| {
        sh.cmd("cargo")
            .args(arguments)
            .env_remove("CARGO")
            .quiet()
            .run()
    };
    Some(Shell::new().and_then(run).map_err(Into::into))
}

/// Builds the source distribution, with a lock file that fits it.
///
/// maturin drops the workspace's other members but copies the lock file as it is, so a build with
/// `--locked` would fail. Cargo removes the stale entries and keeps the version of every other.
pub fn source_distribution(sh: &Shell) -> Result<PathBuf> {
    let folder = workspace::target_dir(sh)?.join("wheels/source");
    sh.remove_path(&folder)?;
    let maturin = maturin(sh)?;
    cmd!(sh, "{maturin} sdist --out {folder}").run()?;
    let archive = only_file(sh, &folder)?;

    let unpacked = sh.create_temp_dir()?;
    let _inside = sh.push_dir(unpacked.path());
    cmd!(sh, "tar -xzf {archive}").run()?;
    let root = only_file(sh, unpacked.path())?;
    let (manifest, name) = (
        root.join("Cargo.toml"),
        root.file_name().unwrap_or_default(),
    );
    cmd!(
        sh,
        "cargo update --quiet --workspace --manifest-path {manifest}"
    )
    .run()?;
    cmd!(
        sh,
        "cargo fetch --quiet --locked --manifest-path {manifest}"
    )
    .run()?;
    cmd!(sh, "tar --format=pax -czf {archive} {name}").run()?;
    Ok(archive)
}

/// Installs a wheel beside the tools that the tests import, and returns that interpreter.
pub fn for_tests(sh: &Shell, wheel: &Path) -> Result<PathBuf> {
    let python = python::with_tools(sh)?;
    install(sh, &python, wheel)?;
    Ok(python)
}

/// Installs a wheel, a source distribution or a URL in place of any earlier version.
pub fn install(sh: &Shell, python: &Path, package: impl AsRef<OsStr>) -> Result<()> {
    let flags = [
        "--quiet",
        "--force-reinstall",
        "--disable-pip-version-check",
    ];
    Ok(cmd!(sh, "{python} -m pip install {flags...} {package}").run()?)
}

/// Installs it in an empty environment outside the checkout, and decodes there.
pub fn use_outside(sh: &Shell, package: impl AsRef<OsStr>) -> Result<()> {
    let folder = sh.create_temp_dir()?;
    let _inside = sh.push_dir(folder.path());
    let python = python::create_environment(sh, &folder.path().join("environment"))?;
    install(sh, &python, package)?;
    Ok(cmd!(sh, "{python} -c {DECODE}").quiet().run()?)
}

fn maturin(sh: &Shell) -> Result<PathBuf> {
    let python = python::with_tools(sh)?;
    Ok(workspace::executable(
        python.parent().context("it is in a folder")?,
        "maturin",
    ))
}

fn only_file(sh: &Shell, folder: &Path) -> Result<PathBuf> {
    sh.read_dir(folder)?.pop().context("maturin wrote nothing")
}
