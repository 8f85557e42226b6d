//! The input of the commands that work on messages or words, and the way that each takes.

use std::io::{self, IsTerminal};

use anyhow::{Result, anyhow, bail};
use clap::Args;
use hensel::format::batch::Records;
use hensel::format::{ReadOptions, Subject};
use hensel::frame::{Joiner, Part, Signal};
use hensel::{Framing, Preset, Stream};

use crate::arguments::{Global, Joint, OutputFormat};
use crate::batch::{self, Feed, Job};
use crate::in_place::{self, StreamJob};
use crate::input::CodeInput;
use crate::status::{Status, say};
use crate::stream::{self, Blocks, FrameFlags, Source, StreamForm, Tap};
use crate::view::Offer;

/// If no more than one word in this many decodes, the flags are probably wrong.
const HOPELESS: u64 = 50;

#[derive(Args)]
pub struct WordInput {
    /// The input is a stream of this form, to be cut into frames [default: documents, told by
    /// their content]
    #[arg(long = "input", id = "form", value_name = "FORM", ignore_case = true)]
    pub form: Option<StreamForm>,
    #[command(flatten)]
    pub joint: Joint,
    #[command(flatten)]
    pub code: CodeInput,
    #[command(flatten)]
    frames: FrameFlags,
}

impl WordInput {
    /// Runs `job` on the messages or words of the input.
    pub fn run<J: Job + StreamJob>(&self, part: Part, job: &J, global: &Global) -> Result<Status> {
        let subject = match part {
            Part::Message => Subject::Message,
            Part::Word => Subject::Word,
        };
        let options = self.code.options(subject, global)?;
        if let Some(form) = self.form {
            return self.run_stream(form, part, options, job, global);
        }
        if J::DECODES {
            const FORMS: &str = "--input bytes, hex, bits, i8 or f32";
            if let Some(flag) = self.frames.beyond_order() {
                bail!("{flag} describes a stream; give {FORMS}");
            }
            let has_frames = |preset: &Preset| Framing::of(*preset) != Framing::default();
            if let Some(preset) = self.code.preset.filter(has_frames) {
                say(&format!(
                    "note: the input is read as bare words; for the frames of {preset}, give {FORMS}"
                ));
            }
        }
        let joiner = self.joiner(job.writes(), global)?;
        let (input, origin) = self.code.base.open()?;
        let records = Records::new(origin.watch(input), self.joint.grouping(options));
        let feed = Feed::of_records(records, origin).joined_by(joiner);
        batch::run(feed, job, Offer::BYTES, global)
    }

    /// What makes frames of the answers to documents, if they are written as bytes.
    pub fn joiner(&self, part: Part, global: &Global) -> Result<Joiner> {
        let has_bytes = self.form.is_some() || global.format == Some(OutputFormat::Bytes);
        if let Some(flag) = self.frames.first_given().filter(|_| !has_bytes) {
            bail!("{flag} describes a stream; give --input bytes, --input hex or --format bytes");
        }
        let framing = self.frames.framing(self.code.preset);
        Ok(Joiner::new(framing, part, global.limits()))
    }

    fn run_stream<J: Job + StreamJob>(
        &self,
        form: StreamForm,
        part: Part,
        options: ReadOptions,
        job: &J,
        global: &Global,
    ) -> Result<Status> {
        if J::DECODES && self.joint.words().is_some() && form.of_signal().has_confidence() {
            bail!("--joint is for hard decisions; leave it out to use the soft values");
        }
        let (input, mut origin) = self.code.base.open()?;
        origin.is_stream = true;
        let stats_file = self.frames.open_stats(global)?;
        options.notes().iter().for_each(|note| say(note));
        let (framing, limits) = (self.frames.framing(self.code.preset), global.limits());
        let mut signal = Signal::new(form.of_signal()).inverted(self.frames.invert);
        let mut tap = Tap::new(form, input, &options);
        let code = tap.find_code(&mut signal, &options, &framing, part, limits);
        let code = code.map_err(|error| anyhow!(origin.named(&error.to_string())))?;
        let builder = Stream::builder(&code).framing(framing).limits(limits);
        let stream = job.configure(builder).build()?;
        let source = Source::new(&stream, part, tap, signal)?;
        let ending = source.ending();

        let (is_bytes, joint) = (
            global.format == Some(OutputFormat::Bytes),
            self.joint.words(),
        );
        let status = if is_bytes && joint.is_none() {
            in_place::run(source, &origin, job, global)?
        } else {
            if global.format.is_none() && global.output.is_some() {
                say("note: the output is JSON, one document a block; --format bytes writes bytes");
            }
            let blocks = Blocks::new(source, part, joint, global.max_memory);
            let blocks = blocks.with_soft_values(J::DECODES && joint.is_none());
            let feed = Feed::of_blocks(blocks.allowing_empty(is_bytes), origin);
            let feed = feed.joined_by(self.joiner(job.writes(), global)?);
            batch::run(feed, job, Offer::BYTES, global)?
        };

        let Some(ending) = ending.get() else {
            return Ok(status);
        };
        let mut stats = ending.stats;
        stats += job.counts();
        let mut notes = ending.notes.clone();
        if J::DECODES && stats.words > 0 {
            // A word that made no document has not been counted.
            stats.lost = stats.words - stats.clean - stats.corrected;
            if HOPELESS * (stats.clean + stats.corrected) <= stats.words {
                notes.push(stream::advise(
                    &stream,
                    self.code.preset,
                    form.of_signal(),
                    ending,
                ));
            } else if self.may_lack_mask(stream.framing()) {
                notes.push(
                    "frames with this marker are usually randomised, and decode without their mask \
                     too, to scrambled data; give --mask ccsds, or --mask none if they are not"
                        .to_owned(),
                );
            }
        }
        notes.iter().for_each(|note| say(&format!("note: {note}")));
        if J::DECODES && io::stderr().is_terminal() {
            say(&stats.to_string());
        }
        if let Some(file) = stats_file {
            let counts = (stats.named()).map(|(name, count)| format!("\"{name}\":{count}"));
            file.put(format!("{{{}}}\n", counts.join(",")).as_bytes())?;
        }
        Ok(status)
    }

    /// Whether the frames have the CCSDS marker, and the user has said nothing about a mask.
    fn may_lack_mask(&self, framing: &Framing) -> bool {
        !framing.is_masked()
            && !self.frames.names_mask()
            && framing.marker() == Framing::of(Preset::CADU).marker()
    }
}
