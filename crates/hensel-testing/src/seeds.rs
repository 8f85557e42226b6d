//! Property tests that try the same cases in every run.

use hensel_arith::Arithmetic;
use hensel_ring::RandomStream;
use proptest::prelude::{Strategy, any};
use proptest::test_runner::{Config, RngSeed, TestRunner};

/// No quadratic check needs more terms to pass the crossovers.
const MAX_CHECKED_TERMS: usize = 6000;

/// Runs `cases` cases from a fixed seed, with no file of past failures.
pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

/// Runs a property on `cases` streams. A failure names the seed of its stream.
pub fn for_seeds(cases: u32, property: impl Fn(&mut RandomStream)) {
    let run = TestRunner::new(seeded(cases)).run(&any::<u64>().no_shrink(), |seed| {
        property(&mut RandomStream::new("tests", seed, 0));
        Ok(())
    });
    run.unwrap_or_else(|fault| panic!("{fault}"));
}

/// A uniform number below `bound`.
pub fn below(bound: usize, stream: &mut RandomStream) -> usize {
    stream.below(bound as u64) as usize
}

/// Puts the items in a random order.
pub fn shuffle<T>(items: &mut [T], stream: &mut RandomStream) {
    items.sort_by_cached_key(|_| stream.below(u64::MAX));
}

/// A length from 1 to `max`, spread evenly over the orders of magnitude and often next to a power of two.
pub fn length(stream: &mut RandomStream, max: usize) -> usize {
    let power = 1 << stream.below(u64::from(max.ilog2()) + 1);
    let len = match stream.below(2) {
        0 => power + stream.below(3) - 1,
        _ => power + stream.below(power),
    };
    (len as usize).clamp(1, max)
}

/// A length at which a quadratic check takes about `nanos` nanoseconds.
pub fn affordable(ops: &Arithmetic, nanos: f64) -> usize {
    ((nanos / ops.costs().scaled).sqrt() as usize).min(MAX_CHECKED_TERMS)
}
