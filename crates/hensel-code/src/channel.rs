//! Seeded errors and erasures.

use crate::Error;
use crate::code::Code;
use crate::decoys::{self, Decoys};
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
    /// The codewords to bring equally close, the sent one included.
    planted: usize,
    /// Whether planting fewer is acceptable.
    may_plant_fewer: bool,
}

impl Channel {
    /// Makes `errors` blocks wrong.
    pub fn new(errors: usize) -> Self {
        Self {
            errors,
            erasures: 0,
            valuation: Valuation::Uniform,
            planted: 1,
            may_plant_fewer: false,
        }
    }

    /// Also erases `erasures` other blocks.
    pub fn erasures(self, erasures: usize) -> Self {
        Self { erasures, ..self }
    }

    /// Chooses the valuation of the errors.
    pub fn valuation(self, valuation: Valuation) -> Self {
        Self { valuation, ..self }
    }

    /// Chooses the errors so that `count` codewords, the sent one among them, are equally close to
    /// the word. Random errors almost never give a list of more than one.
    ///
    /// The other codewords differ from the sent one by the errors' valuation, or with
    /// [`Valuation::Layered`] by the valuations 1, 2, …. Corrupting is refused if the word is no
    /// codeword, or if the errors are too few: with distance d on the surviving blocks, it takes at
    /// least d·(`count` − 1)/`count`.
    pub fn planted(self, count: usize) -> Self {
        Self {
            planted: count,
            may_plant_fewer: false,
            ..self
        }
    }

    /// Like [`planted`](Self::planted), but if the errors are too few it plants fewer codewords, and
    /// the last of them may be farther away.
    pub fn planted_at_most(self, count: usize) -> Self {
        Self {
            may_plant_fewer: true,
            ..self.planted(count.max(1))
        }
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
        if self.planted > 1 && !self.may_plant_fewer {
            let surviving = blocks.len() - self.erasures;
            decoys::check_room(code, words, self.planted, self.errors, surviving)?;
        }
        choose(&mut blocks, self.errors + self.erasures, stream);
        let (wrong, rest) = blocks.split_at(self.errors);
        let (erased, right) = rest.split_at(self.erasures);
        let set = |blocks: &[usize]| Positions::from(blocks.to_vec());
        let positions = set(wrong).symbols(code.fold());
        let add_errors = |word: &Word| {
            let mut symbols = word.symbols().buf().clone();
            for (index, &position) in positions.iter().enumerate() {
                let valuation = self.valuation_in(index / code.fold(), code.ring());
                let error = draw_error(code.ops(), valuation, stream);
                code.ops().add_assign(symbols.at_mut(position), &error);
            }
            symbols
        };
        let mut received = Vec::from_iter(words.iter().map(add_errors));
        if self.planted > 1 {
            let decoys = Decoys::new(code, set(right), set(wrong), stream);
            let constant = |decoy: usize| {
                let valuation = self.valuation_in(decoy + 1, code.ring());
                draw_error(code.ops(), valuation, stream)
            };
            let made = decoys.write(code, words, &mut received, self.planted - 1, constant);
            if made + 1 < self.planted && !self.may_plant_fewer {
                return Err(Error::InvalidInput(format!(
                    "{} has too few elements of this valuation to plant {} codewords",
                    code.ring(),
                    self.planted
                )));
            }
        }
        let erased = set(erased).symbols(code.fold());
        let erase = |(symbols, word): (Buf, &Word)| {
            let erasures = [word.erasures(), &erased].concat();
            Word::with_erasures(Vector::wrap(code.ring(), symbols), &erasures)
        };
        received.into_iter().zip(words).map(erase).collect()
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
        if self.planted == 0 {
            let message = "planted counts the sent codeword too, so it must be at least 1";
            return Err(Error::InvalidInput(message.into()));
        }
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
