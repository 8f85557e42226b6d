//! Exhaustive list recovery: the same walk, through each candidate of each block of a set.

use super::cost::{entry_cost, recovery_cost};
use super::cover::Cover;
use super::search::Search;
use super::walk::Walk;
use hensel_arith::Buf;
use hensel_code::plan::{Choices, Progress};
use hensel_code::{CandidateReach, Code, Error, Limits};

/// Every polynomial whose matching candidates weigh at least `score`.
pub(super) fn recover(
    code: &Code,
    choices: &Choices,
    reach: &CandidateReach,
    score: usize,
    limits: Limits,
    progress: Progress<'_>,
) -> Result<Vec<Buf>, Error> {
    // A cover leaves out the last blocks, so those should have the most candidates.
    let mut groups = Vec::from_iter(choices.groups());
    groups.sort_by_key(ExactSizeIterator::len);
    let sorted = choices.select(&Vec::from_iter(groups.into_iter().flatten()));
    let blocks = Vec::from_iter(sorted.slots.iter().map(|slot| slot.block));
    let search = Search::new(code, blocks, sorted.values.clone());
    let walk = Walk {
        search: &search,
        cover: Cover::of_candidates(reach, score),
        radius: reach.total_weight() - score,
        nanos: recovery_cost(code, reach, score).nanos,
        room: limits.memory() as f64 / entry_cost(code, 1, reach.of_blocks()).bytes,
    };
    let is_close = |matches: &[usize]| sorted.score(matches.iter().copied()) >= score;
    let found = walk.close_sets(is_close, progress)?;
    Ok(Vec::from_iter(
        found.iter().flat_map(|matches| search.polynomials(matches)),
    ))
}
