//! `cargo xtask codegen`: files that are derived from others and committed.

mod conway;
mod kernel_tables;
mod licences;

use std::path::PathBuf;

use anyhow::{Result, ensure};
use xshell::Shell;

/// The first line of every generated Rust file.
const BANNER: &str = "// Written by `cargo xtask codegen`; change the generator, not this file.\n";

#[derive(clap::Args)]
pub struct Codegen {
    /// Write nothing, and fail if a file is out of date
    #[arg(long)]
    pub check: bool,
}

/// What the file at `path`, from the workspace's root, should hold.
struct Generated {
    path: PathBuf,
    text: String,
}

impl Codegen {
    pub fn run(&self, sh: &Shell) -> Result<()> {
        let mut files = vec![conway::generate(sh)?, kernel_tables::generate()?];
        files.extend(licences::generate(sh)?);
        self.update(sh, &files)
    }

    fn update(&self, sh: &Shell, files: &[Generated]) -> Result<()> {
        let mut stale = Vec::new();
        for Generated { path, text } in files {
            if sh.read_file(path).is_ok_and(|old| old == *text) {
                continue;
            }
            if self.check {
                stale.push(path.display().to_string());
            } else {
                sh.write_file(path, text)?;
                eprintln!("wrote {}", path.display());
            }
        }
        ensure!(
            stale.is_empty(),
            "out of date: {}; run `cargo xtask codegen`",
            stale.join(", ")
        );
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_check_fails_on_a_missing_or_edited_file_and_leaves_it_alone() -> Result<()> {
        let sh = Shell::new()?;
        let folder = sh.create_temp_dir()?;
        sh.change_dir(folder.path());
        let files = [Generated {
            path: "table.rs".into(),
            text: "fresh".into(),
        }];
        let (check, write) = (Codegen { check: true }, Codegen { check: false });

        assert!(check.update(&sh, &files).is_err());
        write.update(&sh, &files)?;
        check.update(&sh, &files)?;
        sh.write_file("table.rs", "edited")?;
        assert!(check.update(&sh, &files).is_err());
        assert_eq!(sh.read_file("table.rs")?, "edited");
        Ok(())
    }
}
