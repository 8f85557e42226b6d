//! The tables, in Markdown.

use crate::goals::{GOALS, Goal, LOSS_GOALS};
use crate::race::Runner;
use crate::times::{HENSEL, REVISION, Times};

const MIB: f64 = (1 << 20) as f64;

pub fn print_times(names: &[String], fastest: &str, runners: &[Runner], times: &Times) {
    let others = runners[1..].iter().map(|runner| runner.name);
    let mut titles = vec!["workload", fastest];
    titles.extend(others.clone());
    titles.extend(["gain", "peer", "ratio", "estimate", "peak MiB"]);
    let row = |name: &String| {
        let ours = times.get(name, HENSEL)?;
        let versus = |seconds: f64| ratio(seconds / ours.seconds);
        let peer = times.fastest_peer(name);
        let mut cells = vec![Some(format!("`{name}`")), Some(time(ours.seconds))];
        cells.extend(
            others
                .clone()
                .map(|runner| times.seconds(name, runner).map(time)),
        );
        cells.extend([
            times.seconds(name, REVISION).map(versus),
            peer.map(|(peer, seconds)| format!("{peer}, {}", time(*seconds))),
            peer.map(|peer| versus(peer.1)),
            ours.estimate
                .map(|seconds| format!("{}, {}", time(seconds), versus(seconds))),
            ours.bytes.map(|bytes| format!("{:.0}", bytes / MIB)),
        ]);
        Some(cells.into_iter().map(Option::unwrap_or_default).collect())
    };
    print_table(&titles, names.iter().filter_map(row).collect());
}

pub fn print_goals(times: &Times) {
    let row = |&(name, rival, goal): &Goal| {
        let ours = times.seconds(name, HENSEL)?;
        let (rival, theirs) = rival.find(times)?;
        let verdict = if theirs / ours < goal {
            ", **missed**"
        } else {
            ""
        };
        Some(vec![
            format!("`{name}`"),
            time(ours),
            format!("{rival}, {}", time(theirs)),
            ratio(theirs / ours),
            format!("{}{verdict}", ratio(goal)),
        ])
    };
    let titles = ["workload", "hensel", "against", "ratio", "goal"];
    print_table(&titles, GOALS.iter().filter_map(row).collect());
}

pub fn print_losses(times: &Times) {
    let row = |&(name, goal): &(&str, f64)| {
        let losses = times.get(name, HENSEL)?.losses?;
        let share = losses.lost as f64 / losses.frames as f64;
        let verdict = if share > goal { ", **missed**" } else { "" };
        Some(vec![
            format!("`{name}`"),
            losses.frames.to_string(),
            format!("{}, {:.2}%", losses.lost, 100.0 * share),
            losses.wrong.to_string(),
            format!("{:.1}%{verdict}", 100.0 * goal),
        ])
    };
    let titles = ["workload", "frames", "lost", "wrong", "goal"];
    print_table(&titles, LOSS_GOALS.iter().filter_map(row).collect());
}

/// Leaves out the empty columns, and prints nothing if there are no rows.
pub fn print_table(titles: &[&str], rows: Vec<Vec<String>>) {
    if rows.is_empty() {
        return;
    }
    let is_used = |&column: &usize| rows.iter().any(|row| !row[column].is_empty());
    let columns = Vec::from_iter((0..titles.len()).filter(is_used));
    let line = |cells: Vec<&str>| println!("| {} |", cells.join(" | "));
    line(columns.iter().map(|&column| titles[column]).collect());
    println!("|{}", "---|".repeat(columns.len()));
    for row in &rows {
        line(columns.iter().map(|&column| &*row[column]).collect());
    }
    println!();
}

/// Three significant digits.
fn digits(value: f64) -> String {
    let decimals = (2.0 - value.log10().floor()).clamp(0.0, 3.0) as usize;
    format!("{value:.decimals$}")
}

pub fn ratio(value: f64) -> String {
    if value < 1.0 {
        return format!("1/{}", digits(value.recip()));
    }
    format!("{}×", digits(value))
}

pub fn time(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs"), (1e-9, "ns")];
    let (size, unit) = units
        .into_iter()
        .find(|&(size, _)| seconds >= size)
        .unwrap_or((1e-12, "ps"));
    format!("{} {unit}", digits(seconds / size))
}
