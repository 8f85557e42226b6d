//! The arguments that name the input and its code, and opening it.

use std::fs::File;
use std::io::{self, IsTerminal};
use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use clap::Args;
use hensel_format::internal::{Record, Records};
use hensel_format::{ReadOptions, Subject};

use crate::arguments::Global;
use crate::batch::Feed;
use crate::progress;
use crate::status::say;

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
