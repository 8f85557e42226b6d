//! The decoder for every code, algorithm and radius.

use crate::algorithms::strategy;
use hensel_code::plan::{Admitted, Block, Plan, Settings};
use hensel_code::{
    Algorithm, Cancel, Code, Error, JointList, Limits, List, Method, Radius, Reach, View, Word,
};
use hensel_locator::Joint;
use hensel_runtime::batch;
use hensel_verify::Exhaustive;
use std::sync::Arc;

/// An exact list decoder: it returns every message within its radius and no other, or refuses.
///
/// It is planned once and reused, and its clones share their tables. It is `Send + Sync`, and runs
/// in the caller's rayon pool. Its time depends on the word and the message, so it must not face an
/// adversary who can time it while the message is secret.
#[derive(Clone, Debug)]
pub struct Decoder(Arc<Plan>);

/// The options of a [`Decoder`].
#[derive(Clone, Debug)]
#[must_use]
pub struct DecoderBuilder(Settings);

impl DecoderBuilder {
    hensel_code::builder_options!();

    /// Lets any thread stop the work through a clone of `token`. Calls then end in
    /// [`Error::Cancelled`], and leave their input as it was.
    pub fn cancel(mut self, token: &Cancel) -> Self {
        self.0.cancel = Some(token.clone());
        self
    }

    /// Makes the decoder. A radius that is too large is refused by each call, since the largest
    /// depends on the erasures, and on whether the words are joint.
    pub fn build(self) -> Result<Decoder, Error> {
        let strategy = strategy(&self.0)?;
        Ok(Decoder(Arc::new(Plan::unchecked(self.0, strategy))))
    }
}

impl Decoder {
    /// A decoder for a number of errors or a named [`Radius`].
    pub fn new(code: &Code, radius: impl Into<Radius>) -> Result<Self, Error> {
        Self::builder(code).radius(radius).build()
    }

    /// Starts a decoder with the default radius, algorithm and limits.
    pub fn builder(code: &Code) -> DecoderBuilder {
        DecoderBuilder(Settings::new(code))
    }

    /// The code.
    pub fn code(&self) -> &Code {
        self.0.code()
    }

    pub(crate) fn plan(&self) -> &Plan {
        &self.0
    }

    /// The radius.
    pub fn radius(&self) -> Radius {
        self.0.settings().radius
    }

    /// The algorithm.
    pub fn algorithm(&self) -> Algorithm {
        self.0.settings().algorithm
    }

    /// The limits.
    pub fn limits(&self) -> Limits {
        self.0.settings().limits
    }

    /// Exactly the messages within the radius of the word, which may be none.
    ///
    /// It refuses a word that does not fit the code, a radius that is out of reach with the word's
    /// erasures, and a job above the limits.
    pub fn decode(&self, word: &Word) -> Result<List, Error> {
        self.decode_within(word, self.radius())
    }

    /// Like [`decode`](Self::decode), at another radius.
    pub fn decode_within(&self, word: &Word, radius: impl Into<Radius>) -> Result<List, Error> {
        match radius.into() {
            Radius::Nearest => self.search_nearest(word),
            radius => self.0.decode(word, radius),
        }
    }

    /// Like [`decode`](Self::decode), for symbols in the caller's own memory. Those at the
    /// `erasures` may hold any element. Only [`Radius::Nearest`] copies them.
    ///
    /// ```
    /// use hensel_decoder::{Code, Decoder, Points, Radius, View};
    ///
    /// let ring = "GF(2^61-1)".parse()?;
    /// let code = Code::builder(&ring, 6, 2).points(Points::Parties).build()?;
    /// let symbols: [u64; 6] = [11, 12, 0, 14, 99, 16];
    /// let list = Decoder::new(&code, Radius::Unique)?.decode_view(View::new(&ring, &symbols)?, &[2])?;
    /// assert_eq!(list[0].message().view().as_words::<u64>()?, [10, 1]);
    /// assert_eq!(list[0].errors(), [4]);
    /// # Ok::<(), hensel_decoder::Error>(())
    /// ```
    pub fn decode_view(&self, symbols: View<'_>, erasures: &[usize]) -> Result<List, Error> {
        match self.radius() {
            Radius::Nearest => self.decode(&Word::with_erasures(symbols.to_vector(), erasures)?),
            radius => self.0.decode_view(symbols, erasures, radius),
        }
    }

    /// The list of each word, in order. The words are decoded in parallel, and short ones go faster
    /// here than one by one.
    pub fn decode_batch(&self, words: &[Word]) -> Vec<Result<List, Error>> {
        if self.radius() != Radius::Nearest {
            return self.0.decode_batch(words);
        }
        let lists = self.0.decode_batch_within(words, Radius::Unique);
        let is_open = |list: &Result<List, Error>| list.as_ref().is_ok_and(List::is_empty);
        let nanos = if lists.iter().any(is_open) {
            f64::INFINITY
        } else {
            0.0
        };
        batch(nanos, lists.into_iter().zip(words), |(list, word)| {
            self.nearest(word, list?)
        })
    }

    /// Exactly the tuples of messages that leave at most the radius of blocks in which any word is
    /// wrong. A block that is erased in one word is erased in all.
    ///
    /// With enough words this reaches N − k − 1 errors. Any radius up to N − k may be asked for, or
    /// `max` for a folded code, and [`Radius::Default`] means [`Radius::Nearest`].
    pub fn decode_joint(&self, words: &[Word]) -> Result<JointList, Error> {
        match self.exhaustive() {
            Some(exhaustive) => exhaustive.decode_joint(words, self.radius()),
            None => Joint::new(&self.0).decode(words, self.radius()),
        }
    }

