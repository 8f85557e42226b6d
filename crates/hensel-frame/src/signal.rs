//! The part of an input that is in memory, addressed by bit.

use std::io::{self, Read};
use std::ops::Range;

use bytemuck::{cast_slice, try_cast_slice};
use hensel_code::{Error, GaloisRing};
use hensel_soft::hard_bits;

/// How an input spells its bits. The first bit of a byte or a symbol is its highest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// Eight bits in each byte.
    #[default]
    Bytes,
    /// The characters `0`, `1` and `?` for an unknown bit, with any white space.
    Bits,
    /// One signed byte for each bit. It is positive for 0, and its size is the confidence.
    I8,
    /// The same with a little-endian 32-bit float for each bit.
    F32,
}

impl Form {
    /// Whether each bit comes with a confidence.
    pub fn has_confidence(self) -> bool {
        matches!(self, Self::I8 | Self::F32)
    }

    /// The bits that such a stream has for one symbol. Only bytes pad a symbol to whole bytes.
    pub fn symbol_bits(self, ring: &GaloisRing) -> usize {
        match self {
            Self::Bytes => 8 * ring.element_bytes(),
            _ => ring.degree(),
        }
    }
}

/// The input that has arrived and is still needed.
#[derive(Clone, Debug, Default)]
pub struct Signal {
    form: Form,
    is_inverted: bool,
    /// The input as it came, except that the characters of [`Form::Bits`] are packed into bytes.
    data: Vec<u8>,
    /// The bits of `data` that are unknown. It is empty if none is, and otherwise as long as `data`.
    unknown: Vec<u8>,
    /// The position in the stream of the first bit of `data`.
    origin: i64,
    /// The bits at the end of packed `data` that are not filled yet.
    spare_bits: u8,
    /// The bytes of text so far, and the line feeds among them.
    text_bytes: u64,
    line_feeds: u64,
}

impl Signal {
    /// An empty signal.
    pub fn new(form: Form) -> Self {
        Self {
            form,
            ..Self::default()
        }
    }

    /// Takes every bit for its opposite, as for a demodulator whose positive values mean 1.
    #[must_use]
    pub fn inverted(mut self, is_inverted: bool) -> Self {
        self.is_inverted = is_inverted;
        self
    }

    /// Its form.
    pub fn form(&self) -> Form {
        self.form
    }

    /// The number of bits that have arrived.
    pub fn bits(&self) -> u64 {
        self.end() as u64
    }

    /// The bytes of memory that they take.
    pub fn stored_bytes(&self) -> usize {
        self.data.len()
    }

    /// The hard decisions of the bits in memory, in whole bytes. An unknown bit is 0.
    pub fn hard_decisions(&self) -> Vec<u8> {
        let mut bytes = vec![0; (self.end() - self.origin) as usize / 8];
        self.read(self.origin, false, &mut bytes);
        bytes
    }

    /// Appends more input, which may end anywhere.
    ///
    /// # Errors
    /// At a NaN, an infinity or a character that is no bit. The bits before it are kept.
    pub fn push(&mut self, input: &[u8]) -> Result<(), Error> {
        let start = self.data.len();
        match self.form {
            Form::Bits => return input.iter().try_for_each(|&byte| self.push_character(byte)),
            _ => self.data.extend_from_slice(input),
        }
        self.accept_from(start)
    }

    /// Appends bytes of which some bits are unknown. `unknown` has the index of each such byte in
    /// `bytes`, with a mask of those bits.
    ///
    /// # Panics
    /// If the form is not [`Form::Bytes`], or an index is out of range.
    pub fn push_partly_known(&mut self, bytes: &[u8], unknown: &[(usize, u8)]) {
        assert_eq!(self.form, Form::Bytes, "only bytes take a mask");
        let start = self.data.len();
        self.data.extend_from_slice(bytes);
        if self.has_unknown() || !unknown.is_empty() {
            self.unknown.resize(self.data.len(), 0);
        }
        for &(index, bits) in unknown {
            self.unknown[start + index] = bits;
        }
    }

    /// Appends what one call of `input.read` gives, up to `most` bytes and without a copy. Returns
    /// whether that was anything.
    ///
    /// # Errors
    /// As [`push`](Self::push), or if reading fails.
    pub fn read_from(&mut self, input: &mut dyn Read, most: usize) -> Result<bool, Error> {
        let start = self.data.len();
        self.data.resize(start + most, 0);
        let outcome = loop {
            match input.read(&mut self.data[start..]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                outcome => break outcome,
            }
        };
        self.data.truncate(start + *outcome.as_ref().unwrap_or(&0));
        let count = outcome
            .map_err(|error| Error::InvalidInput(format!("cannot read the input: {error}")))?;
        if self.form == Form::Bits {
            let text = self.data.split_off(start);
            self.push(&text)?;
        } else {
            self.accept_from(start)?;
        }
        Ok(count > 0)
    }

