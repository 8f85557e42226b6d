//! `hensel params`: the radii of a code.

mod design;
mod figure;

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use hensel_code::{Code, Reach};
use hensel_format::Document;
use hensel_verify::{Fraction, Step};
use serde_json::{Value, json};

use crate::arguments::Global;
use crate::batch::{self, Job};
use crate::input::CodeInput;
use crate::plot_file::Plot;
use crate::results::put;
use crate::status::Status;
use crate::summary::{Summary, code_name, counted, unit};
use crate::view::{Answer, View};

#[derive(Args)]
#[command(after_help = "Examples:
  hensel params --ring 'GR(2^64,12)' -n 4032 -k 1008 --fold 64 --plot r.svg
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
}

pub fn run(arguments: &Arguments, global: &Global) -> Result<Status> {
    let plot = Plot::open(arguments.plot.as_deref(), global)?;
    if let (Some(rate), Some(gap)) = (&arguments.rate, &arguments.gap) {
        return design::run(rate, gap, &arguments.input, &plot, global);
    }
    let job = Params { plot };
    batch::run_then(arguments.input.parameters(global)?, &job, global, || {
        job.plot.finish()
    })
}

impl Job for Params {
    fn answer(&self, document: &mut Document, index: u64, view: View) -> Result<Answer> {
        self.plot.admit(index)?;
        let code = document.code()?.clone();
        let reach = Reach::new(code.blocks(), code.fold(), code.dimension())?;
        let steps = hensel_verify::steps(&reach);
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
        view.answer(true, || Ok(summarize(document, &code, &reach, &steps)))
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

fn summarize(document: &Document, code: &Code, reach: &Reach, steps: &[Step]) -> String {
    let share = |radius: usize| format!("{:.1}%", 100.0 * radius as f64 / code.blocks() as f64);
    let mut summary = Summary::of(document, false);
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
    let row = |step: &Step| {
        let effort = step.window().map(|window| format!("window {window}"));
        let effort = effort.or(step
            .multiplicity()
            .map(|multiplicity| format!("multiplicity {multiplicity}")));
        let bound = step
            .list_bound()
            .map_or("unknown".into(), |bound| bound.to_string());
        vec![
            effort.unwrap_or_default(),
            step.radius().to_string(),
            share(step.radius()),
            bound,
        ]
    };
    let header = ["effort", "radius", "share", "list at most"]
        .map(String::from)
        .to_vec();
    summary.table(
        &[header]
            .into_iter()
            .chain(steps.iter().map(row))
            .collect::<Vec<_>>(),
        1,
    );
    summary.finish()
}
