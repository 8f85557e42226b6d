//! SageMath and NTL, installed under the target directory.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use xshell::{Cmd, Shell, cmd};

use crate::{python, workspace};

/// Debian's packages that hold NTL's headers and the static libraries it needs.
const NTL_PACKAGES: [&str; 2] = ["libntl-dev", "libgmp-dev"];

/// A Python interpreter that can import SageMath.
pub fn sage(sh: &Shell) -> Result<PathBuf> {
    python::environment(sh, "sage", "benches/peers/requirements.txt")
}

/// Times SageMath, as a line `prime<TAB>SageMath<TAB>seconds`.
pub fn time_sage(sh: &Shell) -> Result<String> {
    let sage = sage(sh)?;
    eprintln!("timing SageMath");
    Ok(cmd!(sh, "{sage} benches/peers/sage_prime.py").read()?)
}

/// Times NTL, as a line `product<TAB>NTL<TAB>seconds`.
pub fn time_ntl(sh: &Shell) -> Result<String> {
    let folder = sh.create_dir(workspace::target_dir(sh)?.join("ntl"))?;
    let program = workspace::executable(&folder, "ntl_product");
    let with_system_ntl = compile_ntl_product(sh, &program).quiet().ignore_stderr();
    if with_system_ntl.run().is_err() {
        let flags = unpack_debian_ntl(sh, &folder)
            .context("install NTL and a C++ compiler, or run `apt-get update` on Debian")?;
        compile_ntl_product(sh, &program).args(flags).run()?;
    }
    eprintln!("timing NTL");
    Ok(cmd!(sh, "{program}").read()?)
}

fn compile_ntl_product<'a>(sh: &'a Shell, program: &Path) -> Cmd<'a> {
    let compiler = sh.var("CXX").unwrap_or_else(|_| "c++".into());
    let source = "benches/peers/ntl_product.cpp";
    cmd!(sh, "{compiler} -O3 -march=native {source} -o {program}")
        .args(["-lntl", "-lgmp", "-pthread"])
}

/// Unpacks Debian's NTL into `folder`, which needs no root, and returns the compiler's flags.
fn unpack_debian_ntl(sh: &Shell, folder: &Path) -> Result<Vec<String>> {
    let _inside = sh.push_dir(folder);
    cmd!(sh, "apt-get download {NTL_PACKAGES...}").run()?;
    for file in sh.read_dir(".")? {
        if file.extension().is_some_and(|extension| extension == "deb") {
            cmd!(sh, "dpkg --extract {file} .").run()?;
        }
    }
    let triple = cmd!(sh, "c++ -print-multiarch").read()?;
    let usr = folder.join("usr");
    let usr = usr.display();
    Ok(vec![
        format!("-I{usr}/include"),
        format!("-I{usr}/include/{triple}"),
        format!("-L{usr}/lib/{triple}"),
        "-static".into(),
    ])
}
