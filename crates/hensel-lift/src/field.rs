//! What the lifting asks of a list decoder over the residue field.
//!
//! ```
//! use hensel_code::plan::{Estimate, Plan, Settings};
//! use hensel_code::{Radius, Reach};
//! use hensel_lift::field::{Candidate, Cost, FieldDecoder, Instance};
//! use hensel_lift::{Code, Error, Lift, Vector};
//!
//! /// For k = 1, each symbol is a candidate.
//! struct Constants;
//!
//! impl FieldDecoder for Constants {
//!     fn cost(&self, reach: &Reach, _: usize) -> Cost {
//!         Cost { estimate: Estimate::default(), entries: reach.blocks() }
//!     }
//!
//!     fn candidates(&self, instance: &Instance) -> Result<Vec<Candidate>, Error> {
//!         let constant = |symbol| Vector::from_elements(instance.code.ring(), &[symbol]);
//!         let word = instance.word();
//!         word.symbols().iter().map(|symbol| instance.candidate(constant(symbol)?)).collect()
//!     }
//! }
//!
//! let code = Code::new(&"Z/7^2".parse()?, 5, 1)?;
//! let plan = Plan::new(Settings::new(&code), Box::new(Lift::new(&code, Constants)))?;
//! let word = Vector::from_u64s(code.ring(), &[4, 11, 4, 11, 6])?.into();
//! assert_eq!(plan.decode(&word, Radius::Errors(3))?.len(), 2);
//! # Ok::<(), Error>(())
//! ```

use hensel_arith::Buf;
use hensel_code::plan::{Choices, Coefficients, Estimate, Positions, Progress, Syndromes, Values};
use hensel_code::{CandidateReach, Code, Error, Method, Reach, Vector, Word};
use hensel_ring::internal::Wraps;

/// A word over the residue field whose list unique decoding has not settled.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Instance<'a> {
    /// The [`Code::residue_code`].
    pub code: &'a Code,
    /// The blocks that count.
    pub alive: &'a Positions,
    /// The radii on them.
    pub reach: Reach,
    /// Above the unique radius.
    pub radius: usize,
    /// Is told the fraction of this instance that is done.
    pub progress: Progress<'a>,
    /// The word. The residue code has no basis or multipliers, so its symbols are its values.
    #[doc(hidden)]
    pub symbols: Values<'a>,
    /// Those of the word, if unique decoding has computed them.
    pub(crate) syndromes: Option<&'a Syndromes>,
}

impl Instance<'_> {
    /// The least number of blocks on which a close codeword agrees.
    pub fn agreement(&self) -> usize {
        self.alive.len() - self.radius
    }

    /// All those on the alive blocks.
    #[doc(hidden)]
    pub fn syndromes(&self) -> Syndromes {
        let computed = || Syndromes::new(self.code, self.symbols, self.alive);
        (self.syndromes).map_or_else(computed, |known| Syndromes(known.0.clone()))
    }

    /// A copy of the word, in which the blocks that are not alive are erased.
    pub fn word(&self) -> Word {
        let erased = self.alive.complement(self.code.blocks());
        let symbols = Vector::wrap(self.code.ring(), self.symbols.to_buf());
        Word::with_erasures(symbols, &erased.symbols(self.code.fold()))
            .expect("positions of the code")
    }

    /// The candidate for a message of the code, which need not be close.
    pub fn candidate(&self, message: Vector) -> Result<Candidate, Error> {
        Ok(Candidate::Polynomial(Coefficients(
            self.code.polynomial(&message)?.into_buf(),
        )))
    }
}

/// Candidates over the residue field, for list recovery.
#[doc(hidden)]
pub struct CandidateInstance<'a> {
    /// The [`Code::residue_code`].
    pub code: &'a Code,
    /// Some of the candidates of `reach`, with other values. Those of one block differ.
    pub choices: &'a Choices,
    /// That of all the user's candidates, on which the score was admitted.
    pub reach: &'a CandidateReach,
    /// The least total weight that a close polynomial matches. The `choices` have that much.
    pub score: usize,
    /// Is told the fraction of this instance that is done.
    pub progress: Progress<'a>,
}

/// A codeword that may be on the list. [`Instance::candidate`] makes one from its message.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Candidate {
    /// At most k coefficients. The lifting checks whether it is close.
    #[doc(hidden)]
    Polynomial(Coefficients),
    /// Exactly the wrong blocks of a codeword within the radius. This is not checked.
    Errors(Positions),
}

/// The worst case of one [`Instance`].
#[derive(Clone, Copy, Debug)]
pub struct Cost {
    /// Time and memory.
    pub estimate: Estimate,
    /// A bound on the list.
    pub entries: usize,
}

impl Cost {
    /// For a radius that the decoder does not reach.
    pub const ENDLESS: Self = Self {
        estimate: Estimate::ENDLESS,
        entries: 1,
    };
}

/// A list decoder over the residue field.
///
/// Later digits of a word come with fewer alive blocks at the same agreement. So a decoder that
/// reaches one instance must reach those too, at no greater cost.
pub trait FieldDecoder: Send + Sync {
    /// The cost at a radius above the unique one.
    fn cost(&self, reach: &Reach, radius: usize) -> Cost;
    /// Every close codeword, perhaps more than once.
    fn candidates(&self, instance: &Instance<'_>) -> Result<Vec<Candidate>, Error>;

    /// How it reaches a radius above the unique one, as `hensel params` shows it.
    #[doc(hidden)]
    fn describe(&self, _reach: &Reach, _radius: usize) -> Option<Method> {
        None
    }

    /// The cost of [`recover`](Self::recover). It is endless if the decoder takes only words.
    #[doc(hidden)]
    fn recovery_cost(&self, _reach: &CandidateReach, _score: usize) -> Cost {
        Cost::ENDLESS
    }

    /// Polynomials among which is every one that reaches the score.
    #[doc(hidden)]
    fn recover(&self, _instance: &CandidateInstance<'_>) -> Result<Vec<Buf>, Error> {
        let message = "this field decoder takes one symbol at each position";
        Err(Error::InvalidInput(message.into()))
    }
}

/// The blocks of the roots of a recurrence of the syndromes, which has one term more than its
/// length. With that many roots, all alive, the syndromes are those of errors there.
#[doc(hidden)]
pub fn located_blocks(code: &Code, locator: &Buf, alive: &Positions) -> Option<Positions> {
    let values = code.domain().evaluate(locator.span(), code.length());
    let roots = Positions::from(values.span().zero_runs(1));
    let splits = roots.len() + 1 == locator.len();
    let blocks = roots.blocks(code.fold());
    let all_alive = alive.len() == code.blocks() || blocks.difference(alive).is_empty();
    (splits && all_alive).then_some(blocks)
}
