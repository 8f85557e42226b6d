//! The binary, run as a user runs it.

mod batches;
mod candidates;
mod commands;
mod definitions;
mod elsewhere;
mod experiments;
#[cfg(unix)]
mod faults;
mod frames;
mod joint;
#[cfg(unix)]
mod limits;
#[cfg(unix)]
mod manual;
mod shards;
mod share_tools;
mod sharing;
mod soft;
mod streams;
mod vectors;

use std::sync::LazyLock;
use std::time::Duration;

use assert_cmd::Command;
use regex_lite::Regex;
use serde_json::Value;

const BINARY: &str = env!("CARGO_BIN_EXE_hensel");
/// A small code with unique radius 6 and Johnson radius 9.
const SMALL: &str = "--ring GR(2^8,4) -n 15 -k 3";

#[derive(Debug)]
struct Run {
    status: Option<i32>,
    stdout: Vec<u8>,
    stderr: String,
}

impl Run {
    fn of(command: &mut Command, input: impl AsRef<[u8]>) -> Self {
        // The time-out only stops a hang; it is no test of speed.
        let output = command
            .write_stdin(input.as_ref())
            .timeout(Duration::from_secs(300))
            .output()
            .unwrap();
        Self {
            status: output.status.code(),
            stdout: output.stdout,
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    #[track_caller]
    fn expect(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{}", self.stderr);
        self
    }

    fn text(&self) -> &str {
        std::str::from_utf8(&self.stdout).unwrap()
    }

    fn documents(&self) -> Vec<Value> {
        self.text().lines().map(parse).collect()
    }

    #[track_caller]
    fn document(&self) -> Value {
        let [document] = self.documents().try_into().unwrap();
        document
    }

    /// Asserts that standard error holds `part`.
    #[track_caller]
    fn saying(self, part: &str) -> Self {
        assert!(
            self.stderr.contains(part),
            "wanted `{part}` in: {}",
            self.stderr
        );
        self
    }

    /// Asserts a refusal: status 2, no output, and a message that holds `part`.
    #[track_caller]
    fn assert_refused(&self, part: &str) {
        assert_eq!(
            (self.status, self.stdout.len()),
            (Some(2), 0),
            "{}",
            self.stderr
        );
        assert!(
            self.stderr.contains(part),
            "wanted `{part}` in: {}",
            self.stderr
        );
    }
}

/// Parses JSON, with integers that are too long for a float turned into strings.
fn parse(json: &str) -> Value {
    static LONG: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"([\[,:])(\d{16,})").unwrap());
    serde_json::from_str(&LONG.replace_all(json, "$1\"$2\"")).unwrap()
}

fn to_hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

fn from_hex(text: &str) -> Vec<u8> {
    let byte = |at| u8::from_str_radix(&text[at..at + 2], 16).unwrap();
    (0..text.len()).step_by(2).map(byte).collect()
}

/// The binary with `arguments`, which are split at spaces.
fn command(arguments: &str) -> Command {
    let mut command = Command::new(BINARY);
    command
        .args(arguments.split_whitespace())
        .env_remove("CLICOLOR_FORCE");
    command
}

fn hensel(arguments: &str, input: impl AsRef<[u8]>) -> Run {
    Run::of(&mut command(arguments), input)
}

/// Runs commands joined by `|`. Each but the last must succeed.
#[track_caller]
fn pipeline(commands: &str, input: impl AsRef<[u8]>) -> Run {
    match commands.split_once('|') {
        Some((first, rest)) => pipeline(rest, hensel(first, input).expect(0).stdout),
        None => hensel(commands, input),
    }
}

/// The values of `HENSEL_SIMD` that this machine can run.
fn instruction_sets() -> Vec<&'static str> {
    let runs = |name: &&str| {
        Run::of(command("--version").env("HENSEL_SIMD", name), "")
            .text()
            .contains(&format!("({name})"))
    };
    let names: Vec<_> = ["portable", "avx2", "avx512"]
        .into_iter()
        .filter(runs)
        .collect();
    assert!(names.contains(&"portable"));
    names
}
