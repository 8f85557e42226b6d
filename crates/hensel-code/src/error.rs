//! What can go wrong with a code, a word or a decoder.

use hensel_ring::Error as RingError;

/// Why a code, a word or a job was refused. An empty list is an answer, never an error.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A ring is invalid, or two rings were mixed.
    #[error(transparent)]
    Ring(#[from] RingError),
    /// The parameters describe no code.
    #[error("{0}")]
    InvalidCode(String),
    /// A word, a message or an option does not fit the code.
    #[error("{0}")]
    InvalidInput(String),
    /// Fewer than k symbols survive.
    #[error("too many erasures: {surviving} symbols survive, but k is {needed}")]
    #[non_exhaustive]
    TooManyErasures {
        /// Symbols in the blocks that are not erased.
        surviving: usize,
        /// k.
        needed: usize,
    },
    /// The decoder cannot promise the whole list at this radius.
    #[error("{message}")]
    #[non_exhaustive]
    RadiusTooLarge {
        /// The cause, in words.
        message: String,
        /// The largest radius that it can.
        max: usize,
    },
    /// The estimated time or memory is above the [`Limits`](crate::Limits).
    #[error("{message}")]
    #[non_exhaustive]
    TooCostly {
        /// The cause, in words.
        message: String,
        /// The largest radius within the limits, if a smaller radius helps.
        affordable: Option<usize>,
    },
    /// A job that needs one answer, such as correcting bytes in place, has none or several.
    #[error("{}", match entries {
        0 => format!("no codeword is within {radius} errors"),
        _ => format!("{entries} codewords are equally near, within {radius} errors"),
    })]
    #[non_exhaustive]
    Undecodable {
        /// The radius that was searched.
        radius: usize,
        /// The codewords that tie for the fewest errors, or 0.
        entries: usize,
    },
    /// The job was stopped through its [`Cancel`](crate::Cancel).
    #[error("the job was cancelled")]
    Cancelled,
    /// The operating system gave no randomness.
    #[error("the operating system gives no randomness: {0}")]
    NoRandomness(String),
}

impl Error {
    /// Makes an [`Error::Undecodable`].
    pub fn undecodable(radius: usize, entries: usize) -> Self {
        Self::Undecodable { radius, entries }
    }

    /// Makes an [`Error::RadiusTooLarge`].
    pub fn radius_too_large(message: String, max: usize) -> Self {
        Self::RadiusTooLarge { message, max }
    }

    /// Makes an [`Error::TooCostly`].
    pub fn too_costly(message: String, affordable: Option<usize>) -> Self {
        Self::TooCostly {
            message,
            affordable,
        }
    }
}
