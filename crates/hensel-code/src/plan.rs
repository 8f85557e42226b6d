//! For the authors of decoders: what every decoder does before and around its algorithm.
//!
//! Implement [`Strategy`], and a [`Plan`] checks the words, resolves the radius, applies the limits,
//! runs batches on threads, and can be cancelled. A strategy sees a plain evaluation code: a
//! [`Received`] word holds values, and [`Code::message`] turns a polynomial into the code's message.
//!
//! ```
//! use hensel_code::plan::{Estimate, Plan, Positions, Progress, Received, Settings, Strategy};
//! use hensel_code::{Code, Entry, Error, List, Radius, Reach, Vector};
//!
//! /// For k = 1, each value is a candidate.
//! struct Vote(Code);
//!
//! impl Strategy for Vote {
//!     fn estimate(&self, reach: &Reach, _: usize) -> Estimate {
//!         Estimate { nanos: 50.0 * reach.blocks().pow(2) as f64, bytes: 0.0 }
//!     }
//!
//!     fn decode(&self, word: &Received, radius: usize, _: Progress) -> Result<List, Error> {
//!         let values = word.values(&self.0);
//!         let mut entries = Vec::new();
//!         for value in values.iter() {
//!             let is_wrong = |&at: &usize| values.get(at).as_ref() != Some(&value);
//!             let errors: Positions = word.alive().iter().copied().filter(is_wrong).collect();
//!             if errors.len() <= radius {
//!                 let polynomial = Vector::from_elements(self.0.ring(), &[value])?;
//!                 entries.push(Entry::new(self.0.message(&polynomial)?, errors));
//!             }
//!         }
//!         Ok(List::new(radius, entries))
//!     }
//! }
//!
//! let code = Code::new(&"GF(7)".parse()?, 5, 1)?;
//! let plan = Plan::new(Settings::new(&code), Box::new(Vote(code.clone())))?;
//! let word = Vector::from_u64s(code.ring(), &[4, 2, 4, 2, 6])?.into();
//! assert_eq!(plan.decode(&word, Radius::Errors(3))?.len(), 2);
//! # Ok::<(), Error>(())
//! ```

mod batch;

#[doc(hidden)]
pub use crate::bands::Band;
#[doc(hidden)]
pub use crate::blocks::Block;
#[doc(hidden)]
pub use crate::budget::Budget;
#[doc(hidden)]
pub use crate::candidates::{Choices, ListRecovery, Multiplicities, Slot};
#[doc(hidden)]
pub use crate::echelon::Echelon;
#[doc(hidden)]
pub use crate::evidence::Evidence;
pub use crate::limits::Estimate;
#[doc(hidden)]
pub use crate::nearest::{Nearest, RadiusSearch};
pub use crate::options::MAX_LENGTH;
pub use crate::positions::Positions;
pub use crate::reach::least;
pub use crate::received::Received;
#[doc(hidden)]
pub use crate::roles::{Coefficients, Values};
pub use crate::settings::Settings;
pub use crate::strategy::{Admitted, Bound, Progress, Strategy};
#[doc(hidden)]
pub use crate::strategy::{Corrected, Job};
#[doc(hidden)]
pub use crate::syndromes::Syndromes;
#[doc(hidden)]
pub use crate::word::WordView;

use crate::Error;
use crate::admission::{Admissions, check_bound};
use crate::code::Code;
use crate::list::List;
use crate::reach::{Radius, Reach};
use crate::word::{Word, erased};
use hensel_ring::View;

