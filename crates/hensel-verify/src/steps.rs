//! The radius that each larger multiplicity or window reaches.

use crate::list_bound;
use hensel_code::plan::least;
use hensel_code::{CandidateReach, Method, Reach};

/// Multiplicities and windows are listed one by one up to this value.
const LISTED_EFFORT: usize = 64;

/// A radius, with the least multiplicity or window that reaches it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    radius: usize,
    effort: Effort,
    list_bound: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Effort {
    Multiplicity(u64),
    Window(usize),
}

impl Step {
    /// The radius, in blocks.
    pub fn radius(&self) -> usize {
        self.radius
    }

    /// The multiplicity of Guruswami–Sudan, unless the step has a window.
    pub fn multiplicity(&self) -> Option<u64> {
        match self.effort {
            Effort::Multiplicity(multiplicity) => Some(multiplicity),
            Effort::Window(_) => None,
        }
    }

    /// The window of the folded decoder, unless the step has a multiplicity.
    pub fn window(&self) -> Option<usize> {
        match self.effort {
            Effort::Multiplicity(_) => None,
            Effort::Window(window) => Some(window),
        }
    }

    /// The least [bound](crate::list_bound) that is proved for a list at this radius.
    pub fn list_bound(&self) -> Option<usize> {
        self.list_bound
    }
}

/// Each radius that a larger multiplicity or window reaches, up to 64 of either, and then the
/// largest radius.
///
/// A folded code goes through its windows first. Multiplicities follow where decoding it as an
/// unfolded code reaches further than any window.
pub fn steps(reach: &Reach) -> Vec<Step> {
    let windows = (1..=reach.fold()).filter(|_| reach.fold() > 1);
    let by_window = windows.filter_map(|s| Some((reach.radius_at_window(s)?, s)));
    let by_multiplicity = (1..=LISTED_EFFORT).filter_map(|r| {
        Some((
            reach.radius_at_multiplicity(r)?,
            Effort::Multiplicity(r as u64),
        ))
    });
    let best = by_window.clone().map(|(radius, _)| radius).max();
    let listed = by_window
        .clone()
        .take_while(|&(_, window)| window <= LISTED_EFFORT);
    let best_window = by_window.clone().find(|&(radius, _)| Some(radius) == best);
    let johnson = match reach.unfolded_method(reach.johnson()) {
        Some(Method::GuruswamiSudan { multiplicity, .. }) => multiplicity as u64,
        _ => 1,
    };
    let candidates = (listed.chain(best_window))
        .map(|(radius, window)| (radius, Effort::Window(window)))
        .chain(by_multiplicity)
        .chain([(reach.johnson(), Effort::Multiplicity(johnson))]);

    let mut steps: Vec<Step> = Vec::new();
    for (radius, effort) in candidates {
        if steps.last().is_none_or(|last| radius > last.radius) {
            let list_bound = list_bound(reach, radius);
            steps.push(Step {
                radius,
                effort,
                list_bound,
            });
        }
    }
    steps
}

/// [`steps`] for list recovery. A step's multiplicity is that of the heaviest candidate.
pub fn candidate_steps(reach: &CandidateReach) -> Vec<Step> {
    let effort = |radius| {
        reach.method(radius).map(|method| match method {
            Method::GuruswamiSudan { multiplicity, .. } => {
                Effort::Multiplicity(multiplicity as u64)
            }
            Method::Folded { window, .. } => Effort::Window(window),
            _ => Effort::Multiplicity(1),
        })
    };
    let (mut steps, mut start) = (Vec::new(), 0);
    let end = reach.max().map_or(0, |max| max + 1);
    while let Some(own) = effort(start) {
        let next = least(start, end, |radius| effort(radius) != Some(own));
        steps.push(Step {
            radius: next - 1,
            effort: own,
            list_bound: reach.list_bound(next - 1),
        });
        start = match steps.len() < LISTED_EFFORT {
            true => next,
            false => next.max(end - 1),
        };
    }
    steps
}
