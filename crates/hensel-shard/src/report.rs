//! What a check, a repair or a join found.

use std::fmt;
use std::ops::Range;
use std::path::PathBuf;

/// The state of one shard before any repair.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum State {
    /// No byte of it was found to be wrong.
    Good,
    /// There is no such file.
    Missing,
    /// It has wrong or unreadable bytes, or the wrong length.
    Damaged,
}

/// `good`, `missing` or `damaged`.
impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Good => "good",
            Self::Missing => "missing",
            Self::Damaged => "damaged",
        })
    }
}

/// One shard of a [`Report`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ShardReport {
    /// Its file. A zfec shard that was not given has none, unless its name follows from the others.
    pub file: Option<PathBuf>,
    /// Its state.
    pub state: State,
    /// The bytes that are wrong, unreadable, absent or too many. Unsettled offsets do not count.
    pub bytes_wrong: u64,
    /// Where the damaged original is, if a repair replaced it.
    pub kept_as: Option<PathBuf>,
}

/// What was found in some shard files, and what was done.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The n shards, in the order of the code.
    pub shards: Vec<ShardReport>,
    /// k, the number of shards that hold the data.
    pub data_shards: usize,
    /// The largest chance that any byte rests on: a bound on the probability that damage beyond
    /// what the code can settle would look as it does. It is 1 where nothing could be checked.
    pub chance: f64,
    /// Whether any shard file was written.
    pub repaired: bool,
    /// Ranges of file offsets that hold every byte which cannot be settled.
    pub unsettled: Vec<Range<u64>>,
    /// Why the data cannot be told, and what to do. If there is one, nothing was written.
    pub obstacle: Option<String>,
    /// What the user should know even so.
    pub warnings: Vec<String>,
}

impl Report {
    /// Whether every byte of the data is known.
    pub fn is_settled(&self) -> bool {
        self.obstacle.is_none()
    }

    /// Whether every shard was there, and right.
    pub fn is_intact(&self) -> bool {
        self.is_settled() && self.shards.iter().all(|shard| shard.state == State::Good)
    }
}
