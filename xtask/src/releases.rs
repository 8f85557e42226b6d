//! The releases whose programs and stored data must keep working.

use anyhow::{Result, ensure};

/// A release, and the cases of its tests that no longer apply.
pub struct Release {
    /// Its git revision.
    pub revision: &'static str,
    /// The text of its file in `compat/exceptions`.
    pub exceptions: &'static str,
}

macro_rules! releases {
    ($($revision:literal),*) => {
        &[$(Release {
            revision: $revision,
            exceptions: include_str!(concat!("compat/exceptions/", $revision, ".txt")),
        }),*]
    };
}

/// Every release, the newest first. `compat` and `semver` check all of them.
pub const RELEASES: &[Release] = releases!["716d30e", "7121d72"];

/// The release with this revision, or all of them.
pub fn chosen(revision: Option<&str>) -> Result<Vec<&'static Release>> {
    let is_chosen = |release: &&Release| revision.is_none_or(|wanted| wanted == release.revision);
    let chosen = Vec::from_iter(RELEASES.iter().filter(is_chosen));
    let known = Vec::from_iter(RELEASES.iter().map(|release| release.revision));
    ensure!(!chosen.is_empty(), "the releases are {}", known.join(", "));
    Ok(chosen)
}
