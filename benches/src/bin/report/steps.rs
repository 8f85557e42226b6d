//! The sweeps over every short length, and the largest step from one length to the next.

use hensel_benches::STEPS;

use crate::race::Runner;
use crate::table::{print_table, ratio, time};
use crate::times::{HENSEL, Times};

/// The most that a length should cost, as a multiple of the one before.
const GOAL: f64 = 1.5;
/// There are hundreds of lengths, so each gets little time.
const SECONDS: f64 = 0.005;
/// Some of those short timings are disturbed. The two sides of a step this high are timed again.
const SUSPECT: f64 = 1.2;
const RETRIES: usize = 4;

pub fn has(workload: &str) -> bool {
    STEPS.iter().any(|sweep| workload.starts_with(sweep.0))
}

/// Each length of a sweep that has a time, with its seconds.
pub fn curve(sweep: usize, times: &Times) -> Vec<(usize, f64)> {
    let (name, _, lengths, _) = STEPS[sweep].clone();
    let point = |n| Some((n, times.seconds(&format!("{name}-{n}"), HENSEL)?));
    lengths.filter_map(point).collect()
}

/// Each length that follows a measured one, and how many times as much it costs.
fn steps(sweep: usize, times: &Times) -> Vec<(usize, f64)> {
    let curve = curve(sweep, times);
    let neighbours = curve.windows(2).filter(|pair| pair[0].0 + 1 == pair[1].0);
    neighbours
        .map(|pair| (pair[1].0, pair[1].1 / pair[0].1))
        .collect()
}

/// Returns the workloads that failed.
pub fn measure(names: &[String], runner: &Runner, times: &mut Times) -> Vec<String> {
    let mut failed = Vec::new();
    let mut pending = names.to_vec();
    for _ in 0..=RETRIES {
        for name in pending.drain(..) {
            match runner.measure(&name, SECONDS) {
                Ok(measurement) => times.record(&name, HENSEL, measurement),
                Err(_) => failed.push(name),
            }
        }
        for (sweep, (name, ..)) in STEPS.iter().enumerate() {
            for (n, step) in steps(sweep, times) {
                if step.max(step.recip()) > SUSPECT {
                    pending.extend([n - 1, n].map(|n| format!("{name}-{n}")));
                }
            }
        }
        pending.dedup();
    }
    failed
}

pub fn print(times: &Times) {
    let row = |sweep: usize| {
        let mut steps = steps(sweep, times);
        steps.sort_by(|a, b| b.1.total_cmp(&a.1));
        let is_met = steps.first()?.1 < GOAL;
        let curve = curve(sweep, times);
        let end = |&(n, seconds)| format!("{} at {n}", time(seconds));
        let largest = steps
            .iter()
            .take(3)
            .map(|(n, step)| format!("{} at {n}", ratio(*step)));
        Some(vec![
            format!("`{}`", STEPS[sweep].0),
            end(curve.first()?),
            end(curve.last()?),
            Vec::from_iter(largest).join(", "),
            format!("below {GOAL}×{}", if is_met { "" } else { ", **missed**" }),
        ])
    };
    let titles = ["sweep", "shortest", "longest", "largest steps", "goal"];
    print_table(&titles, (0..STEPS.len()).filter_map(row).collect());
}
