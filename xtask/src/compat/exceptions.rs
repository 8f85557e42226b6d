//! The cases of a release's tests that no longer apply: refusals that have become answers, and wrong
//! results that have been corrected. Each release has a file of them in `exceptions/`.
//!
//! An exception is a paragraph, and edits a copy of the release's files:
//!
//! ```text
//! # The reason, on one line or more.
//! @ crates/hensel/tests/cli/limits.rs
//! - text that the file holds exactly once, which is removed
//! | a further line of that text, or of its replacement
//! + its replacement, if it has one
//! skip the_name_of_a_whole_test
//! ```
//!
//! A paragraph may edit several files and make several edits in each.

use anyhow::{Context, Result, bail, ensure};
use xshell::Shell;

#[derive(Debug, PartialEq)]
struct Edit<'a> {
    file: &'a str,
    old: String,
    new: Option<String>,
}

/// Edits the files under the shell's directory.
pub fn apply(sh: &Shell, exceptions: &str) -> Result<()> {
    for Edit { file, old, new } in parse(exceptions)? {
        let source = sh.read_file(file)?;
        let count = source.matches(&old).count();
        ensure!(
            count == 1,
            "an exception expects this once in {file}, not {count} times: {old}"
        );
        sh.write_file(file, source.replace(&old, &new.unwrap_or_default()))?;
    }
    Ok(())
}

fn parse(exceptions: &str) -> Result<Vec<Edit<'_>>> {
    let mut edits: Vec<Edit> = Vec::new();
    let (mut has_reason, mut file) = (false, None);
    for line in exceptions.lines() {
        let (mark, text) = line.split_once(' ').unwrap_or((line, ""));
        let misplaced = || format!("this line of the exceptions is out of place: {line}");
        match mark {
            "" if text.trim().is_empty() => (has_reason, file) = (false, None),
            "#" => has_reason = true,
            "@" if has_reason => file = Some(text),
            "@" => bail!("the exception for {text} needs a reason, on a line that starts with #"),
            "-" | "skip" => {
                let file = file.with_context(misplaced)?;
                let (old, new) = match (mark, file.ends_with(".py")) {
                    ("-", _) => (text.into(), None),
                    (_, true) => (format!("def {text}("), Some(format!("def skipped_{text}("))),
                    (_, false) => (format!("fn {text}("), Some(format!("#[ignore] fn {text}("))),
                };
                edits.push(Edit { file, old, new });
            }
            "+" | "|" => {
                let Edit { old, new, .. } = file.and(edits.last_mut()).with_context(misplaced)?;
                match mark {
                    "+" => ensure!(new.replace(text.into()).is_none(), misplaced()),
                    _ => new.as_mut().unwrap_or(old).extend(["\n", text]),
                }
            }
            _ => bail!(misplaced()),
        }
    }
    Ok(edits)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_exception_edits_exactly_what_it_names() -> Result<()> {
        let sh = Shell::new()?;
        let folder = sh.create_temp_dir()?;
        sh.change_dir(folder.path());
        sh.write_file("a.rs", "fn one() { 1;\n  2; 3; }")?;
        sh.write_file("b.py", "def test_two(): pass")?;
        apply(
            &sh,
            "# Why.\n@ a.rs\nskip one\n- 1;\n|   2;\n+ 4;\n- 3;\n@ b.py\nskip test_two\n",
        )?;
        assert_eq!(sh.read_file("a.rs")?, "#[ignore] fn one() { 4;  }");
        assert_eq!(sh.read_file("b.py")?, "def skipped_test_two(): pass");
        for wrong in [
            "@ a.rs\n- 4;",
            "# Why.\n@ a.rs\n- 5;",
            "# Why.\n@ a.rs\n- n",
            "# Why.\n+ 4",
        ] {
            assert!(apply(&sh, wrong).is_err(), "{wrong}");
        }
        Ok(())
    }
}
