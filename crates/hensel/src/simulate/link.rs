//! Experiments on a noisy link: the same frames go to hard decoding, to `nearest` and to the soft search.

use std::sync::{Mutex, PoisonError};

use hensel_code::{Error, Limits, Radius, Word};
use hensel_decoder::Decoder;
use hensel_ring::{RandomStream, Vector};
use hensel_soft::{Modulation, SoftDecoder};

use super::cost;
use super::tally::timed;

/// The frames that are drawn to estimate the time of all.
const SAMPLED_FRAMES: u32 = 4;
/// Drawing and weighing one soft value takes about this many seconds.
const VALUE_SECONDS: f64 = 1e-7;

/// A modulation, and the decoders that are compared on it.
///
/// A frame depends on the seed, the series and its own number. It has the same message and the same
/// noise, only scaled, at every Eb/N0.
///
/// ```
/// use hensel::simulate::Link;
/// use hensel::soft::Modulation;
/// use hensel::{Code, Limits, SoftDecoder};
///
/// let code = Code::new(&"GF(2^5)".parse()?, 31, 15)?;
/// let link = Link::new(&SoftDecoder::new(&code)?, Modulation::Bpsk, Limits::default(), 1)?;
/// let tally = link.run(4.5, 0..20)?;
/// assert!(tally.soft().lost() < tally.hard().lost());
/// # Ok::<(), hensel::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Link {
    soft: SoftDecoder,
    nearest: Decoder,
    modulation: Modulation,
    seed: u64,
    series: u64,
}

/// What became of some frames.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct LinkTally {
    frames: u64,
    outcomes: [Losses; 3],
}

/// The frames that one decoder did not deliver.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Losses {
    lost: u64,
    wrong: u64,
    seconds: f64,
}

impl Link {
    /// A link for the decoder's code. `limits` are those of hard decoding and `nearest`. It refuses a
    /// code that the modulation cannot carry.
    pub fn new(
        soft: &SoftDecoder,
        modulation: Modulation,
        limits: Limits,
        seed: u64,
    ) -> Result<Self, Error> {
        modulation.values(soft.code())?;
        let nearest = Decoder::builder(soft.code()).radius(Radius::Nearest);
        Ok(Self {
            soft: soft.clone(),
            nearest: nearest.limits(limits).build()?,
            modulation,
            seed,
            series: 0,
        })
    }

    /// Draws other frames from the same seed.
    pub fn series(self, series: u64) -> Self {
        Self { series, ..self }
    }

    /// The message of a frame, and its soft values at `ebn0` decibels.
    pub fn draw(&self, ebn0: f64, frame: u32) -> Result<(Vector, Vec<f32>), Error> {
        let code = self.soft.code();
        let stream = &mut RandomStream::new(&format!("link {frame}"), self.seed, self.series);
        let message = Vector::random(code.ring(), code.dimension(), stream);
        let values = (self.modulation).receive(code, &code.encode(&message)?, ebn0, stream)?;
        Ok((message, values))
    }

    /// The seconds of one core that a frame takes, roughly. It leaves out the frames that the soft search
    /// loses, which take some tens of milliseconds each at the default effort.
    pub fn estimated_seconds(&self, ebn0: f64) -> Result<f64, Error> {
        let (code, mut seconds) = (self.soft.code(), 0.0);
        for frame in 0..SAMPLED_FRAMES {
            let (message, values) = self.draw(ebn0, frame)?;
            let hard = self.modulation.soft_word(&values).hard_decisions(code)?;
            let errors = code.differences(&code.encode(&message)?, &hard)?.len();
            let reach = code.reach(&hard)?;
            seconds += cost::nearest(&self.nearest, &[hard], &reach, errors)?;
            seconds += VALUE_SECONDS * values.len() as f64;
        }
        Ok(seconds / f64::from(SAMPLED_FRAMES))
    }

    /// Sends the frames with these numbers at `ebn0` decibels, on several threads.
    pub fn run(
        &self,
        ebn0: f64,
        frames: impl IntoIterator<Item = u32, IntoIter: Send>,
    ) -> Result<LinkTally, Error> {
        self.run_with(ebn0, frames, || {})
    }

    /// Like [`run`](Self::run), and calls `after_each` from any thread as each frame ends.
    pub fn run_with(
        &self,
        ebn0: f64,
        frames: impl IntoIterator<Item = u32, IntoIter: Send>,
        after_each: impl Fn() + Sync,
    ) -> Result<LinkTally, Error> {
        let total = Mutex::new(LinkTally::default());
        hensel_runtime::try_for_each(f64::INFINITY, frames.into_iter(), |frame| {
            let tally = self.send(ebn0, frame)?;
            (total.lock().unwrap_or_else(PoisonError::into_inner)).merge(&tally);
            hensel_runtime::shielded(&after_each);
            Ok::<_, Error>(())
        })?;
        Ok(total.into_inner().unwrap_or_else(PoisonError::into_inner))
    }

    fn send(&self, ebn0: f64, frame: u32) -> Result<LinkTally, Error> {
        let (sent, values) = self.draw(ebn0, frame)?;
        let word = self.modulation.soft_word(&values);
        let hard = word.hard_decisions(self.soft.code())?;
        let judge = |(message, seconds): (Result<Option<Vector>, Error>, f64)| {
            message.map(|message| Losses {
                lost: message.is_none().into(),
                wrong: message.is_some_and(|message| message != sent).into(),
                seconds,
            })
        };
        let soft = || Ok((self.soft.decode(word)?.entry()).map(|entry| entry.message().clone()));
        let outcomes = [
            judge(timed(|| self.message_within(&hard, Radius::Unique)))?,
            judge(timed(|| self.message_within(&hard, Radius::Nearest)))?,
            judge(timed(soft))?,
        ];
        Ok(LinkTally {
            frames: 1,
            outcomes,
        })
    }

    /// The one nearest message, if there is one.
    fn message_within(&self, word: &Word, radius: Radius) -> Result<Option<Vector>, Error> {
        let list = self.nearest.decode_within(word, radius)?;
        Ok(list.nearest().ok().map(|entry| entry.message().clone()))
    }
}

impl LinkTally {
    /// Adds the frames of another tally.
    pub fn merge(&mut self, other: &Self) {
        self.frames += other.frames;
        for (ours, theirs) in self.outcomes.iter_mut().zip(other.outcomes) {
            ours.lost += theirs.lost;
            ours.wrong += theirs.wrong;
            ours.seconds += theirs.seconds;
        }
    }

    /// The frames that were sent.
    pub fn frames(&self) -> u64 {
        self.frames
    }

    /// Of the hard decisions, decoded to the unique radius.
    pub fn hard(&self) -> Losses {
        self.outcomes[0]
    }

    /// Of the hard decisions, decoded with [`Radius::Nearest`].
    pub fn nearest(&self) -> Losses {
        self.outcomes[1]
    }

    /// Of the soft search.
    pub fn soft(&self) -> Losses {
        self.outcomes[2]
    }
}

impl Losses {
    /// The frames for which it gave no message, or a tie.
    pub fn lost(&self) -> u64 {
        self.lost
    }

    /// The frames for which it gave a message that was not sent.
    pub fn wrong(&self) -> u64 {
        self.wrong
    }

    /// Its time on all the frames. It is 0 on a target with no clock.
    pub fn seconds(&self) -> f64 {
        self.seconds
    }
}
