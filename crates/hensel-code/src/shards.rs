//! Erasure coding: shard i holds symbol i of each of many words, as [`Vector::to_bytes`] lays them out.

use crate::Error;
use crate::bands::Band;
use crate::code::Code;
use crate::positions::Positions;
use hensel_arith::{Buf, Span, SpanMut};
use hensel_ring::Vector;
use hensel_ring::internal::Wraps;
use hensel_runtime::{share, shielded};

/// The bytes of all shards that are converted to elements at a time, so that they stay in cache.
const CONVERTED_BYTES: usize = 1 << 17;
/// The bytes of each shard in one thread's task, if they need no conversion.
const TASK_BYTES: usize = 1 << 17;

impl Code {
    /// Overwrites the n − k `parity` shards with the parity of the k `data` shards.
    ///
    /// All shards have one length. Shard i holds symbol i of each word, as [`Vector::to_bytes`] lays
    /// them out, and the data shards are those at the [`message_positions`](Self::message_positions).
    ///
    /// ```
    /// use hensel_code::{Code, Preset};
    ///
    /// let code = Code::preset(Preset::BACKBLAZE, 3, 2)?;
    /// let mut parity = [[0; 4]];
    /// code.encode_shards(&[b"same", b"same"], &mut parity)?;
    /// assert_eq!(&parity[0], b"same");
    /// # Ok::<(), hensel_code::Error>(())
    /// ```
    pub fn encode_shards(
        &self,
        data: &[impl AsRef<[u8]>],
        parity: &mut [impl AsMut<[u8]>],
    ) -> Result<(), Error> {
        let data = Vec::from_iter(data.iter().map(AsRef::as_ref));
        self.encode_slices(&data, Vec::from_iter(parity.iter_mut().map(AsMut::as_mut)))
    }

    fn encode_slices(&self, data: &[&[u8]], parity: Vec<&mut [u8]>) -> Result<(), Error> {
        if (data.len(), parity.len()) != (self.dimension(), self.parity()) {
            return Err(Error::InvalidInput(format!(
                "there are {} data shards and {} parity shards, but this code has {} and {}",
                data.len(),
                parity.len(),
                self.dimension(),
                self.parity()
            )));
        }
        let lengths = data.iter().map(|shard| shard.len());
        self.words_in_shards(lengths.chain(parity.iter().map(|shard| shard.len())))?;
        for (index, shard) in data.iter().enumerate() {
            self.check_shard(index, shard, "")?;
        }
        let base = Positions::from_iter(self.message_positions());
        self.extend_shards(&base, data, &base.complement(self.length()), parity);
        Ok(())
    }

    /// The number of words in shards with these lengths, which must be equal and hold whole symbols.
    #[doc(hidden)]
    pub fn words_in_shards(
        &self,
        mut lengths: impl Iterator<Item = usize>,
    ) -> Result<usize, Error> {
        let (len, symbol_bytes) = (lengths.next().unwrap_or(0), self.ring().element_bytes());
        if let Some((other, index)) = lengths.zip(1..).find(|&(other, _)| other != len) {
            return Err(Error::InvalidInput(format!(
                "shard {index} has {other} bytes, but shard 0 has {len}; a shard that is to be written needs its full length too"
            )));
        }
        match len.is_multiple_of(symbol_bytes) {
            true => Ok(len / symbol_bytes),
            false => Err(Error::InvalidInput(format!(
                "the shards have {len} bytes, which is no multiple of the {symbol_bytes} of a symbol"
            ))),
        }
    }

