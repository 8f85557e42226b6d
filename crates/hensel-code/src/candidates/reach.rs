//! The radii that list recovery reaches, in exact integers.

use super::choices::Choices;
use super::given::Candidates;
use super::multiplicities::{Alike, Ladder, Multiplicities};
use crate::Error;
use crate::code::Code;
use crate::reach::{Method, Radius, Reach};
use std::cmp::Reverse;

/// The effort that the default radius may take. The degree in Y may grow with the candidates.
const DEFAULT_MULTIPLICITY: usize = 4;
const DEFAULT_Y_DEGREE: usize = 32;
const DEFAULT_Y_DEGREE_PER_CANDIDATE: usize = 8;
const LARGEST_DEFAULT_Y_DEGREE: usize = 64;
const DEFAULT_WINDOW: usize = 16;
/// The most candidates in each block that [`CandidateReach::uniform`] takes.
const MAX_UNIFORM: usize = 1 << 20;

/// The radii of a code for some [`Candidates`]. They depend only on the number of candidates in each
/// block and on their weights. A radius bounds the cost of a codeword.
///
/// Candidates that are a plain word, with at most one in each block and no weight above 1, have the
/// radii of that word's [`Reach`].
///
/// ```
/// use hensel_code::{CandidateReach, Reach};
///
/// let reach = CandidateReach::uniform(&Reach::new(255, 1, 16)?, 4)?;
/// assert_eq!((reach.default_radius(), reach.max()), (Some(117), Some(131)));
/// # Ok::<(), hensel_code::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct CandidateReach {
    /// That of a word on the blocks that have a candidate.
    reach: Reach,
    /// By falling largest weight.
    blocks: Vec<Alike>,
    ladder: Ladder,
}

impl Code {
    /// The radii for these candidates. It refuses them if fewer than k symbols have any.
    pub fn candidate_reach(&self, candidates: &Candidates) -> Result<CandidateReach, Error> {
        CandidateReach::of(self, self.fitting(candidates)?)
    }

    /// The same for `counts` candidates of weight 1 in each block.
    #[doc(hidden)]
    pub fn candidate_reach_by_counts(&self, counts: &[usize]) -> Result<CandidateReach, Error> {
        let ones = vec![1; counts.iter().copied().max().unwrap_or(0)];
        let lists = counts.iter().filter(|&&count| count > 0);
        CandidateReach::of_weights(self, lists.map(|&count| &ones[..count]).collect())
    }
}

impl CandidateReach {
    /// For `count` candidates of weight 1 in each block of `reach`.
    pub fn uniform(reach: &Reach, count: usize) -> Result<Self, Error> {
        if !(1..=MAX_UNIFORM).contains(&count) {
            return Err(Error::InvalidInput(format!(
                "the number of candidates is {count}, but it must be from 1 to {MAX_UNIFORM}"
            )));
        }
        let alike = Alike {
            weights: vec![1; count],
            blocks: reach.blocks(),
        };
        Ok(Self::new(*reach, vec![alike]))
    }

    /// For candidates as a decoder sees them.
    #[doc(hidden)]
    pub fn of(code: &Code, choices: &Choices) -> Result<Self, Error> {
        let mut weights = Vec::from_iter(choices.slots.iter().map(|slot| slot.weight));
        (choices.groups()).for_each(|group| weights[group].sort_unstable());
        Self::of_weights(
            code,
            choices.groups().map(|group| &weights[group]).collect(),
        )
    }

    /// From the ascending weights of each block that has a candidate.
    fn of_weights(code: &Code, mut lists: Vec<&[u32]>) -> Result<Self, Error> {
        lists.sort_unstable_by_key(|&list| (Reverse(list.last()), list));
        let blocks = lists.chunk_by(|a, b| a == b).map(|equal| Alike {
            weights: equal[0].to_vec(),
            blocks: equal.len(),
        });
        Ok(Self::new(code.reach_on(lists.len())?, blocks.collect()))
    }

    fn new(reach: Reach, blocks: Vec<Alike>) -> Self {
        let ladder = Ladder::new(&blocks, reach.dimension());
        Self {
            reach,
            blocks,
            ladder,
        }
    }

    /// N, the blocks that have a candidate.
    pub fn blocks(&self) -> usize {
        self.reach.blocks()
    }

    /// The number of all candidates.
    pub fn candidates(&self) -> usize {
        let each = |alike: &Alike| alike.blocks.saturating_mul(alike.weights.len());
        self.blocks.iter().map(each).fold(0, usize::saturating_add)
    }

