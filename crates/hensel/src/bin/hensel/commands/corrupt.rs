//! `hensel corrupt`.

use anyhow::{Result, ensure};
use clap::Args;
use hensel::code::Valuation;
use hensel::format::Document;
use hensel::frame::Chunk;
use hensel::{Channel, Code, Error, RandomStream, Vector, Word};

use crate::arguments::{Global, OutputFormat, Seed, parse_valuation};
use crate::batch::Job;
use crate::in_place::StreamJob;
use crate::outlet::Output;
use crate::results::{NO_ERASED_BYTES, drop_results, words_in_bytes, words_of};
use crate::status::Status;
use crate::stream::Part;
use crate::summary::{Summary, erased_in_any};
use crate::view::{Answer, View};
use crate::words::WordInput;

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
    /// Choose the errors so that L codewords, the given one among them, are E blocks from the word
    #[arg(long, value_name = "L", default_value_t = 1)]
    planted: usize,
    #[command(flatten)]
    seed: Seed,
    #[command(flatten)]
    input: WordInput,
}

struct Corrupt {
    channel: Channel,
    seed: u64,
}

pub fn run(arguments: &Arguments, global: &Global) -> Result<Status> {
    let is_bytes = global.format == Some(OutputFormat::Bytes);
    ensure!(!is_bytes || arguments.erasures == 0, NO_ERASED_BYTES);
    let channel = Channel::new(arguments.errors)
        .erasures(arguments.erasures)
        .valuation(arguments.valuation)
        .planted(arguments.planted);
    let job = Corrupt {
        channel,
        seed: arguments.seed.or_fresh()?,
    };
    arguments.input.run(Part::Word, &job, global)
}

impl Corrupt {
    fn corrupt(&self, code: &Code, words: &[Word], index: u64) -> Result<Vec<Word>, Error> {
        let stream = &mut RandomStream::new("corrupt", self.seed, index);
        self.channel.corrupt_joint(code, words, stream)
    }
}

impl Job for Corrupt {
    const IS_QUICK: bool = true;

    fn answer(&self, document: &mut Document, index: u64, view: View) -> Result<Answer> {
        let before = words_of(document)?;
        let after = self.corrupt(document.code()?, &before, index)?;
        if view.is_bytes() {
            return words_in_bytes(document.code()?, &after);
        }
        if document.is_joint() {
            document.set_words(&after)?;
        } else {
            document.set_word(&after[0])?;
        }
        drop_results(document);
        view.answer(true, || {
            let code = document.code()?;
            let mut summary = Summary::of(document, view.hex);
            summary.vectors("word", after.len(), |at| Ok(after[at].clone()))?;
            summary.positions("changed", &code.differences(&before[0], &after[0])?);
            summary.positions("erased", &erased_in_any(code, &after));
            Ok(summary.finish())
        })
    }
}

impl StreamJob for Corrupt {
    fn convert(&self, chunk: &Chunk, bytes: &mut Vec<u8>, _: &mut Output) -> Result<(), Error> {
        chunk.rewrite(bytes, |code, index, block| {
            let word = Word::new(Vector::from_bytes(code.ring(), block)?);
            block.copy_from_slice(&self.corrupt(code, &[word], index)?[0].symbols().to_bytes());
            Ok(())
        })
    }
}
