//! The commands, one to a module.

mod corrupt;
mod decode;
mod demo;
mod encode;
mod identify;
mod line;
mod params;
mod recover;
mod repair;
mod roots;
mod share;
mod simulate;
mod verify;

use anyhow::Result;
use clap::{CommandFactory, Parser, Subcommand};

use crate::arguments::Global;
use crate::destination::{Audience, Destination};
use crate::status::Status;

/// List-decodes Reed-Solomon and folded Reed-Solomon codes over Galois rings.
#[derive(Parser)]
#[command(
    name = "hensel",
    bin_name = "hensel",
    max_term_width = 100,
    after_help = "\
Examples:
  hensel demo
  echo '00 d2 75 47 76 17 32 06 27 26 96 c6 c6 96 70 ec bc 2a 90 13 6b af ef fd 4b e0' |
    hensel decode --preset qr --parity 10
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

#[derive(Subcommand)]
pub enum Command {
    /// Encode messages, given or random
    Encode(encode::Arguments),
    /// Add errors and erasures to words
    Corrupt(corrupt::Arguments),
    /// List every message within a radius of each word
    Decode(decode::Arguments),
    /// Find the code of some words or of a stream, and print its flags
    Identify(identify::Arguments),
    /// Split secrets into shares, any k of which determine them
    Share(share::Arguments),
    /// Recover secrets from their shares, and name the liars
    Recover(recover::Arguments),
    /// Check, repair or join shard files, without checksums
    Repair(repair::Arguments),
    /// Check a list without a decoder, and test the list-size theorems on it
    Verify(verify::Arguments),
    /// Find all roots of a polynomial over a ring, as cosets
    Roots(roots::Arguments),
    /// Find the r for which the word u + r*v is close to the code
    Line(line::Arguments),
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
        Command::Identify(arguments) => identify::run(&arguments, global),
        Command::Share(arguments) => share::run(&arguments, global),
        Command::Recover(arguments) => recover::run(&arguments, global),
        Command::Repair(arguments) => repair::run(&arguments, global),
        Command::Verify(arguments) => verify::run(&arguments, global),
        Command::Roots(arguments) => roots::run(&arguments, global),
        Command::Line(arguments) => line::run(&arguments, global),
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
            Destination::open(global.output.as_deref(), Audience::Usual)?.put(&script)?;
            Ok(Status::Done)
        }
    }
}
