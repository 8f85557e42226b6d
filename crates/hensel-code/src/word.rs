//! Received words.

use crate::Error;
use crate::positions::Positions;
use hensel_ring::internal::Wraps;
use hensel_ring::{Vector, View};
use std::fmt;

/// n symbols in one flat list, folded or not, some of which may be erased.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Word {
    symbols: Vector,
    erasures: Positions,
}

/// A word whose symbols are borrowed. Those that are erased may hold anything.
#[derive(Clone, Copy)]
pub struct WordView<'a> {
    /// All n symbols.
    pub symbols: View<'a>,
    /// The positions of the erased symbols.
    pub erasures: &'a Positions,
}

/// The set of these positions, if they lie in a word of `len` symbols.
pub(crate) fn erased(positions: &[usize], len: usize) -> Result<Positions, Error> {
    let erasures = Positions::from(positions.to_vec());
    match erasures.last() {
        Some(&last) if last >= len => Err(Error::InvalidInput(format!(
            "position {last} is erased, but the word has {len} symbols"
        ))),
        _ => Ok(erasures),
    }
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
            erasures: Positions::default(),
        }
    }

    /// A word whose symbols at these positions are unknown. Each erases its whole block.
    pub fn with_erasures(symbols: Vector, erasures: &[usize]) -> Result<Self, Error> {
        let erasures = erased(erasures, symbols.len())?;
        let ring = symbols.ring().clone();
        let mut buf = symbols.into_buf();
        for &position in &erasures {
            buf.at_mut(position).clear();
        }
        let symbols = Vector::wrap(&ring, buf);
        Ok(Self { symbols, erasures })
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

    /// The symbols, with zeros for the erased ones.
    pub fn into_symbols(self) -> Vector {
        self.symbols
    }

    /// The same word, borrowed.
    #[doc(hidden)]
    #[inline]
    pub fn view(&self) -> WordView<'_> {
        WordView {
            symbols: self.symbols.view(),
            erasures: &self.erasures,
        }
    }

    /// Whether both have the same ring, length and erasures.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        self.symbols.len() == other.symbols.len()
            && self.erasures.iter().eq(&other.erasures)
            && self.symbols.ring() == other.symbols.ring()
    }
}

/// A list of the symbols, with `?` for an erased one.
impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("[")?;
        for (position, symbol) in self.symbols.iter().enumerate() {
            f.write_str(if position == 0 { "" } else { ", " })?;
            match self.erasures.contains(position) {
                true => f.write_str("?")?,
                false => write!(f, "{symbol}")?,
            }
        }
        f.write_str("]")
    }
}
