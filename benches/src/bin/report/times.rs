//! The best time of each workload, for each who ran it.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result};
use hensel_benches::Measurement;

/// Today's build, on the fastest instruction set.
pub const HENSEL: &str = "hensel";
/// The revision that is raced.
pub const REVISION: &str = "revision";

#[derive(Default)]
pub struct Times {
    /// By workload and runner.
    best: BTreeMap<(String, String), Measurement>,
    /// The fastest peer of each workload, and its seconds.
    peers: BTreeMap<String, (String, f64)>,
}

impl Times {
    /// Keeps the faster measurement, since other load only ever adds time.
    pub fn record(&mut self, workload: &str, runner: &str, new: Measurement) {
        let known = self.best.entry((workload.into(), runner.into()));
        let known = known.or_insert(new);
        if new.seconds < known.seconds {
            *known = new;
        }
    }

    pub fn get(&self, workload: &str, runner: &str) -> Option<&Measurement> {
        self.best.get(&(workload.into(), runner.into()))
    }

    pub fn seconds(&self, workload: &str, runner: &str) -> Option<f64> {
        Some(self.get(workload, runner)?.seconds)
    }

    pub fn fastest_peer(&self, workload: &str) -> Option<&(String, f64)> {
        self.peers.get(workload)
    }

    /// The workloads that have a time so far.
    pub fn workloads(&self) -> Vec<String> {
        self.best.keys().map(|key| key.0.clone()).collect()
    }

    pub fn read_peers(&mut self, path: &Path) -> Result<()> {
        let text = std::fs::read_to_string(path)
            .with_context(|| format!("cannot read {}", path.display()))?;
        for line in text.lines().filter(|line| !line.trim().is_empty()) {
            let cells = Vec::from_iter(line.split('\t')).try_into().ok();
            let [workload, peer, time] =
                cells.with_context(|| format!("{line:?} is not workload<TAB>peer<TAB>seconds"))?;
            let time: Measurement = time.parse()?;
            let known = self.peers.get(workload);
            if peer == HENSEL {
                self.record(workload, HENSEL, time);
            } else if known.is_none_or(|known| time.seconds < known.1) {
                self.peers
                    .insert(workload.into(), (peer.into(), time.seconds));
            }
        }
        Ok(())
    }
}
