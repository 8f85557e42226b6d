//! What a reader is told beforehand.

use encoding_rs::Encoding;
use hensel_code::Limits;

use crate::code_keys::CodeKey;
use crate::error::Error;
use crate::text::excerpt;

/// What every document of an input must hold, and what a plain list or table stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Subject {
    /// A code. Anything else is optional.
    Code,
    /// A code and a message.
    Message,
    /// A code and a word.
    Word,
    /// A ring and a polynomial.
    Polynomial,
}

impl Subject {
    pub(crate) fn key(self) -> &'static str {
        match self {
            Self::Code => "code",
            Self::Message => "message",
            Self::Word => "word",
            Self::Polynomial => "polynomial",
        }
    }
}

/// The options of a [`Reader`](crate::Reader).
#[derive(Clone, Debug)]
pub struct ReadOptions {
    pub(crate) subject: Subject,
    /// The given keys of the code as JSON strings, indexed by [`CodeKey`].
    pub(crate) flags: [Option<String>; CodeKey::ALL.len()],
    pub(crate) limits: Limits,
    pub(crate) encoding: Option<&'static Encoding>,
    pub(crate) will_encode: bool,
}

impl ReadOptions {
    /// Options for documents that hold `subject`, with the default limits.
    pub fn new(subject: Subject) -> Self {
        Self {
            subject,
            flags: Default::default(),
            limits: Limits::default(),
            encoding: None,
            will_encode: true,
        }
    }

    /// Gives one key of the code, such as `("ring", "GF(2^8)")` or `("gamma", "x + 1")`.
    ///
    /// It serves documents that lack the key, and plain files. A document that contradicts it is an
    /// error.
    ///
    /// # Errors
    /// If a code has no such key. The value is checked when a document is read.
    pub fn code_key(mut self, key: &str, value: &str) -> Result<Self, Error> {
        let key = CodeKey::named(key).map_err(Error::unplaced)?;
        self.flags[key as usize] = Some(serde_json::Value::from(value).to_string());
        Ok(self)
    }

    /// Sets the limits for codes. One document may take a quarter of the memory limit as input.
    #[must_use]
    pub fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Names the encoding of text without a byte-order mark, such as `windows-1251`, in place of
    /// detecting it.
    ///
    /// # Errors
    /// If the label is not one of the WHATWG Encoding Standard.
    pub fn encoding(mut self, label: &str) -> Result<Self, Error> {
        let encoding = Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
            Error::unplaced(format_args!(
                "`{}` is not an encoding; try utf-8, utf-16le, windows-1252, shift_jis or gbk",
                excerpt(label)
            ))
        })?;
        self.encoding = Some(encoding);
        Ok(self)
    }

    /// Admits codes that are too costly to encode with, for a caller that wants only their parameters.
    #[doc(hidden)]
    #[must_use]
    pub fn parameters_only(mut self) -> Self {
        self.will_encode = false;
        self
    }

    pub(crate) fn memory(&self) -> u64 {
        self.limits.memory()
    }

    /// The most bytes of input in one document.
    pub(crate) fn document_limit(&self) -> usize {
        (self.memory() / 4).try_into().unwrap_or(usize::MAX)
    }
}
