//! `hensel params`: the radii of a code.

mod design;
mod figure;
mod preset;

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;
use hensel::code::Method;
use hensel::format::{Document, Subject};
use hensel::verify::{Fraction, Step};
use hensel::{Code, Decoder, Preset, Radius, Reach};
use serde_json::{Value, json};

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
  hensel params --rate 1/4 --gap 0.1 -n 4000")]
pub struct Arguments {
    /// Choose a folded code of rate R, such as 0.25 or 1/4. With -n, also choose the ring's degree,
    /// keeping p^a from --ring [default: 2^64]
    #[arg(long, value_name = "R", requires = "gap")]
    rate: Option<Fraction>,
    /// With --rate: the code must correct a share 1 - R - EPSILON of its blocks
    #[arg(long, value_name = "EPSILON", requires = "rate")]
    gap: Option<Fraction>,
    /// Draw each decoder's radius against the rate
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    input: CodeInput,
}

struct Params {
    plot: Plot,
    preset: Option<Preset>,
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
        return preset::run(preset, input.base.ring.is_some(), &options, global);
    }
    let job = Params {
        plot,
        preset: input.preset,
    };
    let feed = input.codes(options)?;
    batch::run_then(feed, &job, Offer::USUAL, global, || job.plot.finish())
}

impl Job for Params {
    fn answer(&self, document: &mut Document, index: u64, view: View) -> Result<Answer> {
        self.plot.admit(index)?;
        let code = document.code()?.clone();
        let reach = Reach::new(code.blocks(), code.fold(), code.dimension())?;
        let steps = hensel::verify::steps(&reach);
        self.plot
            .draw(|| figure::radii(code_name(&code), &reach, None))?;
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
        put(
            document,
            "steps",
            &steps.iter().map(step_json).collect::<Vec<_>>(),
        )?;
        let decoder = Decoder::new(&code, Radius::Unique)?;
        let methods = Vec::from_iter(steps.iter().map(|step| decoder.method(step.radius()).ok()));
        let named = steps.iter().zip(&methods).map(|(step, &method)| {
            json!({"radius": step.radius(), "method": method.map(|method| method_name(method).0)})
        });
        put(document, "methods", &Vec::from_iter(named))?;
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

/// For JSON, and for people.
fn method_name(method: Method) -> (&'static str, String) {
    match method {
        Method::Unique => ("unique", "unique decoding".into()),
        Method::Vote => ("vote", "a vote".into()),
        Method::GuruswamiSudan { .. } => ("guruswami-sudan", "Guruswami-Sudan".into()),
        Method::Wu { multiplicity, .. } => ("wu", format!("Wu, multiplicity {multiplicity}")),
        Method::Locator { dimension } => {
            ("locator", format!("locator search, dimension {dimension}"))
        }
        Method::Folded { .. } => ("folded", "folded".into()),
        other => ("other", format!("{other:?}")),
    }
}

fn step_json(step: &Step) -> Value {
    match step.window() {
        Some(window) => {
            json!({"radius": step.radius(), "window": window, "list_bound": step.list_bound()})
        }
        None => {
            json!({"radius": step.radius(), "multiplicity": step.multiplicity(), "list_bound": step.list_bound()})
        }
    }
}

fn summarize(
    summary: &mut Summary,
    code: &Code,
    reach: &Reach,
    steps: &[Step],
    methods: &[Option<Method>],
) {
    let share = |radius: usize| format!("{:.1}%", 100.0 * radius as f64 / code.blocks() as f64);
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

    summary.plain("");
    let row = |(step, method): (&Step, &Option<Method>)| {
        let effort = step.window().map(|window| format!("window {window}"));
        let effort = effort.or(step
            .multiplicity()
            .map(|multiplicity| format!("multiplicity {multiplicity}")));
        let bound = step
            .list_bound()
            .map_or("unknown".into(), |bound| bound.to_string());
        vec![
            effort.unwrap_or_default(),
            method.map_or(String::new(), |method| method_name(method).1),
            step.radius().to_string(),
            share(step.radius()),
            bound,
        ]
    };
    let header = ["effort", "decode takes", "radius", "share", "list at most"]
        .map(String::from)
        .to_vec();
    summary.table(
        &[header]
            .into_iter()
            .chain(steps.iter().zip(methods).map(row))
            .collect::<Vec<_>>(),
        2,
    );
}
