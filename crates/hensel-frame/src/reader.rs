//! Reading one frame out of a signal, with its mask removed.

use hensel_code::Code;

use crate::framing::Framing;
use crate::shape::Shape;
use crate::signal::{Form, Signal};

/// Where a frame lies in a signal.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spot {
    /// The position of its first bit after the marker.
    pub start: i64,
    pub is_inverted: bool,
    /// Whether part of it is missing in such a way that decoding it could give wrong data.
    pub has_slipped: bool,
}

impl Spot {
    pub fn new(start: i64, is_inverted: bool) -> Self {
        Self {
            start,
            is_inverted,
            has_slipped: false,
        }
    }
}

/// The symbols of a word that have bits marked as unknown.
#[derive(Default)]
pub(crate) struct Gaps {
    pub erasures: Vec<usize>,
    /// Whether some byte is known in part, so that erasing it throws information away.
    pub is_partial: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Reader<'a> {
    pub signal: &'a Signal,
    pub framing: &'a Framing,
    pub shape: &'a Shape,
    /// The bits that the signal has for each symbol.
    pub symbol_bits: usize,
}

impl<'a> Reader<'a> {
    pub fn new(signal: &'a Signal, framing: &'a Framing, shape: &'a Shape) -> Self {
        Self {
            signal,
            framing,
            shape,
            symbol_bits: signal.form().symbol_bits(shape.code().ring()),
        }
    }

    /// The bits that the signal has for `bytes` bytes of a frame.
    #[inline]
    pub fn bits(&self, bytes: usize) -> i64 {
        match self.padding() {
            0 => 8 * bytes as i64,
            _ => (bytes / self.shape.width) as i64 * self.symbol_bits as i64,
        }
    }

    /// The high bits of a symbol's bytes that the signal does not have.
    #[inline]
    fn padding(&self) -> usize {
        8 * self.shape.width - self.symbol_bits
    }

    /// Fills `frame` with the hard decisions of the frame at `spot`.
    #[inline]
    pub fn frame(&self, spot: Spot, frame: &mut [u8]) {
        self.symbols(spot.start, spot.is_inverted, frame);
        self.framing.mask.apply(frame);
        self.clear_padding(frame);
    }

    /// Fills `block` with the hard decisions of word number `word` of the frame at `spot`.
    pub fn word(&self, spot: Spot, word: usize, block: &mut [u8]) {
        let width = self.shape.width;
        let positions = self.shape.positions(word, block.len() / width);
        for (position, symbol) in positions.into_iter().zip(block.chunks_mut(width)) {
            self.symbols(
                spot.start + self.bits(position * width),
                spot.is_inverted,
                symbol,
            );
            let masks = (position * width..).map(|at| self.framing.mask.at(at));
            (symbol.iter_mut().zip(masks)).for_each(|(byte, mask)| *byte ^= mask);
        }
        self.clear_padding(block);
    }

    /// Fills `out` with the hard decisions of the symbols from position `start` on.
    #[inline]
    pub fn symbols(&self, start: i64, is_inverted: bool, out: &mut [u8]) {
        self.read_with(start, out, |bit, out| {
            self.signal.read(bit, is_inverted, out);
        });
    }

    #[inline]
    fn read_with(&self, start: i64, out: &mut [u8], read: impl Fn(i64, &mut [u8])) {
        if self.padding() == 0 {
            return read(start, out);
        }
        // Each symbol is read together with the bits before it, which are then cleared.
        let starts = (start - self.padding() as i64..).step_by(self.symbol_bits);
        (starts.zip(out.chunks_mut(self.shape.width))).for_each(|(bit, symbol)| read(bit, symbol));
        self.clear_padding(out);
    }

    #[inline]
    pub fn clear_padding(&self, symbols: &mut [u8]) {
        if self.padding() > 0 {
            let highest = symbols.iter_mut().step_by(self.shape.width);
            highest.for_each(|byte| *byte &= 0xff >> self.padding());
        }
    }

    /// A mask of the unknown bits in `bytes` bytes from position `start` on. It may be empty if
    /// there are none.
    pub fn unknown(&self, start: i64, bytes: usize) -> Vec<u8> {
        let mut unknown = Vec::new();
        if self.signal.has_unknown() {
            unknown.resize(bytes, 0);
            self.read_with(start, &mut unknown, |bit, out| {
                self.signal.read_unknown(bit, out);
            });
        }
        unknown
    }

    /// The gaps of word number `word`, given the [`unknown`](Self::unknown) bits of its frame.
    pub fn gaps(&self, unknown: &[u8], word: usize, code: &Code) -> Gaps {
        let mut gaps = Gaps::default();
        if unknown.is_empty() {
            return gaps;
        }
        let width = self.shape.width;
        let positions = self.shape.positions(word, code.length());
        for (index, position) in positions.into_iter().enumerate() {
            let masks = &unknown[position * width..][..width];
            if masks.iter().any(|&mask| mask != 0) {
                gaps.erasures.push(index);
                gaps.is_partial |= self.signal.form() != Form::Bytes
                    || masks.iter().any(|&mask| mask != 0 && mask != 0xff);
            }
        }
        gaps.is_partial &= is_binary(code);
        gaps
    }

    /// The soft value of each bit of word number `word`, whose code is over GF(2^ℓ).
    pub fn llr(&self, spot: Spot, word: usize, code: &Code) -> Vec<f32> {
        let (degree, width) = (code.ring().degree(), self.shape.width);
        let mut llr = Vec::with_capacity(code.length() * degree);
        for position in self.shape.positions(word, code.length()) {
            let end = spot.start + (position as i64 + 1) * self.symbol_bits as i64;
            let mut mask = 0;
            // `place` is the power of two that a bit stands for.
            for place in (0..degree).rev() {
                if place % 8 == 7 || place == degree - 1 {
                    mask = self.framing.mask.at((position + 1) * width - 1 - place / 8);
                }
                let is_inverted = spot.is_inverted != (mask >> (place % 8) & 1 == 1);
                llr.push(self.signal.value(end - 1 - place as i64, is_inverted));
            }
        }
        llr
    }

    /// What a frame would hold, after its mask is removed, if the sender had sent only zeros.
    pub fn silence(&self) -> Vec<u8> {
        let mut frame = vec![0; self.shape.bytes];
        self.framing.mask.apply(&mut frame);
        self.clear_padding(&mut frame);
        frame
    }

    /// Whether `word` was sent as all zeros or all ones. `silence` is that word of a silent frame.
    #[inline]
    pub fn is_constant(&self, word: &[u8], silence: &[u8]) -> bool {
        let first = word[0] ^ silence[0];
        (first == 0 || first == 0xff >> self.padding())
            && (word.iter().zip(silence)).all(|(byte, silent)| byte ^ silent == first)
    }
}

/// Whether a code can be decoded from its bits: it is over GF(2^ℓ), and is not folded.
pub(crate) fn is_binary(code: &Code) -> bool {
    code.ring().is_field() && code.ring().wide_prime() == 2 && code.fold() == 1
}
