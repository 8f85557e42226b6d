//! One measurement: the time of a workload, and the memory of its process.

use anyhow::{Context, Result, ensure};
use hensel_benches::Workload;
use hensel_lift::internal::field_decodes;
use std::fmt;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

const MIN_TRIALS: usize = 3;
/// Trials are averaged in so many groups, and the median group is reported. So the words that take
/// a second digit count, and a disturbance of the machine does not.
const GROUPS: usize = 9;

pub struct Measurement {
    /// For each word or operation.
    pub seconds: f64,
    /// The peak resident memory, inputs included, or 0 where it is unknown.
    pub bytes: f64,
    /// For each word, on one thread.
    pub field_decodes: f64,
}

impl Measurement {
    /// With several threads, they take turns with one, and `seconds` is the median of the ratios.
    pub fn here(workload: &Workload, threads: usize, seconds: f64) -> Result<Self> {
        rayon::ThreadPoolBuilder::new()
            .num_threads(1)
            .use_current_thread()
            .build_global()?;
        let mut trial = (workload.prepare)();
        if threads > 1 {
            let pool = rayon::ThreadPoolBuilder::new()
                .num_threads(threads)
                .build()?;
            let mut ratios = repeat(80.0 * seconds, || {
                pool.install(&mut trial).div_duration_f64(trial())
            });
            return Ok(Self {
                seconds: median(&mut ratios),
                bytes: 0.0,
                field_decodes: 0.0,
            });
        }
        let decodes_before = field_decodes();
        let times = repeat(seconds, trial);
        let mean =
            |group: &[Duration]| group.iter().sum::<Duration>().as_secs_f64() / group.len() as f64;
        let mut means: Vec<_> = times
            .chunks_exact((times.len() / GROUPS).max(1))
            .map(mean)
            .collect();

        Ok(Self {
            seconds: median(&mut means) / workload.units as f64,
            bytes: peak_bytes().unwrap_or(0.0),
            field_decodes: (field_decodes() - decodes_before) as f64
                / ((times.len() + 1) * workload.units) as f64,
        })
    }

    pub fn in_child(
        name: &str,
        threads: usize,
        instruction_set: &str,
        seconds: f64,
    ) -> Result<Self> {
        let mut command = Command::new(std::env::current_exe()?);
        command.args([
            name,
            "--threads",
            &threads.to_string(),
            "--seconds",
            &seconds.to_string(),
        ]);
        let output = command
            .env("HENSEL_SIMD", instruction_set)
            .stderr(Stdio::inherit())
            .output()?;
        ensure!(output.status.success(), "workload {name} failed");
        let numbers = String::from_utf8(output.stdout)?
            .split_whitespace()
            .map(str::parse)
            .collect::<Result<Vec<f64>, _>>()?;
        let [seconds, bytes, field_decodes] = numbers
            .try_into()
            .ok()
            .context("a measurement has three numbers")?;
        Ok(Self {
            seconds,
            bytes,
            field_decodes,
        })
    }
}

fn repeat<T>(seconds: f64, mut trial: impl FnMut() -> T) -> Vec<T> {
    // The first run fills the tables that a plan builds on demand.
    trial();
    let (start, mut results) = (Instant::now(), Vec::new());
    while results.len() < MIN_TRIALS || start.elapsed().as_secs_f64() < seconds {
        results.push(trial());
    }
    results
}

fn median(values: &mut [f64]) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

impl fmt::Display for Measurement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{:e} {} {}",
            self.seconds, self.bytes, self.field_decodes
        )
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