    /// W, the sum of each block's largest weight. A codeword that matches no candidate costs this.
    pub fn total_weight(&self) -> usize {
        self.heaviest(self.blocks())
    }

    /// The largest radius at which k symbols must match, and so fix a message. Exhaustive search
    /// goes this far.
    pub fn capacity(&self) -> usize {
        self.total_weight() - self.shared_weight() - 1
    }

    /// The largest radius that interpolation reaches, or `None` if the candidates are too many for
    /// any. It is often too costly to use.
    ///
    /// Unless the code is folded, it is the largest with (W − radius)² > (k − 1)·Σw², where the sum
    /// is over the weights of all candidates. For a folded code it is that of the best window.
    pub fn max(&self) -> Option<usize> {
        if let Some(reach) = self.word() {
            return Some(reach.max());
        }
        if self.has_windows() {
            return self.window_radius_up_to(self.reach.fold());
        }
        let score = ((self.reach.dimension() as u128 - 1) * self.squares()).isqrt() + 1;
        self.radius_at(score)
    }

    /// The largest radius that is cheap, or 0 if none is. It is `None` where [`max`](Self::max) is.
    ///
    /// Cheap means a window of at most 16, or multiplicities of at most 4 with a bounded degree in
    /// Y. The bound is 8 for each candidate of an average block, but at least 32 and at most 64.
    pub fn default_radius(&self) -> Option<usize> {
        let max = self.max()?;
        let cheap = match self.word() {
            Some(reach) => Some(reach.default_radius()),
            None if self.reach.dimension() == 1 => Some(max),
            None if self.has_windows() => self.window_radius_up_to(DEFAULT_WINDOW),
            None => {
                let average = self.candidates().div_ceil(self.blocks());
                let y_degree = (DEFAULT_Y_DEGREE_PER_CANDIDATE * average)
                    .clamp(DEFAULT_Y_DEGREE, LARGEST_DEFAULT_Y_DEGREE);
                let score =
                    (self.ladder).least_within(&self.blocks, DEFAULT_MULTIPLICITY, y_degree);
                score.and_then(|score| self.radius_at(score))
            }
        };
        Some(cheap.unwrap_or(0).min(max))
    }

    /// The radius as a number. A given number is returned as it is, even beyond `max`.
    pub fn resolve(&self, radius: Radius) -> Result<usize, Error> {
        let resolved = match (radius, self.word()) {
            (Radius::Errors(cost), _) => Some(cost),
            (Radius::Default, _) => self.default_radius(),
            (Radius::Max, _) => self.max(),
            (Radius::Unique, Some(reach)) => Some(reach.unique()),
            (Radius::Unique | Radius::Nearest, _) => {
                return Err(Error::InvalidInput(format!(
                    "radius {radius} does not go with candidates; give the highest cost as a \
                     number, default or max, and the cheapest entry comes first"
                )));
            }
        };
        resolved.ok_or_else(|| self.too_many())
    }

    /// The least effort that reaches a radius. It is `None` beyond [`max`](Self::max), and where
    /// the multiplicities would be too large for any machine.
    pub fn method(&self, radius: usize) -> Option<Method> {
        if let Some(reach) = self.word() {
            return reach.method(radius);
        }
        let score = self.total_weight() - (Some(radius) <= self.max()).then_some(radius)?;
        if self.reach.dimension() == 1 {
            return Some(Method::Vote);
        }
        if self.has_windows() {
            let window = self.least_window(score)?;
            let degree = self.window_degree(window)?;
            return Some(Method::Folded { window, degree });
        }
        (self.multiplicities(score)).map(|found| Method::GuruswamiSudan {
            multiplicity: found.largest(),
            y_degree: found.y_degree,
        })
    }

    /// The Johnson bound on the size of a list, where it applies. With t = W − radius, and with two
    /// codewords sharing at most ω = ⌊(k − 1)/m⌋ blocks, it is (N − ω)·Σw²/(t² − ω·Σw²).
    pub fn list_bound(&self, radius: usize) -> Option<usize> {
        let score = self.total_weight().checked_sub(radius)? as u128;
        let (squares, overlap) = (self.squares(), self.overlap() as u128);
        let margin = score.pow(2).checked_sub(overlap * squares)?;
        let bound = ((self.blocks() as u128 - overlap) * squares).checked_div(margin)?;
        bound.try_into().ok()
    }