    /// Checks the data from byte `start` on.
    fn accept_from(&mut self, start: usize) -> Result<(), Error> {
        if self.has_unknown() {
            self.unknown.resize(self.data.len(), 0);
        }
        if self.form != Form::F32 {
            return Ok(());
        }
        let values = &self.data.as_chunks::<4>().0[start / 4..];
        let is_bad = |value: &[u8; 4]| !f32::from_le_bytes(*value).is_finite();
        // A loop without an early exit is vectorised.
        if !values.iter().fold(false, |any, value| any | is_bad(value)) {
            return Ok(());
        }
        let index = values.iter().position(is_bad).unwrap_or(0);
        let value = f32::from_le_bytes(values[index]);
        self.data.truncate(4 * (start / 4 + index));
        Err(Error::InvalidInput(format!(
            "the value at byte {} is {value}, but soft values must be finite; check that the input is little-endian 32-bit floats",
            4 * self.end()
        )))
    }

    fn push_character(&mut self, byte: u8) -> Result<(), Error> {
        self.text_bytes += 1;
        self.line_feeds += u64::from(byte == b'\n');
        match byte {
            b'0' | b'1' | b'?' => {}
            // UTF-16 has a zero beside each character, and DOS ends a file with 0x1a.
            b' ' | b'\t'..=b'\r' | 0 | 0x1a => return Ok(()),
            0xef | 0xbb | 0xbf | 0xfe | 0xff if self.text_bytes <= 3 => return Ok(()),
            _ => {
                let advice = match byte {
                    1 => "; turn bytes of 0 and 1 into characters with tr '\\0\\1' 01",
                    _ => "",
                };
                return Err(Error::InvalidInput(format!(
                    "line {}: `{}` at byte {} is not 0, 1, ? or white space{advice}",
                    self.line_feeds + 1,
                    byte.escape_ascii(),
                    self.text_bytes - 1
                )));
            }
        }
        if self.spare_bits == 0 {
            self.data.push(0);
            self.spare_bits = 8;
        }
        self.spare_bits -= 1;
        let last = self.data.len() - 1;
        self.data[last] |= u8::from(byte == b'1') << self.spare_bits;
        if byte == b'?' || self.has_unknown() {
            self.unknown.resize(last + 1, 0);
            self.unknown[last] |= u8::from(byte == b'?') << self.spare_bits;
        }
        Ok(())
    }

    /// Fails if the input has ended inside a value.
    pub(crate) fn check_end(&self) -> Result<(), Error> {
        match self.data.len() % 4 {
            extra @ 1.. if self.form == Form::F32 => Err(Error::InvalidInput(format!(
                "the input is cut short inside a value: it ends with {extra} of the 4 bytes of a float"
            ))),
            _ => Ok(()),
        }
    }

    /// The position after the last bit.
    #[inline]
    pub(crate) fn end(&self) -> i64 {
        let len = self.data.len() as i64;
        self.origin
            + match self.form {
                Form::Bytes | Form::Bits => 8 * len - i64::from(self.spare_bits),
                Form::I8 => len,
                Form::F32 => len / 4,
            }
    }

    #[inline]
    pub(crate) fn has_unknown(&self) -> bool {
        !self.unknown.is_empty()
    }

    /// Whether every byte that holds these bits is `byte`.
    pub(crate) fn is_all(&self, bits: Range<i64>, byte: u8) -> bool {
        let bytes = self.index(bits.start)..self.index(bits.end);
        self.data[bytes].iter().all(|&own| own == byte)
    }

    /// Fills `out` with the hard decisions from position `start` on, or with their opposites. Bits
    /// that are not in memory are taken for zeros.
    #[inline]
    pub(crate) fn read(&self, start: i64, is_inverted: bool, out: &mut [u8]) {
        if start < self.origin || start + 8 * out.len() as i64 > self.end() {
            return pack(start, out, |bit| self.value(bit, is_inverted) < 0.0);
        }
        let offset = (start - self.origin) as usize;
        match self.form {
            Form::Bytes | Form::Bits => read_bits(&self.data, offset, out),
            Form::I8 => hard_bits(
                cast_slice::<_, i8>(&self.data[offset..][..8 * out.len()]),
                out,
            ),
            Form::F32 => match try_cast_slice::<_, f32>(&self.data[4 * offset..][..32 * out.len()])
            {
                Ok(values) if cfg!(target_endian = "little") => hard_bits(values, out),
                _ => return pack(start, out, |bit| self.value(bit, is_inverted) < 0.0),
            },
        }
        if is_inverted != self.is_inverted {
            out.iter_mut().for_each(|byte| *byte = !*byte);
        }
    }

