//! Which of a release's programs are promises, and which of those still have to be run.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use xshell::Shell;

use crate::workspace::{self, INTERNAL_CRATES};

/// A test with one of these reads other files, so the same text can be another test.
const READS_FILES: [&str; 3] = ["CARGO_MANIFEST_DIR", "include_", "__file__"];

/// The texts of the tests, examples and doctests that today's tests or a newer release have run.
#[derive(Default)]
pub struct Covered(HashSet<String>);

impl Covered {
    /// Those of the workspace at the shell's directory.
    pub fn today(sh: &Shell) -> Result<Self> {
        let mut covered = Self::default();
        for member in workspace::members(sh)? {
            let _inside = sh.push_dir(member.folder());
            for (folder, extension) in [("tests", "rs"), ("tests", "py"), ("examples", "rs")] {
                for file in workspace::files_under(sh, folder.as_ref(), extension)? {
                    covered.0.insert(sh.read_file(file)?);
                }
            }
            covered.0.extend(doctests(sh)?);
        }
        Ok(covered)
    }

    /// Whether this text still has to be run. From now on it counts as run.
    pub fn is_new(&mut self, source: &str) -> bool {
        self.0.insert(source.into()) || READS_FILES.iter().any(|sign| source.contains(sign))
    }

    /// The filters that select the public tests under `root` that have not run, if there are any.
    /// No filter selects them all.
    pub fn new_tests(&mut self, sh: &Shell, root: &Path) -> Result<Option<Vec<String>>> {
        let mut filters = Vec::new();
        let mut has_new_root = false;
        for (source, file) in keep_public_modules(sh, root)? {
            if source.contains("#[test]") && self.is_new(&source) {
                has_new_root |= file == root;
                filters.push(format!("{}::", module_name(&file)));
            }
        }
        Ok(match has_new_root {
            true => Some(Vec::new()),
            false => (!filters.is_empty()).then_some(filters),
        })
    }
}

/// Empties the modules of a test that use internals, themselves or through another module, and
/// returns the text and the path of the others. There are none if the `root` uses internals.
fn keep_public_modules(sh: &Shell, root: &Path) -> Result<Vec<(String, PathBuf)>> {
    let internal = INTERNAL_CRATES
        .iter()
        .map(|name| name.replace('-', "_") + "::");
    let mut private = Vec::from_iter(internal.chain(["::internal".into()]));
    let is_private =
        |private: &[String], source: &str| private.iter().any(|path| source.contains(path));
    if is_private(&private, &sh.read_file(root)?) {
        return Ok(Vec::new());
    }
    let files = match root.ends_with("main.rs") {
        true => workspace::files_under(sh, root.parent().context("a test is in a folder")?, "rs")?,
        false => vec![root.into()],
    };
    let mut modules = Vec::new();
    for file in files {
        modules.push((sh.read_file(&file)?, file));
    }
    while let Some(index) = modules
        .iter()
        .position(|(source, _)| is_private(&private, source))
    {
        let (_, file) = modules.swap_remove(index);
        private.push(format!("crate::{}::", module_name(&file)));
        sh.write_file(file, "")?;
    }
    Ok(modules)
}

fn module_name(file: &Path) -> String {
    file.file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into()
}

/// The fenced blocks in the doc comments of the crate at the shell's directory, with their fences.
pub fn doctests(sh: &Shell) -> Result<Vec<String>> {
    let mut blocks = Vec::new();
    let mut open: Option<String> = None;
    for file in workspace::files_under(sh, "src".as_ref(), "rs")? {
        for line in sh.read_file(file)?.lines().map(str::trim_start) {
            let Some(comment) = line.strip_prefix("//!").or(line.strip_prefix("///")) else {
                continue;
            };
            let line = format!("{}\n", comment.strip_prefix(' ').unwrap_or(comment));
            open = match (open, line.starts_with("```")) {
                (None, is_fence) => is_fence.then_some(line),
                (Some(block), false) => Some(block + &line),
                (Some(block), true) => {
                    blocks.push(block + &line);
                    None
                }
            };
        }
    }
    Ok(blocks)
}
