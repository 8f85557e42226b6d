//! The error sets of a joint list, at a fixed radius or at the nearest one.

use crate::sample::Sample;
use crate::words::Reader;
use hensel_code::plan::{Bound, Budget, Nearest, Plan, Positions, Progress, RadiusSearch};
use hensel_code::{Error, Radius, Reach};

/// The errors of each entry of a joint list, without its messages.
#[derive(Clone, Debug, PartialEq)]
pub struct Located {
    pub(crate) radius: usize,
    pub(crate) chance: f64,
    pub(crate) next_radius: Option<usize>,
    pub(crate) error_sets: Vec<Positions>,
}

impl Located {
    /// The radius, as [`JointList::radius`](crate::JointList::radius) gives it.
    pub fn radius(&self) -> usize {
        self.radius
    }

    /// The [`JointList::chance`](crate::JointList::chance) of that radius.
    pub fn chance(&self) -> f64 {
        self.chance
    }

    /// As [`List::next_radius`](crate::List::next_radius).
    pub fn next_radius(&self) -> Option<usize> {
        self.next_radius
    }

    /// The wrong blocks of each entry: the fewest first, and then in the order of their positions.
    pub fn error_sets(&self) -> &[Positions] {
        &self.error_sets
    }
}

/// Finds the error sets of the words on the `alive` blocks.
pub(crate) fn locate(
    plan: &Plan,
    words: &dyn Reader,
    alive: &Positions,
    radius: Radius,
    budget: &Budget,
    progress: Progress<'_>,
) -> Result<Located, Error> {
    let fixed = fixed_radius(&plan.code().reach_on(alive.len())?, radius)?;
    let mut sample = sample(plan, words, alive, budget)?;
    let found = match fixed {
        Some(radius) => Nearest {
            radius,
            entries: sample.within(radius, budget, progress)?,
            next_radius: None,
        },
        None => sample.nearest(budget, progress)?,
    };
    Ok(Located {
        radius: found.radius,
        chance: sample.chance(found.radius, f64::MIN_POSITIVE, budget)?,
        next_radius: found.next_radius,
        error_sets: found.entries,
    })
}

/// Reads the first of the words.
pub(crate) fn sample<'a>(
    plan: &'a Plan,
    words: &'a dyn Reader,
    alive: &'a Positions,
    budget: &Budget,
) -> Result<Sample<'a>, Error> {
    // A strategy that goes past `max` is a search too, and may not know its cost beforehand.
    let strategy = plan.strategy();
    let helps = strategy.bound() == Bound::Max || plan.code().fold() > 1;
    Sample::new(plan.code(), helps.then_some(strategy), words, alive, budget)
}

/// The radius as a number, or `None` for the nearest. It refuses one that no joint decode reaches.
pub(crate) fn fixed_radius(reach: &Reach, radius: Radius) -> Result<Option<usize>, Error> {
    if let Radius::Nearest | Radius::Default = radius {
        return Ok(None);
    }
    let (radius, largest) = (reach.resolve(radius), reach.largest_joint());
    if reach.fold() > 1 && radius > largest {
        let blocks = reach.blocks();
        let message = format!(
            "radius {radius} is beyond the reach of every window on {blocks} blocks; the largest is {largest}"
        );
        return Err(Error::radius_too_large(message, largest));
    }
    reach.check_capacity(radius).map(|()| Some(radius))
}
