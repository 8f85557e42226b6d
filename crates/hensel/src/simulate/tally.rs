//! The counts of an experiment.

use std::collections::BTreeMap;

/// Steps for each doubling of a trial's time, which makes a median exact to about 1%.
const TIME_STEPS: f64 = 32.0;

/// What some trials found. Tallies of disjoint trials [add up](Self::merge) to that of them all.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tally {
    trials: u64,
    recovered: u64,
    alone: u64,
    refused: u64,
    list_sizes: BTreeMap<usize, u64>,
    seconds: f64,
    /// The number of trials for each time, on a logarithmic scale of [`TIME_STEPS`].
    times: BTreeMap<i32, u64>,
}

impl Tally {
    fn of_time(seconds: f64) -> Self {
        Self {
            trials: 1,
            seconds,
            times: [((seconds.log2() * TIME_STEPS).round() as i32, 1)].into(),
            ..Self::default()
        }
    }

    pub(super) fn of_list(size: usize, is_recovered: bool, seconds: f64) -> Self {
        Self {
            recovered: is_recovered.into(),
            alone: (is_recovered && size == 1).into(),
            list_sizes: [(size, 1)].into(),
            ..Self::of_time(seconds)
        }
    }

    pub(super) fn of_refusal(seconds: f64) -> Self {
        Self {
            refused: 1,
            ..Self::of_time(seconds)
        }
    }

    /// Adds the trials of another tally.
    pub fn merge(&mut self, other: &Self) {
        self.trials += other.trials;
        self.recovered += other.recovered;
        self.alone += other.alone;
        self.refused += other.refused;
        self.seconds += other.seconds;
        for (&size, trials) in &other.list_sizes {
            *self.list_sizes.entry(size).or_default() += trials;
        }
        for (&time, trials) in &other.times {
            *self.times.entry(time).or_default() += trials;
        }
    }

    /// The trials that were run.
    pub fn trials(&self) -> u64 {
        self.trials
    }

    /// Those whose list held what was sent.
    pub fn recovered(&self) -> u64 {
        self.recovered
    }

    /// Those whose list held nothing else.
    pub fn alone(&self) -> u64 {
        self.alone
    }

    /// Those that gave no list, because the search for their errors was past the limits.
    pub fn refused(&self) -> u64 {
        self.refused
    }

    /// The number of trials for each size of list.
    pub fn list_sizes(&self) -> &BTreeMap<usize, u64> {
        &self.list_sizes
    }

    /// The time in the decoder, summed over the trials. It is 0 on a target with no clock.
    pub fn seconds(&self) -> f64 {
        self.seconds
    }

    /// The median time of a trial, to about 1%. Unlike the mean, it ignores the trial that built the
    /// plans and those that were interrupted.
    pub fn median_seconds(&self) -> f64 {
        let mut seen = 0;
        let middle = self.times.iter().find(|&(_, trials)| {
            seen += trials;
            2 * seen >= self.trials
        });
        middle.map_or(0.0, |(&time, _)| (f64::from(time) / TIME_STEPS).exp2())
    }
}

/// The result of `job`, and its seconds.
pub(super) fn timed<R>(job: impl FnOnce() -> R) -> (R, f64) {
    if cfg!(all(target_family = "wasm", target_os = "unknown")) {
        // It has no clock.
        return (job(), 0.0);
    }
    let started = std::time::Instant::now();
    (job(), started.elapsed().as_secs_f64())
}
