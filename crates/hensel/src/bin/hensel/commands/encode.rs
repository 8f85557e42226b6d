//! `hensel encode`.

use anyhow::{Result, ensure};
use clap::Args;
use hensel::format::{Document, Subject};
use hensel::frame::Chunk;
use hensel::{Limits, RandomStream, Vector, Word};

use crate::arguments::{Global, Seed};
use crate::batch::{self, Job};
use crate::in_place::StreamJob;
use crate::outlet::Output;
use crate::results::{drop_results, messages_of, words_in_bytes};
use crate::status::Status;
use crate::stream::Part;
use crate::summary::Summary;
use crate::view::{Answer, Offer, View};
use crate::words::WordInput;

/// A joint document is held this many times over: as messages and as words, packed and printed.
const JOINT_COPIES: usize = 8;

#[derive(Args)]
#[command(
    mut_arg("seed", |seed| seed.requires("random")),
    after_help = "Examples:
  echo '[1, 2, 3]' | hensel encode --ring 'GF(257)' -n 10 -k 3
  seq 1000 | hensel encode --preset ccsds --input bytes --format bytes -o frames.bin
  hensel encode --ring 'GR(2^64,8)' -n 255 -k 64 --random --count 3 --seed 1"
)]
pub struct Arguments {
    /// Draw uniform messages in place of reading them
    #[arg(long, conflicts_with = "form")]
    random: bool,
    /// The number of random documents [default: 1]
    #[arg(long, value_name = "C", requires = "random", value_parser = clap::value_parser!(u64).range(1..))]
    count: Option<u64>,
    #[command(flatten)]
    seed: Seed,
    #[command(flatten)]
    input: WordInput,
}

struct Encode {
    random: Option<Random>,
    limits: Limits,
}

struct Random {
    seed: u64,
    joint: Option<usize>,
    memory: u64,
}

pub fn run(arguments: &Arguments, global: &Global) -> Result<Status> {
    let input = &arguments.input;
    let limits = global.limits();
    if !arguments.random {
        return input.run(
            Part::Message,
            &Encode {
                random: None,
                limits,
            },
            global,
        );
    }
    let joiner = input.joiner(Part::Word, global)?;
    let joint = input.joint.words();
    let feed = input
        .code
        .codes(input.code.options(Subject::Code, global)?)?;
    let feed = feed.repeated(arguments.count.unwrap_or(1), joint.unwrap_or(1));
    let random = Some(Random {
        seed: arguments.seed.or_fresh()?,
        joint,
        memory: global.max_memory,
    });
    batch::run(
        feed.joined_by(joiner),
        &Encode { random, limits },
        Offer::BYTES,
        global,
    )
}

impl Random {
    /// Draws the messages of document number `index`, and sets them.
    fn fill(&self, document: &mut Document, index: u64) -> Result<Vec<Vector>> {
        let code = document.code()?.clone();
        let stream = &mut RandomStream::new("encode", self.seed, index);
        let mut draw = || Vector::random(code.ring(), code.dimension(), stream);
        let Some(count) = self.joint else {
            let message = draw();
            document.set_message(&message)?;
            return Ok(vec![message]);
        };
        let each = JOINT_COPIES * Part::Word.bytes(&code) + 2 * size_of::<Word>();
        let most = self.memory / each as u64;
        ensure!(
            count as u64 <= most,
            "--joint {count} is above the limit on memory (max-memory), which allows {most} words of this code"
        );
        let messages = Vec::from_iter((0..count).map(|_| draw()));
        document.remove("message");
        document.remove("word");
        document.set_messages(&messages)?;
        Ok(messages)
    }
}

impl Job for Encode {
    const IS_QUICK: bool = true;

    fn answer(&self, document: &mut Document, index: u64, view: View) -> Result<Answer> {
        let messages = match &self.random {
            Some(random) => random.fill(document, index)?,
            None => messages_of(document)?,
        };
        document.admit_words(self.limits, messages.len())?;
        let code = document.code()?;
        let words = messages.iter().map(|message| code.encode(message));
        let words = words.collect::<Result<Vec<_>, _>>()?;
        if view.is_bytes() {
            return words_in_bytes(code, &words);
        }
        if document.is_joint() {
            document.set_words(&words)?;
        } else {
            document.set_word(&words[0])?;
        }
        drop_results(document);
        view.answer(true, || {
            let mut summary = Summary::of(document, view.hex);
            summary.vectors("message", words.len(), |at| {
                Ok(Word::new(messages[at].clone()))
            })?;
            summary.vectors("word", words.len(), |at| Ok(words[at].clone()))?;
            Ok(summary.finish())
        })
    }
}

impl StreamJob for Encode {
    fn convert(
        &self,
        chunk: &Chunk,
        bytes: &mut Vec<u8>,
        _: &mut Output,
    ) -> Result<(), hensel::Error> {
        chunk.encode(bytes)
    }
}