    /// Overwrites a block of bytes with the nearest codeword within the radius, and returns the
    /// number of errors. The bytes are those of [`Vector::from_bytes`](crate::Vector::from_bytes).
    ///
    /// If there is no such codeword, or two tie, it returns [`Error::Undecodable`]. On any error the
    /// block is unchanged. Over GF(2^m), m ≤ 16, a short code with up to 256 parity symbols allocates
    /// nothing for a block within the unique radius, after the first.
    #[inline]
    pub fn correct(&self, block: &mut [u8]) -> Result<usize, Error> {
        self.correct_with_erasures(block, &[])
    }

    /// Like [`correct`](Self::correct), where the symbols at these positions are known to be lost.
    /// They may hold anything, and do not count as errors.
    #[inline]
    pub fn correct_with_erasures(
        &self,
        block: &mut [u8],
        erasures: &[usize],
    ) -> Result<usize, Error> {
        self.correct_block(&mut Block::new(self.code(), block, erasures, None)?)
    }

    /// Like [`correct_with_erasures`](Self::correct_with_erasures), and overwrites `errors` with the
    /// positions that it corrected, ascending. The erasures are not among them. In a folded code
    /// they count blocks. Reuse `errors` from block to block, and it is allocated only once.
    ///
    /// ```
    /// use hensel_decoder::{Code, Decoder, Preset, Radius};
    ///
    /// let code = Code::preset(Preset::QR, 11, 5)?;
    /// let mut block = *b"hello\0\0\0\0\0\0";
    /// code.encode_in_place(&mut block)?;
    /// block[..5].copy_from_slice(b"?allO");
    ///
    /// let mut errors = Vec::new();
    /// Decoder::new(&code, Radius::Unique)?.correct_with_positions(&mut block, &[0], &mut errors)?;
    /// assert_eq!((&block[..5], &errors[..]), (&b"hello"[..], &[1, 4][..]));
    /// # Ok::<(), hensel_decoder::Error>(())
    /// ```
    #[inline]
    pub fn correct_with_positions(
        &self,
        block: &mut [u8],
        erasures: &[usize],
        errors: &mut Vec<usize>,
    ) -> Result<usize, Error> {
        self.correct_block(&mut Block::new(self.code(), block, erasures, Some(errors))?)
    }

    #[inline]
    fn correct_block(&self, block: &mut Block<'_>) -> Result<usize, Error> {
        if self.radius() != Radius::Nearest {
            return self.0.correct_block(block, self.radius());
        }
        match self.0.correct_block(block, Radius::Unique) {
            Err(Error::Undecodable { .. }) => {
                block.correct_by(self.code(), |word| self.decode(word))
            }
            settled => settled,
        }
    }

    /// Finds the shards that went bad, rewrites those and the `missing` ones, and returns the former.
    ///
    /// Shard i holds symbol i of each word, and the words are decoded as by
    /// [`decode_joint`](Self::decode_joint). All shards have one length, and a missing one may hold
    /// anything. Unless one entry has the fewest errors, it writes nothing and returns
    /// [`Error::Undecodable`].
    pub fn repair(&self, shards: &mut [&mut [u8]], missing: &[usize]) -> Result<Vec<usize>, Error> {
        Joint::new(&self.0).repair(shards, missing, self.radius())
    }

    /// The way that [`Algorithm::Lift`] takes to a radius, on a word without erasures.
    pub fn method(&self, radius: usize) -> Result<Method, Error> {
        let reach = self.code().reach_on(self.code().blocks())?;
        hensel_frs::method(self.code(), &reach, radius).ok_or_else(|| {
            let max = reach.max();
            let message = format!("no method reaches radius {radius}; the largest is {max}");
            Error::radius_too_large(message, max)
        })
    }

    /// The seconds of one core that the limits charge for a word, unless they refuse it. For
    /// [`Radius::Nearest`] they are those of the unique radius.
    pub fn estimated_seconds(&self, word: &Word) -> Result<f64, Error> {
        Ok(self.admit(&self.code().reach(word)?)?.estimate.nanos / 1e9)
    }

    /// Likewise, the bytes of memory.
    pub fn estimated_memory(&self, word: &Word) -> Result<u64, Error> {
        Ok(self.admit(&self.code().reach(word)?)?.estimate.bytes as u64)
    }

    /// The seconds of one core that the locator search takes for joint words at a radius, unless the
    /// limits refuse it. It reads the words to learn that.
    pub fn estimated_joint_seconds(&self, words: &[Word], radius: usize) -> Result<f64, Error> {
        Joint::new(&self.0).estimated_seconds(words, radius)
    }

    /// The nearest entries of a word, given its list at the unique radius.
    fn nearest(&self, word: &Word, unique: List) -> Result<List, Error> {
        let Some(errors) = unique.first().map(|entry| entry.errors().len()) else {
            return self.search_nearest(word);
        };
        let chance = (self.code().reach(word)?).chance(self.code().ring(), 1, errors);
        Ok(List::new(errors, unique.into_iter().collect()).with_chance(chance))
    }

    fn search_nearest(&self, word: &Word) -> Result<List, Error> {
        match self.exhaustive() {
            Some(exhaustive) => exhaustive.decode_within(word, Radius::Nearest),
            None => Joint::new(&self.0).nearest(word),
        }
    }

    fn admit(&self, reach: &Reach) -> Result<Admitted, Error> {
        match self.radius() {
            Radius::Nearest => self.0.admit(reach, Radius::Unique),
            radius => self.0.admit(reach, radius),
        }
    }

    /// Exhaustive search has its own way to joint and nearest lists, so that it checks the others.
    fn exhaustive(&self) -> Option<Exhaustive> {
        (self.algorithm() == Algorithm::Exhaustive).then(|| self.0.settings().clone().into())
    }
}
