//! The part of an input that a search looks at.

use std::fmt;

/// The most bytes of an input that are looked at.
pub const MAX_BYTES: usize = 16 << 20;

/// Words or bytes whose code is unknown. [`Search::read`](crate::Search::read) makes one from a file.
#[derive(Clone, Default)]
pub struct Sample {
    /// The words, if the input says where each ends.
    pub(crate) rows: Vec<Vec<u16>>,
    /// The stream, if the input can be read as one.
    pub(crate) bytes: Vec<u8>,
    /// The length of the whole stream, if it is known.
    pub(crate) total_bytes: Option<u64>,
    /// The bits in a symbol, if symbols were cut from a stream of bits and padded to whole bytes.
    /// A marker does not survive that.
    pub(crate) regrouped_bits: Option<usize>,
    /// The `--input` that gives the stream, if the user did not name it.
    pub(crate) detected_form: Option<&'static str>,
    pub(crate) notes: Vec<String>,
}

impl Sample {
    /// The first 16 MiB of a stream. Symbols of more than 8 bits are two bytes, the high one first.
    pub fn of_bytes(bytes: &[u8]) -> Self {
        Self {
            bytes: bytes[..bytes.len().min(MAX_BYTES)].to_vec(),
            total_bytes: Some(bytes.len() as u64),
            ..Self::default()
        }
    }

    /// The greatest symbol, if the stream seems to have symbols of two bytes. Any bytes can be taken
    /// in pairs, so that is only if the top bit of each pair is unused.
    pub(crate) fn greatest_pair(&self) -> Option<u16> {
        let pairs = self.bytes.as_chunks().0.iter();
        let greatest = pairs.map(|&pair| u16::from_be_bytes(pair)).max()?;
        let has_high_byte = self.bytes.iter().any(|&byte| byte > 127);
        ((256..1 << 15).contains(&greatest) && has_high_byte).then_some(greatest)
    }

    /// Takes every bit of a stream for its opposite, as for a demodulator whose positive values mean 1.
    #[must_use]
    pub fn inverted(mut self) -> Self {
        let ones = self
            .regrouped_bits
            .map_or([0xff; 2], |bits| match (1u16 << bits) - 1 {
                low @ ..256 => [low as u8; 2],
                pair => pair.to_be_bytes(),
            });
        (self.bytes.iter_mut().zip(ones.iter().cycle())).for_each(|(byte, ones)| *byte ^= ones);
        self
    }

    /// Separate words, which may be shortened to different lengths. Empty ones are left out.
    pub fn of_words(mut words: Vec<Vec<u16>>) -> Self {
        words.retain(|word| !word.is_empty());
        Self {
            rows: words,
            ..Self::default()
        }
    }
}

impl fmt::Debug for Sample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sample")
            .field("words", &self.rows.len())
            .field("bytes", &self.bytes.len())
            .finish_non_exhaustive()
    }
}
