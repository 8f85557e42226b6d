//! Estimating the share of close challenges from a random sample.

use super::search::{quiet_decoder, word_on};
use hensel_arith::{Span, overhead};
use hensel_code::plan::{Positions, Received, Settings};
use hensel_code::{Error, RandomStream, Word};

/// The most challenges, and the most bytes of their words, that are decoded as one batch.
const BATCH: usize = 256;
const BATCH_BYTES: usize = 16 << 20;
/// Halvings that bring an end of the interval to the precision of an `f64`.
const BISECTIONS: usize = 100;

/// How many of some uniformly random challenges r make u + r·v close to the code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LineSample {
    radius: usize,
    samples: usize,
    close: usize,
    correlated: bool,
}

impl LineSample {
    /// The least probability that the [`interval`](Self::interval) holds the true share.
    pub const CONFIDENCE: f64 = 0.95;

    pub(super) fn new(radius: usize, samples: usize, close: usize, correlated: bool) -> Self {
        Self {
            radius,
            samples,
            close,
            correlated,
        }
    }

    /// The radius that was used, in blocks.
    pub fn radius(&self) -> usize {
        self.radius
    }

    /// The number of challenges that were drawn.
    pub fn samples(&self) -> usize {
        self.samples
    }

    /// The number of those that are close.
    pub fn close(&self) -> usize {
        self.close
    }

    /// The close challenges as a share of the sample.
    pub fn share(&self) -> f64 {
        self.close as f64 / self.samples as f64
    }

    /// The two ends of the Clopper–Pearson interval for the share of the whole ring.
    pub fn interval(&self) -> (f64, f64) {
        let (samples, close) = (self.samples, self.close);
        (
            lower_end(samples, close),
            1.0 - lower_end(samples, samples - close),
        )
    }

    /// As [`Line::is_correlated`](crate::Line::is_correlated). This is exact, not an estimate.
    pub fn is_correlated(&self) -> bool {
        self.correlated
    }
}

/// The probability of success at which `hits` or more of `samples` have probability 2.5%.
fn lower_end(samples: usize, hits: usize) -> f64 {
    if hits == 0 {
        return 0.0;
    }
    let (n, k) = (samples as f64, hits as f64);
    let log_ratio = |i: usize| ((samples - i) as f64 / (i + 1) as f64).ln();
    let log_binomial: f64 = (0..hits.min(samples - hits)).map(log_ratio).sum();
    // Below the observed share the terms of the tail fall, so it ends once they are negligible.
    let tail = |p: f64| {
        let mut term = (log_binomial + k * p.ln() + (n - k) * (-p).ln_1p()).exp();
        let mut sum = term;
        for i in hits..samples {
            term *= (samples - i) as f64 / (i + 1) as f64 * p / (1.0 - p);
            sum += term;
            if term <= sum * f64::EPSILON {
                break;
            }
        }
        sum
    };
    let (mut low, mut high) = (0.0, k / n);
    for _ in 0..BISECTIONS {
        let middle = f64::midpoint(low, high);
        match tail(middle) < (1.0 - LineSample::CONFIDENCE) / 2.0 {
            true => low = middle,
            false => high = middle,
        }
    }
    low
}

/// Draws `samples` challenges, and counts those for which u + r·v has a list that is not empty.
pub(super) fn count_close(
    settings: &Settings,
    [u, v]: [&Word; 2],
    alive: &Positions,
    radius: usize,
    samples: usize,
    stream: &mut RandomStream,
) -> Result<usize, Error> {
    if samples == 0 {
        return Err(Error::InvalidInput(
            "a sample needs at least one challenge".into(),
        ));
    }
    let (code, ops) = (&settings.code, settings.code.ops());
    let decoder = quiet_decoder(settings, code, radius)?;
    let mut cost = decoder
        .plan()
        .admit(&code.reach_on(alive.len())?, radius.into())?
        .estimate;
    cost.nanos = (cost.nanos + overhead::LIFT_STAGE) * samples as f64;
    (settings.limits).admit(&format!("a sample of {samples} challenges"), cost)?;

    let (u, v) = (Received::new(code, u)?, Received::new(code, v)?);
    let word = |challenge: Span<'_>| {
        let mut values = u.symbols().to_buf();
        ops.add_scaled(&mut values, challenge, v.symbols().0);
        word_on(code, code.symbols_of(values), alive)
    };
    let batch = (BATCH_BYTES / (code.length() * ops.width())).clamp(1, BATCH);
    let mut close = 0;
    for start in (0..samples).step_by(batch) {
        let end = samples.min(start + batch);
        let words = (start..end).map(|_| word(ops.random(1, stream).span()));
        for list in decoder.decode_batch(&words.collect::<Result<Vec<_>, _>>()?) {
            close += usize::from(!list?.is_empty());
        }
        settings.report(end as f64 / samples as f64);
    }
    Ok(close)
}
