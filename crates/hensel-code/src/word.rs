//! Received words.

use crate::{Code, Error, Reach, Vector};
use hensel_ring::internal::{Buf, Span, Wraps, arithmetic};
use std::borrow::Cow;

/// n symbols in one flat list, folded or not, some of which may be erased.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Word {
    symbols: Vector,
    erasures: Vec<usize>,
}

impl From<Vector> for Word {
    fn from(symbols: Vector) -> Self {
        Self::new(symbols)
    }
}

impl Word {
    /// A word with nothing erased.
    pub fn new(symbols: Vector) -> Self {
        Self {
            symbols,
            erasures: Vec::new(),
        }
    }

    /// A word whose symbols at these positions are unknown. Each erases its whole block.
    pub fn with_erasures(symbols: Vector, erasures: &[usize]) -> Result<Self, Error> {
        let mut erasures = erasures.to_vec();
        erasures.sort_unstable();
        erasures.dedup();
        match erasures.last() {
            None => Ok(Self::new(symbols)),
            Some(&last) if last >= symbols.len() => Err(Error::InvalidInput(format!(
                "position {last} is erased, but the word has {} symbols",
                symbols.len()
            ))),
            Some(_) => {
                let (ring, mut buf) = (symbols.ring().clone(), symbols.into_buf());
                erasures
                    .iter()
                    .for_each(|&position| buf.at_mut(position).clear());
                Ok(Self {
                    symbols: Vector::wrap(&ring, buf),
                    erasures,
                })
            }
        }
    }

    /// The symbols, with zeros for the erased ones.
    #[inline]
    pub fn symbols(&self) -> &Vector {
        &self.symbols
    }

    /// The positions of the erased symbols, ascending.
    #[inline]
    pub fn erasures(&self) -> &[usize] {
        &self.erasures
    }

    /// Whether both have the same ring, length and erasures.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        self.symbols.len() == other.symbols.len()
            && self.erasures.iter().eq(&other.erasures)
            && self.symbols.ring() == other.symbols.ring()
    }

    /// Also checks that the word fits the code.
    pub(crate) fn erased_blocks(&self, code: &Code) -> Result<Vec<usize>, Error> {
        code.ring().require(self.symbols.ring())?;
        let (given, n) = (self.symbols.len(), code.length());
        if given != n {
            return Err(Error::InvalidInput(format!(
                "the word has {given} symbols, but n is {n}"
            )));
        }
        let mut blocks: Vec<_> = self
            .erasures
            .iter()
            .map(|position| position / code.fold())
            .collect();
        blocks.dedup();
        Ok(blocks)
    }

    pub(crate) fn alive_blocks(&self, code: &Code) -> Result<Vec<usize>, Error> {
        let (erased, all) = (self.erased_blocks(code)?, Vec::from_iter(0..code.blocks()));
        Ok(if erased.is_empty() {
            all
        } else {
            difference(&all, &erased)
        })
    }
}

/// The members of one ascending list that are not in another.
pub fn difference(all: &[usize], removed: &[usize]) -> Vec<usize> {
    // Without branches, since which are removed is unpredictable.
    let (mut kept, mut count, mut next, mut other) = (all.to_vec(), 0, 0, 0);
    while let (Some(&member), Some(&gone)) = (all.get(next), removed.get(other)) {
        kept[count] = member;
        count += usize::from(member < gone);
        next += usize::from(member <= gone);
        other += usize::from(member >= gone);
    }
    kept.drain(count..next);
    kept
}

/// A word that fits its code and has at least k surviving symbols.
pub struct Received<'a> {
    symbols: Cow<'a, Buf>,
    /// The blocks that are not erased, ascending.
    pub alive: Cow<'a, [usize]>,
    /// The radii on them.
    pub reach: Reach,
}

impl<'a> Received<'a> {
    /// Checks a word.
    pub fn new(code: &Code, word: &'a Word) -> Result<Self, Error> {
        let alive = word.alive_blocks(code)?;
        let reach = code.reach_on(alive.len())?;
        Ok(Self::checked(code, word, alive.into(), reach))
    }

    /// Another word that `is_like` this one.
    pub(crate) fn sibling(&'a self, code: &Code, word: &'a Word) -> Self {
        Self::checked(code, word, Cow::Borrowed(&self.alive), self.reach)
    }

    fn checked(code: &Code, word: &'a Word, alive: Cow<'a, [usize]>, reach: Reach) -> Self {
        let symbols = match code.inverse_multipliers() {
            Some(inverses) => Cow::Owned(arithmetic(code.ring()).mul(inverses, word.symbols.buf())),
            None => Cow::Borrowed(word.symbols.buf()),
        };
        Self {
            symbols,
            alive,
            reach,
        }
    }

    /// All n symbols, with the multipliers divided out. Those of erased blocks mean nothing.
    #[inline]
    pub fn symbols(&self) -> Span<'_> {
        self.symbols.span()
    }
}
