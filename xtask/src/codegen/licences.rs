//! Each crate's copy of the licences. A package holds only its own folder, and a symbolic link
//! does not survive a checkout on Windows.

use anyhow::Result;
use xshell::Shell;

use super::Generated;
use crate::workspace;

pub(super) fn generate(sh: &Shell) -> Result<Vec<Generated>> {
    let mut copies = Vec::new();
    for name in workspace::published_crates(sh)? {
        for licence in workspace::LICENCES {
            copies.push(Generated {
                path: ["crates", &name, licence].iter().collect(),
                text: sh.read_file(licence)?,
            });
        }
    }
    Ok(copies)
}
