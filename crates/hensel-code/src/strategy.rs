//! What the author of a decoder implements.

use crate::Error;
use crate::blocks::Block;
use crate::candidates::ListRecovery;
use crate::code::Code;
use crate::limits::Estimate;
use crate::list::List;
use crate::reach::Reach;
use crate::received::Received;
use crate::word::{Word, WordView};
use hensel_runtime::as_team;

/// Is told the fraction of a job that is done.
pub type Progress<'a> = &'a (dyn Fn(f64) + Sync);

/// The number of errors that were corrected in a block, or why it is unchanged.
pub type Corrected = Result<usize, Error>;

/// How far a [`Strategy`] goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bound {
    /// To [`Reach::max`].
    Max,
    /// To [`Reach::capacity`].
    Capacity,
}

/// A radius that is within reach and within the limits.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Admitted {
    /// The radius as a number.
    pub radius: usize,
    /// The cost of one word.
    pub estimate: Estimate,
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

    /// Its way to decode from candidates, if it has one.
    #[doc(hidden)]
    fn recovery(&self) -> Option<&dyn ListRecovery> {
        None
    }

    /// Decodes a word as the user holds it. A plan enters the strategy only here and through the
    /// methods below, so a strategy that needs no [`Received`] word can avoid allocating one.
    #[doc(hidden)]
    fn decode_word(&self, job: &Job<'_>, word: WordView<'_>) -> Result<List, Error> {
        job.decode_word(self, word)
    }

    /// The same for words that have the same erasures. A `None` goes to `decode_word` afterwards.
    #[doc(hidden)]
    fn decode_words(&self, job: &Job<'_>, words: &[Word]) -> Vec<Option<List>> {
        job.decode_words(self, words)
    }

    /// Overwrites a block with its nearest codeword, and returns the number of errors.
    #[doc(hidden)]
    fn correct_block(&self, job: &Job<'_>, block: &mut Block<'_>) -> Result<usize, Error> {
        job.correct_block(self, block)
    }

    /// The same for whole blocks without erasures, end to end, with one of the `results` for each.
    #[doc(hidden)]
    fn correct_blocks(&self, job: &Job<'_>, blocks: &mut [u8], results: &mut [Corrected]) {
        job.correct_blocks(self, blocks, results);
    }
}

/// What a plan has worked out about a word before its strategy sees it.
///
/// The methods are the defaults of the [`Strategy`] methods with the same names.
pub struct Job<'a> {
    /// The code, which the word fits.
    pub code: &'a Code,
    /// The radii on the word's surviving blocks.
    pub reach: Reach,
    /// The radius to decode at, and its cost.
    pub admitted: Admitted,
    /// Receives the fraction of the word that is done.
    pub progress: Progress<'a>,
}

impl Job<'_> {
    /// Calls [`Strategy::decode`], and keeps the pool's threads awake if that takes long.
    pub fn decode_word(
        &self,
        strategy: &(impl Strategy + ?Sized),
        word: WordView<'_>,
    ) -> Result<List, Error> {
        let word = Received::checked(self.code, word, self.reach);
        as_team(self.admitted.estimate.nanos, || {
            strategy.decode(&word, self.admitted.radius, self.progress)
        })
    }

    /// Calls [`Strategy::decode_group`].
    pub fn decode_words(
        &self,
        strategy: &(impl Strategy + ?Sized),
        words: &[Word],
    ) -> Vec<Option<List>> {
        let first = Received::checked(self.code, words[0].view(), self.reach);
        let received = Vec::from_iter(words.iter().map(|word| first.sibling(self.code, word)));
        strategy.decode_group(&received, self.admitted.radius)
    }

    /// Decodes a copy of the block as a word, and encodes its nearest entry.
    pub fn correct_block(
        &self,
        strategy: &(impl Strategy + ?Sized),
        block: &mut Block<'_>,
    ) -> Result<usize, Error> {
        block.correct_by(self.code, |word| {
            let list = strategy.decode_word(self, word.view())?;
            (self.progress)(1.0);
            Ok(list)
        })
    }

    /// Calls [`Strategy::correct_block`] for each block.
    pub fn correct_blocks(
        &self,
        strategy: &(impl Strategy + ?Sized),
        blocks: &mut [u8],
        results: &mut [Corrected],
    ) {
        for (bytes, result) in blocks.chunks_mut(self.code.block_bytes()).zip(results) {
            *result = strategy.correct_block(self, &mut Block::whole(bytes));
        }
    }
}
