//! [`Radius::Nearest`], by one search for each radius.

use super::algorithm::{Found, Words};
use hensel_code::plan::Progress;
use hensel_code::{Error, Limits, Radius};

/// The entries with the fewest errors, and that number; or none, and the last radius searched.
pub(super) fn nearest(
    words: &Words<'_>,
    limits: Limits,
    progress: Progress<'_>,
) -> Result<(usize, Vec<Found>), Error> {
    let reach = &words.reach;
    let mut radius = reach.unique();
    limits.admit_radius(radius, &|radius| words.cost(radius))?;
    let mut found = words.close(radius, limits, &|_| {})?;

    let last = if reach.fold() == 1 {
        reach.capacity()
    } else {
        reach.max()
    };
    let is_meaningful = |radius| {
        reach.chance(words.code.ring(), words.values.len(), radius) <= Radius::NEAREST_CHANCE
    };
    let allowed = limits.nearest_work();
    let mut spent = 0.0;
    while found.is_empty() && radius < last && is_meaningful(radius + 1) {
        let cost = words.cost(radius + 1);
        if !limits.max_work(allowed - spent).allows(cost) {
            break;
        }
        let seconds = cost.nanos / 1e9;
        radius += 1;
        found = words.close(radius, limits, &|done| {
            progress((spent + done * seconds) / allowed)
        })?;
        spent += seconds;
    }
    // There is one within the unique radius, and all that a later step finds have its radius.
    Ok((
        found.first().map_or(radius, |found| found.errors.len()),
        found,
    ))
}
