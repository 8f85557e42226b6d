//! `hensel simulate`.

mod counts;
mod figure;
mod link;
mod report;
mod setup;

use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use anyhow::{Result, ensure};
use clap::Args;
use hensel::format::{Document, Subject};
use hensel::simulate::Experiment;
use hensel::{Decoder, Limits};

use crate::arguments::{Choice, Global, OutputFormat, Seed};
use crate::batch::{self, Job};
use crate::input::CodeInput;
use crate::plot_file::Plot;
use crate::progress;
use crate::results::put;
use crate::status::Status;
use crate::view::{Answer, Offer, View};
use link::{LinkRun, LinkSetup};
use report::{Report, Row};
use setup::Setup;

/// The most numbers of words in one experiment.
const MAX_WORD_COUNTS: usize = 1000;

#[derive(Args)]
#[command(after_help = "Examples:
  hensel simulate --ring 'GR(2^8,4)' -n 15 -k 3 --planted 2 --plot lists.svg
  hensel simulate --ring 'GF(2^8)' -n 13 -k 5 --joint 8 --trials 20 --plot liars.svg
  hensel simulate --ring 'GF(2^4)' -n 15 -k 7 --channel bpsk --ebn0 4:6:1 --trials 20
  hensel simulate --ring 'GF(2^8)' -n 255 -k 64 --errors 90..120:5 \\
    --trials 20 --seed 1 --shard 1/4 --format csv")]
pub struct Arguments {
    #[command(flatten)]
    setup: Setup,
    #[command(flatten)]
    link: LinkSetup,
    /// Draw recovery, list size and time against the error count, or against the number of words;
    /// with --channel, frames lost and wrong against Eb/N0
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    choice: Choice,
    #[command(flatten)]
    seed: Seed,
    #[command(flatten)]
    input: CodeInput,
}

struct Simulate<'a> {
    setup: &'a Setup,
    link: &'a LinkSetup,
    choice: &'a Choice,
    /// The numbers of words, or none for single words.
    word_counts: Vec<usize>,
    seed: u64,
    limits: Limits,
    plot: Plot,
}

pub fn run(arguments: &Arguments, global: &Global) -> Result<Status> {
    let Arguments { setup, input, .. } = arguments;
    let asked = setup.joint.iter().map(|range| range.len());
    ensure!(
        asked.fold(0, usize::saturating_add) <= MAX_WORD_COUNTS,
        "--joint names more than {MAX_WORD_COUNTS} numbers of words; give a step, as in 1..5000:100"
    );
    let job = Simulate {
        setup,
        link: &arguments.link,
        choice: &arguments.choice,
        word_counts: counts::word_counts(&setup.joint),
        seed: arguments.seed.or_fresh()?,
        limits: global.limits(),
        plot: Plot::open(arguments.plot.as_deref(), global)?,
    };
    let feed = input.codes(input.options(Subject::Code, global)?)?;
    let offer = Offer {
        format: Some(OutputFormat::Csv),
        ..Offer::USUAL
    };
    batch::run_then(feed, &job, offer, global, || job.plot.finish())
}

impl Job for Simulate<'_> {
    fn csv_header(&self) -> String {
        match self.link.channel {
            Some(_) => link::CSV_HEADER.into(),
            None => report::csv_header(self.setup),
        }
    }

    fn answer(&self, document: &mut Document, index: u64, view: View) -> Result<Answer> {
        self.plot.admit(index)?;
        let setup = self.setup;
        if let Some(modulation) = self.link.channel {
            let run = LinkRun {
                modulation,
                link: self.link,
                setup,
                seed: self.seed,
                limits: self.limits,
                plot: &self.plot,
            };
            return run.answer(document, index, view);
        }
        let code = document.code()?.clone();
        let radius = match self.choice.radius {
            Some(radius) => radius,
            None => document.radius()?.unwrap_or_default(),
        };
        let decoder = Decoder::builder(&code).radius(radius).limits(self.limits);
        let decoder = decoder.algorithm(self.choice.algorithm).build()?;
        let single = Experiment::new(&decoder, self.seed)
            .series(index)
            .erasures(setup.erasures)
            .valuation(setup.valuation)
            .planted(setup.planted as usize);
        let experiments = match setup.is_joint() {
            true => Vec::from_iter(
                self.word_counts
                    .iter()
                    .map(|&words| (words, single.joint(words))),
            ),
            false => vec![(1, single)],
        };
        let (_, first) = experiments[0];
        let report = Report {
            document,
            code: &code,
            setup,
            seed: self.seed,
            radius: first.radius()?,
            reach: first.reach()?,
            rows: self.run_trials(&experiments, &self.error_counts(first)?)?,
        };
        self.plot.draw(|| figure::draw(&report))?;
        let answer = view.answer(true, || {
            Ok(match view.format {
                OutputFormat::Csv => report.csv(),
                _ => report.text(),
            })
        })?;
        let settings = report.settings();
        let rows = report.json();
        put(document, "experiment", &settings)?;
        put(document, "trials", &rows)?;
        Ok(answer)
    }
}

impl Simulate<'_> {
    /// The error counts to try, ascending.
    fn error_counts(&self, experiment: Experiment<'_>) -> Result<Vec<usize>> {
        let blocks = experiment.reach()?.blocks();
        let Some(most) = self.setup.errors.iter().map(|range| range.last).max() else {
            return Ok(experiment.error_counts()?);
        };
        ensure!(
            most <= blocks,
            "--errors goes up to {most}, but only {blocks} blocks are not erased"
        );
        Ok(counts::members(&self.setup.errors))
    }

    /// Runs each experiment, which comes with its number of words, at each error count. It refuses at
    /// once if a trial cannot run, or all together would take too long.
    fn run_trials(
        &self,
        experiments: &[(usize, Experiment<'_>)],
        counts: &[usize],
    ) -> Result<Vec<Row>> {
        let cells = || {
            counts
                .iter()
                .flat_map(|&errors| experiments.iter().map(move |each| (errors, each)))
        };
        let trials = |errors| self.setup.trials_at(errors).len() as u64;
        let total: u64 = cells().map(|(errors, _)| trials(errors)).sum();
        let limit = self.limits.work();
        let mut seconds = 0.0;
        for (errors, (_, experiment)) in cells() {
            seconds += experiment.estimated_seconds(errors)? * trials(errors) as f64;
            ensure!(
                seconds <= limit,
                "{total} trials are estimated at {seconds:.0} s of one core or more, above the limit of {limit} s; \
                 lower --trials, narrow --errors, split the run with --shard or raise --max-work"
            );
        }
        let done = AtomicU64::new(0);
        let advance =
            || progress::set_fraction((done.fetch_add(1, Relaxed) + 1) as f64 / total as f64);
        let row = |(errors, &(words, experiment)): (usize, &(usize, Experiment<'_>))| {
            let tally = experiment.run_with(errors, self.setup.trials_at(errors), advance)?;
            Ok(Row {
                errors,
                words,
                tally,
            })
        };
        cells().map(row).collect()
    }
}
