//! Experiments: encode random messages, damage them, decode them, and count what comes back.
//!
//! A trial depends on the seed, the series, the number of errors, the number of words and its own
//! number, and on nothing else. So the counts are the same however the trials are split among
//! threads, processes or machines.
//!
//! ```
//! use hensel::simulate::Experiment;
//! use hensel::{Code, Decoder};
//!
//! let code = Code::new(&"GR(2^8,4)".parse()?, 15, 3)?;
//! let decoder = Decoder::new(&code, 9)?;
//! let experiment = Experiment::new(&decoder, 1).planted(2);
//! let mut tally = experiment.run(9, 0..4)?;
//! tally.merge(&experiment.run(9, 4..10)?);
//! // A list always holds the message, here beside the planted one.
//! assert_eq!((tally.trials(), tally.recovered(), tally.alone()), (10, 10, 0));
//! # Ok::<(), hensel::Error>(())
//! ```

mod cost;
mod link;
mod tally;

use std::sync::{Mutex, PoisonError};

use hensel_code::{Channel, Error, Radius, Reach, Valuation, Word};
use hensel_ring::{RandomStream, Vector};

pub use link::{Link, LinkTally, Losses};
pub use tally::Tally;
use tally::timed;

use hensel_decoder::Decoder;

/// The rough number of error counts that are tried by default: for single words, and for joint ones.
const DEFAULT_COUNTS: usize = 25;
const DEFAULT_JOINT_COUNTS: usize = 5;
/// A trial holds its words this many times over: as messages, sent, received and listed.
const WORD_COPIES: usize = 5;

/// A decoder, and the damage that its words are to suffer.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Experiment<'a> {
    decoder: &'a Decoder,
    seed: u64,
    series: u64,
    erasures: usize,
    valuation: Valuation,
    planted: usize,
    joint: Option<usize>,
}

/// What one trial sends, and what arrives.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Trial {
    messages: Vec<Vector>,
    words: Vec<Word>,
}

impl Trial {
    /// The messages: one, unless the experiment is joint.
    pub fn messages(&self) -> &[Vector] {
        &self.messages
    }

    /// Their codewords after the damage.
    pub fn words(&self) -> &[Word] {
        &self.words
    }
}

impl<'a> Experiment<'a> {
    /// Single words with uniform errors, decoded at the decoder's radius and under its limits.
    pub fn new(decoder: &'a Decoder, seed: u64) -> Self {
        Self {
            decoder,
            seed,
            series: 0,
            erasures: 0,
            valuation: Valuation::Uniform,
            planted: 1,
            joint: None,
        }
    }

    /// Draws other trials from the same seed. The command line gives a document's place in its batch.
    pub fn series(self, series: u64) -> Self {
        Self { series, ..self }
    }

    /// Sets the number of blocks that are erased in each trial, besides the errors.
    pub fn erasures(self, erasures: usize) -> Self {
        Self { erasures, ..self }
    }

    /// Chooses how divisible by p the errors are.
    pub fn valuation(self, valuation: Valuation) -> Self {
        Self { valuation, ..self }
    }

    /// Chooses the errors so that up to this many codewords, the true one among them, are as close
    /// to the word as it is.
    pub fn planted(self, planted: usize) -> Self {
        Self { planted, ..self }
    }

    /// Gives each trial `words` words with their errors at the same positions, and decodes them jointly.
    pub fn joint(self, words: usize) -> Self {
        Self {
            joint: Some(words),
            ..self
        }
    }

    /// The radii of the code, after the erasures.
    pub fn reach(&self) -> Result<Reach, Error> {
        let code = self.decoder.code();
        let Some(blocks) = code.blocks().checked_sub(self.erasures) else {
            return Err(Error::InvalidInput(format!(
                "{} erasures are more than the code's {} blocks",
                self.erasures,
                code.blocks()
            )));
        };
        code.reach_on(blocks)
    }

    /// The radius as a number, or `None` if each trial takes the nearest entries.
    pub fn radius(&self) -> Result<Option<usize>, Error> {
        Ok(match (self.decoder.radius(), self.joint) {
            (Radius::Nearest, _) | (Radius::Default, Some(_)) => None,
            (radius, _) => Some(self.reach()?.resolve(radius)),
        })
    }

    /// Numbers of errors that show what the decoder does, ascending.
    ///
    /// For single words they run from 0 to past the capacity, with both sides of the unique radius and
    /// of the decoder's. For joint words a few run from the unique radius to the capacity.
    pub fn error_counts(&self) -> Result<Vec<usize>, Error> {
        let reach = self.reach()?;
        let radius = self.radius()?.unwrap_or(reach.unique());
        let mut counts = Vec::new();
        if self.joint.is_some() {
            let gap = reach.capacity().saturating_sub(reach.unique());
            let steps = 0..=DEFAULT_JOINT_COUNTS;
            counts.extend(steps.map(|step| reach.unique() + gap * step / DEFAULT_JOINT_COUNTS));
        } else {
            let last = (reach.capacity().max(radius).saturating_add(1)).min(reach.blocks());
            counts.extend((0..=last).step_by(last.div_ceil(DEFAULT_COUNTS)));
            for edge in [reach.unique(), radius.min(last)] {
                counts.extend([edge, last.min(edge + 1)]);
            }
        }
        counts.sort_unstable();
        counts.dedup();
        Ok(counts)
    }

