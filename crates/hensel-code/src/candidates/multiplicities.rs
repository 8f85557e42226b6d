//! From weights to the multiplicities of an interpolation (Kötter and Vardy), in exact integers.
//!
//! Q(X, Y) vanishes at each candidate to an order, its multiplicity, that is about in proportion to
//! its weight. A message is a root of Q if the multiplicities of its candidates add up to more than
//! the weighted degree of Q. Rounding spoils the proportion, so the degree is taken from a proved
//! lower bound on that sum, over all ways to reach the score.

use crate::reach::least;
use std::sync::OnceLock;

/// No interpolation with more constraints is considered, since no machine could hold it.
const MAX_CONSTRAINTS: u128 = 1 << 40;
const MAX_MULTIPLICITY: usize = 1 << 16;
/// Each multiplicity that is tried is larger than the last by this fraction, or by 1.
const GROWTH_DIVISOR: usize = 8;

/// Blocks whose candidates have the same weights.
#[derive(Clone, Debug)]
pub(super) struct Alike {
    /// Ascending, and not empty.
    pub(super) weights: Vec<u32>,
    pub(super) blocks: usize,
}

impl Alike {
    pub(super) fn heaviest(&self) -> usize {
        self.weights.last().map_or(0, |&weight| weight as usize)
    }
}

/// One way to turn weights into multiplicities.
#[derive(Clone, Copy, Debug)]
struct Scale {
    /// The multiplicity of the largest weight.
    top: usize,
    largest_weight: u32,
    /// Whether the others are rounded to the nearest integer, or else down.
    to_nearest: bool,
}

impl Scale {
    fn of(self, weight: u32) -> usize {
        let divisor = u64::from(self.largest_weight);
        let half = if self.to_nearest { divisor / 2 } else { 0 };
        ((self.top as u64 * u64::from(weight) + half) / divisor) as usize
    }
}

/// An interpolation whose Q has every message of some least score among its roots.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Multiplicities {
    scale: Scale,
    /// Q has a (1, k − 1)-weighted degree below this.
    pub weighted_degree: usize,
    /// The least degree in Y that leaves more unknowns than constraints.
    pub y_degree: usize,
    /// The linear constraints on Q.
    pub constraints: u64,
    /// The largest sum of the multiplicities at one position.
    pub rounds: usize,
}

impl Multiplicities {
    /// The multiplicity of a candidate of this weight, which may be 0.
    pub fn of(&self, weight: u32) -> usize {
        self.scale.of(weight)
    }

    /// The largest multiplicity.
    pub fn largest(&self) -> usize {
        self.scale.top
    }
}

/// The scales that are tried, by rising cost, for a code with k ≥ 2.
#[derive(Clone, Debug)]
pub(super) struct Ladder {
    /// k − 1, the weight of Y.
    y_weight: u128,
    /// Each with the least score that it reaches, once that is known.
    rungs: Vec<(Scale, OnceLock<Option<u128>>)>,
}

impl Ladder {
    pub(super) fn new(blocks: &[Alike], dimension: usize) -> Self {
        let weights = || blocks.iter().flat_map(|alike| &alike.weights).copied();
        let largest_weight = weights().max().unwrap_or(1);
        let roundings = match weights().all(|weight| weight == largest_weight) {
            true => &[false][..],
            false => &[false, true],
        };
        let next = |&top: &usize| Some(top + (top / GROWTH_DIVISOR).max(1));
        let tops = std::iter::successors(Some(1), next).take_while(|&top| top <= MAX_MULTIPLICITY);
        let scales = tops.flat_map(|top| {
            roundings.iter().map(move |&to_nearest| Scale {
                top,
                largest_weight,
                to_nearest,
            })
        });
        Self {
            y_weight: dimension as u128 - 1,
            rungs: scales.map(|scale| (scale, OnceLock::new())).collect(),
        }
    }

    /// The first interpolation that finds every message of this score, which some choice reaches.
    pub(super) fn reaching(&self, blocks: &[Alike], score: usize) -> Option<Multiplicities> {
        let reaches = |(scale, known): &&(Scale, OnceLock<Option<u128>>)| {
            let lowest = hensel_runtime::cached(known, || self.least_score(blocks, *scale, !0));
            lowest.is_some_and(|lowest| lowest <= score as u128)
        };
        let scale = self.rungs.iter().find(reaches)?.0;
        let constraints = constraints(blocks, scale);
        let degree = Frontier::new(blocks, scale).least_multiplicity(score as u128);
        let has_surplus = |y_degree| self.monomials(degree, y_degree) > constraints;
        let at_one_position = |alike: &Alike| alike.weights.iter().map(|&w| scale.of(w)).sum();
        Some(Multiplicities {
            scale,
            weighted_degree: degree.try_into().ok()?,
            y_degree: least(0, usize::MAX, has_surplus),
            constraints: constraints as u64,
            rounds: blocks.iter().map(at_one_position).max()?,
        })
    }