    /// Fills `out` with a mask of the bits from position `start` on that were marked as unknown.
    pub(crate) fn read_unknown(&self, start: i64, out: &mut [u8]) {
        let is_unknown = |bit: i64| {
            (self.origin..self.end()).contains(&bit) && self.packed_bit(&self.unknown, bit)
        };
        pack(start, out, is_unknown);
    }

    /// The soft value of one bit, or its opposite. A hard decision is ±1, and an unknown bit is 0.
    #[inline]
    pub(crate) fn value(&self, bit: i64, is_inverted: bool) -> f32 {
        if !(self.origin..self.end()).contains(&bit) {
            return 0.0;
        }
        let offset = (bit - self.origin) as usize;
        let value = match self.form {
            Form::I8 => f32::from(self.data[offset] as i8),
            Form::F32 => f32::from_le_bytes(self.data.as_chunks().0[offset]),
            _ if self.packed_bit(&self.unknown, bit) => 0.0,
            _ if self.packed_bit(&self.data, bit) => -1.0,
            _ => 1.0,
        };
        match is_inverted != self.is_inverted {
            true => -value,
            false => value,
        }
    }

    fn packed_bit(&self, bytes: &[u8], bit: i64) -> bool {
        let offset = (bit - self.origin) as usize;
        (bytes.get(offset / 8)).is_some_and(|byte| byte << (offset % 8) >= 0x80)
    }

    /// The index in `data` of the byte that holds a bit, or of the nearest end.
    fn index(&self, bit: i64) -> usize {
        let offset = (bit.min(self.end()) - self.origin).max(0) as usize;
        match self.form {
            Form::Bytes | Form::Bits => offset / 8,
            Form::I8 => offset,
            Form::F32 => 4 * offset,
        }
    }

    /// A copy of these bytes of `data`, in the memory of `buffer`.
    fn copy(&self, bytes: Range<usize>, mut buffer: Vec<u8>) -> Self {
        buffer.clear();
        buffer.extend_from_slice(&self.data[bytes.clone()]);
        let unknown = self.unknown.get(bytes.clone());
        let unknown = unknown.filter(|masks| masks.iter().any(|&mask| mask != 0));
        let is_last = bytes.end == self.data.len();
        Self {
            data: buffer,
            unknown: unknown.unwrap_or_default().to_vec(),
            origin: self.origin + self.bits_in(bytes.start),
            spare_bits: if is_last { self.spare_bits } else { 0 },
            ..*self
        }
    }

    fn bits_in(&self, bytes: usize) -> i64 {
        match self.form {
            Form::Bytes | Form::Bits => 8 * bytes as i64,
            Form::I8 => bytes as i64,
            Form::F32 => bytes as i64 / 4,
        }
    }

    /// A signal that holds `bits`. This one keeps at least the bits from `keep` on. The smaller of
    /// the two is copied, into the memory of `spare`.
    pub(crate) fn split_off(&mut self, bits: Range<i64>, keep: i64, spare: Vec<u8>) -> Self {
        let given = self.index(bits.start)..(self.index(bits.end) + 1).min(self.data.len());
        let kept = self.index(keep)..self.data.len();
        if given.len() < kept.len() {
            return self.copy(given, spare);
        }
        let rest = self.copy(kept, spare);
        std::mem::replace(self, rest)
    }

    /// Frees the bits before `keep`, once they are at least half of those in memory.
    pub(crate) fn discard_before(&mut self, keep: i64) {
        let count = self.index(keep);
        if count > 0 && count >= self.data.len() / 2 {
            self.origin += self.bits_in(count);
            self.data.drain(..count);
            self.unknown.drain(..count.min(self.unknown.len()));
        }
    }

    /// The memory that holds the input. For [`Form::Bytes`], that is the bytes not yet cut off.
    pub fn into_buffer(self) -> Vec<u8> {
        self.data
    }
}

/// Fills `out` with the bits of `bytes` from bit number `start` on. Bit 0 is the highest of byte 0.
///
/// # Panics
/// If `bytes` has too few bits.
#[inline]
pub fn read_bits(bytes: &[u8], start: usize, out: &mut [u8]) {
    let (from, shift) = (&bytes[start / 8..], start % 8);
    if shift == 0 {
        return out.copy_from_slice(&from[..out.len()]);
    }
    let pairs = from.iter().zip(&from[1..=out.len()]);
    for (byte, (first, second)) in out.iter_mut().zip(pairs) {
        *byte = first << shift | second >> (8 - shift);
    }
}

/// Fills `out` with the bits that `is_one` gives for the positions from `start` on.
#[cold]
fn pack(start: i64, out: &mut [u8], is_one: impl Fn(i64) -> bool) {
    for (byte, first) in out.iter_mut().zip((start..).step_by(8)) {
        *byte = (first..first + 8).fold(0, |byte, bit| byte << 1 | u8::from(is_one(bit)));
    }
}
