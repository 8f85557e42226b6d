//! [`Radius::Nearest`]: the one loop that tries larger and larger radii.

use crate::Error;
use crate::budget::Budget;
use crate::reach::{Radius, Reach, least};
use crate::strategy::Progress;

/// Radii are searched together if that takes at most this many times as long as the last step.
const STRIDE_GROWTH: f64 = 2.0;

/// The entries with the fewest errors.
#[derive(Clone, Debug)]
pub struct Nearest<E> {
    /// Their number of errors, or the last radius that was searched if there are none.
    pub radius: usize,
    /// The entries.
    pub entries: Vec<E>,
    /// If there are none and only its chance ruled out the next radius, that radius.
    pub next_radius: Option<usize>,
}

impl<E> Nearest<E> {
    /// Keeps the nearest of the entries within a radius.
    pub fn among(radius: usize, mut entries: Vec<E>, errors: impl Fn(&E) -> usize) -> Self {
        let radius = entries.iter().map(&errors).min().unwrap_or(radius);
        entries.retain(|entry| errors(entry) == radius);
        Self {
            radius,
            entries,
            next_radius: None,
        }
    }
}

/// An exact search for some words, which can be run at any radius.
pub trait RadiusSearch {
    /// What it finds.
    type Entry;

    /// The radii of the words.
    fn reach(&self) -> Reach;

    /// The entries within a radius, unless they cost more than the budget has left.
    fn within(
        &mut self,
        radius: usize,
        budget: &Budget,
        progress: Progress<'_>,
    ) -> Result<Vec<Self::Entry>, Error>;

    /// The number of wrong blocks of an entry.
    fn errors(entry: &Self::Entry) -> usize;

    /// The chance of a radius. Any bound on it that is at most `enough` will do instead.
    fn chance(&mut self, radius: usize, enough: f64, budget: &Budget) -> Result<f64, Error>;

    /// A number of errors that no entry is below, if one is cheap to find.
    fn lower_bound(&mut self, _budget: &Budget) -> usize {
        0
    }

    /// Whether a search at this radius is known to take at most `nanos`, and to fit the budget.
    fn is_cheap(&self, _radius: usize, _nanos: f64, _budget: &Budget) -> bool {
        false
    }

    /// The nearest entries. The unique radius is always searched.
    fn nearest(
        &mut self,
        budget: &Budget,
        progress: Progress<'_>,
    ) -> Result<Nearest<Self::Entry>, Error> {
        let unique = self.reach().unique();
        match self.within(unique, budget, &|_| {})? {
            entries if entries.is_empty() => self.past_unique(budget, progress),
            entries => Ok(Nearest::among(unique, entries, Self::errors)),
        }
    }

    /// The nearest entries of words that have none within the unique radius. It stops before a
    /// radius whose chance is too high, or whose cost is above [`Limits::nearest_work`].
    ///
    /// [`Limits::nearest_work`]: crate::Limits::nearest_work
    fn past_unique(
        &mut self,
        budget: &Budget,
        progress: Progress<'_>,
    ) -> Result<Nearest<Self::Entry>, Error> {
        let limits = budget.limits();
        let own = Budget::new(limits.max_work(limits.nearest_work()));
        let (whole, budget) = (budget, limits.given_work().map_or(&own, |_| budget));
        let allowed = limits.nearest_work() * 1e9;
        let reach = self.reach();
        let largest = reach.largest_joint();
        let (mut searched, mut stride_nanos) = (reach.unique(), 0.0);
        let mut next_radius = None;
        while searched < largest {
            if !is_meaningful(self, searched + 1, whole)? {
                next_radius = Some(searched + 1);
                break;
            }
            let empty_up_to = self.lower_bound(budget).saturating_sub(1).min(largest);
            if empty_up_to > searched {
                searched = last_meaningful(self, searched + 1, empty_up_to, whole)?;
                continue;
            }
            // The cost of a list decoder rises in steps, and a long code has many radii on each.
            let is_dear = |radius| !self.is_cheap(radius, stride_nanos, budget);
            let cheap = least(searched + 2, largest + 1, is_dear) - 1;
            let radius = last_meaningful(self, searched + 1, cheap, whole)?;
            let before = budget.spent().nanos;
            let report =
                |done: f64| progress((before + done * (budget.spent().nanos - before)) / allowed);
            match self.within(radius, budget, &report) {
                Ok(entries) if entries.is_empty() => {
                    searched = radius;
                    stride_nanos = STRIDE_GROWTH * (budget.spent().nanos - before);
                }
                Ok(entries) => return Ok(Nearest::among(radius, entries, Self::errors)),
                Err(Error::TooCostly { .. }) if radius > searched + 1 => stride_nanos = 0.0,
                Err(Error::TooCostly { .. }) => break,
                Err(error) => return Err(error),
            }
        }
        Ok(Nearest {
            radius: searched,
            entries: Vec::new(),
            next_radius,
        })
    }
}

/// Whether the chance of a radius is small enough for it to be searched.
fn is_meaningful(
    search: &mut (impl RadiusSearch + ?Sized),
    radius: usize,
    budget: &Budget,
) -> Result<bool, Error> {
    Ok(search.chance(radius, Radius::NEAREST_CHANCE, budget)? <= Radius::NEAREST_CHANCE)
}

/// The last meaningful radius from `first`, which is one, to `last`.
fn last_meaningful(
    search: &mut (impl RadiusSearch + ?Sized),
    mut first: usize,
    mut last: usize,
    budget: &Budget,
) -> Result<usize, Error> {
    while first < last {
        let middle = (first + last).div_ceil(2);
        match is_meaningful(search, middle, budget)? {
            true => first = middle,
            false => last = middle - 1,
        }
    }
    Ok(first)
}