/// Finds the nearest entries of a word that has none within the unique radius.
#[doc(hidden)]
pub type PastUnique = fn(&Plan, &Word, Progress<'_>) -> Result<List, Error>;

/// A strategy with its settings: a decoder.
pub struct Plan {
    settings: Settings,
    strategy: Box<dyn Strategy>,
    admissions: Admissions,
    past_unique: Option<PastUnique>,
}

impl Plan {
    /// Refuses a radius that is beyond the strategy's bound even without erasures.
    pub fn new(settings: Settings, strategy: Box<dyn Strategy>) -> Result<Self, Error> {
        if let Radius::Errors(radius) = settings.radius {
            let reach = settings.code.reach_on(settings.code.blocks())?;
            check_bound(&settings, &*strategy, &reach, radius)?;
        }
        Ok(Self::unchecked(settings, strategy))
    }

    /// Leaves it to each word to refuse the radius, with the largest that its erasures allow.
    pub fn unchecked(settings: Settings, strategy: Box<dyn Strategy>) -> Self {
        Self {
            settings,
            strategy,
            admissions: Admissions::new(),
            past_unique: None,
        }
    }

    /// Lets it take [`Radius::Nearest`]. Each word is then decoded to the unique radius as usual,
    /// and one that has no entry there is handed to `past_unique`.
    #[doc(hidden)]
    #[must_use]
    pub fn with_nearest(self, past_unique: PastUnique) -> Self {
        let past_unique = Some(past_unique);
        Self {
            past_unique,
            ..self
        }
    }

    /// The radius that the strategy is given, and the search that follows it, if any.
    #[inline]
    fn stages(&self, radius: Radius) -> (Radius, Option<PastUnique>) {
        match (radius, self.past_unique) {
            (Radius::Nearest, Some(search)) => (Radius::Unique, Some(search)),
            _ => (radius, None),
        }
    }

    /// The nearest entries of a word with their chance, given its list at the unique radius.
    #[doc(hidden)]
    pub fn nearest_from(
        &self,
        word: WordView<'_>,
        unique: List,
        past_unique: PastUnique,
        progress: Progress<'_>,
    ) -> Result<List, Error> {
        let list = match unique.first().map(|entry| entry.errors().len()) {
            Some(errors) => List::new(errors, unique.into_iter().collect()),
            None => {
                let word = Word::with_erasures(word.symbols.to_vector(), word.erasures)?;
                past_unique(self, &word, progress)?
            }
        };
        let chance = (self.code().reach_of(word)?).chance(self.code().ring(), 1, list.radius());
        Ok(list.with_chance(chance))
    }

    /// Its options.
    #[inline]
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Its code.
    #[inline]
    pub fn code(&self) -> &Code {
        &self.settings.code
    }

    /// Its algorithm.
    pub fn strategy(&self) -> &dyn Strategy {
        &*self.strategy
    }

    /// The radius as a number with its cost, if it is within the strategy's bound and the limits.
    #[inline]
    pub fn admit(&self, reach: &Reach, radius: Radius) -> Result<Admitted, Error> {
        (self.admissions).get(
            &self.settings,
            self.strategy(),
            (*reach, self.stages(radius).0),
        )
    }

    /// The estimated seconds of one core for a word that is within the limits.
    pub fn estimated_seconds(&self, word: &Word) -> Result<f64, Error> {
        let admitted = self.admit(&self.code().reach(word)?, self.settings.radius)?;
        Ok(admitted.estimate.nanos / 1e9)
    }

    /// Decodes one word, and reports its progress.
    pub fn decode(&self, word: &Word, radius: Radius) -> Result<List, Error> {
        self.run_reporting(word.view(), radius)
    }

    /// The same for symbols that are borrowed. Those at the `erasures` may hold any element.
    pub fn decode_view(
        &self,
        symbols: View<'_>,
        erasures: &[usize],
        radius: Radius,
    ) -> Result<List, Error> {
        let erasures = &erased(erasures, symbols.len())?;
        self.run_reporting(WordView { symbols, erasures }, radius)
    }

    /// Decodes one word as a step of a longer job, whose progress and token are the caller's care.
    pub fn decode_step(&self, word: &Word, radius: Radius) -> Result<List, Error> {
        self.run(word.view(), radius, &|_| {})
    }

    fn run_reporting(&self, word: WordView<'_>, radius: Radius) -> Result<List, Error> {
        let report = |fraction| self.settings.report(fraction);
        let list = self
            .settings
            .cancellable(|| self.run(word, radius, &report))?;
        report(1.0);
        Ok(list)
    }

    /// Overwrites a block of bytes with its nearest codeword, and returns the number of errors. On
    /// any error the block is unchanged. The bytes are those of [`Vector::from_bytes`](crate::Vector::from_bytes).
    #[inline]
    pub fn correct(
        &self,
        block: &mut [u8],
        erasures: &[usize],
        radius: Radius,
    ) -> Result<usize, Error> {
        self.correct_block(&mut Block::new(self.code(), block, erasures, None)?, radius)
    }

    /// Like [`correct`](Self::correct), and overwrites `errors` with the positions of the errors,
    /// ascending. The erasures are not among them.
    #[inline]
    pub fn correct_with_positions(
        &self,
        block: &mut [u8],
        erasures: &[usize],
        radius: Radius,
        errors: &mut Vec<usize>,
    ) -> Result<usize, Error> {
        let mut block = Block::new(self.code(), block, erasures, Some(errors))?;
        self.correct_block(&mut block, radius)
    }

    /// The same for a block that has been checked.
    #[doc(hidden)]
    #[inline]
    pub fn correct_block(&self, block: &mut Block<'_>, radius: Radius) -> Result<usize, Error> {
        let report = |fraction| self.settings.report(fraction);
        let job = self.job(self.code().reach_without(&block.erasures)?, radius, &report)?;
        match (self.settings).cancellable(|| self.strategy.correct_block(&job, block)) {
            Err(Error::Undecodable { .. }) if self.stages(radius).1.is_some() => {
                block.correct_by(self.code(), |word| self.decode(word, radius))
            }
            settled => settled,
        }
    }

    fn run(
        &self,
        word: WordView<'_>,
        radius: Radius,
        progress: Progress<'_>,
    ) -> Result<List, Error> {
        let job = self.job(self.code().reach_of(word)?, radius, progress)?;
        match (self.strategy.decode_word(&job, word), self.stages(radius).1) {
            (Ok(unique), Some(search)) => self.nearest_from(word, unique, search, progress),
            (list, _) => list,
        }
    }

    #[inline]
    fn job<'a>(
        &'a self,
        reach: Reach,
        radius: Radius,
        progress: Progress<'a>,
    ) -> Result<Job<'a>, Error> {
        Ok(Job {
            code: self.code(),
            reach,
            admitted: self.admit(&reach, radius)?,
            progress,
        })
    }
}

impl std::fmt::Debug for Plan {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.settings.fmt(f)
    }
}
