//! `hensel verify`.

use anyhow::{Result, ensure};
use clap::Args;
use console::style;
use hensel::format::{Document, Subject};
use hensel::verify::{Check, Claim, Node, Report, verify, verify_candidates, verify_joint};
use hensel::{Limits, Radius};
use serde_json::{Value, json};

use crate::arguments::{Global, Joint};
use crate::batch::{self, Job};
use crate::input::CodeInput;
use crate::results::{CAVEAT_KEY, put, words_of};
use crate::status::Status;
use crate::summary::{Summary, counted};
use crate::view::{Answer, Offer, View};

#[derive(Args)]
#[command(after_help = "A list can be shown to be wrong, but not to be complete.

Example:
  hensel encode --ring 'GR(2^8,4)' -n 15 -k 3 --random |
    hensel corrupt --errors 9 | hensel decode | hensel verify")]
pub struct Arguments {
    #[command(flatten)]
    joint: Joint,
    #[command(flatten)]
    input: CodeInput,
}

struct Verify {
    limits: Limits,
}

pub fn run(arguments: &Arguments, global: &Global) -> Result<Status> {
    let options = arguments.input.options(Subject::Word, global)?;
    let feed = arguments
        .input
        .base
        .feed(arguments.joint.grouping(options))?;
    let job = Verify {
        limits: global.limits(),
    };
    batch::run(feed, &job, Offer::USUAL, global)
}

impl Job for Verify {
    const IS_QUICK: bool = true;

    fn answer(&self, document: &mut Document, _: u64, view: View) -> Result<Answer> {
        let (report, entries, radius) = match document.has_candidates() {
            true => self.check_candidates(document)?,
            false => self.check_words(document)?,
        };
        let check = |check: &Check| {
            json!({
                "name": check.name(),
                "holds": check.holds(),
                "left": check.left().to_string(),
                "relation": check.relation(),
                "right": check.right().to_string(),
            })
        };
        put(document, "valid", &report.is_valid())?;
        put(
            document,
            "checks",
            &report.checks().iter().map(check).collect::<Vec<_>>(),
        )?;
        put(document, "tree", &report.tree().map(tree))?;
        put(document, CAVEAT_KEY, &Report::CAVEAT)?;
        view.answer(report.is_valid(), || {
            Ok(summarize(document, &report, entries, radius))
        })
    }
}

/// Each method returns the report, the number of entries, and the radius as a number.
impl Verify {
    fn check_words(&self, document: &Document) -> Result<(Report, usize, usize)> {
        let code = document.code()?;
        let words = words_of(document)?;
        let claims = match document.is_joint() {
            true => Vec::from_iter(
                document
                    .joint_list()?
                    .into_iter()
                    .map(|(messages, errors)| Claim::joint(messages, errors)),
            ),
            false => Vec::from_iter(
                document
                    .list()?
                    .into_iter()
                    .map(|(message, errors)| Claim::new(message, errors)),
            ),
        };
        let radius = radius_of(document)?;
        ensure!(
            radius != Radius::Nearest && (radius != Radius::Default || !document.is_joint()),
            "a list is checked at the number of errors that decode writes as its `radius`, not at a search for the nearest"
        );
        let radius = code
            .reach_on(code.surviving_blocks(&words)?.len())?
            .resolve(radius);
        let report = match document.is_joint() {
            true => verify_joint(code, &words, radius, &claims, self.limits)?,
            false => verify(code, &words[0], radius, &claims, self.limits)?,
        };
        Ok((report, claims.len(), radius))
    }

    fn check_candidates(&self, document: &Document) -> Result<(Report, usize, usize)> {
        let (code, candidates) = (document.code()?, document.candidates()?);
        let claim = |(message, errors, cost)| Claim::new(message, errors).with_cost(cost);
        let claims = Vec::from_iter(document.cost_list()?.into_iter().map(claim));
        let radius = code
            .candidate_reach(&candidates)?
            .resolve(radius_of(document)?)?;
        let report = verify_candidates(code, &candidates, radius, &claims, self.limits)?;
        Ok((report, claims.len(), radius))
    }
}

fn radius_of(document: &Document) -> Result<Radius> {
    let missing = || document.error("the document has no `radius`");
    Ok(document.radius()?.ok_or_else(missing)?)
}

fn tree(node: &Node) -> Value {
    let children: Vec<_> = node.children().iter().map(tree).collect();
    json!({"level": node.level(), "members": node.members(), "weight": node.weight(), "children": children})
}

fn summarize(document: &Document, report: &Report, entries: usize, radius: usize) -> String {
    let mut summary = Summary::of(document, false);
    summary.line(
        "list",
        format_args!("{} at radius {radius}", counted(entries, "message")),
    );
    let failed = report
        .checks()
        .iter()
        .filter(|check| !check.holds())
        .count();
    match failed {
        0 => summary.line("valid", style("yes").green()),
        _ => summary.line(
            "valid",
            style(format!("no: {} failed", counted(failed, "check"))).red(),
        ),
    }
    summary.plain("");
    let row = |check: &Check| {
        let verdict = if check.holds() {
            style("holds").green()
        } else {
            style("FAILS").red().bold()
        };
        let sides = format!("{} {} {}", check.left(), check.relation(), check.right());
        vec![
            verdict.to_string(),
            check.name().to_owned(),
            sides,
            check.statement().to_owned(),
        ]
    };
    let header = ["", "check", "sides", "what is compared"]
        .map(String::from)
        .to_vec();
    summary.table(
        &[header]
            .into_iter()
            .chain(report.checks().iter().map(row))
            .collect::<Vec<_>>(),
        4,
    );
    if let Some(root) = report.tree() {
        summary.plain(format_args!(
            "\n{}\n{}",
            style("congruence tree").bold(),
            root.to_string().trim_end()
        ));
    }
    summary.plain(format_args!("\n{}", Report::CAVEAT));
    summary.finish()
}
