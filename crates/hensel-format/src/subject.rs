//! What an input is read for.

use crate::quoting::Privacy;

/// What every document of an input must hold, and what a plain list or table stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Subject {
    /// A code. Anything else is optional.
    Code,
    /// A code and a message, or the `messages` of a joint document.
    Message,
    /// A code and a word, the `words` of a joint document, or candidates or soft values.
    Word,
    /// A ring and a polynomial.
    Polynomial,
    /// A ring, a threshold and secrets. No error quotes the input, and its buffers are wiped.
    Secrets,
    /// A ring, a threshold and shares, which are treated like secrets.
    Shares,
}

impl Subject {
    pub(crate) fn key(self) -> &'static str {
        match self {
            Self::Code => "code",
            Self::Message => "message",
            Self::Word => "word",
            Self::Polynomial => "polynomial",
            Self::Secrets => "secrets",
            Self::Shares => "shares",
        }
    }

    /// What a plain input stands for. One that is read for its code is a word.
    pub(crate) fn content(self) -> hensel_plain::Content {
        use hensel_plain::Content;
        match self {
            Self::Code | Self::Word => Content::Word,
            Self::Message => Content::Message,
            Self::Polynomial => Content::Polynomial,
            Self::Secrets => Content::Secrets,
            Self::Shares => Content::Shares,
        }
    }

    pub(crate) fn privacy(self) -> Privacy {
        match self {
            Self::Secrets | Self::Shares => Privacy::Secret,
            _ => Privacy::Open,
        }
    }

    /// Whether a plain input may hold several, and a document several with common errors.
    pub(crate) fn is_repeatable(self) -> bool {
        matches!(self, Self::Message | Self::Word)
    }
}
