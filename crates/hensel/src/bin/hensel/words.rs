//! The input of the commands that work on messages or words, and the way that each takes.

use anyhow::{Result, ensure};
use clap::Args;
use hensel::format::batch::Records;
use hensel::format::{HexBytes, Subject};

use crate::arguments::{Global, Joint, OutputFormat};
use crate::batch::{self, Feed, Job};
use crate::in_place::{self, BlockJob};
use crate::input::{CodeInput, InputForm};
use crate::status::{Status, say};
use crate::stream::{Blocks, Cutter, Part, Source};
use crate::view::Offer;

#[derive(Args)]
pub struct WordInput {
    /// The input is raw bytes, or their hex, to be cut into blocks [default: told by its content]
    #[arg(long = "input", id = "form", value_name = "FORM", ignore_case = true)]
    pub form: Option<InputForm>,
    /// In bytes that are read or written, symbol j of each I blocks belongs to block j mod I
    #[arg(long, value_name = "I", value_parser = clap::value_parser!(u32).range(1..=1 << 24))]
    interleave: Option<u32>,
    #[command(flatten)]
    pub joint: Joint,
    #[command(flatten)]
    pub code: CodeInput,
}

impl WordInput {
    /// Runs `job` on the messages or words of the input.
    pub fn run(&self, part: Part, job: &(impl Job + BlockJob), global: &Global) -> Result<Status> {
        let offer = self.offer(global)?;
        let subject = match part {
            Part::Message => Subject::Message,
            Part::Word => Subject::Word,
        };
        let options = self.code.options(subject, global)?;
        let (input, mut origin) = self.code.base.open()?;
        let Some(form) = self.form else {
            let records = Records::new(origin.watch(input), self.joint.grouping(options));
            return batch::run(Feed::of_records(records, origin), job, offer, global);
        };
        origin.is_stream = true;
        options.notes().iter().for_each(|note| say(note));
        let source = match form {
            InputForm::Bytes => Source::Raw(input),
            InputForm::Hex => Source::Hex(Box::new(HexBytes::new(input, &options))),
        };
        let cutter = Cutter::new(source, options, part, offer.interleave, global.max_memory);
        let joint = self.joint.words();
        let cutter = match (global.format, joint) {
            (Some(OutputFormat::Bytes), None) => {
                return in_place::run(cutter, &origin, job, global);
            }
            (Some(OutputFormat::Bytes), Some(_)) => cutter.allowing_empty(),
            _ => cutter,
        };
        if global.format.is_none() && global.output.is_some() {
            say("note: the output is JSON, one document a block; --format bytes writes bytes");
        }
        let blocks = Blocks::new(cutter, part, joint, global.max_memory);
        batch::run(Feed::of_blocks(blocks, origin), job, offer, global)
    }

    pub fn offer(&self, global: &Global) -> Result<Offer> {
        let has_bytes = self.form.is_some() || global.format == Some(OutputFormat::Bytes);
        ensure!(
            has_bytes || self.interleave.is_none(),
            "--interleave orders a stream of bytes; give --input bytes, --input hex or --format bytes"
        );
        Ok(Offer::bytes(self.interleave.unwrap_or(1) as usize))
    }
}
