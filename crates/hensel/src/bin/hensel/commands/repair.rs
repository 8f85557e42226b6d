//! `hensel repair`.

use std::fmt::Write;
use std::fs::File;
use std::path::{Path, PathBuf, absolute};

use anyhow::{Result, bail};
use clap::Args;
use hensel::format::internal::printable;
use hensel::shard::{Report, ShardFiles, ShardReport, State};
use hensel::{Preset, Radius};
use serde_json::{Value, json};

use crate::arguments::{Global, OutputFormat};
use crate::destination::{Audience, Destination, protect_input};
use crate::progress;
use crate::status::{Status, say};
use crate::summary::counted;

#[derive(Args)]
#[command(
    after_help = "Each missing or damaged shard is written anew, and a damaged file is kept as NAME.damaged. If any byte \
cannot be settled, no file changes and the exit status is 1.

Examples:
  printf 'shard ' > data.0; printf 'files.' > data.1
  hensel repair --preset backblaze -k 2 data.0 data.1 data.2 data.3
  hensel repair --preset backblaze -k 2 data.0 data.1 data.2 data.3 --join -o data"
)]
pub struct Arguments {
    /// Every shard in order, the missing ones too. zfec's own files need no flags and no order
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Whose shards these are: backblaze (also klauspost/reedsolomon), zfec, isa-l or isa-l-vandermonde
    #[arg(long, value_name = "NAME")]
    preset: Option<Preset>,
    /// The number of data shards
    #[arg(short, value_name = "K")]
    k: Option<usize>,
    /// The number of parity shards, in place of -k
    #[arg(long, value_name = "P", conflicts_with = "k")]
    parity: Option<usize>,
    /// The number of shards [default: the number of files]
    #[arg(short, value_name = "N")]
    n: Option<usize>,
    /// Write nothing, and exit with 1 if anything is damaged or missing
    #[arg(long, conflicts_with = "join")]
    check: bool,
    /// Write the data to the file of -o, and change no shard
    #[arg(long)]
    join: bool,
    /// The size of the data in bytes, without its padding
    #[arg(long, value_name = "BYTES", requires = "join")]
    size: Option<u64>,
    /// The most files with wrong bytes. nearest takes the least damage that explains the files
    #[arg(
        long,
        value_name = "E|unique|max|nearest",
        default_value = "nearest",
        allow_negative_numbers = true
    )]
    radius: Radius,
}

pub fn run(arguments: &Arguments, global: &Global) -> Result<Status> {
    let output = global
        .output
        .as_deref()
        .filter(|path| path.as_os_str() != "-");
    let destination = open_report(&arguments.files, output.filter(|_| !arguments.join))?;
    let is_text = match global.format {
        None => destination.is_terminal(),
        Some(OutputFormat::Text) => true,
        Some(OutputFormat::Json) => false,
        Some(_) => {
            bail!("repair writes its report as json or text; --join -o FILE writes the data")
        }
    };
    let count = arguments.n.unwrap_or(arguments.files.len());
    let k = match arguments.parity {
        Some(parity) if parity >= count => {
            bail!("--parity is {parity}, but there are only {count} shards")
        }
        Some(parity) => Some(count - parity),
        None => arguments.k,
    };
    let files = ShardFiles::from_options(arguments.preset, arguments.n, k, &arguments.files)?;
    let files = files
        .radius(arguments.radius)
        .limits(global.limits())
        .progress(progress::set_fraction);
    let report = progress::busy(|| {
        Ok(match output {
            Some(output) if arguments.join => files.join(output, arguments.size)?,
            None if arguments.join => {
                bail!("--join needs -o FILE, since no byte is written until all are settled")
            }
            _ if arguments.check => files.check()?,
            _ => files.repair()?,
        })
    })?;
    let shown = if is_text {
        as_text(&report)
    } else {
        format!("{}\n", as_json(&report))
    };
    let written = destination.put(shown.as_bytes());
    for warning in &report.warnings {
        say(&format!("warning: {warning}"));
    }
    if let Some(obstacle) = &report.obstacle {
        say(&format!("nothing was written: {obstacle}"));
    }
    // A reader that has closed the pipe must not turn a failure into success.
    match report.is_intact() || (report.is_settled() && !arguments.check) {
        true => written.map(|()| Status::Done),
        false => Ok(Status::Nothing),
    }
}

/// Opens the place for the report, unless that is one of the shards.
fn open_report(shards: &[PathBuf], path: Option<&Path>) -> Result<Destination> {
    for shard in shards.iter().filter(|shard| shard.is_file()) {
        File::open(shard).iter().for_each(protect_input);
    }
    let destination = Destination::open(path, Audience::Usual)?;
    let is_named = |path| {
        shards
            .iter()
            .any(|shard| absolute(shard).ok() == absolute(path).ok())
    };
    if destination.replaces_input() || path.is_some_and(is_named) {
        bail!("-o names one of the shards, which the report would replace; give it another name");
    }
    Ok(destination)
}

fn as_json(report: &Report) -> Value {
    let name = |path: &PathBuf| path.display().to_string();
    let shard = |shard: &ShardReport| {
        let mut entry = json!({
            "file": shard.file.as_ref().map(name),
            "state": shard.state.to_string(),
            "bytes_wrong": shard.bytes_wrong,
        });
        if let Some(kept) = &shard.kept_as {
            entry["kept_as"] = name(kept).into();
        }
        entry
    };
    let mut document = json!({
        "code": {"ring": "GR(2^1,8)", "n": report.shards.len(), "k": report.data_shards},
        "shards": Vec::from_iter(report.shards.iter().map(shard)),
        "chance": report.chance,
        "repaired": report.repaired,
    });
    if let Some(obstacle) = &report.obstacle {
        let ranges = report
            .unsettled
            .iter()
            .map(|range| [range.start, range.end]);
        document["unsettled"] = json!(Vec::from_iter(ranges));
        document["obstacle"] = obstacle.as_str().into();
    }
    document
}

/// A line for each shard that is not good, and a summary.
fn as_text(report: &Report) -> String {
    let name = |path: &PathBuf| printable(&path.display().to_string());
    let mut text = String::new();
    for (number, shard) in report.shards.iter().enumerate() {
        let file = shard.file.as_ref().map_or(format!("shard {number}"), name);
        let wrong = counted(shard.bytes_wrong as usize, "wrong byte");
        _ = match (shard.state, &shard.kept_as) {
            (State::Good, _) => Ok(()),
            (State::Missing, _) if report.repaired && shard.file.is_some() => {
                writeln!(text, "{file}: was missing; written")
            }
            (State::Missing, _) => writeln!(text, "{file}: missing"),
            (State::Damaged, Some(kept)) => writeln!(
                text,
                "{file}: had {wrong}; rewritten, and the original is {}",
                name(kept)
            ),
            (State::Damaged, None) => writeln!(text, "{file}: {wrong}"),
        };
    }
    let good = report
        .shards
        .iter()
        .filter(|shard| shard.state == State::Good);
    let (good, all) = (good.count(), report.shards.len());
    _ = match (report.is_settled(), report.repaired) {
        (false, _) => writeln!(
            text,
            "The data cannot be told, and other shards may be damaged too."
        ),
        (true, true) => writeln!(text, "{good} of {all} shards were good."),
        (true, false) => writeln!(text, "{good} of {all} shards are good."),
    };
    text
}
