//! `hensel line`.

use anyhow::{Result, bail};
use clap::Args;
use hensel::format::{Document, Subject};
use hensel::{Algorithm, Decoder, Limits, LineSample, Radius, RandomStream, Word};

use crate::arguments::{Global, Seed, algorithms};
use crate::batch::{self, Job};
use crate::input::CodeInput;
use crate::results::{drop_results, put};
use crate::status::Status;
use crate::summary::{MAX_ENTRIES, Summary, counted, unit};
use crate::view::{Answer, Offer, View};
use crate::{cosets, progress};

/// The keys that only one of the two kinds of answer has.
const ANSWER_KEYS: [&str; 3] = ["challenges", "count", "sample"];

#[derive(Args)]
#[command(
    after_help = "The input is a document with \"words\": [u, v], or a table with the rows u and v.

Examples:
  hensel encode --ring 'GR(2^64,6)' -n 63 -k 16 --random --joint 2 |
    hensel corrupt --errors 24 --valuation 63 | hensel line --radius 23
  hensel encode --ring 'GR(2^16,32)' -n 63 -k 16 --random --joint 2 |
    hensel corrupt --errors 23 | hensel line --radius 23 --sample 20"
)]
pub struct Arguments {
    /// The most errors of a close word [default: the document's radius, or the largest that is
    /// cheap to reach]
    #[arg(long, value_name = "E|unique|max", allow_negative_numbers = true)]
    radius: Option<Radius>,
    /// The decoder for each word of the line. All give the same answer
    #[arg(long, default_value = "lift", ignore_case = true, value_parser = algorithms())]
    algorithm: Algorithm,
    /// Estimate the share of the close r from T random ones, for a large residue field
    #[arg(long, value_name = "T", value_parser = clap::value_parser!(u32).range(1..))]
    sample: Option<u32>,
    #[command(flatten)]
    seed: Seed,
    #[command(flatten)]
    input: CodeInput,
}

struct Line<'a> {
    arguments: &'a Arguments,
    seed: u64,
    limits: Limits,
}

pub fn run(arguments: &Arguments, global: &Global) -> Result<Status> {
    let options = arguments.input.options(Subject::Word, global)?.joint(2);
    let job = Line {
        arguments,
        seed: arguments.seed.or_fresh()?,
        limits: global.limits(),
    };
    batch::run(
        arguments.input.base.feed(options)?,
        &job,
        Offer::USUAL,
        global,
    )
}

impl Job for Line<'_> {
    fn answer(&self, document: &mut Document, index: u64, view: View) -> Result<Answer> {
        let words = match <[Word; 2]>::try_from(document.words()?) {
            Ok(words) => words,
            Err(words) => bail!(
                "words has {}, but a line needs two: u and v",
                counted(words.len(), "word")
            ),
        };
        let radius = match self.arguments.radius {
            Some(radius) => radius,
            None => document.radius()?.unwrap_or_default(),
        };
        let decoder = Decoder::builder(document.code()?)
            .radius(radius)
            .algorithm(self.arguments.algorithm)
            .limits(self.limits)
            .progress(progress::set_fraction)
            .build()?;
        let [u, v] = &words;
        let Some(samples) = self.arguments.sample else {
            return exact(document, &decoder.line(u, v)?, view);
        };
        let stream = &mut RandomStream::new("line", self.seed, index);
        let sample = decoder.sample_line(u, v, samples as usize, stream)?;
        sampled(document, &sample, self.seed, view)
    }
}

fn exact(document: &mut Document, line: &hensel::Line, view: View) -> Result<Answer> {
    start(document, line.radius())?;
    cosets::put(document, "challenges", line.challenges(), view.hex)?;
    put(document, "count", &line.count())?;
    put(document, "share", &line.share())?;
    put(document, "correlated", &line.is_correlated())?;
    view.answer(!line.challenges().is_empty(), || {
        let mut summary = heading(document, line.radius(), line.is_correlated(), view)?;
        if line.share() > 0.0 {
            summary.line("share", short(line.share()));
        }
        let (all, label) = (line.challenges(), ("close r", &*line.count()));
        cosets::show(&mut summary, document, label, all, MAX_ENTRIES, view.hex)?;
        summary.more_entries(all.len());
        Ok(summary.finish())
    })
}

fn sampled(document: &mut Document, sample: &LineSample, seed: u64, view: View) -> Result<Answer> {
    let (low, high) = sample.interval();
    start(document, sample.radius())?;
    let json = serde_json::json!({
        "size": sample.samples(),
        "close": sample.close(),
        "interval": [low, high],
        "confidence": LineSample::CONFIDENCE,
        "seed": seed,
    });
    put(document, "sample", &json)?;
    put(document, "share", &sample.share())?;
    put(document, "correlated", &sample.is_correlated())?;
    view.answer(sample.close() > 0, || {
        let mut summary = heading(document, sample.radius(), sample.is_correlated(), view)?;
        summary.line(
            "close r",
            format_args!(
                "{} of {} drawn with seed {seed}",
                sample.close(),
                sample.samples()
            ),
        );
        let percent = 100.0 * LineSample::CONFIDENCE;
        summary.line(
            "share",
            format_args!(
                "{} to {}, with {percent:.0}% confidence",
                short(low),
                short(high)
            ),
        );
        Ok(summary.finish())
    })
}

/// Drops earlier results, and sets the radius.
fn start(document: &mut Document, radius: usize) -> Result<()> {
    drop_results(document);
    ANSWER_KEYS.iter().for_each(|key| document.remove(key));
    put(document, "radius", &radius)
}

fn heading(document: &Document, radius: usize, is_correlated: bool, view: View) -> Result<Summary> {
    let mut summary = Summary::of(document, view.hex);
    summary.line("radius", counted(radius, unit(document.code()?)));
    summary.line(
        "u and v",
        match is_correlated {
            true => "have correlated agreement, so every r is close",
            false => "have no correlated agreement",
        },
    );
    Ok(summary)
}

/// A share in three digits.
fn short(share: f64) -> String {
    match share == 0.0 || share >= 0.1 {
        true => format!("{share:.3}"),
        false => format!("{share:.2e}"),
    }
}