    /// The messages and words of trial number `trial`.
    pub fn draw(&self, errors: usize, trial: u32) -> Result<Trial, Error> {
        let code = self.decoder.code();
        let count = self.word_count()?;
        let name = match self.joint {
            None => format!("simulate {errors} {trial}"),
            Some(words) => format!("simulate {errors} {trial} {words}"),
        };
        let stream = &mut RandomStream::new(&name, self.seed, self.series);
        let draw = |_| Vector::random(code.ring(), code.dimension(), stream);
        let messages = Vec::from_iter((0..count).map(draw));
        let sent = messages.iter().map(|message| code.encode(message));
        let sent = sent.collect::<Result<Vec<_>, _>>()?;
        let channel = Channel::new(errors).erasures(self.erasures);
        let channel = channel.valuation(self.valuation);
        let words = (channel.planted_at_most(self.planted)).corrupt_joint(code, &sent, stream)?;
        Ok(Trial { messages, words })
    }

    /// The words in a trial, unless there are none or they are past the limit on memory.
    fn word_count(&self) -> Result<usize, Error> {
        let most = (self.decoder.limits().memory() / self.word_bytes()).max(1);
        match self.joint.unwrap_or(1) {
            0 => Err(Error::InvalidInput("a joint trial needs a word".into())),
            count if count as u64 <= most => Ok(count),
            count => Err(Error::too_costly(
                format!(
                    "{count} words are above the limit on memory (max-memory), which allows {most}"
                ),
                None,
            )),
        }
    }

    fn word_bytes(&self) -> u64 {
        let code = self.decoder.code();
        let symbols = code.length() * code.ring().element_bytes();
        (WORD_COPIES * (symbols + size_of::<Word>())) as u64
    }

    /// The seconds of one core that a trial with `errors` errors takes, from operation counts.
    ///
    /// Where a search learns its cost from the words, the first trial stands for all.
    pub fn estimated_seconds(&self, errors: usize) -> Result<f64, Error> {
        let words = self.draw(errors, 0)?.words;
        match self.radius()? {
            Some(radius) => cost::within(self.decoder, &words, self.joint.is_some(), radius),
            None => cost::nearest(self.decoder, &words, &self.reach()?, errors),
        }
    }

    /// Runs the trials with these numbers, on several threads.
    pub fn run(
        &self,
        errors: usize,
        trials: impl IntoIterator<Item = u32, IntoIter: Send>,
    ) -> Result<Tally, Error> {
        self.run_with(errors, trials, || {})
    }

    /// Like [`run`](Self::run), and calls `after_each` from any thread as each trial ends.
    pub fn run_with(
        &self,
        errors: usize,
        trials: impl IntoIterator<Item = u32, IntoIter: Send>,
        after_each: impl Fn() + Sync,
    ) -> Result<Tally, Error> {
        // Trials go side by side only if together they are within the limit on memory.
        let each = self.estimated_memory()?;
        let together = each.saturating_mul(hensel_runtime::threads() as u64);
        let fit = together <= self.decoder.limits().memory();
        let nanos = if fit { f64::INFINITY } else { 0.0 };
        let total = Mutex::new(Tally::default());
        hensel_runtime::try_for_each(nanos, trials.into_iter(), |number| {
            let tally = self.decode(&self.draw(errors, number)?)?;
            (total.lock().unwrap_or_else(PoisonError::into_inner)).merge(&tally);
            hensel_runtime::shielded(&after_each);
            Ok::<_, Error>(())
        })?;
        Ok(total.into_inner().unwrap_or_else(PoisonError::into_inner))
    }

    fn estimated_memory(&self) -> Result<u64, Error> {
        let words = self.word_count()? as u64 * self.word_bytes();
        let single = Self {
            joint: None,
            planted: 1,
            ..*self
        };
        let decoding = self.decoder.estimated_memory(&single.draw(0, 0)?.words[0]);
        match self.joint {
            None => Ok(words + decoding?),
            // The radius may be past the reach of one word.
            Some(_) => Ok(words + decoding.unwrap_or(0)),
        }
    }

    fn decode(&self, trial: &Trial) -> Result<Tally, Error> {
        let Trial { messages, words } = trial;
        let (outcome, seconds) = timed(|| match self.joint {
            None => self.decoder.decode(&words[0]).map(|list| {
                let is_sent = |entry: &hensel_code::Entry| *entry.message() == messages[0];
                (list.len(), list.iter().any(is_sent))
            }),
            Some(_) => self.decoder.decode_joint(words).map(|list| {
                (
                    list.len(),
                    list.iter().any(|entry| entry.messages() == messages),
                )
            }),
        });
        match outcome {
            Ok((size, is_recovered)) => Ok(Tally::of_list(size, is_recovered, seconds)),
            // A search that learns its cost from the word may refuse some words and not others.
            Err(Error::TooCostly { .. }) => Ok(Tally::of_refusal(seconds)),
            Err(error) => Err(error),
        }
    }
}
