//! Python environments under the target directory, so that nothing is installed for the user.

use std::path::PathBuf;

use anyhow::{Context, Result};
use xshell::{Shell, cmd};

use crate::workspace;

/// The user's interpreter.
pub const SYSTEM: &str = if cfg!(windows) { "python" } else { "python3" };

/// The interpreter of the environment `name`, which holds what the file `requirements` lists.
///
/// The environment is made on first use, and again when the requirements change.
pub fn environment(sh: &Shell, name: &str, requirements: &str) -> Result<PathBuf> {
    let home = workspace::target_dir(sh)?.join("python").join(name);
    let scripts = if cfg!(windows) { "Scripts" } else { "bin" };
    let python = workspace::executable(&home.join(scripts), "python");

    // The stamp is written last, so an interrupted installation is started again.
    let stamp = home.join("installed.txt");
    let wanted = sh.read_file(requirements)?;
    if !python.exists() || !sh.read_file(&stamp).is_ok_and(|found| found == wanted) {
        cmd!(sh, "{SYSTEM} -m venv --clear {home}")
            .run()
            .context("this needs Python 3.11 or later, with its venv module")?;
        cmd!(sh, "{python} -m pip install --quiet -r {requirements}")
            .env("PIP_DISABLE_PIP_VERSION_CHECK", "1")
            .run()?;
        sh.write_file(stamp, wanted)?;
    }
    Ok(python)
}
