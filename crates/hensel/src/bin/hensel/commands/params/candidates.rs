//! The radii of list recovery.

use anyhow::Result;
use hensel::CandidateReach;
use hensel::format::Document;
use hensel::verify::candidate_steps;
use serde_json::json;

use super::steps::{put_steps, show_steps};
use crate::results::put;
use crate::summary::{Summary, counted, unit};
use crate::view::{Answer, View};

pub fn answer(document: &mut Document, reach: &CandidateReach, view: View) -> Result<Answer> {
    let steps = candidate_steps(reach);
    let methods = Vec::from_iter(steps.iter().map(|step| reach.method(step.radius())));
    let (default, max) = (reach.default_radius(), reach.max());
    put(document, "radii", &json!({"default": default, "max": max}))?;
    put(document, "bounds", &json!({"capacity": reach.capacity()}))?;
    put(document, "total_weight", &reach.total_weight())?;
    put_steps(document, &steps, &methods)?;
    view.answer(true, || {
        let mut summary = Summary::of(document, view.hex);
        summary.line(
            "input",
            format_args!(
                "{} for {}; a radius is a cost, out of {}",
                counted(reach.candidates(), "candidate"),
                counted(reach.blocks(), unit(document.code()?)),
                reach.total_weight()
            ),
        );
        summary.plain("");
        let radii = [
            ("default", default, "what decode takes without --radius"),
            ("max", max, "the most that decode guarantees; often costly"),
            (
                "capacity",
                Some(reach.capacity()),
                "the most for --algorithm exhaustive",
            ),
        ];
        let width = reach.capacity().to_string().len().max("none".len());
        for (name, radius, meaning) in radii {
            let radius = radius.map_or("none".into(), |radius| radius.to_string());
            summary.line(name, format_args!("{radius:>width$}  {meaning}"));
        }
        if !steps.is_empty() {
            show_steps(&mut summary, &steps, &methods, reach.total_weight());
        }
        Ok(summary.finish())
    })
}
