//! Which of the release's tests are promises. The paths are in a copy of its files.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use xshell::Shell;

use crate::workspace;

const PLAIN: &str = "crates/hensel-format/tests/format/plain.rs";
const LIMITS: &str = "crates/hensel/tests/cli/limits.rs";

/// Refusals that have since become answers: a file, the text that expected one, and what is left.
const LIFTED_REFUSALS: [(&str, &str, &str); 6] = [
    // Columns are read by name.
    (PLAIN, r#"("c1,c0\n1,2\n3,4\n5,6", &["out of order"]),"#, ""),
    (PLAIN, "[(&str, &[&str]); 16]", "[(&str, &[&str]); 15]"),
    // The coefficients of a polynomial in text are reduced.
    (
        PLAIN,
        r#"assert_refused(
        "x^2 + 8",
        &flags(Subject::Polynomial, "ring=Z/8"),
        &["below 8"],
    );"#,
        "",
    ),
    // Characteristics go up to 2^1024, which is the limit that a refusal names.
    (LIMITS, r#"("'GR(2^129,2)' -n 3 -k 1", "128"),"#, ""),
    (LIMITS, r#"("'GR(3^41,2)' -n 3 -k 1", "2^64"),"#, ""),
    (LIMITS, r#"-k 1", "2^128")"#, r#"-k 1", "2^1024")"#),
];

pub fn leave_out_lifted_refusals(sh: &Shell) -> Result<()> {
    for (file, case, left) in LIFTED_REFUSALS {
        let source = sh.read_file(file)?;
        let count = source.matches(case).count();
        ensure!(count == 1, "{file} has this {count} times: {case}");
        sh.write_file(file, source.replace(case, left))?;
    }
    Ok(())
}

/// Empties the modules of a test that use `internal`, themselves or through another module, and
/// says whether its `root` is public.
pub fn keep_public_tests(sh: &Shell, root: &Path) -> Result<bool> {
    let is_public = |source: &str| !source.contains("::internal");
    if !is_public(&sh.read_file(root)?) {
        return Ok(false);
    }
    let folder = root.parent().context("a test is in a folder")?;
    let mut modules = Vec::new();
    for file in workspace::files_under(sh, folder, "rs")? {
        modules.push((sh.read_file(&file)?, file));
    }
    let mut private = vec!["::internal".to_string()];
    while let Some(index) = modules
        .iter()
        .position(|(source, _)| private.iter().any(|path| source.contains(path)))
    {
        let (_, file) = modules.swap_remove(index);
        let name = file.file_stem().unwrap_or_default().to_string_lossy();
        private.push(format!("crate::{name}::"));
        sh.write_file(file, "")?;
    }
    Ok(modules.iter().any(|(source, _)| source.contains("#[test]")))
}

/// The doc comments of the crate at the shell's directory, as one Markdown page.
pub fn documentation(sh: &Shell) -> Result<String> {
    let mut page = String::new();
    for file in workspace::files_under(sh, "src".as_ref(), "rs")? {
        for line in sh.read_file(file)?.lines().map(str::trim_start) {
            let comment = line.strip_prefix("//!").or(line.strip_prefix("///"));
            let comment = comment.unwrap_or_default();
            page.push_str(comment.strip_prefix(' ').unwrap_or(comment));
            page.push('\n');
        }
    }
    Ok(page)
}
