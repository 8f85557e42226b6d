//! `hensel recover`.

use std::io::{self, IsTerminal};

use anyhow::Result;
use clap::Args;
use console::style;
use hensel::format::{Document, Subject};
use hensel::share::{Recovered, Recovery};
use hensel::{Limits, Radius};

use crate::arguments::{Global, OutputFormat};
use crate::batch::{self, Job};
use crate::progress;
use crate::results::drop_results;
use crate::secrets::{self, SecretInput};
use crate::status::Status;
use crate::stream::Block;
use crate::summary::{MAX_ENTRIES, Summary, counted};
use crate::view::{Answer, View};

#[derive(Args)]
#[command(
    after_help = "The exit status is 0 only if exactly one secret fits. The time depends on the shares.

Examples:
  printf '%s\\n' 1,6 2,11 3,18 4,99 5,38 | hensel recover --ring 'GF(2^61-1)' -k 3
  echo 1234 | hensel share --ring secp256k1 -n 5 -k 2 | hensel recover"
)]
pub struct Arguments {
    /// The most liars. nearest takes the fewest that explain the shares; past the unique radius,
    /// liars who collude can forge that secret [default: the document's radius, or nearest]
    #[arg(
        long,
        value_name = "E|unique|max|nearest",
        allow_negative_numbers = true
    )]
    radius: Option<Radius>,
    #[command(flatten)]
    input: SecretInput,
}

struct Recover {
    radius: Option<Radius>,
    limits: Limits,
}

pub fn run(arguments: &Arguments, global: &Global) -> Result<Status> {
    let job = Recover {
        radius: arguments.radius,
        limits: global.limits(),
    };
    let feed = arguments.input.feed(Subject::Shares, global)?;
    batch::run(feed, &job, secrets::OFFER, global)
}

impl Job for Recover {
    fn answer(&self, document: &mut Document, _: u64, view: View) -> Result<Answer> {
        let radius = match self.radius {
            Some(radius) => radius,
            None => document.radius()?.unwrap_or(Radius::Nearest),
        };
        let threshold = document.threshold()?;
        let recovery = Recovery::new(document.ring(), threshold).radius(radius);
        let found = recovery
            .limits(self.limits)
            .progress(progress::set_fraction)
            .recover(&document.shares()?)?;
        let verdict = Verdict {
            found: &found,
            threshold,
        };
        let candidates = found.candidates();
        let mut answer =
            view.answer(
                candidates.len() == 1,
                || Ok(verdict.summary(document, view)),
            )?;
        if let ([only], true) = (candidates, view.is_bytes()) {
            answer.blocks.push(Block::of(only.secrets()));
        }
        let mut remarks = verdict.remarks();
        // The summary has this in it, but other output goes unread.
        if view.format != OutputFormat::Text && io::stderr().is_terminal() {
            remarks.extend(
                verdict
                    .caution()
                    .map(|lines| format!("warning: {}", lines.join(" "))),
            );
        }
        let place = match document.line().filter(|_| !document.is_plain()) {
            Some(line) => format!("line {line}: "),
            None => String::new(),
        };
        answer
            .notes
            .extend(remarks.iter().map(|remark| format!("{place}{remark}")));
        drop_results(document);
        document.set_recovered(&found)?;
        Ok(answer)
    }
}

/// What was recovered, in words. Only the summary ever holds a secret.
struct Verdict<'a> {
    found: &'a Recovered,
    threshold: usize,
}

impl Verdict<'_> {
    fn remarks(&self) -> Vec<String> {
        let Self { found, threshold } = self;
        let fate = match found.has_tried_conflicts() {
            true => "and too few others, so each of them was tried",
            false => "so all of them are left out",
        };
        let conflict = |x| format!("warning: there are different shares for x = {x}, {fate}");
        let mut remarks = Vec::from_iter(found.conflicts().iter().map(conflict));
        if !found.is_checked() {
            remarks.push(format!(
                "warning: with exactly k = {threshold} shares nothing can be checked; a wrong one gives a wrong secret"
            ));
        }
        let liars = counted(found.radius(), "liar");
        match found.candidates().len() {
            1 => {}
            0 => remarks.push(format!(
                "the secret cannot be told: none fits the {} shares with at most {liars}; \
                 too many are wrong, or the ring or k is not the one that they were made with",
                found.shares()
            )),
            count => remarks.push(format!(
                "the secret cannot be told: {count} answers fit the shares with at most {liars}; more shares may decide"
            )),
        }
        remarks
    }

    /// The lines of a caution, if an answer needs more liars than the unique radius.
    fn caution(&self) -> Option<[String; 3]> {
        let unique = self.found.unique_radius();
        let nearest = self.found.candidates().first()?.liars().len();
        let excess = nearest.checked_sub(unique).filter(|&excess| excess > 0)?;
        Some([
            format!(
                "This takes {}, which is {excess} past the unique radius of {unique}.",
                counted(nearest, "liar")
            ),
            "Liars who collude can forge a secret there, so trust it only if they could".into(),
            "not have worked together.".into(),
        ])
    }

    fn summary(&self, document: &Document, view: View) -> String {
        let Self { found, threshold } = self;
        let candidates = found.candidates();
        let mut summary = Summary::of(document, view.hex);
        summary.line(
            "shares",
            format_args!(
                "{}, of which {threshold} determine a secret; unique decoding survives {}",
                found.shares(),
                counted(found.unique_radius(), "liar")
            ),
        );
        if candidates.len() != 1 {
            summary.line("secret", style("cannot be told").red().bold());
        }
        for (index, candidate) in candidates.iter().enumerate().take(MAX_ENTRIES) {
            let secrets = candidate.secrets();
            let label = match (candidates.len(), secrets.len()) {
                (1, 1) => "secret".into(),
                (1, _) => "secrets".into(),
                _ => {
                    summary.plain("");
                    format!("list[{index}]")
                }
            };
            summary.vector(&label, secrets, &[]);
            summary.bytes(secrets);
            let liars = candidate.liars();
            summary.wrapped("liars", liars.len(), liars.iter().map(ToString::to_string));
        }
        summary.more_entries(candidates.len());
        if let Some(lines) = self.caution() {
            summary.chance(found.chance());
            summary.plain(format_args!("\n{}", style(lines.join("\n")).yellow()));
        }
        summary.finish()
    }
}
