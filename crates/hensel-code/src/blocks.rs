//! Correcting a block of bytes by any decoder.

use crate::Error;
use crate::code::Code;
use crate::list::List;
use crate::word::Word;
use hensel_ring::Vector;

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
        self.check_block(block)?;
        let mut known = block.to_vec();
        for &position in erasures {
            let mut symbols = known.chunks_mut(self.ring().element_bytes());
            symbols.nth(position).unwrap_or_default().fill(0);
        }
        let symbols = Vector::from_bytes(self.ring(), &known)?;
        let list = decode(&Word::with_erasures(symbols, erasures)?)?;
        let entry = list.nearest()?;
        block.copy_from_slice(&entry.codeword(self)?.symbols().to_bytes());
        Ok(entry.errors().len())
    }
}
