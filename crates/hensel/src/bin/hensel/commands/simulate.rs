//! `hensel simulate`.

pub mod adversary;
mod report;
mod trials;

use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use clap::Args;
use hensel_code::{Radius, Reach, Valuation};
use hensel_format::{Document, Subject};

use crate::arguments::{Global, OutputFormat, Seed, parse_valuation};
use crate::batch::{self, Job};
use crate::decoders::{Choice, Decoders};
use crate::input::CodeInput;
use crate::plot_file::Plot;
use crate::results::put;
use crate::status::Status;
use crate::view::{Answer, View};
use report::Report;
use trials::Experiment;

#[derive(Args)]
#[command(after_help = "Examples:
  hensel simulate --ring 'GR(2^8,4)' -n 15 -k 3 --planted 2 --plot lists.svg
  hensel simulate --ring 'GF(2^8)' -n 255 -k 64 --errors 90..120:5 \\
    --trials 20 --seed 1 --shard 1/4 --format csv")]
pub struct Arguments {
    /// Error counts: 40, 30..45 (inclusive), 0..100:5, or several of these with commas
    /// [default: about 25 counts from 0 to capacity, and both sides of each radius]
    #[arg(long, value_name = "COUNTS", value_delimiter = ',', value_parser = parse_counts)]
    errors: Vec<Counts>,
    /// Trials for each error count, over all shards
    #[arg(long, value_name = "T", default_value_t = 100, value_parser = clap::value_parser!(u32).range(1..))]
    trials: u32,
    /// Erase X other blocks in each trial
    #[arg(long, value_name = "X", default_value_t = 0)]
    erasures: usize,
    /// Each error is p^V times a unit; layered takes V = j mod a in the j-th bad block
    #[arg(long, value_name = "V|layered", default_value = "uniform", value_parser = parse_valuation)]
    valuation: Valuation,
    /// Adversarial errors: bring up to L codewords, the true one among them, as close as it is
    #[arg(long, value_name = "L", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    planted: u32,
    /// Run one of N shares of the trials. Both 1..N and 0..N-1 cover them all
    #[arg(long, value_name = "i/N", requires = "seed", value_parser = parse_shard)]
    shard: Option<Shard>,
    /// Draw recovery, list size and time against the error count
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    choice: Choice,
    #[command(flatten)]
    seed: Seed,
    #[command(flatten)]
    input: CodeInput,
}

/// An inclusive range with a step.
#[derive(Clone, Copy)]
struct Counts {
    first: usize,
    last: usize,
    step: usize,
}

#[derive(Clone, Copy)]
struct Shard {
    index: u32,
    count: u32,
}

fn parse_counts(text: &str) -> Result<Counts, &'static str> {
    const ADVICE: &str = "give a count such as 40, or a rising range such as 30..45 or 0..100:5";
    let number = |text: &str| text.trim().parse::<usize>().map_err(|_| ADVICE);
    let (range, step) = text.split_once(':').unwrap_or((text, "1"));
    let (first, last) = ["..=", "..", "-"]
        .iter()
        .find_map(|mark| range.split_once(mark))
        .ok_or(ADVICE)
        .or_else(|advice| {
            if text.contains(':') {
                Err(advice)
            } else {
                Ok((range, range))
            }
        })?;
    let counts = Counts {
        first: number(first)?,
        last: number(last)?,
        step: number(step)?,
    };
    if counts.first <= counts.last && counts.step > 0 {
        Ok(counts)
    } else {
        Err(ADVICE)
    }
}

fn parse_shard(text: &str) -> Result<Shard, &'static str> {
    let shard = text.split_once('/').and_then(|(index, count)| {
        Some(Shard {
            index: index.parse().ok()?,
            count: count.parse().ok()?,
        })
    });
    shard
        .filter(|shard| shard.count > 0 && shard.index <= shard.count)
        .ok_or("give i/N with i at most N, such as 3/8")
}

struct Simulate<'a> {
    arguments: &'a Arguments,
    seed: u64,
    decoders: Decoders,
    max_work: f64,
    plot: Plot,
}

pub fn run(arguments: &Arguments, global: &Global) -> Result<Status> {
    let job = Simulate {
        arguments,
        seed: arguments.seed.or_fresh()?,
        decoders: Decoders::new(arguments.choice.algorithm, global.limits()),
        max_work: global.max_work,
        plot: Plot::open(arguments.plot.as_deref(), global)?,
    };
    batch::run_then(
        arguments.input.documents(Subject::Code, global)?,
        &job,
        global,
        || job.plot.finish(),
    )
}

impl Job for Simulate<'_> {
    const CSV_HEADER: Option<&'static str> = Some(report::CSV_HEADER);

    fn answer(&self, document: &mut Document, index: u64, view: View) -> Result<Answer> {
        self.plot.admit(index)?;
        let arguments = self.arguments;
        let code = document.code()?.clone();
        let Some(blocks) = code.blocks().checked_sub(arguments.erasures) else {
            bail!(
                "--erasures {} is more than the code's {} blocks",
                arguments.erasures,
                code.blocks()
            );
        };
        ensure!(
            blocks * code.fold() >= code.dimension(),
            "--erasures {} leaves fewer than k symbols",
            arguments.erasures
        );
        let reach = Reach::new(blocks, code.fold(), code.dimension())?;
        let radius = arguments
            .choice
            .radius
            .map_or_else(|| document.radius(), |radius| Ok(Some(radius)))?;
        let radius = reach.resolve(radius.unwrap_or(Radius::Default));
        let experiment = Experiment {
            code: &code,
            decoder: &*self.decoders.get(&code, radius.into())?,
            arguments,
            seed: self.seed,
            document: index,
        };
        let counts = error_counts(&arguments.errors, blocks, &reach, radius)?;
        experiment.check_work(&counts, self.max_work)?;
        let report = Report {
            document,
            code: &code,
            arguments,
            seed: self.seed,
            radius,
            reach,
            rows: experiment.run(&counts)?,
        };
        self.plot.draw(|| report.figure())?;
        let answer = view.answer(true, || {
            Ok(if view.format == OutputFormat::Csv {
                report.csv()
            } else {
                report.text()
            })
        })?;
        let (settings, rows) = (report.settings(), report.rows);
        put(document, "experiment", &settings)?;
        put(document, "trials", &rows)?;
        Ok(answer)
    }
}

/// The error counts to try, ascending.
fn error_counts(
    asked: &[Counts],
    blocks: usize,
    reach: &Reach,
    radius: usize,
) -> Result<Vec<usize>> {
    const ROWS: usize = 25;
    let mut counts = Vec::new();
    for range in asked {
        ensure!(
            range.last <= blocks,
            "--errors goes up to {}, but only {blocks} blocks are not erased",
            range.last
        );
        counts.extend((range.first..=range.last).step_by(range.step));
    }
    if asked.is_empty() {
        let last = blocks.min(reach.capacity().max(radius) + 1);
        counts.extend((0..=last).step_by(last.div_ceil(ROWS)));
        counts.extend(
            [reach.unique(), radius]
                .into_iter()
                .flat_map(|edge| [edge, last.min(edge + 1)]),
        );
    }
    counts.sort_unstable();
    counts.dedup();
    Ok(counts)
}
