//! The public decoder.

use hensel_code::plan::{Plan, Settings};
use hensel_code::{Algorithm, Code, Error, Limits, List, Radius, Word};
use std::sync::Arc;

use crate::strategy::strategy;

/// An exact list decoder for a Reed–Solomon code that is not folded.
///
/// It is planned once and reused. It is `Send + Sync`, and runs in the caller's rayon pool.
/// Its time depends on the word and the message, so it must not face an adversary who can
/// time it while the message is secret. The `Decoder` of the `hensel` crate also takes bytes,
/// joint words and [`Radius::Nearest`].
#[derive(Debug)]
pub struct Decoder(Plan);

/// The options of a [`Decoder`].
#[derive(Clone, Debug)]
#[must_use]
pub struct DecoderBuilder(Settings);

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

    /// Exactly the messages within the radius of the word, which may be none.
    ///
    /// It refuses a word that does not fit the code, or whose erasures put the radius out
    /// of reach, and a job above the limits.
    pub fn decode(&self, word: &Word) -> Result<List, Error> {
        self.0.decode(word, self.0.settings().radius)
    }

    /// Like [`decode`](Self::decode), at another radius.
    pub fn decode_within(&self, word: &Word, radius: impl Into<Radius>) -> Result<List, Error> {
        self.0.decode(word, radius.into())
    }

    /// Decodes the words in parallel. The answers are in the same order.
    ///
    /// Short words go faster here than one by one, if runs of a dozen or more have the same erasures.
    pub fn decode_batch(&self, words: &[Word]) -> Vec<Result<List, Error>> {
        self.0.decode_batch(words)
    }

    /// The seconds of one core that the limits charge for a word, unless they refuse it.
    pub fn estimated_seconds(&self, word: &Word) -> Result<f64, Error> {
        self.0.estimated_seconds(word)
    }
}

impl DecoderBuilder {
    /// Chooses the radius.
    pub fn radius(mut self, radius: impl Into<Radius>) -> Self {
        self.0.radius = radius.into();
        self
    }

    /// Chooses the algorithm.
    pub fn algorithm(mut self, algorithm: Algorithm) -> Self {
        self.0.algorithm = algorithm;
        self
    }

    /// Sets the limits for each word.
    pub fn limits(mut self, limits: Limits) -> Self {
        self.0.limits = limits;
        self
    }

    /// Calls `progress`, from any thread, with the fraction of a word or batch that is done.
    pub fn progress(mut self, progress: impl Fn(f64) + Send + Sync + 'static) -> Self {
        self.0.progress = Some(Arc::new(progress));
        self
    }

    /// Makes the decoder. It refuses a number of errors that no word of the code allows.
    pub fn build(self) -> Result<Decoder, Error> {
        let strategy = strategy(&self.0)?;
        Plan::new(self.0, strategy).map(Decoder)
    }
}
