//! Python environments under the target directory, so that nothing is installed for the user.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use xshell::{Shell, cmd};

use crate::workspace;

/// The user's interpreter.
pub const SYSTEM: &str = if cfg!(windows) { "python" } else { "python3" };

/// An interpreter with maturin, the linters, and what the package's tests import.
pub fn with_tools(sh: &Shell) -> Result<PathBuf> {
    environment(sh, "tools", "xtask/requirements.txt")
}

/// An interpreter that can import SageMath and the other peers.
pub fn with_peers(sh: &Shell) -> Result<PathBuf> {
    environment(sh, "peers", "benches/peers/requirements.txt")
}

/// Makes an empty environment, and returns its interpreter.
pub fn create_environment(sh: &Shell, home: &Path) -> Result<PathBuf> {
    cmd!(sh, "{SYSTEM} -m venv --clear {home}")
        .run()
        .context("this needs Python 3.11 or later, with its venv module")?;
    Ok(interpreter(home))
}

/// The interpreter of the environment `name`, which holds what the file `requirements` lists.
///
/// The environment is made on first use, and again when the requirements change.
fn environment(sh: &Shell, name: &str, requirements: &str) -> Result<PathBuf> {
    let home = workspace::target_dir(sh)?.join("python").join(name);
    let python = interpreter(&home);

    // The stamp is written last, so an interrupted installation is started again.
    let stamp = home.join("installed.txt");
    let wanted = sh.read_file(requirements)?;
    if !python.exists() || !sh.read_file(&stamp).is_ok_and(|found| found == wanted) {
        create_environment(sh, &home)?;
        cmd!(
            sh,
            "{python} -m pip install --quiet --no-compile -r {requirements}"
        )
        .env("PIP_DISABLE_PIP_VERSION_CHECK", "1")
        .run()?;
        sh.write_file(stamp, wanted)?;
    }
    Ok(python)
}

fn interpreter(home: &Path) -> PathBuf {
    let scripts = if cfg!(windows) { "Scripts" } else { "bin" };
    workspace::executable(&home.join(scripts), "python")
}
