//! A workload, and how one is measured.

use std::fmt;
use std::str::FromStr;
use std::time::{Duration, Instant};

use anyhow::{Context, Error, Result};

/// Trials are averaged in so many groups, and the median group is reported. So the words that take
/// a second digit count, and a disturbance of the machine does not.
const GROUPS: usize = 9;

/// Draws fresh input, times one run on it, and fails if the answer is wrong.
pub type Trial = Box<dyn FnMut() -> Result<Sample>>;

/// What one trial took.
pub struct Sample {
    /// For all its units.
    pub time: Duration,
    /// The seconds that the limits charge for one unit, where they apply.
    pub estimate: Option<f64>,
}

impl Sample {
    /// The answer of `job`, and its time.
    pub(crate) fn of<T>(job: impl FnOnce() -> T) -> (T, Self) {
        let start = Instant::now();
        let answer = job();
        let time = start.elapsed();
        let estimate = None;
        (answer, Self { time, estimate })
    }

    pub(crate) fn estimated(self, seconds: f64) -> Self {
        let estimate = Some(seconds);
        Self { estimate, ..self }
    }
}

/// Something to time.
pub struct Workload {
    /// Its name, in criterion too.
    pub name: String,
    /// Words or operations in one trial; the time of each is reported.
    pub units: usize,
    /// Does the planning, which is not timed.
    pub prepare: Box<dyn Fn() -> Result<Trial>>,
}

impl Workload {
    pub(crate) fn new(
        name: impl Into<String>,
        units: usize,
        prepare: impl Fn() -> Result<Trial> + 'static,
    ) -> Self {
        Self {
            name: name.into(),
            units,
            prepare: Box::new(prepare),
        }
    }

    /// Runs trials in this process for at least so many seconds.
    pub fn measure(&self, seconds: f64) -> Result<Measurement> {
        let mut trial = (self.prepare)()?;
        // The first run fills the tables that a plan builds on demand.
        let estimate = trial()?.estimate;
        let start = Instant::now();
        let mut times = vec![trial()?.time];
        while start.elapsed().as_secs_f64() < seconds {
            times.push(trial()?.time);
        }
        let group = (times.len() / GROUPS).max(1);
        let sums = times.chunks_exact(group).map(|times| times.iter().sum());
        let mut sums: Vec<Duration> = sums.collect();
        sums.sort();
        Ok(Measurement {
            seconds: sums[sums.len() / 2].as_secs_f64() / (group * self.units) as f64,
            estimate,
            bytes: peak_bytes(),
        })
    }
}

/// The time of a workload, and the memory of its process. It prints as a line that parses.
#[derive(Clone, Copy)]
pub struct Measurement {
    /// For each unit.
    pub seconds: f64,
    /// What the limits charge for it.
    pub estimate: Option<f64>,
    /// The peak resident memory, inputs included.
    pub bytes: Option<f64>,
}

impl fmt::Display for Measurement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cell = |value: Option<f64>| value.map_or("-".into(), |value| value.to_string());
        let [estimate, bytes] = [self.estimate, self.bytes].map(cell);
        write!(f, "{} {estimate} {bytes}", self.seconds)
    }
}

impl FromStr for Measurement {
    type Err = Error;

    fn from_str(line: &str) -> Result<Self> {
        let mut cells = line.split_whitespace();
        let mut next = || cells.next()?.parse().ok();
        Ok(Self {
            seconds: next().with_context(|| format!("{line:?} does not start with a time"))?,
            estimate: next(),
            bytes: next(),
        })
    }
}

/// Linux only.
fn peak_bytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(1024.0 * line.split_whitespace().next()?.parse::<f64>().ok()?)
}
