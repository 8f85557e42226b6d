//! What the author of a decoder implements.

use crate::Error;
use crate::limits::Estimate;
use crate::list::List;
use crate::reach::Reach;
use crate::received::Received;

/// Is told the fraction of a job that is done.
pub type Progress<'a> = &'a (dyn Fn(f64) + Sync);

/// How far a [`Strategy`] goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bound {
    /// To [`Reach::max`].
    Max,
    /// To [`Reach::capacity`].
    Capacity,
}

/// An algorithm, planned for one code. It is only asked about radii within its bound and the limits.
pub trait Strategy: Send + Sync {
    /// The cost of one word, which should grow with the radius.
    fn estimate(&self, reach: &Reach, radius: usize) -> Estimate;

    /// Exactly the messages within the radius.
    fn decode(
        &self,
        word: &Received<'_>,
        radius: usize,
        progress: Progress<'_>,
    ) -> Result<List, Error>;

    /// How far it goes.
    fn bound(&self) -> Bound {
        Bound::Max
    }

    /// The number of words that `decode_group` is best given.
    fn group_size(&self) -> usize {
        1
    }

    /// The lists of those words that it decodes faster together. All have the same erasures.
    fn decode_group(&self, words: &[Received<'_>], _radius: usize) -> Vec<Option<List>> {
        vec![None; words.len()]
    }
}
