//! The method of hensel's own report, for the peers in Rust.

use std::time::{Duration, Instant};

const ROUNDS: usize = 5;
const ROUND: Duration = Duration::from_millis(150);

/// Prints `workload<TAB>peer<TAB>seconds` for one of the `units` in a trial: the median trial of
/// the fastest round.
pub fn report(workload: &str, peer: &str, units: usize, mut trial: impl FnMut() -> Duration) {
    let round = |_| {
        let start = Instant::now();
        let mut times = vec![trial()];
        while start.elapsed() < ROUND {
            times.push(trial());
        }
        times.sort();
        times[times.len() / 2]
    };
    let best = (0..ROUNDS).map(round).min().expect("there are rounds");
    let seconds = best.as_secs_f64() / units as f64;
    println!("{workload}\t{peer}\t{seconds:e}");
}
