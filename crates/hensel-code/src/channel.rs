//! Seeded errors and erasures.

use crate::Error;
use crate::code::Code;
use crate::positions::Positions;
use crate::word::Word;
use hensel_arith::{Arithmetic, Buf};
use hensel_ring::internal::Wraps;
use hensel_ring::{GaloisRing, RandomStream, Vector};

/// How divisible by p the errors of a [`Channel`] are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Valuation {
    /// Uniform among the non-zero elements.
    #[default]
    Uniform,
    /// Uniform among the elements of this valuation, which is below a.
    Exactly(u32),
    /// Valuation j mod a in wrong block number j. This is the slowest case for a decoder.
    Layered,
}

/// Changes every symbol in some of the surviving blocks of a word, and erases others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Channel {
    errors: usize,
    erasures: usize,
    valuation: Valuation,
}

impl Channel {
    /// Makes so many blocks wrong.
    pub fn new(errors: usize) -> Self {
        Self {
            errors,
            erasures: 0,
            valuation: Valuation::Uniform,
        }
    }

    /// Also erases so many blocks.
    pub fn erasures(self, erasures: usize) -> Self {
        Self { erasures, ..self }
    }

    /// Chooses the valuation of the errors.
    pub fn valuation(self, valuation: Valuation) -> Self {
        Self { valuation, ..self }
    }

    /// The word after the channel. The blocks are chosen uniformly.
    pub fn corrupt(
        &self,
        code: &Code,
        word: &Word,
        stream: &mut RandomStream,
    ) -> Result<Word, Error> {
        let mut words = self.corrupt_joint(code, std::slice::from_ref(word), stream)?;
        Ok(words.swap_remove(0))
    }

    /// The words after the channel, which strikes the same blocks of each with independent errors.
    /// It spares the blocks that are erased in any of them.
    pub fn corrupt_joint(
        &self,
        code: &Code,
        words: &[Word],
        stream: &mut RandomStream,
    ) -> Result<Vec<Word>, Error> {
        let mut blocks = code.surviving_blocks(words)?.into_vec();
        self.check(code.ring(), blocks.len())?;
        choose(&mut blocks, self.errors + self.erasures, stream);
        let symbols = |blocks: &[usize]| Positions::from(blocks.to_vec()).symbols(code.fold());
        let wrong = symbols(&blocks[..self.errors]);
        let erased = symbols(&blocks[self.errors..][..self.erasures]);
        let corrupt = |word: &Word| {
            let mut symbols = word.symbols().buf().clone();
            for (index, &position) in wrong.iter().enumerate() {
                let valuation = self.valuation_in(index / code.fold(), code.ring());
                let error = draw_error(code.ops(), valuation, stream);
                code.ops().add_assign(symbols.at_mut(position), &error);
            }
            let erasures = [word.erasures(), &erased].concat();
            Word::with_erasures(Vector::wrap(code.ring(), symbols), &erasures)
        };
        words.iter().map(corrupt).collect()
    }

    /// The valuation of the errors in the wrong block of this number, if it is fixed.
    fn valuation_in(&self, block: usize, ring: &GaloisRing) -> Option<u32> {
        match self.valuation {
            Valuation::Uniform => None,
            Valuation::Exactly(valuation) => Some(valuation),
            Valuation::Layered => Some(block as u32 % ring.precision()),
        }
    }

    fn check(&self, ring: &GaloisRing, blocks: usize) -> Result<(), Error> {
        let (errors, erasures) = (self.errors, self.erasures);
        if errors.saturating_add(erasures) > blocks {
            return Err(Error::InvalidInput(format!(
                "{errors} errors and {erasures} erasures do not fit in {blocks} surviving blocks"
            )));
        }
        match self.valuation {
            Valuation::Exactly(valuation) if valuation >= ring.precision() => {
                Err(Error::InvalidInput(format!(
                    "valuation is {valuation}, but in {ring} it must be below {}",
                    ring.precision()
                )))
            }
            _ => Ok(()),
        }
    }
}

/// Moves a uniform choice of `count` items to the front.
pub(crate) fn choose(items: &mut [usize], count: usize, stream: &mut RandomStream) {
    for index in 0..count {
        items.swap(
            index,
            index + stream.below((items.len() - index) as u64) as usize,
        );
    }
}

pub(crate) fn draw_error(
    ops: &Arithmetic,
    valuation: Option<u32>,
    stream: &mut RandomStream,
) -> Buf {
    loop {
        let element = ops.random(1, stream);
        match valuation {
            None if !element.is_zero() => return element,
            Some(valuation) if ops.valuation(&element) == 0 => {
                return ops.mul(&ops.prime_power(valuation), &element);
            }
            _ => {}
        }
    }
}
