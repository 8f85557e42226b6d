//! The entries with the fewest errors, as far as they mean something and can be afforded.

use crate::budget::Budget;
use crate::sample::{Sample, largest_radius};
use hensel_code::plan::{Positions, Progress, least};
use hensel_code::{Error, Limits, Radius};

/// The part of that work which may go into a bound that skips radii.
const BOUND_SHARE: f64 = 0.05;
/// Radii are searched together if that takes at most so many times as long as the last step.
const STRIDE_GROWTH: f64 = 2.0;

/// The smallest sets, and their size; or no sets, and the last radius searched.
pub(crate) type Nearest = (usize, Vec<Positions>);

/// The smallest of the sets within a radius, which come smallest first.
pub(crate) fn fewest(radius: usize, mut sets: Vec<Positions>) -> Nearest {
    let errors = sets.first().map_or(radius, |set| set.len());
    sets.retain(|set| set.len() == errors);
    (errors, sets)
}

/// The nearest entries of words that have none within the unique radius.
pub(crate) fn past_unique(
    sample: &mut Sample<'_>,
    limits: Limits,
    progress: Progress<'_>,
) -> Result<Nearest, Error> {
    let seconds = limits.nearest_work();
    let allowed = seconds * 1e9;
    let budget = Budget::new(limits.max_work(seconds));
    let last = last_radius(sample);
    let mut searched = sample.reach.unique();
    let mut stride_nanos = 0.0;
    // One row has a recurrence near the unique radius, so its bound is of no use.
    let mut bounded_rank = 1;
    while searched < last {
        if sample.rank() > bounded_rank {
            bounded_rank = sample.rank();
            let fewest = sample.fewest_errors(last, &budget, BOUND_SHARE * allowed);
            searched = searched.max(fewest.saturating_sub(1));
            continue;
        }
        let radius = stride(sample, &budget, searched + 1, last, stride_nanos);
        let before = budget.spent().nanos;
        let share =
            |done: f64| progress((before + done * (budget.spent().nanos - before)) / allowed);
        stride_nanos = match sample.error_sets(radius, &budget, &share) {
            Ok(sets) if sets.is_empty() => {
                searched = radius;
                STRIDE_GROWTH * (budget.spent().nanos - before)
            }
            Ok(sets) => return Ok(fewest(radius, sets)),
            Err(Error::TooCostly { .. }) if radius > searched + 1 => 0.0,
            Err(Error::TooCostly { .. }) => break,
            Err(error) => return Err(error),
        };
    }
    Ok((searched, Vec::new()))
}

/// The last radius whose chance is small enough, or the unique one.
fn last_radius(sample: &Sample<'_>) -> usize {
    let reach = &sample.reach;
    let is_noise =
        |radius| reach.chance(sample.code.ring(), sample.words(), radius) > Radius::NEAREST_CHANCE;
    least(reach.unique() + 1, largest_radius(reach) + 1, is_noise) - 1
}

/// The largest radius from `next` on that the list decoder reaches in `nanos`. Its cost rises in
/// steps, and a long code has hundreds of radii on each.
fn stride(sample: &Sample<'_>, budget: &Budget, next: usize, last: usize, nanos: f64) -> usize {
    let Some(decoder) = sample.list_decoder.filter(|_| nanos > 0.0) else {
        return next;
    };
    let is_dear = |radius| {
        let cost = decoder.estimate(&sample.reach, radius);
        cost.nanos > nanos || !budget.allows(cost)
    };
    least(next + 1, last.min(sample.reach.max()) + 1, is_dear) - 1
}
