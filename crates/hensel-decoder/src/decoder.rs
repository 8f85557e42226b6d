//! The decoder for every code, algorithm and radius.

use crate::algorithms::strategy;
use hensel_code::plan::{Plan, Settings};
use hensel_code::{
    Algorithm, Cancel, Code, Error, JointList, Limits, List, Method, Radius, View, Word,
};
use hensel_locator::{Damage, Joint};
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
        let past_unique = match self.0.algorithm {
            Algorithm::Exhaustive => Exhaustive::past_unique,
            _ => Joint::past_unique,
        };
        let plan = Plan::unchecked(self.0, strategy).with_nearest(past_unique);
        Ok(Decoder(Arc::new(plan)))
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
        self.0.decode(word, radius.into())
    }

    /// Like [`decode`](Self::decode), for symbols in the caller's own memory. Those at the
    /// `erasures` may hold any element.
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
        self.0.decode_view(symbols, erasures, self.radius())
    }

    /// The list of each word, in order. The words are decoded in parallel, and short ones go faster
    /// here than one by one.
    pub fn decode_batch(&self, words: &[Word]) -> Vec<Result<List, Error>> {
        self.0.decode_batch(words)
    }

    /// Exactly the tuples of messages that leave at most the radius of blocks in which any word is
    /// wrong. A block that is erased in one word is erased in all.
    ///
    /// With enough words this reaches N − k − 1 errors. Any radius up to N − k may be asked for, or
    /// `max` for a folded code, and [`Radius::Default`] means [`Radius::Nearest`].
    pub fn decode_joint(&self, words: &[Word]) -> Result<JointList, Error> {
        match self.exhaustive() {
            Some(exhaustive) => exhaustive.decode_joint(words, self.radius()),
            None => self.joint().decode(words, self.radius()),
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
        self.0.correct(block, erasures, self.radius())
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
        (self.0).correct_with_positions(block, erasures, self.radius(), errors)
    }

    /// [`correct`](Self::correct) for each block of `blocks`, which lie end to end. It returns one
    /// result for each, and an error for bytes that are left over.
    ///
    /// Dozens of frames of bytes are up to twice as fast here as one by one, since they are decoded
    /// side by side in the vector registers. The work stays on the calling thread.
    ///
    /// ```
    /// use hensel_decoder::{Code, Decoder, Preset, Radius};
    ///
    /// let code = Code::preset(Preset::QR, 9, 5)?;
    /// let mut blocks = *b"hello\0\0\0\0world\0\0\0\0";
    /// blocks.chunks_mut(9).try_for_each(|block| code.encode_in_place(block))?;
    /// blocks[9..11].copy_from_slice(b"??");
    /// assert_eq!(Decoder::new(&code, Radius::Unique)?.correct_batch(&mut blocks), [Ok(0), Ok(2)]);
    /// assert_eq!(&blocks[9..14], b"world");
    /// # Ok::<(), hensel_decoder::Error>(())
    /// ```
    pub fn correct_batch(&self, blocks: &mut [u8]) -> Vec<Result<usize, Error>> {
        self.0.correct_batch(blocks, self.radius())
    }

    /// Finds what is wrong with some shards, and changes nothing.
    ///
    /// Shard i holds symbol i of each word, as in [`Code::encode_shards`]. All shards have one length,
    /// and a `missing` one may hold anything. A number as the radius bounds the damaged shards. With
    /// [`Radius::Nearest`] or the default, every shard may be damaged somewhere.
    ///
    /// ```
    /// use hensel_decoder::{Code, Decoder, Preset, Radius};
    ///
    /// let decoder = Decoder::new(&Code::preset(Preset::BACKBLAZE, 4, 2)?, Radius::Nearest)?;
    /// let damage = decoder.check_shards(&[b"same", b"sane", b"same", b"same"], &[])?;
    /// assert_eq!((damage.damaged(), damage.wrong_symbols()), (vec![1], &[0, 1, 0, 0][..]));
    /// # Ok::<(), hensel_decoder::Error>(())
    /// ```
    pub fn check_shards(
        &self,
        shards: &[impl AsRef<[u8]>],
        missing: &[usize],
    ) -> Result<Damage, Error> {
        let shards = Vec::from_iter(shards.iter().map(AsRef::as_ref));
        self.joint().check(&shards, missing, self.radius())
    }

    /// The joint decoder behind this one.
    #[doc(hidden)]
    pub fn joint(&self) -> Joint<'_> {
        Joint::new(&self.0)
    }

    /// [Checks](Self::check_shards) the shards, rewrites the damaged and the `missing` ones, and
    /// returns the former. If any word cannot be settled, it writes nothing and returns
    /// [`Error::Undecodable`]. [`Damage::repair`] does the same after a look at the chance.
    pub fn repair(&self, shards: &mut [&mut [u8]], missing: &[usize]) -> Result<Vec<usize>, Error> {
        self.joint().repair(shards, missing, self.radius())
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
        Ok(self
            .0
            .admit(&self.code().reach(word)?, self.radius())?
            .estimate
            .nanos
            / 1e9)
    }

    /// Likewise, the bytes of memory.
    pub fn estimated_memory(&self, word: &Word) -> Result<u64, Error> {
        Ok(self
            .0
            .admit(&self.code().reach(word)?, self.radius())?
            .estimate
            .bytes as u64)
    }

    /// The seconds of one core that the locator search takes for joint words at a radius, unless the
    /// limits refuse it. It reads the words to learn that.
    pub fn estimated_joint_seconds(&self, words: &[Word], radius: usize) -> Result<f64, Error> {
        self.joint().estimated_seconds(words, radius)
    }

    /// Exhaustive search has its own way to joint and nearest lists, so that it checks the others.
    fn exhaustive(&self) -> Option<Exhaustive> {
        (self.algorithm() == Algorithm::Exhaustive).then(|| self.0.settings().clone().into())
    }
}
