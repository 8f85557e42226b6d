//! Sets of positions in a word.

use std::ops::Deref;

/// A set of positions, of blocks or of symbols. It reads as an ascending slice.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Positions(Vec<usize>);

impl Positions {
    /// 0, 1, …, `count` − 1.
    pub fn all(count: usize) -> Self {
        Self((0..count).collect())
    }

    /// Whether a position is a member.
    pub fn contains(&self, position: usize) -> bool {
        self.binary_search(&position).is_ok()
    }

    /// The members that are not in `other`.
    #[must_use]
    pub fn difference(&self, other: &Self) -> Self {
        self.merged(other, |member, other| member < other, true)
    }

    /// The members that are also in `other`.
    #[must_use]
    pub fn intersection(&self, other: &Self) -> Self {
        self.merged(other, |member, other| member == other, false)
    }

    /// The members of either.
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        self.iter().chain(other).copied().collect()
    }

    /// The positions below `count` that are not members.
    #[must_use]
    pub fn complement(&self, count: usize) -> Self {
        match self.is_empty() {
            true => Self::all(count),
            false => Self::all(count).difference(self),
        }
    }

    /// The `count` lowest members, or all if there are fewer.
    #[must_use]
    pub fn first(&self, count: usize) -> Self {
        Self(self[..count.min(self.len())].to_vec())
    }

    /// The positions of the symbols in these blocks of `fold` symbols.
    #[must_use]
    pub fn symbols(&self, fold: usize) -> Self {
        match fold {
            1 => self.clone(),
            _ => Self(Vec::from_iter(
                self.iter().flat_map(|at| at * fold..(at + 1) * fold),
            )),
        }
    }

    /// The blocks of `fold` symbols that hold these symbols.
    #[must_use]
    pub fn blocks(mut self, fold: usize) -> Self {
        if fold > 1 {
            self.0.iter_mut().for_each(|position| *position /= fold);
            self.0.dedup();
        }
        self
    }

    /// The members, ascending.
    pub fn into_vec(self) -> Vec<usize> {
        self.0
    }

    /// Walks both sets without branches, since which members match is unpredictable.
    #[inline]
    fn merged(&self, other: &Self, keeps: impl Fn(usize, usize) -> bool, keeps_rest: bool) -> Self {
        let mut kept = self.0.clone();
        let (mut count, mut ours, mut theirs) = (0, 0, 0);
        while let (Some(&member), Some(&rival)) = (self.get(ours), other.get(theirs)) {
            kept[count] = member;
            count += usize::from(keeps(member, rival));
            ours += usize::from(member <= rival);
            theirs += usize::from(member >= rival);
        }
        kept.drain(count..if keeps_rest { ours } else { self.len() });
        Self(kept)
    }
}

/// Positions in any order. A list that ascends already is taken as it is.
impl From<Vec<usize>> for Positions {
    #[inline]
    fn from(mut positions: Vec<usize>) -> Self {
        if !positions.is_sorted_by(|a, b| a < b) {
            positions.sort_unstable();
            positions.dedup();
        }
        Self(positions)
    }
}

impl FromIterator<usize> for Positions {
    fn from_iter<I: IntoIterator<Item = usize>>(positions: I) -> Self {
        Vec::from_iter(positions).into()
    }
}

impl Deref for Positions {
    type Target = [usize];

    #[inline]
    fn deref(&self) -> &[usize] {
        &self.0
    }
}

impl<'a> IntoIterator for &'a Positions {
    type Item = &'a usize;
    type IntoIter = std::slice::Iter<'a, usize>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}
