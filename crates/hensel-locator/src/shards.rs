//! Words held as one slice of bytes for each position.

use crate::words::{Band, ByMatrix, Column, Columns};
use hensel_arith::Span;
use hensel_code::plan::Positions;
use hensel_code::{Code, Error, Vector};
use hensel_ring::internal::Wraps;
use hensel_runtime::share;
use std::ops::Range;

/// The symbols that are validated at a time.
const VALIDATED: usize = 4096;

/// Shards of equal length. Those that may be read hold symbols in the layout of `Vector::to_bytes`.
pub(crate) struct Shards<'a> {
    code: &'a Code,
    shards: Vec<&'a [u8]>,
    symbol_bytes: usize,
    words: usize,
}

impl<'a> Shards<'a> {
    /// The shards, and their blocks in which none is missing.
    pub(crate) fn new(
        code: &'a Code,
        shards: &'a [&mut [u8]],
        missing: &[usize],
    ) -> Result<(Self, Positions), Error> {
        let invalid = |message| Err(Error::InvalidInput(message));
        let n = code.length();
        let symbol_bytes = code.ring().element_bytes();
        if shards.len() != n {
            return invalid(format!("there are {} shards, but n is {n}", shards.len()));
        }
        let len = shards[0].len();
        if let Some(index) = shards.iter().position(|shard| shard.len() != len) {
            let other = shards[index].len();
            return invalid(format!(
                "shard {index} has {other} bytes, but shard 0 has {len}; a missing shard needs its full length too"
            ));
        }
        if !len.is_multiple_of(symbol_bytes) {
            return invalid(format!(
                "the shards have {len} bytes, which is no multiple of the {symbol_bytes} of a symbol"
            ));
        }
        if let Some(index) = missing.iter().find(|&&index| index >= n) {
            return invalid(format!("shard {index} is missing, but there are only {n}"));
        }
        let erased = Positions::from_iter(missing.iter().copied()).blocks(code.fold());
        let alive = erased.complement(code.blocks());
        let shards = Self {
            code,
            shards: shards.iter().map(|shard| &**shard).collect(),
            symbol_bytes,
            words: len / symbol_bytes,
        };
        for &index in alive.symbols(code.fold()).iter() {
            shards.validate(index)?;
        }
        Ok((shards, alive))
    }

    fn validate(&self, index: usize) -> Result<(), Error> {
        let size = self.code.ops().size();
        if size.is_even() && size.precision() as usize * size.degree() == 8 * self.symbol_bytes {
            return Ok(());
        }
        let ring = self.code.ring();
        let is_invalid = |bytes: &[u8]| Vector::from_bytes(ring, bytes).is_err();
        let parts = self.shards[index].chunks(VALIDATED * self.symbol_bytes);
        let Some((part, number)) = parts.zip(0..).find(|(part, _)| is_invalid(part)) else {
            return Ok(());
        };
        let symbols = part.chunks(self.symbol_bytes);
        let symbol = number * VALIDATED + symbols.take_while(|bytes| !is_invalid(bytes)).count();
        Err(Error::InvalidInput(format!(
            "symbol {symbol} of shard {index} is no element of {ring}; name that shard as missing"
        )))
    }

    /// Whether a symbol is one byte, in a shard as in memory.
    fn is_verbatim(&self) -> bool {
        self.symbol_bytes == 1 && self.code.ops().width() == 1
    }

    fn write(&self, bytes: &mut [u8], symbols: Span<'_>) {
        match self.is_verbatim() {
            true => bytes.copy_from_slice(symbols.bytes()),
            false => {
                let symbols = Vector::wrap(self.code.ring(), symbols.to_buf());
                bytes.copy_from_slice(&symbols.to_bytes());
            }
        }
    }
}

impl Columns for Shards<'_> {
    fn count(&self) -> usize {
        self.words
    }

    fn symbols(&self, positions: &[usize], words: Range<usize>) -> Vec<Column<'_>> {
        let size = self.symbol_bytes;
        let column = |&position: &usize| {
            let bytes = &self.shards[position][words.start * size..words.end * size];
            if self.is_verbatim() {
                return Column::Borrowed(Span::new(bytes, 1));
            }
            let symbols = Vector::from_bytes(self.code.ring(), bytes).map(Wraps::into_buf);
            Column::Owned(symbols.expect("the shard was validated"))
        };
        positions.iter().map(column).collect()
    }
}

/// Overwrites all shards outside the `good` blocks, on which every word is a codeword.
pub(crate) fn rebuild(code: &Code, shards: &mut [&mut [u8]], good: &Positions) {
    let symbol_bytes = code.ring().element_bytes();
    let words = shards[0].len() / symbol_bytes;
    let good = good.symbols(code.fold());
    let base = good.first(code.dimension());
    let targets = good.complement(code.length());
    let mut readable = Vec::new();
    let mut writable = Vec::new();
    for (index, shard) in shards.iter_mut().enumerate() {
        if good.contains(index) {
            readable.push(&**shard);
        } else {
            readable.push(&[]);
            writable.push(&mut **shard);
        }
    }
    let source = Shards {
        code,
        shards: readable,
        symbol_bytes,
        words,
    };
    let matrix = ByMatrix::new(code, &source);
    let len = matrix.tile_len();
    let mut writable = writable.into_iter();
    for band in Band::extending(code, &base, &targets) {
        let outputs = writable.by_ref().take(band.targets.len());
        let mut outputs = Vec::from_iter(outputs.map(|shard| shard.chunks_mut(len * symbol_bytes)));
        let tiles = (0..words).step_by(len).map(|start| {
            let pieces = Vec::from_iter(outputs.iter_mut().filter_map(Iterator::next));
            (start..words.min(start + len), pieces)
        });
        share(matrix.band_nanos(&band, words), tiles, |(tile, pieces)| {
            let rows = matrix.product(&band, &tile);
            for (piece, start) in pieces.into_iter().zip((0..).step_by(tile.len())) {
                source.write(piece, rows.slice(start..start + tile.len()));
            }
        });
    }
}
