//! The arguments that commands share.

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use hensel::code::Valuation;
use hensel::format::ReadOptions;
use hensel::{Algorithm, Limits, Radius};

#[derive(Args)]
#[command(next_help_heading = "Output and limits")]
pub struct Global {
    /// Write to FILE, whole or not at all
    #[arg(short, long, global = true, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// The output format; bytes is for words, messages and secrets, and csv for simulate [default: text on a terminal, otherwise json]
    #[arg(long, global = true, ignore_case = true)]
    pub format: Option<OutputFormat>,
    /// Write the integers of elements as 0x strings, for tools that round above 2^53
    #[arg(long, global = true)]
    pub hex: bool,
    /// The number of threads [default: one for each core]
    #[arg(long, global = true, value_name = "T", value_parser = clap::value_parser!(u16).range(1..=4096))]
    pub threads: Option<u16>,
    /// Refuse a document estimated to need more memory, such as 512MiB
    #[arg(long, global = true, value_name = "SIZE", default_value = "4GiB", value_parser = parse_size)]
    pub max_memory: u64,
    /// Refuse a document estimated to take more seconds of one core [default: 600, of which the
    /// radius nearest spends 10 past the unique radius]
    #[arg(long, global = true, value_name = "SECONDS", value_parser = parse_seconds)]
    pub max_work: Option<f64>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum OutputFormat {
    #[value(alias = "jsonl")]
    Json,
    Text,
    Binary,
    Bytes,
    Csv,
}

impl Global {
    /// The same limits, for a command that writes its own files and only reports on them.
    pub fn as_text_on_standard_output(&self) -> Self {
        Self {
            output: None,
            format: Some(OutputFormat::Text),
            ..*self
        }
    }

    pub fn limits(&self) -> Limits {
        let limits = Limits::default().max_memory(self.max_memory);
        self.max_work
            .map_or(limits, |seconds| limits.max_work(seconds))
    }
}

#[derive(Args)]
pub struct Joint {
    /// Take each C rows, blocks or random messages as words that have their errors in common
    #[arg(long, value_name = "C", value_parser = clap::value_parser!(u32).range(1..))]
    joint: Option<u32>,
}

impl Joint {
    pub fn words(&self) -> Option<usize> {
        self.joint.map(|words| words as usize)
    }

    /// The options that make joint documents of the rows of a plain input.
    pub fn grouping(&self, options: ReadOptions) -> ReadOptions {
        match self.words() {
            Some(words) => options.joint(words),
            None => options,
        }
    }
}

/// The flags that choose a decoder.
#[derive(Args)]
pub struct Choice {
    /// The most errors, among the blocks that are not erased. nearest takes the fewest that give a
    /// message; past the unique radius, liars who collude can forge that one [default: the
    /// document's radius, or the largest that is cheap to reach; for joint words, nearest]
    #[arg(
        long,
        value_name = "E|unique|max|nearest",
        allow_negative_numbers = true
    )]
    pub radius: Option<Radius>,
    /// All give the same list
    #[arg(long, default_value = "lift", ignore_case = true, value_parser = algorithms())]
    pub algorithm: Algorithm,
}

pub fn algorithms() -> impl TypedValueParser<Value = Algorithm> {
    let names = [
        ("lift", "Decode in the residue field and lift: the fastest"),
        ("direct", "Interpolate and solve over the ring itself"),
        (
            "exhaustive",
            "Try sets of positions: slow, but reaches past max",
        ),
        (
            "locator",
            "Search for the errors: quick a little past unique, and reaches past max",
        ),
    ];
    let names = names.map(|(name, help)| PossibleValue::new(name).help(help));
    PossibleValuesParser::new(names).try_map(|name| name.parse::<Algorithm>())
}

#[derive(Args)]
pub struct Seed {
    /// Repeat a run exactly, on any machine [default: fresh each run]
    #[arg(long, value_name = "S")]
    pub seed: Option<u64>,
}

impl Seed {
    pub fn or_fresh(&self) -> Result<u64> {
        // Below 2^53, so that a seed that is reported survives any JSON tool.
        self.seed.map_or_else(
            || Ok(getrandom::u64().context("cannot draw a seed; give --seed")? >> 11),
            Ok,
        )
    }
}

pub fn parse_valuation(text: &str) -> Result<Valuation, &'static str> {
    match text.to_ascii_lowercase().as_str() {
        "uniform" => Ok(Valuation::Uniform),
        "layered" => Ok(Valuation::Layered),
        number => number
            .parse()
            .map(Valuation::Exactly)
            .map_err(|_| "give a number below a, layered or uniform"),
    }
}

/// Reads `4GiB`, `512M`, `1.5 GB` or a number of bytes.
fn parse_size(text: &str) -> Result<u64, &'static str> {
    const ADVICE: &str = "give a positive size such as 512MiB or 8GiB";
    let number = text.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let unit = text[number.len()..].to_ascii_lowercase();
    let (base, power) = match unit.as_bytes() {
        [] | [b'b'] => (1.0, 0),
        [prefix, rest @ ..] => {
            let power = b"kmgt"
                .iter()
                .position(|letter| letter == prefix)
                .ok_or(ADVICE)? as i32
                + 1;
            match rest {
                b"b" => (1000.0, power),
                b"" | b"i" | b"ib" => (1024.0, power),
                _ => return Err(ADVICE),
            }
        }
    };
    let bytes = number.trim().parse::<f64>().map_err(|_| ADVICE)? * f64::powi(base, power);
    if bytes >= 1.0 {
        Ok(bytes as u64)
    } else {
        Err(ADVICE)
    }
}

fn parse_seconds(text: &str) -> Result<f64, &'static str> {
    let seconds = text
        .trim_end_matches('s')
        .parse()
        .ok()
        .filter(|&seconds: &f64| seconds > 0.0);
    seconds.ok_or("give a positive number of seconds")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_take_binary_and_decimal_units() {
        let sizes = [
            ("4GiB", 4 << 30),
            ("512m", 512 << 20),
            ("1.5 GB", 1_500_000_000),
            ("1000", 1000),
            ("2KiB", 2048),
        ];
        for (text, bytes) in sizes {
            assert_eq!(parse_size(text), Ok(bytes), "{text}");
        }
        for text in ["", "0", "-1G", "GiB", "4 gallons", "nan"] {
            assert!(parse_size(text).is_err(), "{text}");
        }
    }
}
