//! Words beside their code.

use crate::Error;
use crate::code::Code;
use crate::positions::Positions;
use crate::reach::Reach;
use crate::roles::Values;
use crate::syndromes::Syndromes;
use crate::word::{Word, WordView};
use hensel_arith::{Buf, Span};
use hensel_ring::internal::{Wraps, span};
use hensel_ring::{Vector, View};
use std::borrow::Cow;

impl Code {
    /// The blocks in which two words differ, ascending, apart from those erased in either.
    pub fn differences(&self, first: &Word, second: &Word) -> Result<Vec<usize>, Error> {
        let alive = self.surviving_blocks([first, second])?;
        let (first, second) = (first.symbols().buf(), second.symbols().buf());
        let agreeing = self.agreeing_blocks(first.span(), second.span());
        Ok(alive.difference(&agreeing).into_vec())
    }

    /// The radii on the surviving blocks of a word.
    pub fn reach(&self, word: &Word) -> Result<Reach, Error> {
        self.reach_of(word.view())
    }

    #[inline]
    pub(crate) fn reach_of(&self, word: WordView<'_>) -> Result<Reach, Error> {
        self.check_word(word.symbols)?;
        self.reach_without(word.erasures)
    }

    /// The radii on the blocks that hold none of these symbols, which ascend.
    #[inline]
    pub(crate) fn reach_without(&self, erasures: &[usize]) -> Result<Reach, Error> {
        let fold = self.fold();
        self.reach_on(match fold {
            1 => self.length() - erasures.len(),
            _ => self.blocks() - erasures.chunk_by(|a, b| a / fold == b / fold).count(),
        })
    }

    /// The radii on `blocks` surviving blocks.
    pub fn reach_on(&self, blocks: usize) -> Result<Reach, Error> {
        let (surviving, needed) = (blocks.saturating_mul(self.fold()), self.dimension());
        match surviving < needed {
            true => Err(Error::TooManyErasures { surviving, needed }),
            false => Reach::new(blocks, self.fold(), needed),
        }
    }

    /// One element for each surviving symbol beyond k. All are zero exactly for a codeword.
    ///
    /// Entry e is Σ y_i·x_i^e/(v_i·∏(x_i − x_j)), with both i and j ≠ i over the surviving symbols.
    pub fn syndromes(&self, word: &Word) -> Result<Vector, Error> {
        let received = Received::new(self, word)?;
        let syndromes = Syndromes::new(self, received.symbols(), received.alive());
        Ok(Vector::wrap(self.ring(), syndromes.0))
    }

    /// The blocks that are erased in none of the words. It refuses a word that does not fit.
    pub fn surviving_blocks<'a>(
        &self,
        words: impl IntoIterator<Item = &'a Word>,
    ) -> Result<Positions, Error> {
        let mut alive = Positions::all(self.blocks());
        for word in words {
            let WordView { symbols, erasures } = word.view();
            self.check_word(symbols)?;
            if !erasures.is_empty() {
                alive = alive.difference(&erasures.clone().blocks(self.fold()));
            }
        }
        Ok(alive)
    }

    /// The blocks in which two runs of n elements are equal.
    #[doc(hidden)]
    pub fn agreeing_blocks(&self, first: Span<'_>, second: Span<'_>) -> Positions {
        let gap = self.ops().sub(first, second);
        gap.span().zero_runs(self.fold()).into()
    }

    #[inline]
    fn check_word(&self, symbols: View<'_>) -> Result<(), Error> {
        self.ring().require(symbols.ring())?;
        let (given, n) = (symbols.len(), self.length());
        if given != n {
            return Err(Error::InvalidInput(format!(
                "the word has {given} symbols, but n is {n}"
            )));
        }
        Ok(())
    }
}

/// A word as a decoder sees it: it fits its code, at least k symbols survive, and they are the
/// values of a polynomial, apart from the errors.
pub struct Received<'a> {
    symbols: Span<'a>,
    /// The values, where multipliers or a basis make them differ from the symbols.
    values: Option<Buf>,
    alive: Cow<'a, Positions>,
    reach: Reach,
}

impl<'a> Received<'a> {
    /// Checks a word.
    pub fn new(code: &Code, word: &'a Word) -> Result<Self, Error> {
        Ok(Self::checked(code, word.view(), code.reach(word)?))
    }

    /// For a word that fits the code, and has this `reach`.
    pub(crate) fn checked(code: &Code, word: WordView<'a>, reach: Reach) -> Self {
        let erased = word.erasures.clone().blocks(code.fold());
        let symbols = span(word.symbols);
        Self {
            symbols,
            values: code.values_of(symbols),
            alive: Cow::Owned(erased.complement(code.blocks())),
            reach,
        }
    }

    /// The word that has these n values, with no multipliers or basis, on the `alive` blocks.
    #[doc(hidden)]
    pub fn from_values(
        code: &Code,
        values: Values<'a>,
        alive: &'a Positions,
    ) -> Result<Self, Error> {
        Ok(Self {
            symbols: values.0,
            values: None,
            reach: code.reach_on(alive.len())?,
            alive: Cow::Borrowed(alive),
        })
    }

    /// Another word that `is_like` this one.
    pub(crate) fn sibling(&'a self, code: &Code, word: &'a Word) -> Self {
        let symbols = word.symbols().buf().span();
        Self {
            symbols,
            values: code.values_of(symbols),
            alive: Cow::Borrowed(&self.alive),
            reach: self.reach,
        }
    }

    /// The blocks that are not erased.
    #[inline]
    pub fn alive(&self) -> &Positions {
        &self.alive
    }

    /// The radii on them.
    #[inline]
    pub fn reach(&self) -> &Reach {
        &self.reach
    }

    /// A copy of all n values, with the code's basis and multipliers removed. Those of erased
    /// blocks mean nothing.
    pub fn values(&self, code: &Code) -> Vector {
        Vector::wrap(code.ring(), self.symbols().to_buf())
    }

    /// The same without a copy.
    #[doc(hidden)]
    #[inline]
    pub fn symbols(&self) -> Values<'_> {
        Values(self.values.as_ref().map_or(self.symbols, Buf::span))
    }
}