    /// The least score that multiplicities up to `top` reach, with at most this degree in Y.
    pub(super) fn least_within(
        &self,
        blocks: &[Alike],
        top: usize,
        y_degree: usize,
    ) -> Option<u128> {
        let scales = self.rungs.iter().map(|(scale, _)| *scale);
        (scales.take_while(|scale| scale.top <= top))
            .filter_map(|scale| self.least_score(blocks, scale, y_degree))
            .min()
    }

    /// It may be more than any codeword can score.
    fn least_score(&self, blocks: &[Alike], scale: Scale, y_degree: usize) -> Option<u128> {
        hensel_runtime::checkpoint();
        let constraints = constraints(blocks, scale);
        if constraints > MAX_CONSTRAINTS {
            return None;
        }
        let has_surplus = |degree| self.monomials(degree as u128, y_degree) > constraints;
        let degree = least(1, usize::try_from(constraints + 1).ok()?, has_surplus);
        Some(Frontier::new(blocks, scale).most_score(degree as u128 - 1) + 1)
    }

    /// The monomials of weighted degree below `degree`, and of degree at most `y_degree` in Y.
    fn monomials(&self, degree: u128, y_degree: usize) -> u128 {
        let top = (degree.saturating_sub(1) / self.y_weight).min(y_degree as u128);
        (top + 1) * (2 * degree - top * self.y_weight) / 2
    }
}

/// The linear constraints on Q: r(r + 1)/2 for each candidate of multiplicity r.
fn constraints(blocks: &[Alike], scale: Scale) -> u128 {
    let each = |alike: &Alike| {
        let orders = alike.weights.iter().map(|&weight| scale.of(weight) as u128);
        alike.blocks as u128 * orders.map(|r| r * (r + 1) / 2).sum::<u128>()
    };
    blocks.iter().map(each).sum()
}

/// A gain in score, and the multiplicity that comes with it.
#[derive(Clone, Copy)]
struct Step {
    score: u128,
    multiplicity: u128,
}

impl Step {
    /// Compares the multiplicity for each unit of score.
    fn by_slope(&self, other: &Self) -> std::cmp::Ordering {
        (self.multiplicity * other.score).cmp(&(other.multiplicity * self.score))
    }
}

/// A lower bound on the multiplicities that come with each score.
///
/// A codeword takes one candidate or none in each block. If it could take fractions of candidates,
/// the least sum would follow the lower convex hull of each block, flattest steps first.
struct Frontier(Vec<Step>);

impl Frontier {
    fn new(blocks: &[Alike], scale: Scale) -> Self {
        let mut steps: Vec<Step> = Vec::new();
        for alike in blocks {
            let (first, count) = (steps.len(), alike.blocks as u128);
            let mut lighter = 0;
            for weight in alike.weights.chunk_by(u32::eq).map(|equal| equal[0]) {
                let mut step = Step {
                    score: count * u128::from(weight - lighter),
                    multiplicity: count * (scale.of(weight) - scale.of(lighter)) as u128,
                };
                while steps.len() > first
                    && let Some(steeper) = steps.pop_if(|last| last.by_slope(&step).is_ge())
                {
                    step.score += steeper.score;
                    step.multiplicity += steeper.multiplicity;
                }
                steps.push(step);
                lighter = weight;
            }
        }
        steps.sort_unstable_by(Step::by_slope);
        Self(steps)
    }

    /// No codeword of at least this score has multiplicities that add up to less.
    fn least_multiplicity(&self, mut score: u128) -> u128 {
        let mut multiplicity = 0;
        for step in &self.0 {
            if step.score >= score {
                return multiplicity + (score * step.multiplicity).div_ceil(step.score);
            }
            score -= step.score;
            multiplicity += step.multiplicity;
        }
        multiplicity
    }

    /// No codeword whose multiplicities add up to at most `multiplicity` has a higher score.
    fn most_score(&self, mut multiplicity: u128) -> u128 {
        let mut score = 0;
        for step in &self.0 {
            if step.multiplicity > multiplicity {
                return score + multiplicity * step.score / step.multiplicity;
            }
            score += step.score;
            multiplicity -= step.multiplicity;
        }
        score
    }
}
