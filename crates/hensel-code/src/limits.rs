//! Refusing work that would take too long or too much memory.

use crate::Error;
use crate::reach::least;

/// Bounds on the estimated time and memory of one word, checked before the work starts.
///
/// Estimates come from operation counts and never from the clock. The defaults are 4 GiB and 600 s.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    bytes: u64,
    seconds: Option<f64>,
}

const DEFAULT_BYTES: u64 = 4 << 30;
const DEFAULT_SECONDS: f64 = 600.0;
const DEFAULT_NEAREST_SECONDS: f64 = 10.0;

impl PartialEq for Limits {
    fn eq(&self, other: &Self) -> bool {
        self.bytes == other.bytes && self.work() == other.work()
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            bytes: DEFAULT_BYTES,
            seconds: None,
        }
    }
}

/// The cost of a job.
#[derive(Clone, Copy, Debug, Default)]
pub struct Estimate {
    /// Time on one core, in nanoseconds.
    pub nanos: f64,
    /// Peak memory, in bytes.
    pub bytes: f64,
}

impl Estimate {
    /// The cost of a step that keeps no memory.
    #[doc(hidden)]
    #[inline]
    pub fn time(nanos: f64) -> Self {
        Self { nanos, bytes: 0.0 }
    }

    /// Beyond any limit.
    pub const ENDLESS: Self = Self {
        nanos: f64::INFINITY,
        bytes: f64::INFINITY,
    };
}

impl std::ops::Add for Estimate {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            nanos: self.nanos + other.nanos,
            bytes: self.bytes + other.bytes,
        }
    }
}

impl Limits {
    /// For a job that is no larger than one that was admitted.
    pub(crate) const NONE: Self = Self {
        bytes: u64::MAX,
        seconds: Some(f64::INFINITY),
    };

    /// Sets the most memory, in bytes.
    #[must_use]
    pub fn max_memory(self, bytes: u64) -> Self {
        Self { bytes, ..self }
    }

    /// Sets the most work, in seconds of one core.
    #[must_use]
    pub fn max_work(self, seconds: f64) -> Self {
        Self {
            seconds: Some(seconds),
            ..self
        }
    }

    /// The most memory, in bytes.
    pub fn memory(&self) -> u64 {
        self.bytes
    }

    /// The most work, in seconds of one core.
    pub fn work(&self) -> f64 {
        self.seconds.unwrap_or(DEFAULT_SECONDS)
    }

    /// The most work, if [`max_work`](Self::max_work) set it.
    pub fn given_work(&self) -> Option<f64> {
        self.seconds
    }

    /// The most work that [`Radius::Nearest`](crate::Radius::Nearest) spends past the unique radius:
    /// what [`max_work`](Self::max_work) set, or else 10 s.
    pub fn nearest_work(&self) -> f64 {
        self.seconds.unwrap_or(DEFAULT_NEAREST_SECONDS)
    }

    /// Whether a job is within the limits.
    #[inline]
    pub fn allows(&self, estimate: Estimate) -> bool {
        estimate.nanos.is_finite()
            && estimate.bytes <= self.bytes as f64
            && estimate.nanos / 1e9 <= self.work()
    }

    fn excess(&self, estimate: Estimate) -> Option<String> {
        let seconds = estimate.nanos / 1e9;
        let mebibytes = |bytes: f64| rounded(bytes / f64::from(1 << 20));
        if seconds.is_infinite() {
            Some("more time and memory than any limit allows (max-work, max-memory)".into())
        } else if estimate.bytes > self.bytes as f64 {
            let (needed, limit) = (mebibytes(estimate.bytes), mebibytes(self.bytes as f64));
            Some(format!(
                "about {needed} MiB of memory, above the limit of {limit} MiB (max-memory)"
            ))
        } else if seconds > self.work() || self.work().is_nan() {
            let (needed, limit) = (rounded(seconds), rounded(self.work()));
            Some(format!(
                "about {needed} s of work, above the limit of {limit} s (max-work)"
            ))
        } else {
            None
        }
    }

    /// Refuses a job, such as "encoding", that is above the limits.
    pub fn admit(&self, job: &str, estimate: Estimate) -> Result<(), Error> {
        self.excess(estimate).map_or(Ok(()), |excess| {
            Err(Error::too_costly(format!("{job} needs {excess}"), None))
        })
    }

    /// The largest radius up to `radius` whose cost, which grows with it, is within the limits.
    pub(crate) fn affordable(
        &self,
        radius: usize,
        cost: &dyn Fn(usize) -> Estimate,
    ) -> Option<usize> {
        least(0, radius + 1, |radius| !self.allows(cost(radius))).checked_sub(1)
    }

    /// Refuses a radius that is above the limits, naming the largest that is not.
    pub fn admit_radius(
        &self,
        radius: usize,
        cost: &dyn Fn(usize) -> Estimate,
    ) -> Result<(), Error> {
        let Some(excess) = self.excess(cost(radius)) else {
            return Ok(());
        };
        let affordable = radius
            .checked_sub(1)
            .and_then(|radius| self.affordable(radius, cost));
        let advice = match affordable {
            Some(radius) => format!("the largest radius that fits is {radius}"),
            None => "no radius fits".into(),
        };
        Err(Error::too_costly(
            format!("radius {radius} needs {excess}; {advice}"),
            affordable,
        ))
    }
}

fn rounded(value: f64) -> String {
    match value {
        10.0..1e9 => format!("{value:.0}"),
        0.01..10.0 => format!("{value:.2}"),
        _ => format!("{value:.1e}"),
    }
}
