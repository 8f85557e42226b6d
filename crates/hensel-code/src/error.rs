//! What can go wrong with a code, a word or a decoder.

use crate::RingError;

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
}

impl Error {
    #[doc(hidden)]
    pub fn radius_too_large(message: String, max: usize) -> Self {
        Self::RadiusTooLarge { message, max }
    }

    #[doc(hidden)]
    pub fn too_costly(message: String, affordable: Option<usize>) -> Self {
        Self::TooCostly {
            message,
            affordable,
        }
    }
}
