//! The table, and the peers' times that go into it.

use crate::measure::Measurement;
use anyhow::{Context, Result};
use std::path::Path;

pub struct Peer {
    workload: String,
    name: String,
    seconds: f64,
}

impl Peer {
    pub fn read(path: &Path) -> Result<Vec<Self>> {
        let text = std::fs::read_to_string(path)
            .with_context(|| format!("cannot read {}", path.display()))?;
        let parse = |line: &str| {
            let [workload, name, seconds] = Vec::from_iter(line.split('\t')).try_into().ok()?;
            Some(Self {
                workload: workload.into(),
                name: name.into(),
                seconds: seconds.trim().parse().ok()?,
            })
        };
        let lines = text.lines().filter(|line| !line.trim().is_empty());
        lines
            .map(|line| {
                parse(line)
                    .with_context(|| format!("{line:?} is not workload<TAB>peer<TAB>seconds"))
            })
            .collect()
    }
}

pub struct Row {
    pub name: String,
    pub main: Measurement,
    pub two_threads: Option<Measurement>,
    /// On the other instruction sets, fastest first.
    pub slower: Vec<Option<Measurement>>,
}

pub fn print_header(fastest: &str, slower: &[&str]) {
    let mut titles = vec!["workload", fastest];
    titles.extend(slower.iter().rev());
    titles.extend(["peer", "ratio", "two threads", "peak MiB", "field decodes"]);
    println!(
        "| {} |\n|{}",
        titles.join(" | "),
        "---|".repeat(titles.len())
    );
}

impl Row {
    pub fn print(&self, peers: &[Peer]) {
        let Measurement {
            seconds,
            bytes,
            field_decodes,
        } = self.main;
        let rivals = peers.iter().filter(|peer| peer.workload == self.name);
        let peer = rivals.min_by(|a, b| a.seconds.total_cmp(&b.seconds));
        let mut cells = vec![format!("`{}`", self.name), time(seconds)];
        cells.extend(self.slower.iter().map(|slower| {
            slower
                .as_ref()
                .map_or(String::new(), |slower| time(slower.seconds))
        }));
        let optional = [
            peer.map(|peer| format!("{}, {}", peer.name, time(peer.seconds))),
            peer.map(|peer| format!("{}×", digits(peer.seconds / seconds))),
            self.two_threads
                .as_ref()
                .map(|two| format!("{}×", digits(two.seconds.recip()))),
            (bytes > 0.0).then(|| format!("{:.0}", bytes / f64::from(1 << 20))),
            (field_decodes > 0.0).then(|| format!("{field_decodes:.2}")),
        ];
        cells.extend(optional.map(Option::unwrap_or_default));
        println!("| {} |", cells.join(" | "));
    }
}

/// Three significant digits.
fn digits(value: f64) -> String {
    format!(
        "{value:.*}",
        (2.0 - value.log10().floor()).max(0.0) as usize
    )
}

pub fn time(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs"), (1e-9, "ns")];
    let (size, unit) = units
        .into_iter()
        .find(|&(size, _)| seconds >= size)
        .unwrap_or((1e-12, "ps"));
    format!("{} {unit}", digits(seconds / size))
}