    /// The interpolation for an unfolded code with k ≥ 2, and a least score of at most W.
    #[doc(hidden)]
    pub fn multiplicities(&self, score: usize) -> Option<Multiplicities> {
        self.ladder.reaching(&self.blocks, score)
    }

    /// The least window that finds every message with `score` right blocks, if the code has windows.
    #[doc(hidden)]
    pub fn least_window(&self, score: usize) -> Option<usize> {
        let reaches = |&window: &usize| self.window_score(window).is_some_and(|own| own <= score);
        (1..=self.reach.fold())
            .find(reaches)
            .filter(|_| self.has_windows())
    }

    /// The number of candidates in each block that has any, ascending.
    #[doc(hidden)]
    pub fn list_lengths(&self) -> Vec<usize> {
        let each = |alike: &Alike| std::iter::repeat_n(alike.weights.len(), alike.blocks);
        let mut lengths = Vec::from_iter(self.blocks.iter().flat_map(each));
        lengths.sort_unstable();
        lengths
    }

    /// The radii of a word that is erased where there are no candidates.
    #[doc(hidden)]
    pub fn of_blocks(&self) -> &Reach {
        &self.reach
    }

    /// The most weight on the blocks in which two different codewords are equal.
    #[doc(hidden)]
    pub fn shared_weight(&self) -> usize {
        self.heaviest(self.overlap())
    }

    /// The fewest blocks in which a codeword of this score, at most W, matches a candidate.
    #[doc(hidden)]
    pub fn least_matches(&self, score: usize) -> usize {
        crate::reach::least(0, self.blocks(), |count| self.heaviest(count) >= score)
    }

    /// The refusal where no radius is within reach of interpolation.
    pub(crate) fn too_many(&self) -> Error {
        let (count, blocks) = (self.candidates(), self.blocks());
        let unit = if self.reach.fold() > 1 {
            "blocks"
        } else {
            "positions"
        };
        Error::InvalidInput(format!(
            "{count} candidates at {blocks} {unit} are too many to \
             interpolate through at any radius with k = {}; leave out the unlikely ones, or give \
             the likely ones more weight; if k is small, algorithm exhaustive reaches radius {}",
            self.reach.dimension(),
            self.capacity()
        ))
    }

    /// The radii of the candidates as a plain word, if they are one.
    pub(crate) fn word(&self) -> Option<&Reach> {
        matches!(&self.blocks[..], [only] if only.weights == [1]).then_some(&self.reach)
    }

    fn has_windows(&self) -> bool {
        self.reach.fold() > 1 && self.reach.dimension() > 1
    }

    /// The most blocks that two codewords share.
    fn overlap(&self) -> usize {
        (self.reach.dimension() - 1) / self.reach.fold()
    }

    /// The highest score on `count` blocks.
    fn heaviest(&self, mut count: usize) -> usize {
        let take = |alike: &Alike| {
            let taken = count.min(alike.blocks);
            count -= taken;
            taken * alike.heaviest()
        };
        self.blocks.iter().map(take).sum()
    }

    /// Σw² over all candidates.
    fn squares(&self) -> u128 {
        let each = |alike: &Alike| {
            let squares = (alike.weights.iter()).map(|&weight| u128::from(weight).pow(2));
            alike.blocks as u128 * squares.sum::<u128>()
        };
        self.blocks.iter().map(each).sum()
    }

    fn radius_at(&self, score: u128) -> Option<usize> {
        self.total_weight().checked_sub(score.try_into().ok()?)
    }

    /// The degree D of the factors of the folded equation that leaves more unknowns than constraints.
    fn window_degree(&self, window: usize) -> Option<usize> {
        let constraints = (self.candidates()).checked_mul(self.reach.fold() - window + 1)?;
        Some(constraints.checked_sub(self.reach.dimension() - 1)? / (window + 1))
    }

    /// The fewest right blocks that give the folded equation more roots than its degree.
    fn window_score(&self, window: usize) -> Option<usize> {
        let degree = self.window_degree(window)? + self.reach.dimension() - 1;
        Some(degree / (self.reach.fold() - window + 1) + 1)
    }

    fn window_radius_up_to(&self, limit: usize) -> Option<usize> {
        let scores = (1..=limit.min(self.reach.fold())).filter_map(|s| self.window_score(s));
        self.blocks().checked_sub(scores.min()?)
    }
}
