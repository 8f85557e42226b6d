//! What a search costs, and the groups that make it cheapest.

use super::logarithms::Logarithms;
use hensel_arith::{Arithmetic, overhead};
use hensel_code::plan::Estimate;
use std::ops::Range;

/// Groups are tried whose votes need up to this many voters beyond the least, which is 2.
const EXTRA_VOTES: usize = 6;

/// The memory of a set of positions, apart from its members.
const SET_BYTES: f64 = 64.0;

/// Some of the columns of a space, and how many zeros a vector needs among them.
#[derive(Clone, Copy)]
pub(crate) struct Shape {
    pub(crate) columns: usize,
    pub(crate) dimension: usize,
    pub(crate) zeros: usize,
}

/// A split of the columns into nearly equal groups. Their quotas, less one each, add up to one
/// less than the zeros, so a vector with that many zeros meets the quota of some group.
#[derive(Clone, Copy)]
pub(super) struct Groups {
    shape: Shape,
    count: usize,
}

impl Groups {
    /// The columns and the quota of each.
    pub(super) fn iter(self) -> impl Iterator<Item = (Range<usize>, usize)> {
        let part = move |total: usize, index: usize| (total + index) / self.count;
        (0..self.count).scan(0, move |end, index| {
            let start = *end;
            *end += part(self.shape.columns, index);
            Some((start..*end, 1 + part(self.shape.zeros - 1, index)))
        })
    }
}

/// The costs of searching vectors of one length.
pub(crate) struct Model<'a> {
    field: &'a Arithmetic,
    len: usize,
    has_tables: bool,
    /// ln q.
    field_size: f64,
}

impl<'a> Model<'a> {
    pub(crate) fn new(field: &'a Arithmetic, len: usize) -> Self {
        let bits = field.size().log2_prime() * field.size().degree() as f64;
        Self {
            field,
            len,
            has_tables: Logarithms::size(field).is_some(),
            field_size: bits * std::f64::consts::LN_2,
        }
    }

    /// A whole search, where each set that it finds takes `set_nanos` more.
    pub(crate) fn estimate(&self, shape: Shape, set_nanos: f64) -> Estimate {
        let basis = (shape.dimension * self.len) as f64;
        let searching = Estimate {
            nanos: self.best_groups(shape).1 + basis * self.field.costs().pointwise,
            bytes: 4.0 * basis * self.field.width() as f64,
        };
        searching + self.sets(shape, set_nanos)
    }

    /// The cost of the sets that any search finds by chance, if each takes `set_nanos` more.
    pub(crate) fn sets(&self, shape: Shape, set_nanos: f64) -> Estimate {
        let (sets, set) = (self.chance_sets(shape), self.set(shape.zeros));
        Estimate {
            nanos: sets * (set.nanos + set_nanos),
            bytes: sets * set.bytes,
        }
    }

    /// The number of vectors with `shape.zeros` zeros that a random space holds, up to factors.
    pub(crate) fn chance_sets(&self, shape: Shape) -> f64 {
        let coincidences = (shape.zeros + 1).saturating_sub(shape.dimension);
        (ln_binomial(shape.columns, shape.zeros) - coincidences as f64 * self.field_size).exp()
    }

    /// Listing and keeping the zeros of a vector.
    pub(super) fn set(&self, zeros: usize) -> Estimate {
        Estimate {
            nanos: overhead::LOCATOR_GROUP + self.len as f64,
            bytes: SET_BYTES + (zeros * size_of::<usize>()) as f64,
        }
    }

    /// The cheapest groups, with their time. More groups mean fewer guesses, but less decisive votes.
    pub(super) fn best_groups(&self, shape: Shape) -> (Groups, f64) {
        let quotas = (shape.dimension..=shape.zeros).take(EXTRA_VOTES + 1);
        let splits = quotas.filter(|_| shape.dimension > 2);
        let counts = splits.map(|quota| (shape.zeros - 1) / (quota - 1));
        let priced = counts.chain([1]).map(|count| {
            let larger = (shape.zeros - 1) % count;
            let group = |zeros| {
                overhead::LOCATOR_GROUP
                    + self.nanos(Shape {
                        columns: shape.columns.div_ceil(count),
                        zeros,
                        ..shape
                    })
            };
            let quota = 1 + (shape.zeros - 1) / count;
            let others = (larger > 0).then(|| larger as f64 * group(quota + 1));
            let nanos = (count - larger) as f64 * group(quota) + others.unwrap_or(0.0);
            (Groups { shape, count }, nanos)
        });
        let best = priced.min_by(|a, b| a.1.total_cmp(&b.1));
        best.expect("one group is always possible")
    }

    /// The guesses, votes and candidates inside one group.
    pub(super) fn nanos(&self, shape: Shape) -> f64 {
        let Some(slack) = shape.columns.checked_sub(shape.zeros) else {
            return 0.0;
        };
        let costs = self.field.costs();
        let guesses = shape.dimension.saturating_sub(2);
        let votes = ln_binomial(slack + guesses, guesses).exp();
        if votes.is_infinite() {
            return votes;
        }
        let voters = (shape.zeros - guesses) as f64 + slack as f64 / (guesses + 1) as f64;
        // The spaces above the votes, and the mean number of their rows.
        let spaces = votes * guesses as f64 / (slack + 1) as f64;
        let rows = 3.0 + guesses as f64 / (slack + 2) as f64;
        let row = 2.0 * (costs.call + (voters + rows + shape.dimension as f64) * costs.scaled);

        let voting = if self.has_tables && guesses > 0 {
            let planes = votes * guesses as f64 / (slack + guesses) as f64;
            let voter = match self.field.width() {
                1 => overhead::BYTE_VOTER,
                _ => overhead::TABLE_VOTER,
            };
            planes * overhead::TABLE_PLANE + votes * (overhead::TABLE_VOTE + voters * voter)
        } else {
            let voter = overhead::VOTER + 4.0 * costs.pointwise;
            votes * (overhead::VOTE + costs.inverse + 2.0 * row + voters * voter)
        };
        let candidate = overhead::LOCATOR_CANDIDATE
            + self.len as f64
                * (4.0 * costs.scaled + overhead::LOCATOR_BYTE * self.field.width() as f64);
        let candidates = self.chance_sets(shape).min(votes * voters);
        spaces * (overhead::LOCATOR_CUT + rows * row) + voting + candidates * candidate
    }
}

/// ln C(n, k) for k ≤ n, by Stirling's series.
fn ln_binomial(n: usize, k: usize) -> f64 {
    let ln_factorial = |n: usize| {
        let x = n as f64 + 1.0;
        (x - 0.5) * x.ln() - x + 0.5 * std::f64::consts::TAU.ln() + 1.0 / (12.0 * x)
    };
    ln_factorial(n) - ln_factorial(k) - ln_factorial(n - k)
}
