//! The peers that come as packages, installed under the target directory.

use std::env;
use std::ffi::OsString;
use std::path::Path;

use anyhow::{Context, Result};
use xshell::{Shell, cmd};

use crate::{python, workspace};

/// A command that prints lines of `workload<TAB>peer<TAB>seconds`.
pub type Program = Vec<OsString>;

type Build = fn(&Shell) -> Result<Program>;

const FRAMES: [&str; 6] = [
    "frame-clean",
    "frame-few",
    "frame-full",
    "frame-encode",
    "frame-17",
    "frame-18",
];

const SHARDS: [&str; 3] = ["shards-encode", "shards-check", "shards"];

/// The workloads of the Python package, which its peer's script times too.
pub const PYTHON: [&str; 4] = [
    "python-frame",
    "python-batch",
    "python-array",
    "python-secret",
];

/// The workloads that each peer is compared on, and how to make it ready.
pub const PEERS: [(&[&str], Build); 6] = [
    (&["prime"], |sh| script(sh, "sage_prime.py")),
    (&["product"], |sh| cpp(sh, "ntl_product", &["ntl", "gmp"])),
    (&["secrets-13", "secrets-100"], |sh| rust(sh, "stoffel")),
    (&SHARDS, |sh| cpp(sh, "isal_shards", &["isal"])),
    (&FRAMES, |sh| rust(sh, "fec")),
    (&PYTHON, |sh| script(sh, "python_frames.py")),
];

fn script(sh: &Shell, name: &str) -> Result<Program> {
    let script = Path::new("benches/peers").join(name);
    Ok(vec![python::with_peers(sh)?.into(), script.into()])
}

fn rust(sh: &Shell, name: &str) -> Result<Program> {
    let target = workspace::target_dir(sh)?.join("peers");
    let _inside = sh.push_dir(Path::new("benches/peers").join(name));
    cmd!(sh, "cargo build --release --target-dir {target}").run()?;
    let program = workspace::executable(&target.join("release"), &format!("{name}-peer"));
    Ok(vec![program.into()])
}

/// Compiles with the system's libraries, or else with Debian's.
pub fn cpp(sh: &Shell, name: &str, libraries: &[&str]) -> Result<Program> {
    let folder = sh.create_dir(workspace::target_dir(sh)?.join("peers").join(name))?;
    let program = workspace::executable(&folder, name);
    let compiler = sh.var("CXX").unwrap_or_else(|_| "c++".into());
    let source = format!("benches/peers/{name}.cpp");
    let compile = || {
        cmd!(
            sh,
            "{compiler} -O3 -march=native {source} -o {program} -pthread"
        )
        .args(libraries.iter().map(|library| format!("-l{library}")))
    };
    if compile().quiet().ignore_stderr().run().is_err() {
        let flags = unpack_from_debian(sh, &folder, libraries).with_context(|| {
            let libraries = libraries.join(" and ");
            format!("install {libraries} and a C++ compiler, or run `apt-get update` on Debian")
        })?;
        compile().args(flags).run()?;
    }
    Ok(vec![program.into()])
}

/// Builds the `simple-encoder` command of Go's klauspost/reedsolomon, from Debian's source packages.
pub fn klauspost_encoder(sh: &Shell) -> Result<Program> {
    let folder = sh.create_dir(workspace::target_dir(sh)?.join("peers/klauspost"))?;
    let _inside = sh.push_dir(&folder);
    let packages =
        ["reedsolomon", "cpuid"].map(|name| format!("golang-github-klauspost-{name}-dev"));
    cmd!(sh, "apt-get download {packages...}")
        .run()
        .context("run `apt-get update` on Debian")?;
    for file in workspace::files_under(sh, &folder, "deb")? {
        cmd!(sh, "dpkg --extract {file} .").run()?;
    }
    let sources = folder.join("usr/share/gocode");
    let source = sources.join("src/github.com/klauspost/reedsolomon/examples/simple-encoder.go");
    let program = workspace::executable(&folder, "simple-encoder");
    let build = cmd!(sh, "go build -o {program} {source}")
        .env("GO111MODULE", "off")
        .env("GOPATH", sources);
    build
        .run()
        .context("install Go, such as Debian's golang-go or conda-forge's go")?;
    Ok(vec![program.into()])
}

/// Unpacks the libraries into `folder`, which needs no root. Returns the compiler's flags.
fn unpack_from_debian(sh: &Shell, folder: &Path, libraries: &[&str]) -> Result<Vec<String>> {
    let packages = libraries.iter().map(|library| format!("lib{library}-dev"));
    // ISA-L has no static library, so it needs the package of its shared one too.
    let shared = libraries.contains(&"isal").then_some("libisal2");
    unpack(sh, folder, packages.chain(shared.map(String::from)))?;
    let triple = cmd!(sh, "c++ -print-multiarch").read()?;
    let usr = folder.join("usr");
    let usr = usr.display();
    Ok(vec![
        format!("-I{usr}/include"),
        format!("-I{usr}/include/{triple}"),
        format!("-L{usr}/lib/{triple}"),
        format!("-Wl,-rpath,{usr}/lib/{triple}"),
    ])
}

fn unpack(sh: &Shell, folder: &Path, packages: impl IntoIterator<Item = String>) -> Result<()> {
    let _inside = sh.push_dir(folder);
    cmd!(sh, "apt-get download {packages...}").run()?;
    for file in workspace::files_under(sh, folder, "deb")? {
        cmd!(sh, "dpkg --extract {file} .").run()?;
    }
    Ok(())
}

/// Installs secrets.js from npm, and Debian's ssss and gfshare unless the system has them. Returns
/// the environment variables that find them.
pub fn share_tools(sh: &Shell) -> Result<Vec<(&'static str, OsString)>> {
    let folder = sh.create_dir(workspace::target_dir(sh)?.join("peers/shares"))?;
    let install = cmd!(
        sh,
        "npm install --no-save --prefix {folder} secrets.js-grempe@2.0.0"
    );
    install.run().context("this needs Node.js and npm")?;
    let mut variables = vec![("NODE_PATH", folder.join("node_modules").into())];
    let mut path = Vec::from_iter(env::split_paths(&sh.var_os("PATH").unwrap_or_default()));
    let is_installed = |tool| path.iter().any(|place| place.join(tool).is_file());
    if !["ssss-split", "gfsplit"].into_iter().all(is_installed) {
        let packages = ["ssss", "libgfshare-bin", "libgfshare2"].map(String::from);
        unpack(sh, &folder, packages)
            .context("install ssss and gfshare, or run `apt-get update` on Debian")?;
        let triple = cmd!(sh, "c++ -print-multiarch").read()?;
        path.push(folder.join("usr/bin"));
        variables.push(("PATH", env::join_paths(path)?));
        variables.push((
            "LD_LIBRARY_PATH",
            folder.join("usr/lib").join(triple).into(),
        ));
    }
    Ok(variables)
}
