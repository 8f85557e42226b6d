//! Recovering lost words of a frame from the errors of its other words.
//!
//! A burst hits neighbouring symbols, and interleaving deals those out to different words. So a
//! symbol that lies between two errors of decoded words is probably wrong too, and an erasure costs
//! half as much parity as an error.

use hensel_code::{Code, Error};

use crate::decoders::{Decoders, chance};
use crate::report::Cause;
use crate::shape::{Part, Shape};

/// What became of one word: the number of symbols that were corrected, or why it is lost.
pub(crate) type Outcome = Result<usize, Cause>;

/// The guesses at a burst, from the narrowest to the widest. Each says whether to erase a symbol,
/// given the lengths of the runs of errors that end just before it and start just after it.
const GUESSES: [fn(usize, usize) -> bool; 4] = [
    |before, after| before > 0 && after > 0 && before + after > 2,
    |before, after| before > 0 && after > 0,
    |before, after| before + after > 1,
    |before, after| before + after > 0,
];

/// One frame of which some words are corrected.
pub(crate) struct Burst<'a> {
    pub shape: &'a Shape,
    pub decoders: &'a Decoders,
    pub received: &'a [u8],
    pub frame: &'a mut [u8],
    pub outcomes: &'a mut [Outcome],
}

impl Burst<'_> {
    /// Corrects lost words for as long as that succeeds, since each one shows more of the burst.
    /// `erasures` gives those that a word has anyway.
    pub fn recover(&mut self, erasures: impl Fn(usize, &Code) -> Vec<usize>) -> Result<(), Error> {
        let mut has_news = self.outcomes.iter().any(Result::is_ok);
        while std::mem::take(&mut has_news) {
            let runs = self.runs_of_errors();
            for (word, code) in self.shape.each_word() {
                if matches!(
                    self.outcomes[word],
                    Err(Cause::Undecodable(_) | Cause::NotFound)
                ) {
                    has_news |= self.recover_word(word, code, &runs, &erasures(word, code))?;
                }
            }
        }
        Ok(())
    }

    /// For each symbol of the frame, how many symbols of decoded words are wrong in a row before
    /// it, and how many after it.
    fn runs_of_errors(&self) -> Vec<[usize; 2]> {
        let width = self.shape.width;
        let mut is_wrong = vec![None; self.shape.bytes / width];
        let words = self.shape.each_word();
        for (word, code) in words.filter(|&(word, _)| self.outcomes[word].is_ok()) {
            for position in self.shape.positions(word, code.length()) {
                let bytes = position * width..(position + 1) * width;
                is_wrong[position] = Some(self.received[bytes.clone()] != self.frame[bytes]);
            }
        }
        let mut runs = vec![[0; 2]; is_wrong.len()];
        for side in 0..2 {
            let mut run = 0;
            for step in 0..runs.len() {
                let position = if side == 0 {
                    step
                } else {
                    runs.len() - 1 - step
                };
                runs[position][side] = run;
                run = is_wrong[position].map_or(run, |is_wrong| if is_wrong { run + 1 } else { 0 });
            }
        }
        runs
    }

    /// Tries each guess on one word, and says whether one worked.
    fn recover_word(
        &mut self,
        word: usize,
        code: &Code,
        runs: &[[usize; 2]],
        known_erasures: &[usize],
    ) -> Result<bool, Error> {
        let decoder = self.decoders.unique(code)?;
        let positions = self.shape.positions(word, code.length());
        let mut received = vec![0; Part::Word.bytes(code)];
        self.shape.gather(word, self.received, &mut received);
        let mut tried = known_erasures.to_vec();
        for guess in GUESSES {
            let is_erased = |index: &usize| {
                let [before, after] = runs[positions[*index]];
                guess(before, after) || known_erasures.binary_search(index).is_ok()
            };
            let erasures = Vec::from_iter((0..code.length()).filter(is_erased));
            // Every guess in every round is one more chance for noise.
            let attempts = (GUESSES.len() * self.shape.words()) as f64;
            let is_trusted = |errors| {
                attempts * chance(code, erasures.len(), errors) <= self.decoders.accepted_chance()
            };
            let mut block = received.clone();
            if erasures != tried
                && is_trusted(0)
                && (decoder.correct_with_erasures(&mut block, &erasures)).is_ok_and(is_trusted)
            {
                let width = self.shape.width;
                let pairs = block.chunks(width).zip(received.chunks(width));
                self.outcomes[word] = Ok(pairs.filter(|(new, old)| new != old).count());
                self.shape.scatter(word, &block, self.frame);
                return Ok(true);
            }
            tried = erasures;
        }
        Ok(false)
    }
}
