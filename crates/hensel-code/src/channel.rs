//! Seeded errors and erasures.

use crate::code::positions;
use crate::{Code, Error, RandomStream, Vector, Word};
use hensel_ring::internal::{Arithmetic, Buf, Wraps, arithmetic};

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
        let (ring, mut blocks) = (code.ring(), word.alive_blocks(code)?);
        let (
            ops,
            Self {
                errors,
                erasures,
                valuation,
            },
        ) = (arithmetic(ring), *self);
        if errors.saturating_add(erasures) > blocks.len() {
            let message = format!(
                "{errors} errors and {erasures} erasures do not fit in {} surviving blocks",
                blocks.len()
            );
            return Err(Error::InvalidInput(message));
        }
        if let Valuation::Exactly(valuation) = valuation
            && valuation >= ring.precision()
        {
            let message = format!(
                "valuation is {valuation}, but in {ring} it must be below {}",
                ring.precision()
            );
            return Err(Error::InvalidInput(message));
        }
        choose(&mut blocks, errors + erasures, stream);
        blocks[..errors].sort_unstable();
        let mut symbols = word.symbols().buf().clone();
        for (index, position) in positions(code, &blocks[..errors]).into_iter().enumerate() {
            let exactly = match valuation {
                Valuation::Uniform => None,
                Valuation::Exactly(valuation) => Some(valuation),
                Valuation::Layered => Some((index / code.fold()) as u32 % ring.precision()),
            };
            ops.add_assign(symbols.at_mut(position), &draw_error(ops, exactly, stream));
        }
        let erased = [
            word.erasures(),
            &positions(code, &blocks[errors..errors + erasures]),
        ]
        .concat();
        Word::with_erasures(Vector::wrap(ring, symbols), &erased)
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
