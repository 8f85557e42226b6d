//! Correcting a block of bytes by any decoder.

use crate::Error;
use crate::code::Code;
use crate::list::List;
use crate::word::{Word, erased};
use hensel_ring::Vector;
use std::borrow::Cow;

impl Code {
    /// Overwrites a block of bytes with the codeword of the nearest entry that `decode` gives for it,
    /// and returns the number of errors. On any error the block is unchanged. The bytes are those of
    /// [`Vector::from_bytes`], but for the erased symbols, which may hold anything.
    pub fn correct_by(
        &self,
        block: &mut [u8],
        erasures: &[usize],
        decode: impl FnOnce(&Word) -> Result<List, Error>,
    ) -> Result<usize, Error> {
        Block::new(self, block, erasures, None)?.correct_by(self, decode)
    }
}

/// A word in the user's own bytes, to be corrected in place.
pub struct Block<'a> {
    /// The n symbols, as [`Vector::from_bytes`] reads them. Erased ones may hold anything.
    pub bytes: &'a mut [u8],
    /// The positions of the erased symbols, ascending and distinct.
    pub erasures: Cow<'a, [usize]>,
    /// Receives the positions of the errors, if the user wants them. It starts empty.
    pub errors: Option<&'a mut Vec<usize>>,
}

impl<'a> Block<'a> {
    /// Checks the length and the erasures. It allocates only if the erasures need sorting.
    #[inline]
    pub fn new(
        code: &Code,
        bytes: &'a mut [u8],
        erasures: &'a [usize],
        mut errors: Option<&'a mut Vec<usize>>,
    ) -> Result<Self, Error> {
        errors.iter_mut().for_each(|errors| errors.clear());
        code.check_block(bytes)?;
        let is_set = erasures.is_sorted_by(|a, b| a < b) && erasures.last() < Some(&code.length());
        let erasures = match is_set {
            true => Cow::Borrowed(erasures),
            false => Cow::Owned(erased(erasures, code.length())?.into_vec()),
        };
        Ok(Self {
            bytes,
            erasures,
            errors,
        })
    }

    /// For bytes of the right length that have no erasures.
    #[inline]
    pub fn whole(bytes: &'a mut [u8]) -> Self {
        Self {
            bytes,
            erasures: Cow::Borrowed(&[]),
            errors: None,
        }
    }

    /// A copy as a word. It refuses a surviving symbol that is no element of the ring.
    pub fn to_word(&self, code: &Code) -> Result<Word, Error> {
        let (mut bytes, width) = (self.bytes.to_vec(), code.ring().element_bytes());
        for &position in &*self.erasures {
            bytes[position * width..][..width].fill(0);
        }
        Word::with_erasures(Vector::from_bytes(code.ring(), &bytes)?, &self.erasures)
    }

    /// See [`Code::correct_by`].
    pub fn correct_by(
        &mut self,
        code: &Code,
        decode: impl FnOnce(&Word) -> Result<List, Error>,
    ) -> Result<usize, Error> {
        let list = decode(&self.to_word(code)?)?;
        let entry = list.nearest()?;
        let codeword = entry.codeword(code)?;
        self.bytes.copy_from_slice(&codeword.symbols().to_bytes());
        if let Some(errors) = &mut self.errors {
            errors.extend(entry.errors());
        }
        Ok(entry.errors().len())
    }
}
