//! The commands, one to a module.

mod corrupt;
mod decode;
mod demo;
mod encode;
mod params;
mod roots;
mod simulate;
mod verify;

use std::path::Path;
use std::sync::{Mutex, OnceLock};

use anyhow::{Result, ensure};
use clap::{CommandFactory, Subcommand};
use hensel_format::Document;

use crate::Status;
use crate::arguments::{Cli, Global};
use crate::destination::{Destination, lock};
use crate::plot::Figure;

#[derive(Subcommand)]
pub enum Command {
    /// Encode messages, given or random
    Encode(encode::Arguments),
    /// Add errors and erasures to words
    Corrupt(corrupt::Arguments),
    /// List every message within a radius of each word
    Decode(decode::Arguments),
    /// Check a list without a decoder, and test the list-size theorems on it
    Verify(verify::Arguments),
    /// Find all roots of a polynomial over a ring, as cosets
    Roots(roots::Arguments),
    /// Show the radii that a code reaches, or choose a folded code
    Params(params::Arguments),
    /// Measure recovery, list sizes and time over a range of error counts
    Simulate(simulate::Arguments),
    /// Show words that unique decoding loses and a list recovers
    #[command(after_help = "Example:\n  hensel demo")]
    Demo,
    /// Print a shell's completion script
    #[command(after_help = "Example:\n  hensel completions bash -o hensel.bash")]
    Completions {
        #[arg(ignore_case = true)]
        shell: clap_complete::Shell,
    },
}

pub fn run(command: Command, global: &Global) -> Result<Status> {
    match command {
        Command::Encode(arguments) => encode::run(&arguments, global),
        Command::Corrupt(arguments) => corrupt::run(&arguments, global),
        Command::Decode(arguments) => decode::run(&arguments, global),
        Command::Verify(arguments) => verify::run(&arguments, global),
        Command::Roots(arguments) => roots::run(&arguments, global),
        Command::Params(arguments) => params::run(&arguments, global),
        Command::Simulate(arguments) => simulate::run(&arguments, global),
        Command::Demo => demo::run(global),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(
                shell,
                &mut Cli::command().version(env!("CARGO_PKG_VERSION")),
                "hensel",
                &mut script,
            );
            Destination::open(global.output.as_deref())?.put(&script)?;
            Ok(Status::Done)
        }
    }
}

/// Removes the results that a new word or a new list outdates.
fn drop_results(document: &mut Document) {
    document.remove("list");
    document.remove("valid");
    document.remove("checks");
    document.remove("tree");
    document.remove(verify::CAVEAT_KEY);
}

/// Sets a key of the output.
fn put(document: &mut Document, key: &str, value: &impl serde::Serialize) -> Result<()> {
    Ok(document.insert(key, &serde_json::to_string(value)?)?)
}

/// The file of `--plot`. It is opened before the work, so that a bad path costs no time.
struct Plot {
    destination: Mutex<Option<Destination>>,
    svg: OnceLock<String>,
    is_wanted: bool,
}

impl Plot {
    fn open(path: Option<&Path>, global: &Global) -> Result<Self> {
        if let Some(path) = path {
            let extension = path.extension().unwrap_or_default();
            ensure!(
                extension.eq_ignore_ascii_case("svg"),
                "--plot draws SVG, so {} must end in .svg",
                path.display()
            );
            ensure!(
                Some(path) != global.output.as_deref(),
                "--plot and --output name the same file"
            );
        }
        let destination = path.map(|path| Destination::open(Some(path))).transpose()?;
        Ok(Self {
            destination: Mutex::new(destination),
            svg: OnceLock::new(),
            is_wanted: path.is_some(),
        })
    }

    /// Refuses every document of a batch but the first, since a plot shows one code.
    fn admit(&self, index: u64) -> Result<()> {
        ensure!(
            !self.is_wanted || index == 0,
            "--plot draws one code, and this document is not the first"
        );
        Ok(())
    }

    fn draw(&self, figure: impl FnOnce() -> Figure) -> Result<()> {
        if self.is_wanted {
            let svg = figure().to_svg()?;
            self.svg.get_or_init(|| svg);
        }
        Ok(())
    }

    /// Puts the file in place, if anything was drawn.
    fn finish(&self) -> Result<()> {
        let drawn = lock(&self.destination).take().zip(self.svg.get());
        drawn.map_or(Ok(()), |(destination, svg)| destination.put(svg.as_bytes()))
    }
}
