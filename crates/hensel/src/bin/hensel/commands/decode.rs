//! `hensel decode`.

mod bytes;
mod candidates;
mod documents;
mod found;
mod job;
mod soft;
mod text;

use anyhow::Result;
use clap::Args;

use crate::arguments::{Choice, Global, OutputFormat};
use crate::soft_search::SoftSearch;
use crate::status::Status;
use crate::stream::Part;
use crate::words::WordInput;
use job::{Decode, Hint};

#[derive(Args)]
#[command(after_help = "Examples:
  echo '00 d2 75 47 76 17 32 06 27 26 96 c6 c6 96 70 ec bc 2a 90 13 6b af ef fd 4b e0' |
    hensel decode --preset qr --parity 10
  seq 1000 | hensel encode --preset ccsds --input bytes --format bytes |
    hensel decode --preset ccsds --input bytes --format bytes -o numbers.txt
  hensel encode --ring 'GR(2^64,8)' -n 255 -k 64 --random |
    hensel corrupt --errors 115 | hensel decode")]
pub struct Arguments {
    #[command(flatten)]
    choice: Choice,
    #[command(flatten)]
    search: SoftSearch,
    /// Add each entry's codeword; with --format bytes, write that in place of the message
    #[arg(long)]
    codeword: bool,
    /// Leave the word and the message out of the output
    #[arg(long)]
    brief: bool,
    #[command(flatten)]
    input: WordInput,
}

pub fn run(arguments: &Arguments, global: &Global) -> Result<Status> {
    let Arguments { choice, input, .. } = arguments;
    let part = if arguments.codeword {
        Part::Word
    } else {
        Part::Message
    };
    let hint = match (input.code.preset, input.form) {
        (Some(_), _) => Hint::Never,
        (None, Some(_)) => Hint::Always,
        (None, None) => Hint::IfPlain,
    };
    let mut job = Decode::new(choice, part, arguments.brief, hint, global.limits());
    job.search = arguments.search;
    job.is_stream = input.form.is_some();
    let status = input.run(Part::Word, &job, global)?;
    job.advise(global.format == Some(OutputFormat::Bytes) && input.joint.words().is_none());
    Ok(status)
}
