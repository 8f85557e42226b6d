//! Words held as one slice of bytes for each position.

use crate::words::{Column, Columns};
use hensel_arith::Span;
use hensel_code::plan::Positions;
use hensel_code::{Code, Error, Vector};
use hensel_ring::internal::Wraps;
use std::ops::Range;

/// Shards of equal length. Those that are not missing hold symbols as `Vector::to_bytes` lays them out.
pub(crate) struct Shards<'a> {
    code: &'a Code,
    shards: &'a [&'a [u8]],
    words: usize,
    /// The blocks in which no shard is missing.
    pub(crate) alive: Positions,
}

impl<'a> Shards<'a> {
    /// Refuses shards that do not fit the code.
    pub(crate) fn new(
        code: &'a Code,
        shards: &'a [&'a [u8]],
        missing: &[usize],
    ) -> Result<Self, Error> {
        let invalid = |message| Err(Error::InvalidInput(message));
        let n = code.length();
        if shards.len() != n {
            return invalid(format!("there are {} shards, but n is {n}", shards.len()));
        }
        let words = code.words_in_shards(shards.iter().map(|shard| shard.len()))?;
        if let Some(index) = missing.iter().find(|&&index| index >= n) {
            return invalid(format!("shard {index} is missing, but there are only {n}"));
        }
        let erased = Positions::from_iter(missing.iter().copied()).blocks(code.fold());
        let alive = erased.complement(code.blocks());
        for &index in alive.symbols(code.fold()).iter() {
            code.check_shard(index, shards[index], "; name that shard as missing")?;
        }
        Ok(Self {
            code,
            shards,
            words,
            alive,
        })
    }
}

impl Columns for Shards<'_> {
    fn count(&self) -> usize {
        self.words
    }

    fn symbols(&self, positions: &[usize], words: Range<usize>) -> Vec<Column<'_>> {
        let size = self.code.ring().element_bytes();
        let has_byte_symbols = self.code.has_byte_symbols();
        let column = |&position: &usize| {
            let bytes = &self.shards[position][words.start * size..words.end * size];
            if has_byte_symbols {
                return Column::Borrowed(Span::new(bytes, 1));
            }
            let symbols = Vector::from_bytes(self.code.ring(), bytes).map(Wraps::into_buf);
            Column::Owned(symbols.expect("the shard was checked"))
        };
        positions.iter().map(column).collect()
    }
}
