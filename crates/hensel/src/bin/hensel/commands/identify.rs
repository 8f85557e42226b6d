//! `hensel identify`.

use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use clap::Args;
use hensel::identify::{Input, Match, Search};
use serde_json::json;

use crate::arguments::{Global, OutputFormat};
use crate::input::CodeInput;
use crate::progress;
use crate::status::{Status, say};
use crate::stream::StreamForm;
use crate::summary::{Summary, counted};
use crate::view::{Offer, View};

/// Without --max-work, the search also stops after this long by the clock.
const PATIENCE: Duration = Duration::from_secs(8);

#[derive(Args)]
#[command(after_help = "Any flag of a code or of its frames narrows the search.

Examples:
  seq 5000 | hensel encode --preset ccsds --interleave 5 --input bytes --format bytes |
    hensel identify
  echo '00 d2 75 47 76 17 32 06 27 26 96 c6 c6 96 70 ec bc 2a 90 13 6b af ef fd 4b e0' |
    hensel identify")]
pub struct Arguments {
    /// The input is a stream of this form [default: words, hex or raw bytes, told by their content]
    #[arg(long = "input", id = "form", value_name = "FORM", ignore_case = true)]
    form: Option<StreamForm>,
    #[command(flatten)]
    code: CodeInput,
    #[command(flatten)]
    frames: KnownFrames,
}

/// What is known of the frames. The library reads the values, and a match repeats them.
#[derive(Args)]
struct KnownFrames {
    /// The depth of interleaving
    #[arg(
        long,
        value_name = "I",
        conflicts_with = "layout",
        help_heading = "Frames"
    )]
    interleave: Option<String>,
    /// The marker before each frame
    #[arg(long, value_name = "HEX|none", help_heading = "Frames")]
    sync: Option<String>,
    /// The mask on each frame
    #[arg(long, value_name = "HEX|ccsds|none", help_heading = "Frames")]
    mask: Option<String>,
    /// The positions of each word's symbols in a frame
    #[arg(long, value_name = "SLICES", help_heading = "Frames")]
    layout: Option<String>,
    /// The bytes in a frame after its marker
    #[arg(long, value_name = "N", help_heading = "Frames")]
    frame: Option<String>,
    /// Take every bit of the input for its opposite
    #[arg(long, requires = "form", help_heading = "Frames")]
    invert: bool,
}

impl KnownFrames {
    fn given(&self) -> impl Iterator<Item = (&'static str, String)> {
        let keys = [
            ("interleave", &self.interleave),
            ("sync", &self.sync),
            ("mask", &self.mask),
            ("layout", &self.layout),
            ("frame", &self.frame),
        ];
        (keys.into_iter()).filter_map(|(key, value)| Some((key, value.clone()?)))
    }
}

pub fn run(arguments: &Arguments, global: &Global) -> Result<Status> {
    let Arguments { form, code, frames } = arguments;
    let mut search = Search::new().progress(progress::set_fraction);
    for (key, value) in code.given().into_iter().chain(frames.given()) {
        search = search.key(key, &value)?;
    }
    let (input, origin) = code.base.open()?;
    let (view, destination) = View::open(global, Offer::USUAL)?;
    ensure!(
        view.format != OutputFormat::Binary,
        "identify writes json or text"
    );
    let form = match form {
        None => (code.base.encoding.as_deref()).map_or(Input::Detected, Input::Encoded),
        Some(StreamForm::Hex) => Input::Hex,
        Some(form) => Input::Stream(form.of_signal()),
    };
    let file = code.base.path().and_then(|path| path.metadata().ok());
    let length = file.filter(|file| file.is_file()).map(|file| file.len());
    let named = |error: hensel::Error| anyhow::anyhow!(origin.named(&error.to_string()));
    let sample = search.read(input, form, length).map_err(named)?;
    let sample = if frames.invert {
        sample.inverted()
    } else {
        sample
    };
    let search = match global.max_work {
        Some(seconds) => search.max_work(seconds),
        None => search.deadline(Instant::now() + PATIENCE),
    };
    let report = progress::busy(|| search.run(&sample))?;

    let matches = report.matches();
    let output = match view.format {
        OutputFormat::Text => summary(matches),
        _ => {
            let record = |found: &Match| {
                json!({"flags": found.flags(), "words": found.words(), "decoded": found.decoded(),
                       "chance": found.chance()})
            };
            format!(
                "{}\n",
                json!({"matches": Vec::from_iter(matches.iter().map(record))})
            )
        }
    };
    report
        .notes()
        .iter()
        .for_each(|note| say(&format!("note: {note}")));
    destination.put(output.as_bytes())?;
    Ok(if matches.is_empty() {
        Status::Nothing
    } else {
        Status::Done
    })
}

fn summary(matches: &[Match]) -> String {
    let mut summary = Summary::blank(false);
    let Some(best) = matches.first() else {
        summary.plain("no code fits better than chance");
        return summary.finish();
    };
    for (index, found) in matches.iter().enumerate() {
        let flags = Vec::from_iter(found.flags().into_iter().map(quoted)).join(" ");
        summary.line(if index == 0 { "flags" } else { "or" }, flags);
    }
    let words = counted(best.words(), "word");
    summary.line("decoded", format_args!("{} of {words}", best.decoded()));
    let chance = format!(
        "at most {:.1e} that noise fits any code so well",
        best.chance()
    );
    summary.line("chance", chance);
    summary.finish()
}

/// An argument as a shell needs it.
fn quoted(argument: String) -> String {
    match argument
        .chars()
        .all(|c| c.is_ascii_alphanumeric() || "-=,.:".contains(c))
    {
        true => argument,
        false => format!("'{argument}'"),
    }
}
