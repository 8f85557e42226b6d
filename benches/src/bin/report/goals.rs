//! What each workload is compared with, and the ratio that it aims for.

use crate::times::{HENSEL, REVISION, Times};

#[derive(Clone, Copy)]
pub enum Rival {
    /// The fastest peer on this workload.
    Peer(&'static str),
    /// The raced revision on this workload. The goals are set against the first release.
    Revision(&'static str),
    /// Hensel itself on this workload.
    Own(&'static str),
}

impl Rival {
    /// Its name and its seconds.
    pub fn find(self, times: &Times) -> Option<(String, f64)> {
        match self {
            Self::Peer(name) => times.fastest_peer(name).cloned(),
            Self::Revision(name) => Some((
                format!("revision's `{name}`"),
                times.seconds(name, REVISION)?,
            )),
            Self::Own(name) => Some((format!("`{name}`"), times.seconds(name, HENSEL)?)),
        }
    }
}

/// A workload, its rival, and the least that the rival's time over hensel's should be.
pub type Goal = (&'static str, Rival, f64);

const fn peer(name: &'static str, ratio: f64) -> Goal {
    (name, Rival::Peer(name), ratio)
}

const fn revision(name: &'static str, ratio: f64) -> Goal {
    (name, Rival::Revision(name), ratio)
}

/// The workload takes at most `factor` times as long as the other.
const fn within(name: &'static str, factor: f64, other: &'static str) -> Goal {
    (name, Rival::Own(other), 1.0 / factor)
}

/// The searches, and the largest share of their frames that they should lose.
pub const LOSS_GOALS: &[(&str, f64)] = &[("soft-frame", 0.015), ("soft-tones", 0.25)];

pub const GOALS: &[Goal] = &[
    peer("frame-clean", 15.0),
    peer("frame-few", 10.0),
    peer("frame-full", 8.0),
    peer("frame-encode", 15.0),
    ("frames-batch", Rival::Peer("frame-full"), 20.0),
    ("frame-17", Rival::Peer("frame-full"), 1.0 / 5.0),
    ("frame-18", Rival::Peer("frame-full"), 1.0 / 2000.0),
    ("soft-frame", Rival::Peer("frame-full"), 1.0 / 20.0),
    ("soft-tones", Rival::Peer("frame-full"), 1.0 / 500.0),
    within("soft-easy", 2.0, "soft-easy-hard"),
    peer("shards-encode", 1.0),
    peer("shards-check", 1.0),
    peer("shards", 1.0 / 2.0),
    peer("secrets-13", 4.0),
    peer("secrets-100", 4.0),
    peer("product-wide", 1.5),
    peer("python-frame", 300.0),
    revision("census-14", 10.0),
    ("census-15", Rival::Revision("census-14"), 1.0),
    ("python-secret", Rival::Peer("frame-full"), 1.0),
    within("recover-10000", 2.0, "decode-10000"),
    within("share-10000", 1.0, "recover-10000"),
    within("share-13", 1.0, "secrets-13"),
    revision("high-rate", 40.0),
    revision("ethernet", 15.0),
    revision("parties-100", 3.0),
    revision("parties-1000", 3.0),
    revision("medium-parties", 2.5),
    revision("medium-goldilocks", 2.0),
    revision("medium-binary128", 3.0),
    revision("medium-quartic", 2.0),
    revision("huge", 2.0),
    revision("small", 1.5),
    revision("small-ring", 2.0),
    revision("shares", 1.5),
    revision("shares-wide", 1.5),
    ("shares-joint", Rival::Revision("shares"), 3.0),
    within("prime-wide", 40.0, "prime"),
    within("long-16384", 5.5, "long-4096"),
    within("long-65535", 5.5, "long-16384"),
    within("layered", 3.0, "medium-ring"),
    within("candidates", 3.0, "candidates-field"),
    within("python-batch", 1.2, "frame-batch"),
    within("python-array", 1.2, "array-product"),
    revision("proof-encode", 3.0),
    revision("proof-encode-long", 5.0),
    within("process-frames", 1.3, "frame-full"),
    within("process-cadus", 1.5, "process-bare-words"),
    within("process-cadus-clean", 1.5, "process-bare-words-clean"),
    ("process-long-2", Rival::Own("process-long-1"), 1.5),
    ("process-folded-2", Rival::Own("process-folded-1"), 1.5),
    ("process-huge-2", Rival::Own("process-huge-1"), 1.5),
];
