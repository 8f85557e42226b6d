//! Leaving out shares that cannot be read, or that have another length than most.

use hensel_ring::Natural;
use std::collections::{BTreeMap, HashSet};

/// A share that took no part in a recovery.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LeftOut {
    label: String,
    cause: String,
}

impl LeftOut {
    /// The share called `label`, which was left out because of `cause`.
    pub fn new(label: impl Into<String>, cause: impl Into<String>) -> Self {
        let (label, cause) = (label.into(), cause.into());
        Self { label, cause }
    }

    /// The share's label, or else its place in the input.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// What is wrong with it. This never shows a value.
    pub fn cause(&self) -> &str {
        &self.cause
    }
}

/// Which shares of a list are to be used.
#[derive(Debug)]
pub struct Sifted {
    /// The length of the shares to use: the one that most have, or the first such in the list.
    pub length: usize,
    /// The indices of the others, ascending.
    pub rejected: Vec<usize>,
    /// Why the others may not just be left out, if they may not.
    pub objection: Option<String>,
}

/// Sorts out shares, each given as its party and its length, or as `None` if it is unreadable.
///
/// Shares may be left out only if k + 1 parties remain, so that what remains is still checked.
pub fn sift(shares: &[Option<(&Natural, usize)>], threshold: usize) -> Sifted {
    let mut parties = BTreeMap::<usize, HashSet<&Natural>>::new();
    for &(x, length) in shares.iter().flatten().filter(|(_, length)| *length > 0) {
        parties.entry(length).or_default().insert(x);
    }
    let most = parties.values().map(HashSet::len).max().unwrap_or(0);
    let is_commonest = |length: &usize| parties.get(length).is_some_and(|all| all.len() == most);
    let mut lengths = shares.iter().flatten().map(|&(_, length)| length);
    let length = lengths.find(is_commonest).unwrap_or(0);
    let is_kept = |&index: &usize| shares[index].is_some_and(|(_, own)| own == length && own > 0);
    let rejected = Vec::from_iter((0..shares.len()).filter(|index| !is_kept(index)));
    let objection = if rejected.is_empty() {
        None
    } else if most <= threshold {
        Some(format!(
            "to leave a share out, k + 1 = {} others must remain, but there are {most}",
            threshold.saturating_add(1)
        ))
    } else if parties.keys().filter(|&own| is_commonest(own)).count() > 1 {
        Some("equally many shares have each length, so they may be of two secrets".into())
    } else {
        None
    };
    Sifted {
        length,
        rejected,
        objection,
    }
}
