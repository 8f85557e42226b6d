//! A workload, and how one is measured.

use std::fmt;
use std::str::FromStr;
use std::time::{Duration, Instant};

use anyhow::{Context, Error, Result};

/// Trials are averaged in this number of groups, and the median group is reported. So the words that take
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
    /// For a search, which may lose some of its frames.
    pub losses: Option<Losses>,
}

/// The frames that a search did not deliver.
#[derive(Clone, Copy)]
pub struct Losses {
    /// All the frames.
    pub frames: usize,
    /// Those for which it gave nothing.
    pub lost: usize,
    /// Those for which it gave another codeword.
    pub wrong: usize,
}

impl Losses {
    fn plus(self, other: Self) -> Self {
        Self {
            frames: self.frames + other.frames,
            lost: self.lost + other.lost,
            wrong: self.wrong + other.wrong,
        }
    }
}

impl Sample {
    /// The answer of `job`, and its time.
    pub(crate) fn of<T>(job: impl FnOnce() -> T) -> (T, Self) {
        let start = Instant::now();
        let answer = job();
        let time = start.elapsed();
        let sample = Self {
            time,
            estimate: None,
            losses: None,
        };
        (answer, sample)
    }

    pub(crate) fn losing(self, losses: Losses) -> Self {
        let losses = Some(losses);
        Self { losses, ..self }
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

    /// Runs trials in this process for at least `seconds`.
    pub fn measure(&self, seconds: f64) -> Result<Measurement> {
        let mut trial = (self.prepare)()?;
        // The first run fills the tables that a plan builds on demand.
        let first = trial()?;
        let mut losses = first.losses;
        let mut trial = || {
            let sample = trial()?;
            losses = (losses.zip(sample.losses)).map(|(sum, more)| sum.plus(more));
            Ok::<_, Error>(sample)
        };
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
            estimate: first.estimate,
            bytes: peak_bytes(),
            losses,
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
    /// Over all the trials of a search.
    pub losses: Option<Losses>,
}

impl fmt::Display for Measurement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cell = |value: Option<f64>| value.map_or("-".into(), |value| value.to_string());
        let [estimate, bytes] = [self.estimate, self.bytes].map(cell);
        write!(f, "{} {estimate} {bytes}", self.seconds)?;
        self.losses.map_or(Ok(()), |losses| {
            write!(f, " {} {} {}", losses.frames, losses.lost, losses.wrong)
        })
    }
}

impl FromStr for Measurement {
    type Err = Error;

    fn from_str(line: &str) -> Result<Self> {
        let mut cells = line.split_whitespace();
        let mut next = || cells.next()?.parse::<f64>().ok();
        Ok(Self {
            seconds: next().with_context(|| format!("{line:?} does not start with a time"))?,
            estimate: next(),
            bytes: next(),
            losses: next().and_then(|frames| {
                Some(Losses {
                    frames: frames as usize,
                    lost: next()? as usize,
                    wrong: next()? as usize,
                })
            }),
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
