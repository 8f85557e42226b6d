//! The soft decoder and its options.

use crate::alphabet::Alphabet;
use crate::answer::{SoftEntry, SoftList};
use crate::chance::Chance;
use crate::costs::{self, Costs, Unit};
use crate::easy;
use crate::numbers::Numbers;
use crate::plan::{CONVINCING, Plan, check_code};
use crate::search::search;
use crate::word::{Form, SoftWord};
use hensel_code::plan::Positions;
use hensel_code::{Code, Entry, Error, Limits, Vector, Word};
use hensel_runtime::batch;
use std::fmt;
use std::sync::Arc;

/// Searches for the codeword of least cost. It is planned once, and its clones share their tables.
///
/// It gives the cheapest codeword that it finds if
///
/// - its [`chance`](SoftList::chance) is within the limit; or
/// - it is within the unique radius of the hard decisions; or
/// - it is the only codeword of cost 0.
///
/// The answer depends only on the code, the options and the word. It is the same on every instruction
/// set and for any number of threads.
#[derive(Clone)]
pub struct SoftDecoder(Arc<Plan>);

/// The options of a [`SoftDecoder`].
#[derive(Clone, Debug)]
#[must_use]
pub struct SoftDecoderBuilder {
    code: Code,
    trials: Option<u64>,
    chance: f64,
    limits: Limits,
}

impl SoftDecoderBuilder {
    /// Sets the effort for a word that is hard to find. With 0, only hard decisions and unknown bits
    /// are decoded.
    ///
    /// The default is 10^6 flips for a code of high rate, and 3·10^5 information sets for one of low
    /// rate. It is less outside GF(2^ℓ) with ℓ ≤ 8, where a trial takes longer.
    pub fn trials(mut self, trials: u64) -> Self {
        self.trials = Some(trials);
        self
    }

    /// Sets the largest [`chance`](SoftList::chance) that is accepted. The default is 10^−6.
    pub fn chance(mut self, chance: f64) -> Self {
        self.chance = chance;
        self
    }

    /// Sets the limits for each hard decoding within the search.
    pub fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Makes the decoder. It refuses a folded code, and a ring that is no field.
    pub fn build(self) -> Result<SoftDecoder, Error> {
        let plan = Plan::new(&self.code, self.trials, self.chance, self.limits)?;
        Ok(SoftDecoder(Arc::new(plan)))
    }
}

impl SoftDecoder {
    /// A decoder with the default options.
    pub fn new(code: &Code) -> Result<Self, Error> {
        Self::builder(code).build()
    }

    /// Starts a decoder with the default options.
    pub fn builder(code: &Code) -> SoftDecoderBuilder {
        SoftDecoderBuilder {
            code: code.clone(),
            trials: None,
            chance: CONVINCING,
            limits: Limits::default(),
        }
    }

    /// The code.
    pub fn code(&self) -> &Code {
        &self.0.code
    }

    /// The effort.
    pub fn trials(&self) -> u64 {
        self.0.trials
    }

    /// The largest chance that is accepted.
    pub fn chance(&self) -> f64 {
        self.0.chance
    }

    /// The codeword that the search accepts, or none.
    ///
    /// It refuses values that do not fit the code, and NaN and infinity.
    pub fn decode(&self, word: SoftWord<'_>) -> Result<SoftList, Error> {
        let (plan, code) = (&*self.0, self.code());
        let costs = Costs::new(code, plan.alphabet, word)?;
        let mut block = costs.hard.clone();
        let is_easy = match costs.unit {
            Unit::Bit(bits) => easy::settle(plan, word.values, bits, &mut block)?.is_some(),
            _ => false,
        };
        let found = match is_easy {
            true => Some(block),
            false => search(plan, &costs)?,
        };
        let Some(block) = found else {
            return Ok(SoftList {
                entry: None,
                chance: 1.0,
            });
        };
        let mut errors = Positions::from(costs.errors(&block));
        if let Form::Reliability(hard) = word.form {
            errors = errors.difference(&hard.erasures().to_vec().into());
        }
        let codeword = Word::new(Vector::from_bytes(code.ring(), &block)?);
        let message = plan.hard.decode(&codeword)?.nearest()?.message().clone();
        Ok(SoftList {
            entry: Some(SoftEntry {
                entry: Entry::new(message, errors),
                codeword,
                cost: costs.exactly(&block)?,
                is_proved: costs.is_proved(&block, code.distance()),
            }),
            chance: Chance::new(code, &costs).of(costs.of(&block)),
        })
    }

    /// The answer for each word, in order. The words are decoded in parallel.
    pub fn decode_batch(&self, words: &[SoftWord<'_>]) -> Vec<Result<SoftList, Error>> {
        batch(f64::INFINITY, words, |&word| self.decode(word))
    }

    /// Overwrites `block` with the codeword that [`decode`](Self::decode) gives for these
    /// [`llr`](SoftWord::llr), and returns the number of symbols that differ from the hard decisions.
    /// The bytes are those of [`Vector::to_bytes`].
    ///
    /// If there is no codeword, it returns [`Error::Undecodable`] and leaves the hard decisions in the
    /// block. A word that hard decoding settles takes little longer than hard decoding, and after the
    /// first few it allocates nothing more than that does.
    #[inline]
    pub fn correct<'a>(
        &self,
        llr: impl Into<Numbers<'a>>,
        block: &mut [u8],
    ) -> Result<usize, Error> {
        self.correct_numbers(llr.into(), block)
    }

    fn correct_numbers(&self, llr: Numbers<'_>, block: &mut [u8]) -> Result<usize, Error> {
        let (plan, code, word) = (&*self.0, self.code(), SoftWord::llr(llr));
        costs::check(code, plan.alphabet, word)?;
        let (given, wanted) = (block.len(), code.length() * plan.alphabet.width);
        if given != wanted {
            return Err(Error::InvalidInput(format!(
                "the block has {given} bytes, but a word of this code has {wanted}"
            )));
        }
        if let Some(errors) = easy::settle(plan, llr, code.ring().degree(), block)? {
            return Ok(errors);
        }
        let costs = Costs::new(code, plan.alphabet, word)?;
        block.copy_from_slice(&costs.hard);
        let codeword = search(plan, &costs)?.ok_or(Error::undecodable(code.parity() / 2, 0))?;
        block.copy_from_slice(&codeword);
        Ok(costs.errors(block).len())
    }
}

impl SoftWord<'_> {
    /// The likeliest symbol at each position. Where several tie, it is the lowest.
    pub fn hard_decisions(self, code: &Code) -> Result<Word, Error> {
        check_code(code)?;
        let costs = Costs::new(code, Alphabet::new(code.ring()), self)?;
        Ok(Word::new(Vector::from_bytes(code.ring(), &costs.hard)?))
    }
}

impl fmt::Debug for SoftDecoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SoftDecoder")
            .field("code", self.code())
            .field("trials", &self.trials())
            .field("chance", &self.chance())
            .finish()
    }
}
