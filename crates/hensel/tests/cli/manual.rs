//! Every `hensel` command in the manual and in `--help` runs.
//!
//! The commands of one page run in order in one scratch folder. Those in `sh` blocks must succeed.
//! In `console` blocks, each `$` command must print exactly the lines after it.

use std::fs;
use std::path::Path;

use assert_cmd::Command;
use rayon::prelude::*;

use crate::{BINARY, Run, hensel};

fn shell(script: &str, folder: &Path) -> Run {
    let path = format!(
        "{}:{}",
        Path::new(BINARY).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    let mut command = Command::new("bash");
    command
        .args(["-e", "-o", "pipefail", "-c", script])
        .env("PATH", path)
        .env("HOME", folder)
        .current_dir(folder);
    Run::of(&mut command, "")
}

/// Runs one fenced block, and says whether it was one to run.
fn run_block(language: &str, body: &str, folder: &Path) -> bool {
    let body = body
        .replace("\\\n", "")
        .replace("cargo run --release -- ", "hensel ")
        .replace("target/release/hensel ", "hensel ");
    match language {
        "sh" => {
            // Building and installing are checked by `cargo xtask`.
            let is_setup = |line: &str| {
                ["cargo ", "git ", "cd "]
                    .iter()
                    .any(|start| line.starts_with(start))
            };
            let script = body
                .lines()
                .filter(|line| !is_setup(line))
                .collect::<Vec<_>>()
                .join("\n");
            if !script.contains("hensel ") {
                return false;
            }
            let run = shell(&script, folder);
            assert_eq!(run.status, Some(0), "{script}\n{}", run.stderr);
        }
        "console" => {
            for example in format!("\n{body}").split("\n$ ").skip(1) {
                let (script, expected) = example.split_once('\n').unwrap_or((example, ""));
                assert_eq!(
                    shell(&format!("exec 2>&1; {script}"), folder)
                        .text()
                        .trim_end(),
                    expected.trim_end(),
                    "{script}"
                );
            }
        }
        _ => return false,
    }
    true
}

#[test]
fn the_pages() {
    let here = Path::new(env!("CARGO_MANIFEST_DIR"));
    let root = here.join("../..");
    let pages = [root.join("docs"), root]
        .into_iter()
        .flat_map(|folder| fs::read_dir(folder).unwrap())
        .map(|entry| entry.unwrap().path());
    let pages: Vec<_> = pages
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .chain([here.join("README.md")])
        .collect();
    let run_page = |page| {
        let (text, folder) = (
            fs::read_to_string(page).unwrap(),
            tempfile::tempdir().unwrap(),
        );
        let blocks: Vec<_> = text
            .split("\n```")
            .skip(1)
            .step_by(2)
            .filter_map(|block| block.split_once('\n'))
            .collect();
        blocks
            .into_iter()
            .filter(|(language, body)| run_block(language, body, folder.path()))
            .count()
    };
    assert!(pages.par_iter().map(run_page).sum::<usize>() >= 10);
}

#[test]
fn the_examples_in_help() {
    let folder = tempfile::tempdir().unwrap();
    for name in [
        "",
        "encode",
        "corrupt",
        "decode",
        "identify",
        "share",
        "recover",
        "repair",
        "verify",
        "roots",
        "line",
        "params",
        "simulate",
        "demo",
        "completions",
    ] {
        let help = hensel(&format!("{name} --help"), "").expect(0);
        let examples = help
            .text()
            .split_once("\nExample")
            .unwrap()
            .1
            .lines()
            .skip(1)
            .take_while(|line| !line.is_empty());
        assert!(
            run_block(
                "sh",
                &examples.collect::<Vec<_>>().join("\n"),
                folder.path()
            ),
            "{name}"
        );
    }
}
