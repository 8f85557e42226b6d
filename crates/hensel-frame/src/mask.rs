//! The sequence that a sender XORs onto each frame.

use std::str::FromStr;

use hensel_code::Error;

use crate::hex;

/// A short mask is repeated to at least this length, so that it is applied with vector instructions.
const MIN_STORED_BYTES: usize = 1024;

/// Bytes that are XORed onto a frame from its first byte after the marker, and repeat. Standards
/// call this a randomiser, a scrambler or whitening.
///
/// It parses from hex, from `ccsds`, or from `none`, which is the default.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Mask(Vec<u8>);

impl Mask {
    /// The mask that repeats `bytes`.
    pub fn new(bytes: &[u8]) -> Self {
        match bytes.iter().all(|&byte| byte == 0) {
            true => Self::default(),
            false => Self(bytes.repeat(MIN_STORED_BYTES.div_ceil(bytes.len()))),
        }
    }

    /// The CCSDS randomiser: the sequence of x^8 + x^7 + x^5 + x³ + 1 that starts FF 48 0E.
    pub fn ccsds() -> Self {
        // The register holds the next eight bits, with the first one highest.
        let step = |register: u8| register << 1 | (register & 0b1001_0101).count_ones() as u8 & 1;
        let next_byte = |&register: &u8| Some((0..8).fold(register, |register, _| step(register)));
        let period = std::iter::successors(Some(0xff), next_byte).take(255);
        Self::new(&Vec::from_iter(period))
    }

    /// Whether it changes nothing.
    pub fn is_none(&self) -> bool {
        self.0.is_empty()
    }

    /// Adds the mask to a frame, or removes it.
    #[inline]
    pub fn apply(&self, frame: &mut [u8]) {
        if self.is_none() {
            return;
        }
        for part in frame.chunks_mut(self.0.len()) {
            (part.iter_mut().zip(&self.0)).for_each(|(byte, mask)| *byte ^= mask);
        }
    }

    /// The byte that is XORed onto byte `index` of a frame.
    pub(crate) fn at(&self, index: usize) -> u8 {
        index.checked_rem(self.0.len()).map_or(0, |at| self.0[at])
    }
}

impl FromStr for Mask {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text.trim().to_ascii_lowercase().as_str() {
            "ccsds" => Ok(Self::ccsds()),
            "none" => Ok(Self::default()),
            _ => match hex::parse("mask", text) {
                Ok(bytes) => Ok(Self::new(&bytes)),
                Err(error) => Err(Error::InvalidInput(format!("{error}, or ccsds, or none"))),
            },
        }
    }
}