    /// Refuses a shard with a symbol that is no element of the ring. `advice` ends the message.
    #[doc(hidden)]
    pub fn check_shard(&self, index: usize, shard: &[u8], advice: &str) -> Result<(), Error> {
        const SYMBOLS_AT_A_TIME: usize = 4096;
        let (ring, size) = (self.ring(), self.ops().size());
        let symbol_bytes = ring.element_bytes();
        if size.is_even() && size.precision() as usize * size.degree() == 8 * symbol_bytes {
            return Ok(());
        }
        let is_invalid = |bytes: &[u8]| Vector::from_bytes(ring, bytes).is_err();
        let parts = shard.chunks(SYMBOLS_AT_A_TIME * symbol_bytes);
        let Some((part, number)) = parts.zip(0..).find(|(part, _)| is_invalid(part)) else {
            return Ok(());
        };
        let valid = part.chunks(symbol_bytes).take_while(|s| !is_invalid(s));
        let symbol = number * SYMBOLS_AT_A_TIME + valid.count();
        Err(Error::InvalidInput(format!(
            "symbol {symbol} of shard {index} is no element of {ring}{advice}"
        )))
    }

    /// Whether a symbol is the same single byte in a shard as in a vector.
    #[doc(hidden)]
    pub fn has_byte_symbols(&self) -> bool {
        self.ring().element_bytes() == 1 && self.ops().width() == 1
    }

    /// Overwrites the shards at `targets` with the codewords that go through the checked `sources`
    /// at the k positions `base`. It cannot be cancelled, so that no shard is left half written.
    #[doc(hidden)]
    pub fn extend_shards(
        &self,
        base: &Positions,
        sources: &[&[u8]],
        targets: &[usize],
        outputs: Vec<&mut [u8]>,
    ) {
        let (len, symbol_bytes) = (sources[0].len(), self.ring().element_bytes());
        let is_direct = self.has_byte_symbols() && self.basis().is_none();
        let step = match is_direct {
            true => TASK_BYTES,
            false => {
                (CONVERTED_BYTES / (self.length() * self.ops().width())).max(64) * symbol_bytes
            }
        };
        let mut outputs = outputs.into_iter();
        let extend = |band: Band<'_>| {
            let outputs = outputs.by_ref().take(band.targets.len());
            let mut outputs = Vec::from_iter(outputs.map(|shard| shard.chunks_mut(step)));
            let tasks = (0..len).step_by(step).map(|start| {
                let pieces = Vec::from_iter(outputs.iter_mut().filter_map(Iterator::next));
                (start..len.min(start + step), pieces)
            });
            let nanos = band.nanos(self.ops(), len / symbol_bytes);
            share(nanos, tasks, |(bytes, pieces)| {
                let sources = sources.iter().map(|source| &source[bytes.clone()]);
                if !is_direct {
                    return self.extend_converting(&band, sources.collect(), pieces);
                }
                let mut rows = Vec::from_iter(pieces.into_iter().map(|row| SpanMut::new(row, 1)));
                let columns = Vec::from_iter(sources.map(|source| Span::new(source, 1)));
                band.multiply(self.ops(), &mut rows, None, &columns);
            });
        };
        shielded(|| Band::extending(self, base, targets).for_each(extend));
    }

    /// Multiplies by a band, for symbols whose bytes must be converted to elements and back.
    fn extend_converting(&self, band: &Band<'_>, sources: Vec<&[u8]>, outputs: Vec<&mut [u8]>) {
        let elements = |bytes| {
            let symbols = Vector::from_bytes(self.ring(), bytes).expect("the shard was checked");
            (self.elements_of(symbols.buf().span())).unwrap_or_else(|| symbols.into_buf())
        };
        let columns = Vec::from_iter(sources.into_iter().map(elements));
        let mut rows = vec![self.ops().zeros(columns[0].len()); outputs.len()];
        band.multiply(
            self.ops(),
            &mut Vec::from_iter(rows.iter_mut().map(Buf::span_mut)),
            None,
            &Vec::from_iter(columns.iter().map(Buf::span)),
        );
        for (output, row) in outputs.into_iter().zip(rows) {
            output.copy_from_slice(&Vector::wrap(self.ring(), self.in_basis(row)).to_bytes());
        }
    }
}
