//! `hensel corrupt`.

use anyhow::Result;
use clap::Args;
use hensel_code::{Channel, Valuation};
use hensel_format::{Document, Subject};
use hensel_ring::RandomStream;

use crate::arguments::{Global, Seed, parse_valuation};
use crate::batch::{self, Job};
use crate::input::CodeInput;
use crate::results::drop_results;
use crate::status::Status;
use crate::summary::{Summary, erased_blocks};
use crate::view::{Answer, View};

#[derive(Args)]
#[command(after_help = "Example:
  hensel encode --ring 'GR(2^8,4)' -n 15 -k 3 --random |
    hensel corrupt --errors 5 --erasures 2")]
pub struct Arguments {
    /// Change every symbol in E of the blocks that are not erased
    #[arg(long, value_name = "E")]
    errors: usize,
    /// Erase X other blocks
    #[arg(long, value_name = "X", default_value_t = 0)]
    erasures: usize,
    /// Each error is p^V times a unit; layered takes V = j mod a in the j-th bad block
    #[arg(long, value_name = "V|layered", default_value = "uniform", value_parser = parse_valuation)]
    valuation: Valuation,
    #[command(flatten)]
    seed: Seed,
    #[command(flatten)]
    input: CodeInput,
}

struct Corrupt {
    channel: Channel,
    seed: u64,
}

pub fn run(arguments: &Arguments, global: &Global) -> Result<Status> {
    let channel = Channel::new(arguments.errors)
        .erasures(arguments.erasures)
        .valuation(arguments.valuation);
    let job = Corrupt {
        channel,
        seed: arguments.seed.or_fresh()?,
    };
    batch::run(
        arguments.input.documents(Subject::Word, global)?,
        &job,
        global,
    )
}

impl Job for Corrupt {
    const IS_QUICK: bool = true;

    fn answer(&self, document: &mut Document, index: u64, view: View) -> Result<Answer> {
        let before = document.word()?;
        let after = self.channel.corrupt(
            document.code()?,
            &before,
            &mut RandomStream::new("corrupt", self.seed, index),
        )?;
        document.set_word(&after)?;
        drop_results(document);
        view.answer(true, || {
            let code = document.code()?;
            let mut summary = Summary::of(document, view.hex);
            summary.vector("word", after.symbols(), after.erasures());
            summary.positions("changed", &code.differences(&before, &after)?);
            summary.positions("erased", &erased_blocks(code, &after));
            Ok(summary.finish())
        })
    }
}
