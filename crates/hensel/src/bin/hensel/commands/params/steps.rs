//! The table of the radius that each multiplicity or window reaches.

use anyhow::Result;
use hensel::Method;
use hensel::format::Document;
use hensel::verify::Step;
use serde_json::{Value, json};

use crate::results::put;
use crate::summary::Summary;

/// Sets `steps`, and `methods`, which names the method that decoding takes at each step.
pub fn put_steps(
    document: &mut Document,
    steps: &[Step],
    methods: &[Option<Method>],
) -> Result<()> {
    put(
        document,
        "steps",
        &Vec::from_iter(steps.iter().map(step_json)),
    )?;
    let named = steps.iter().zip(methods).map(|(step, &method)| {
        json!({"radius": step.radius(), "method": method.map(|method| method_name(method).0)})
    });
    put(document, "methods", &Vec::from_iter(named))
}

/// A radius as a percentage of `whole`.
pub fn share(radius: usize, whole: usize) -> String {
    format!("{:.1}%", 100.0 * radius as f64 / whole as f64)
}

/// Shows the table, with each radius also as a share of `whole`.
pub fn show_steps(summary: &mut Summary, steps: &[Step], methods: &[Option<Method>], whole: usize) {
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
            share(step.radius(), whole),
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

/// The name of a method in JSON, and its description for people.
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
