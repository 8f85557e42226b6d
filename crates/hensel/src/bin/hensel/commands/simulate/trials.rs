//! Running the trials of an experiment.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Instant;

use anyhow::{Result, ensure};
use hensel_code::{Channel, Code, Word};
use hensel_ring::{RandomStream, Vector};
use rayon::prelude::*;
use serde::Serialize;

use super::{Arguments, adversary};
use crate::decoders::Decoder;
use crate::progress;

/// Steps for each doubling of a trial's time, which makes a median exact to about 1%.
const TIME_STEPS: f64 = 32.0;

pub struct Experiment<'a> {
    pub code: &'a Code,
    pub decoder: &'a Decoder,
    pub arguments: &'a Arguments,
    pub seed: u64,
    /// The number of the code's document in its batch.
    pub document: u64,
}

/// The trials at one error count. The counts and the seconds of shards add up.
#[derive(Default, Serialize)]
pub struct Row {
    pub errors: usize,
    pub trials: u64,
    /// Trials whose list held the true message.
    pub recovered: u64,
    /// Trials whose list held nothing else.
    pub alone: u64,
    /// None if the shard has no trial here.
    pub recovery_rate: Option<f64>,
    /// The number of trials for each size of list.
    pub list_sizes: BTreeMap<usize, u64>,
    /// Time in the decoder, summed over the trials.
    pub seconds: f64,
    /// The number of trials for each time, on a logarithmic scale of [`TIME_STEPS`].
    #[serde(skip)]
    times: BTreeMap<i32, u64>,
}

impl Row {
    fn merged(mut self, other: Self) -> Self {
        self.trials += other.trials;
        self.recovered += other.recovered;
        self.alone += other.alone;
        self.seconds += other.seconds;
        for (size, trials) in other.list_sizes {
            *self.list_sizes.entry(size).or_default() += trials;
        }
        for (time, trials) in other.times {
            *self.times.entry(time).or_default() += trials;
        }
        self
    }

    /// Unlike the mean, this ignores the trial that built the plans and those that were interrupted.
    pub fn median_seconds(&self) -> f64 {
        let mut seen = 0;
        let middle = self.times.iter().find(|&(_, trials)| {
            seen += trials;
            2 * seen >= self.trials
        });
        middle.map_or(0.0, |(&time, _)| (f64::from(time) / TIME_STEPS).exp2())
    }

    /// Messages in all the lists together.
    pub fn listed(&self) -> u64 {
        self.list_sizes
            .iter()
            .map(|(&size, trials)| size as u64 * trials)
            .sum()
    }

    pub fn largest_list(&self) -> usize {
        self.list_sizes.keys().next_back().copied().unwrap_or(0)
    }

    /// `total` over the number of trials, or 0 if there were none.
    pub fn mean(&self, total: f64) -> f64 {
        total / self.trials.max(1) as f64
    }
}

impl Experiment<'_> {
    /// This shard's trials at one error count. Shards take turns, starting one later at each count,
    /// so that they stay even when there are more shards than trials.
    fn trials(&self, errors: usize) -> rayon::iter::StepBy<rayon::range::Iter<u32>> {
        let (index, count) = self
            .arguments
            .shard
            .map_or((0, 1), |shard| (shard.index, shard.count));
        let first = (u64::from(index) + errors as u64) % u64::from(count);
        (first as u32..self.arguments.trials)
            .into_par_iter()
            .step_by(count as usize)
    }

    fn total(&self, counts: &[usize]) -> u64 {
        counts
            .iter()
            .map(|&errors| self.trials(errors).len() as u64)
            .sum()
    }

    /// Refuses the experiment at once if a trial cannot run, or all together would take too long.
    pub fn check_work(&self, counts: &[usize], max_work: f64) -> Result<()> {
        let (_, word) = self.draw(0, 0)?;
        let seconds = self.decoder.estimated_seconds(&word)? * self.total(counts) as f64;
        ensure!(
            seconds <= max_work,
            "{} trials are estimated at {seconds:.0} s of one core, above the limit of {max_work} s; lower --trials, \
             narrow --errors, split the run with --shard or raise --max-work",
            self.total(counts)
        );
        Ok(())
    }

    pub fn run(&self, counts: &[usize]) -> Result<Vec<Row>> {
        let (done, total) = (AtomicU64::new(0), self.total(counts));
        let row = |&errors: &usize| {
            let rows = self.trials(errors).map(|trial| {
                let row = self.trial(errors, trial);
                progress::set_fraction((done.fetch_add(1, Relaxed) + 1) as f64 / total as f64);
                row
            });
            let row = rows.try_reduce(Row::default, |left, right| Ok(left.merged(right)))?;
            let recovery_rate = (row.trials > 0).then(|| row.mean(row.recovered as f64));
            Ok(Row {
                errors,
                recovery_rate,
                ..row
            })
        };
        counts.iter().map(row).collect()
    }

    /// A trial's message and word. They depend on the seed, the document, the error count and the
    /// trial's number, and on nothing else: not on the shard, nor on the other error counts.
    fn draw(&self, errors: usize, trial: u32) -> Result<(Vector, Word)> {
        let Self {
            code, arguments, ..
        } = *self;
        let stream = &mut RandomStream::new(
            &format!("simulate {errors} {trial}"),
            self.seed,
            self.document,
        );
        let message = Vector::random(code.ring(), code.dimension(), stream);
        let codeword = code.encode(&message)?;
        let channel = Channel::new(errors)
            .erasures(arguments.erasures)
            .valuation(arguments.valuation);
        let word = channel.corrupt(code, &codeword, stream)?;
        let decoys = arguments.planted as usize - 1;
        Ok((
            message,
            adversary::plant(code, &codeword, word, decoys, arguments.valuation, stream)?,
        ))
    }

    fn trial(&self, errors: usize, trial: u32) -> Result<Row> {
        let (message, word) = self.draw(errors, trial)?;
        let started = Instant::now();
        let list = self.decoder.decode(&word)?;
        let seconds = started.elapsed().as_secs_f64();
        let is_recovered = list
            .entries()
            .iter()
            .any(|entry| *entry.message() == message);
        Ok(Row {
            trials: 1,
            recovered: is_recovered.into(),
            alone: (is_recovered && list.entries().len() == 1).into(),
            list_sizes: [(list.entries().len(), 1)].into(),
            seconds,
            times: [((seconds.log2() * TIME_STEPS).round() as i32, 1)].into(),
            ..Row::default()
        })
    }
}
