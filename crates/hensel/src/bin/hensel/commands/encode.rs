//! `hensel encode`.

use anyhow::Result;
use clap::Args;
use hensel_format::{Document, Subject};
use hensel_ring::{RandomStream, Vector};

use crate::arguments::{Global, Seed};
use crate::batch::{self, Job};
use crate::input::CodeInput;
use crate::results::drop_results;
use crate::status::Status;
use crate::summary::Summary;
use crate::view::{Answer, View};

#[derive(Args)]
#[command(
    mut_arg("seed", |seed| seed.requires("random")),
    after_help = "Examples:
  echo '[1, 2, 3]' | hensel encode --ring 'GF(257)' -n 10 -k 3
  hensel encode --ring 'GR(2^64,8)' -n 255 -k 64 --random --count 3 --seed 1"
)]
pub struct Arguments {
    /// Draw uniform messages in place of reading them
    #[arg(long)]
    random: bool,
    /// The number of random messages [default: 1]
    #[arg(long, value_name = "C", requires = "random", value_parser = clap::value_parser!(u64).range(1..))]
    count: Option<u64>,
    #[command(flatten)]
    seed: Seed,
    #[command(flatten)]
    input: CodeInput,
}

struct Encode {
    /// Present if the messages are random.
    seed: Option<u64>,
}

pub fn run(arguments: &Arguments, global: &Global) -> Result<Status> {
    let subject = if arguments.random {
        Subject::Code
    } else {
        Subject::Message
    };
    let feed = arguments
        .input
        .documents(subject, global)?
        .repeated(arguments.count.unwrap_or(1));
    batch::run(
        feed,
        &Encode {
            seed: arguments
                .random
                .then(|| arguments.seed.or_fresh())
                .transpose()?,
        },
        global,
    )
}

impl Job for Encode {
    const IS_QUICK: bool = true;

    fn answer(&self, document: &mut Document, index: u64, view: View) -> Result<Answer> {
        let code = document.code()?;
        let message = match self.seed {
            Some(seed) => Vector::random(
                code.ring(),
                code.dimension(),
                &mut RandomStream::new("encode", seed, index),
            ),
            None => document.message()?,
        };
        let word = code.encode(&message)?;
        if self.seed.is_some() {
            document.set_message(&message)?;
        }
        document.set_word(&word)?;
        drop_results(document);
        view.answer(true, || {
            let mut summary = Summary::of(document, view.hex);
            summary.vector("message", &message, &[]);
            summary.vector("word", word.symbols(), &[]);
            Ok(summary.finish())
        })
    }
}
