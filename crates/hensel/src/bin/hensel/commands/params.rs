//! `hensel params`: the radii of a code.

mod candidates;
mod design;
mod figure;
mod preset;
mod steps;

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;
use hensel::code::Method;
use hensel::format::{Document, Subject};
use hensel::verify::{Fraction, Step};
use hensel::{CandidateReach, Code, Decoder, Preset, Radius, Reach};
use serde_json::json;

use crate::arguments::Global;
use crate::batch::{self, Job};
use crate::input::CodeInput;
use crate::plot_file::Plot;
use crate::results::put;
use crate::status::Status;
use crate::summary::{Summary, code_name, counted, unit};
use crate::view::{Answer, Offer, View};

#[derive(Args)]
#[command(after_help = "Examples:
  hensel params --ring 'GR(2^64,12)' -n 4032 -k 1008 --fold 64 --plot r.svg
  hensel params --preset ccsds
  hensel params --ring 'GF(2^8)' -n 255 -k 16 --candidates 4
  hensel params --rate 1/4 --gap 0.1 -n 4000")]
pub struct Arguments {
    /// Choose a folded code of rate R, such as 0.25 or 1/4. With -n, also choose the ring's degree,
    /// keeping p^a from --ring [default: 2^64]
    #[arg(long, value_name = "R", requires = "gap")]
    rate: Option<Fraction>,
    /// With --rate: the code must correct a share 1 - R - EPSILON of its blocks
    #[arg(long, value_name = "EPSILON", requires = "rate")]
    gap: Option<Fraction>,
    /// Show the radii of list recovery, for L candidates at each position. A document that has
    /// `candidates` gives those for its own
    #[arg(long, value_name = "L", conflicts_with_all = ["rate", "plot"])]
    candidates: Option<usize>,
    /// Draw each decoder's radius against the rate
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    input: CodeInput,
}

struct Params {
    plot: Plot,
    preset: Option<Preset>,
    candidates: Option<usize>,
}

pub fn run(arguments: &Arguments, global: &Global) -> Result<Status> {
    let plot = Plot::open(arguments.plot.as_deref(), global)?;
    if let (Some(rate), Some(gap)) = (&arguments.rate, &arguments.gap) {
        return design::run(rate, gap, &arguments.input, &plot, global);
    }
    let input = &arguments.input;
    let options = input.options(Subject::Code, global)?.parameters_only();
    if let Some(preset) = input.preset
        && !input.has_sizes()
        && !input.base.names_input()
    {
        ensure!(
            arguments.plot.is_none(),
            "--plot needs the sizes of the code: give two of -n, -k and --parity"
        );
        ensure!(
            arguments.candidates.is_none(),
            "--candidates needs the sizes of the code: give two of -n, -k and --parity"
        );
        return preset::run(preset, input.base.ring.is_some(), &options, global);
    }
    let job = Params {
        plot,
        preset: input.preset,
        candidates: arguments.candidates,
    };
    let feed = input.codes(options)?;
    batch::run_then(feed, &job, Offer::USUAL, global, || job.plot.finish())
}

impl Job for Params {
    fn answer(&self, document: &mut Document, index: u64, view: View) -> Result<Answer> {
        self.plot.admit(index)?;
        let code = document.code()?.clone();
        let reach = Reach::new(code.blocks(), code.fold(), code.dimension())?;
        self.plot
            .draw(|| figure::radii(code_name(&code), &reach, None))?;
        if let Some(count) = self.candidates {
            return candidates::answer(document, &CandidateReach::uniform(&reach, count)?, view);
        }
        if document.has_candidates() {
            let reach = code.candidate_reach(&document.candidates()?)?;
            return candidates::answer(document, &reach, view);
        }
        let steps = hensel::verify::steps(&reach);
        put(
            document,
            "radii",
            &json!({"unique": reach.unique(), "default": reach.default_radius(), "max": reach.max()}),
        )?;
        put(
            document,
            "bounds",
            &json!({"johnson": reach.johnson(), "capacity": reach.capacity()}),
        )?;
        put(document, "distance", &reach.distance())?;
        let decoder = Decoder::new(&code, Radius::Unique)?;
        let methods = Vec::from_iter(steps.iter().map(|step| decoder.method(step.radius()).ok()));
        steps::put_steps(document, &steps, &methods)?;
        if let Some(preset) = self.preset {
            put(document, "preset", &preset.name())?;
            put(document, "description", &preset.description())?;
        }
        view.answer(true, || {
            let mut summary = Summary::of(document, view.hex);
            if let Some(preset) = self.preset {
                summary.line("preset", format_args!("{preset}: {}", preset.description()));
                summary.line("modulus", preset::modulus(code.ring()));
                preset::describe(&mut summary, preset, &code, true);
            }
            summarize(&mut summary, &code, &reach, &steps, &methods);
            Ok(summary.finish())
        })
    }
}

fn summarize(
    summary: &mut Summary,
    code: &Code,
    reach: &Reach,
    steps: &[Step],
    methods: &[Option<Method>],
) {
    let share = |radius: usize| steps::share(radius, code.blocks());
    summary.line(
        "rate",
        format_args!("{:.3}", code.dimension() as f64 / code.length() as f64),
    );
    summary.line("distance", counted(reach.distance(), unit(code)));

    let mut radii = [
        (
            "unique",
            reach.unique(),
            "at most one codeword is this close",
        ),
        (
            "default",
            reach.default_radius(),
            "what decode takes without --radius",
        ),
        ("Johnson", reach.johnson(), "the limit of Guruswami-Sudan"),
        (
            "max",
            reach.max(),
            "the most that decode guarantees; often costly",
        ),
        (
            "capacity",
            reach.capacity(),
            "the most that leaves k right symbols",
        ),
    ];
    radii.sort_by_key(|&(_, radius, _)| radius);
    summary.plain("");
    let width = reach.capacity().to_string().len();
    for (name, radius, meaning) in radii {
        summary.line(
            name,
            format_args!("{radius:width$}  {:>5}  {meaning}", share(radius)),
        );
    }

    steps::show_steps(summary, steps, methods, code.blocks());
}
