//! What became of the words of a stream.

use std::fmt;
use std::ops::AddAssign;

use hensel_code::Error;

/// Counts for a stream or a part of one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// The frames that were found.
    pub frames: u64,
    /// The words in them.
    pub words: u64,
    /// The words that were codewords as received.
    pub clean: u64,
    /// The words that decoding changed.
    pub corrected: u64,
    /// The words that could not be decoded.
    pub lost: u64,
    /// The symbols that were corrected or filled in.
    pub symbols_corrected: u64,
    /// The bytes in no frame. In a stream of bits or soft values, eight of those count as a byte.
    pub bytes_skipped: u64,
}

impl Stats {
    /// Each count with the name of its field.
    pub fn named(&self) -> [(&'static str, u64); 7] {
        [
            ("frames", self.frames),
            ("words", self.words),
            ("clean", self.clean),
            ("corrected", self.corrected),
            ("lost", self.lost),
            ("symbols_corrected", self.symbols_corrected),
            ("bytes_skipped", self.bytes_skipped),
        ]
    }

    /// Counts a word in which decoding corrected `symbols` symbols, or a lost one for `None`.
    #[inline]
    pub fn count_word(&mut self, symbols: Option<usize>) {
        match symbols {
            None => self.lost += 1,
            Some(0) => self.clean += 1,
            Some(symbols) => {
                self.corrected += 1;
                self.symbols_corrected += symbols as u64;
            }
        }
    }
}

impl AddAssign for Stats {
    fn add_assign(&mut self, other: Self) {
        self.frames += other.frames;
        self.words += other.words;
        self.clean += other.clean;
        self.corrected += other.corrected;
        self.lost += other.lost;
        self.symbols_corrected += other.symbols_corrected;
        self.bytes_skipped += other.bytes_skipped;
    }
}

/// One line, such as `4 frames, 16 words: 9 clean, 7 corrected (52 symbols), 0 lost; 3 bytes skipped`.
impl fmt::Display for Stats {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}, {}: {} clean, {} corrected ({}), {} lost; {} skipped",
            counted(self.frames, "frame"),
            counted(self.words, "word"),
            self.clean,
            self.corrected,
            counted(self.symbols_corrected, "symbol"),
            self.lost,
            counted(self.bytes_skipped, "byte")
        )
    }
}

pub(crate) fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Why a word is lost.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// No codeword is within the radius, or several are equally near.
    Undecodable(Error),
    /// The decoder refused the word, for example for a symbol that is out of range.
    Refused(Error),
    /// The soft search found no codeword that noise could not have produced.
    NotFound,
    /// Part of its frame is missing, and it cannot be told which.
    Slipped,
    /// The receiver gave a constant, or too few known bits, in place of its frame.
    Silent,
}

impl From<Error> for Cause {
    fn from(error: Error) -> Self {
        match error {
            Error::Undecodable { .. } => Self::Undecodable(error),
            _ => Self::Refused(error),
        }
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Undecodable(error) | Self::Refused(error) => error.fmt(f),
            Self::NotFound => f.write_str("no codeword was found that can be told from noise"),
            Self::Slipped => f.write_str("part of its frame is missing or inverted"),
            Self::Silent => f.write_str("it is silence, or too few of its bits are known"),
        }
    }
}

/// A word that could not be decoded. It keeps its place in the output: as it was received, or as
/// zeros for the message of a code that is not systematic.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Loss {
    /// The number of the word in the stream, from 0.
    pub word: u64,
    /// Why it is lost.
    pub cause: Cause,
}

/// What decoding a [`Chunk`](crate::Chunk) found.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// The counts of clean, corrected and lost words. The [`Cutter`](crate::Cutter) has the others.
    pub stats: Stats,
    /// The lost words, ascending.
    pub losses: Vec<Loss>,
}
