//! The arguments that commands share.

use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use clap::{Args, Parser, ValueEnum};
use hensel_code::{Limits, Valuation};
use hensel_format::internal::{Record, Records, printable};
use hensel_format::{ReadOptions, Subject};

use crate::batch::Feed;
use crate::commands::Command;
use crate::{Status, progress, say};

/// List-decodes Reed-Solomon and folded Reed-Solomon codes over Galois rings.
#[derive(Parser)]
#[command(
    name = "hensel",
    bin_name = "hensel",
    max_term_width = 100,
    after_help = "\
Examples:
  hensel demo
  hensel encode --ring 'GR(2^64,8)' -n 255 -k 64 --random |
    hensel corrupt --errors 115 | hensel decode

Exit status: 0 done, 1 the answer is \"none\", 2 bad input or a refusal."
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub global: Global,
}

#[derive(Args)]
#[command(next_help_heading = "Output and limits")]
pub struct Global {
    /// Write to FILE, whole or not at all
    #[arg(short, long, global = true, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// The output format; csv is for simulate [default: text on a terminal, otherwise json]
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
    /// Refuse a document estimated to take more seconds of one core
    #[arg(long, global = true, value_name = "SECONDS", default_value = "600", value_parser = parse_seconds)]
    pub max_work: f64,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum OutputFormat {
    #[value(alias = "jsonl")]
    Json,
    Text,
    Binary,
    Csv,
}

impl Global {
    pub fn limits(&self) -> Limits {
        Limits::default()
            .max_memory(self.max_memory)
            .max_work(self.max_work)
    }
}

/// The input, and the ring that its elements lie in.
#[derive(Args)]
pub struct RingInput {
    /// JSON, JSON Lines, binary, a printed list or a table [default: standard input]
    #[arg(value_name = "FILE")]
    file: Option<PathBuf>,
    /// The encoding of text input, such as windows-1251 [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// The ring: GR(2^64,16), GF(2^8), GF(257) or Z/2^32
    #[arg(long, help_heading = "Code")]
    pub ring: Option<String>,
    /// The ring's modulus, such as 'x^4 - x - 1' [default: the Conway polynomial]
    #[arg(
        long,
        value_name = "POLYNOMIAL",
        allow_hyphen_values = true,
        help_heading = "Code"
    )]
    modulus: Option<String>,
}

/// The input, and the keys of its code.
#[derive(Args)]
pub struct CodeInput {
    #[command(flatten)]
    pub base: RingInput,
    /// Symbols in a word
    #[arg(short, long, help_heading = "Code", allow_negative_numbers = true)]
    pub n: Option<String>,
    /// Coefficients in a message
    #[arg(short, long, help_heading = "Code", allow_negative_numbers = true)]
    k: Option<String>,
    /// Symbols in a block, dividing n [default: 1]
    #[arg(long, value_name = "M", help_heading = "Code")]
    fold: Option<String>,
    /// The element whose powers are the points, such as x or '[0,1]'
    #[arg(
        long,
        value_name = "ELEMENT",
        allow_hyphen_values = true,
        help_heading = "Code"
    )]
    gamma: Option<String>,
    /// parties, subgroup, or a list of n elements [default: the powers of gamma]
    #[arg(long, allow_hyphen_values = true, help_heading = "Code")]
    points: Option<String>,
    /// A list of n units, for a generalized Reed-Solomon code
    #[arg(
        long,
        value_name = "LIST",
        allow_hyphen_values = true,
        help_heading = "Code"
    )]
    multipliers: Option<String>,
}

impl RingInput {
    fn options(
        &self,
        subject: Subject,
        keys: &[(&str, &Option<String>)],
        global: &Global,
    ) -> Result<ReadOptions> {
        let mut options = ReadOptions::new(subject).limits(global.limits());
        for (key, value) in [("ring", &self.ring), ("modulus", &self.modulus)]
            .iter()
            .chain(keys)
        {
            if let Some(value) = value {
                options = options.code_key(key, value)?;
            }
        }
        Ok(match &self.encoding {
            Some(label) => options.encoding(label)?,
            None => options,
        })
    }

    fn open(&self, options: ReadOptions) -> Result<Feed> {
        let Some(path) = self.file.as_ref().filter(|path| path.as_os_str() != "-") else {
            if io::stdin().is_terminal() {
                let end = if cfg!(windows) { "Ctrl-Z" } else { "Ctrl-D" };
                say(&format!(
                    "no file was named, so the input is what you type; end it with {end}"
                ));
            }
            return Ok(Feed::new(Records::new(io::stdin(), options), None));
        };
        let name = path.display().to_string();
        if path.is_dir() {
            bail!("{name} is a directory, not a file");
        }
        let file = File::open(path).with_context(|| format!("cannot read {name}"))?;
        progress::set_total(file.metadata().map_or(0, |metadata| metadata.len()));
        Ok(Feed::new(Records::new(file, options), Some(name)))
    }

    /// The polynomials of the input.
    pub fn polynomials(&self, global: &Global) -> Result<Feed> {
        self.open(self.options(Subject::Polynomial, &[], global)?)
    }
}

impl CodeInput {
    fn keys(&self) -> [(&'static str, &Option<String>); 6] {
        [
            ("n", &self.n),
            ("k", &self.k),
            ("fold", &self.fold),
            ("gamma", &self.gamma),
            ("points", &self.points),
            ("multipliers", &self.multipliers),
        ]
    }

    /// The documents of the input. A command that needs only a code reads nothing if the flags give one.
    pub fn documents(&self, subject: Subject, global: &Global) -> Result<Feed> {
        self.feed(subject, self.base.options(subject, &self.keys(), global)?)
    }

    /// The codes of the input, however costly it would be to encode with them.
    pub fn parameters(&self, global: &Global) -> Result<Feed> {
        self.feed(
            Subject::Code,
            self.base
                .options(Subject::Code, &self.keys(), global)?
                .parameters_only(),
        )
    }

    fn feed(&self, subject: Subject, options: ReadOptions) -> Result<Feed> {
        let is_whole = self.base.ring.is_some() && self.n.is_some() && self.k.is_some();
        if subject == Subject::Code
            && self.base.file.is_none()
            && (is_whole || io::stdin().is_terminal())
        {
            return Ok(Feed::of(progress::busy(|| Record::from_options(&options))));
        }
        let feed = self.base.open(options)?;
        Ok(if subject == Subject::Code {
            feed.advising("without a document, give --ring, -n and -k")
        } else {
            feed
        })
    }

    /// The first argument given, other than the ring and the length.
    pub fn beyond_ring_and_length(&self) -> Option<String> {
        let given = self
            .keys()
            .into_iter()
            .skip(1)
            .chain([("modulus", &self.base.modulus)])
            .find(|(_, value)| value.is_some());
        given.map(|(key, _)| format!("`{key}`")).or(self
            .base
            .file
            .as_ref()
            .map(|_| "a file".into()))
    }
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

/// Shows help, the version or a usage error.
pub fn explain(error: &clap::Error) -> Status {
    if std::env::args_os()
        .any(|argument| printable(&argument.to_string_lossy()) != argument.to_string_lossy())
    {
        // The message quotes the argument, which must not reach a terminal as it is.
        let lines: Vec<_> = error.render().to_string().lines().map(printable).collect();
        let _ = writeln!(io::stderr(), "{}", lines.join("\n"));
    } else {
        let _ = error.print();
    }
    if error.use_stderr() {
        Status::Refused
    } else {
        Status::Done
    }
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
