//! The arguments that name the input and its code, and opening it.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use clap::{Args, ValueEnum};
use hensel::Preset;
use hensel::format::batch::{Record, Records};
use hensel::format::{ReadOptions, Subject};

use crate::arguments::Global;
use crate::batch::Feed;
use crate::destination::{protect_input, protect_standard_input};
use crate::origin::Origin;
use crate::progress;
use crate::status::say;

/// An input that cannot be recognised by its content.
#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum InputForm {
    Bytes,
    Hex,
}

/// The input, and the ring that its elements lie in.
#[derive(Args)]
pub struct RingInput {
    /// JSON, JSON Lines, binary, a printed list, a table or a hex dump [default: standard input]
    #[arg(value_name = "FILE")]
    file: Option<PathBuf>,
    /// The encoding of text input, such as windows-1251 [default: detected]
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<String>,
    /// The ring: GR(2^64,16), GF(2^8), GF(2^61-1), Z/2^32, or a name such as goldilocks or bn254
    #[arg(long, help_heading = "Code")]
    pub ring: Option<String>,
    /// The ring's modulus, such as 'x^4 - x - 1' or 0x11b [default: the Conway polynomial]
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
    #[arg(long, value_name = "NAME", help = preset_help(), help_heading = "Code")]
    pub preset: Option<Preset>,
    /// Symbols in a word
    #[arg(short, long, help_heading = "Code", allow_negative_numbers = true)]
    pub n: Option<String>,
    /// Symbols in a message
    #[arg(short, long, help_heading = "Code", allow_negative_numbers = true)]
    k: Option<String>,
    /// n - k, in place of either
    #[arg(
        long,
        value_name = "COUNT",
        help_heading = "Code",
        allow_negative_numbers = true
    )]
    parity: Option<String>,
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
    /// parties, subgroup, a range such as 0..=9, or a list of n elements [default: the powers of gamma]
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
    /// A message is the first k symbols of its codeword
    #[arg(
        long,
        value_name = "BOOL",
        num_args = 0..=1,
        require_equals = true,
        default_missing_value = "true",
        help_heading = "Code"
    )]
    systematic: Option<String>,
    /// The systematic cyclic code whose words vanish at gamma^B and the next n - k - 1 powers
    #[arg(
        long,
        alias = "first_root",
        value_name = "B",
        allow_negative_numbers = true,
        help_heading = "Code"
    )]
    first_root: Option<String>,
    /// Words are back to front: the lowest coefficient comes first, and the message last
    #[arg(
        long,
        value_name = "BOOL",
        num_args = 0..=1,
        require_equals = true,
        default_missing_value = "true",
        help_heading = "Code"
    )]
    reversed: Option<String>,
    /// Over GF(2^m), the m elements that the bits of a symbol stand for, lowest first
    #[arg(long, value_name = "LIST", help_heading = "Code")]
    basis: Option<String>,
}

fn preset_help() -> String {
    let names = Vec::from_iter(Preset::ALL.iter().map(|preset| preset.name()));
    format!("The code of other software: {}", names.join(", "))
}

impl RingInput {
    fn options(&self, subject: Subject, global: &Global) -> Result<ReadOptions> {
        let options = ReadOptions::new(subject).limits(global.limits()).wide();
        let options = with_keys(options, &[("ring", &self.ring), ("modulus", &self.modulus)])?;
        Ok(match &self.encoding {
            Some(label) => options.encoding(label)?,
            None => options,
        })
    }

    /// The file that is named, unless that is `-`.
    pub fn path(&self) -> Option<&PathBuf> {
        self.file.as_ref().filter(|path| path.as_os_str() != "-")
    }

    pub fn names_input(&self) -> bool {
        self.file.is_some()
    }

