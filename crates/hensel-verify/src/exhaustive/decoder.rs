//! The public decoder.

use super::algorithm::{Found, Words, strategy};
use super::nearest::Repeated;
use crate::joint::common_blocks;
use hensel_code::plan::{
    Budget, Coefficients, Nearest, Plan, Positions, Progress, RadiusSearch, Received, Settings,
};
use hensel_code::{Algorithm, Code, Error, JointEntry, JointList, Limits, List, Radius, Word};
use std::sync::Arc;

/// Finds the exact list at any radius that leaves k agreeing symbols, past the Johnson bound too.
///
/// Any ⌈k/m⌉ right blocks fix a message, so it interpolates through enough sets of that size to
/// meet every close codeword. Their number is exponential in ⌈k/m⌉, and a word that would take
/// more than the [`Limits`] is refused before the search. Only a list that outgrows the memory
/// limit can stop it later.
#[derive(Debug)]
pub struct Exhaustive(Plan);

/// The options of an [`Exhaustive`] decoder.
#[derive(Debug)]
#[must_use]
pub struct ExhaustiveBuilder(Settings);

impl ExhaustiveBuilder {
    /// Sets the radius. The named ones are those of the algebraic decoders; a number may go up to
    /// [`Reach::capacity`](crate::Reach::capacity).
    pub fn radius(mut self, radius: impl Into<Radius>) -> Self {
        self.0.radius = radius.into();
        self
    }

    /// Sets the limits for each word.
    pub fn limits(mut self, limits: Limits) -> Self {
        self.0.limits = limits;
        self
    }

    /// Sets a function that is told, from any thread, the fraction of a call that is done.
    pub fn progress(mut self, progress: impl Fn(f64) + Send + Sync + 'static) -> Self {
        self.0.progress = Some(Arc::new(progress));
        self
    }

    /// The decoder, unless its radius is too large for every word.
    pub fn build(self) -> Result<Exhaustive, Error> {
        let strategy = strategy(&self.0);
        let plan = Plan::new(self.0, strategy)?;
        Ok(Exhaustive(plan.with_nearest(Exhaustive::past_unique)))
    }
}

/// The decoder with these settings. It is left to each word to refuse the radius.
impl From<Settings> for Exhaustive {
    fn from(settings: Settings) -> Self {
        let strategy = strategy(&settings);
        Self(Plan::unchecked(settings, strategy).with_nearest(Self::past_unique))
    }
}

impl Exhaustive {
    /// The decoder for this radius, with the default limits.
    pub fn new(code: &Code, radius: impl Into<Radius>) -> Result<Self, Error> {
        Self::builder(code).radius(radius).build()
    }

    /// Starts a decoder with other options.
    pub fn builder(code: &Code) -> ExhaustiveBuilder {
        let mut settings = Settings::new(code);
        settings.algorithm = Algorithm::Exhaustive;
        ExhaustiveBuilder(settings)
    }

    /// Exactly the messages within the radius. It runs on the current rayon pool.
    pub fn decode(&self, word: &Word) -> Result<List, Error> {
        self.decode_within(word, self.0.settings().radius)
    }

    /// Like [`decode`](Self::decode), at another radius.
    pub fn decode_within(&self, word: &Word, radius: impl Into<Radius>) -> Result<List, Error> {
        self.0.decode(word, radius.into())
    }

    /// The list of each word, in order.
    pub fn decode_batch(&self, words: &[Word]) -> Vec<Result<List, Error>> {
        self.0.decode_batch(words)
    }

    /// Exactly the tuples of messages that leave at most `radius` blocks in which any word is wrong.
    ///
    /// A block that is erased in one word is erased in all. [`Radius::Default`] means
    /// [`Radius::Nearest`] here.
    ///
    /// ```
    /// use hensel_verify::{Code, Exhaustive, Vector, Word};
    ///
    /// let code = Code::new(&"GF(7)".parse()?, 5, 1)?;
    /// let word = |symbols| Vector::from_u64s(code.ring(), symbols).map(Word::new);
    /// let words = [word(&[4, 4, 4, 2, 2])?, word(&[1, 3, 1, 5, 6])?];
    /// let list = Exhaustive::new(&code, 3)?.decode_joint(&words, 3)?;
    /// assert_eq!((list.len(), list[0].errors()), (1, &[1, 3, 4][..]));
    /// # Ok::<(), hensel_verify::Error>(())
    /// ```
    pub fn decode_joint(
        &self,
        words: &[Word],
        radius: impl Into<Radius>,
    ) -> Result<JointList, Error> {
        let radius = radius.into();
        self.reported(|progress| self.joint(words, radius, progress))
    }

    /// The seconds of one core that the limits charge for a word, unless they refuse it. For
    /// [`Radius::Nearest`] they are those of the unique radius.
    pub fn estimated_seconds(&self, word: &Word) -> Result<f64, Error> {
        self.0.estimated_seconds(word)
    }

    /// Runs a job that can be cancelled, and reports its progress.
    fn reported<R>(&self, job: impl FnOnce(Progress<'_>) -> Result<R, Error>) -> Result<R, Error> {
        let settings = self.0.settings();
        let answer = settings.cancellable(|| job(&|fraction| settings.report(fraction)))?;
        settings.report(1.0);
        Ok(answer)
    }

    /// The nearest entries of a word that has none within the unique radius.
    #[doc(hidden)]
    pub fn past_unique(plan: &Plan, word: &Word, progress: Progress<'_>) -> Result<List, Error> {
        let code = plan.code();
        let word = Received::new(code, word)?;
        let words = Words {
            code,
            values: vec![word.symbols().0],
            alive: word.alive(),
            reach: *word.reach(),
        };
        let budget = Budget::new(plan.settings().limits);
        let found = Repeated::single(&words).past_unique(&budget, progress)?;
        let entry =
            |mut found: Found| code.entry(Coefficients(found.polynomials.remove(0)), found.errors);
        let entries = found.entries.into_iter().map(entry).collect();
        Ok(List::new(found.radius, entries).with_next_radius(found.next_radius))
    }

    fn joint(
        &self,
        words: &[Word],
        radius: Radius,
        progress: Progress<'_>,
    ) -> Result<JointList, Error> {
        let Settings { code, limits, .. } = self.0.settings();
        let (alive, reach) = common_blocks(code, words)?;
        let received = words.iter().map(|word| Received::new(code, word));
        let received = received.collect::<Result<Vec<_>, _>>()?;
        let words = Words {
            code,
            values: received.iter().map(|word| word.symbols().0).collect(),
            alive: &alive,
            reach,
        };
        let (mut search, budget) = (Repeated::joint(&words), &Budget::new(*limits));
        let found = match radius {
            Radius::Nearest | Radius::Default => search.nearest(budget, progress)?,
            radius => {
                let radius = reach.resolve(radius);
                reach.check_capacity(radius)?;
                Nearest {
                    radius,
                    entries: search.within(radius, budget, progress)?,
                    next_radius: None,
                }
            }
        };
        let entry = |Found {
                         polynomials,
                         errors,
                     }| {
            let message = |polynomial| {
                code.entry(Coefficients(polynomial), Positions::default())
                    .into_message()
            };
            JointEntry::new(polynomials.into_iter().map(message).collect(), errors)
        };
        let chance = search.chance(found.radius, 0.0, budget)?;
        let entries = found.entries.into_iter().map(entry).collect();
        Ok(JointList::new(found.radius, chance, entries).with_next_radius(found.next_radius))
    }
}