    pub fn open(&self) -> Result<(Box<dyn Read + Send>, Origin)> {
        let Some(path) = self.path() else {
            if io::stdin().is_terminal() {
                let end = if cfg!(windows) { "Ctrl-Z" } else { "Ctrl-D" };
                say(&format!(
                    "no file was named, so the input is what you type; end it with {end}"
                ));
            }
            protect_standard_input();
            return Ok((Box::new(io::stdin()), Origin::default()));
        };
        let name = path.display().to_string();
        if path.is_dir() {
            bail!("{name} is a directory, not a file");
        }
        let file = File::open(path).with_context(|| format!("cannot read {name}"))?;
        protect_input(&file);
        progress::set_total(file.metadata().map_or(0, |metadata| metadata.len()));
        let origin = Origin {
            name: Some(name),
            ..Origin::default()
        };
        Ok((Box::new(file), origin))
    }

    /// The documents of the input.
    pub fn feed(&self, options: ReadOptions) -> Result<Feed> {
        let (input, origin) = self.open()?;
        Ok(Feed::of_records(Records::new(input, options), origin))
    }

    pub fn polynomials(&self, global: &Global) -> Result<Feed> {
        self.feed(self.options(Subject::Polynomial, global)?)
    }
}

fn with_keys(mut options: ReadOptions, keys: &[(&str, &Option<String>)]) -> Result<ReadOptions> {
    for (key, value) in keys {
        if let Some(value) = value {
            options = options.code_key(key, value)?;
        }
    }
    Ok(options)
}

impl CodeInput {
    fn keys(&self) -> [(&'static str, &Option<String>); 11] {
        [
            ("n", &self.n),
            ("k", &self.k),
            ("parity", &self.parity),
            ("fold", &self.fold),
            ("gamma", &self.gamma),
            ("points", &self.points),
            ("multipliers", &self.multipliers),
            ("systematic", &self.systematic),
            ("first_root", &self.first_root),
            ("reversed", &self.reversed),
            ("basis", &self.basis),
        ]
    }

    pub fn options(&self, subject: Subject, global: &Global) -> Result<ReadOptions> {
        let options = with_keys(self.base.options(subject, global)?, &self.keys())?;
        let preset = self.preset.map(|preset| preset.name().to_owned());
        with_keys(options, &[("preset", &preset)])
    }

    /// The keys that the flags give, with their values.
    pub fn given(&self) -> Vec<(&'static str, String)> {
        let preset = self.preset.map(|preset| preset.name().to_owned());
        let others = [
            ("ring", &self.base.ring),
            ("modulus", &self.base.modulus),
            ("preset", &preset),
        ];
        let keys = self.keys().into_iter().chain(others);
        Vec::from_iter(keys.filter_map(|(key, value)| Some((key, value.clone()?))))
    }

    /// Whether the flags, with the preset, give both n and k.
    pub fn has_sizes(&self) -> bool {
        let given = [&self.n, &self.k, &self.parity].into_iter().flatten();
        given.count() >= 2 || self.preset.and_then(Preset::parity).is_some()
    }

    /// The documents for a command that needs only a code. It reads nothing if the flags give one.
    pub fn codes(&self, options: ReadOptions) -> Result<Feed> {
        let is_whole = (self.base.ring.is_some() || self.preset.is_some()) && self.has_sizes();
        if !self.base.names_input() && (is_whole || io::stdin().is_terminal()) {
            let record = progress::busy(|| Record::from_options(&options));
            options.notes().iter().for_each(|note| say(note));
            return Ok(Feed::of(record));
        }
        let feed = self.base.feed(options)?;
        Ok(feed.advising("without a document, give -n and -k, and --ring or --preset"))
    }

    /// The first argument given, other than the ring and the length.
    pub fn beyond_ring_and_length(&self) -> Option<String> {
        let keys = self.keys().map(|(key, value)| (key, value.is_some()));
        let others = [
            ("modulus", self.base.modulus.is_some()),
            ("preset", self.preset.is_some()),
        ];
        let mut given = keys.into_iter().skip(1).chain(others);
        let key = given.find_map(|(key, is_given)| is_given.then(|| format!("`{key}`")));
        key.or(self.base.names_input().then(|| "a file".into()))
    }
}
