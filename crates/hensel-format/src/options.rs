//! What a reader is told beforehand.

use encoding_rs::Encoding;
use hensel_code::Limits;
use hensel_code::keys::CodeKey;

use crate::error::Error;
use crate::quoting::excerpt;
use crate::subject::Subject;

/// A form of plain input that its content does not show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Input {
    /// Digits are hex, even if there is no letter among them.
    Hex,
    /// The whole input is the raw bytes of one word, message or list of secrets.
    Bytes,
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
    pub(crate) is_wide: bool,
    pub(crate) input: Option<Input>,
    pub(crate) joint: Option<usize>,
    /// Whether the input is one of several files of shares, so that its shares are not sorted out yet.
    pub(crate) is_partial: bool,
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
            is_wide: false,
            input: None,
            joint: None,
            is_partial: false,
        }
    }

    /// Gives one key of the code, such as `("ring", "GF(2^8)")`, `("gamma", "x + 1")` or
    /// `("preset", "qr")`.
    ///
    /// It serves documents that lack the key, and plain files. A document that contradicts it is an
    /// error.
    ///
    /// # Errors
    /// If a code has no such key. The value is checked when a document is read.
    pub fn code_key(mut self, key: &str, value: &str) -> Result<Self, Error> {
        let key = crate::key::named(key).map_err(Error::unplaced)?;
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

    /// Admits [wide](hensel_ring::GaloisRing::is_wide) rings, whose integers the getters that return
    /// `u64` and `u128` cannot give. Without this they are refused.
    #[must_use]
    pub fn wide(mut self) -> Self {
        self.is_wide = true;
        self
    }

    /// Says what form a plain input has.
    #[must_use]
    pub fn input(mut self, input: Input) -> Self {
        self.input = Some(input);
        self
    }

    /// Makes each `count` words or messages of a plain input one joint document. The last may have
    /// fewer, and a count of 0 is taken as 1.
    #[must_use]
    pub fn joint(mut self, count: usize) -> Self {
        self.joint = Some(count.max(1));
        self
    }

    /// Admits codes that are too costly to encode with, for a caller that wants only their parameters.
    #[doc(hidden)]
    #[must_use]
    pub fn parameters_only(mut self) -> Self {
        self.will_encode = false;
        self
    }

    /// Whether the given keys are enough to read the elements of a plain input.
    pub(crate) fn names_ring(&self) -> bool {
        [CodeKey::Ring, CodeKey::Preset]
            .iter()
            .any(|&key| self.flags[key as usize].is_some())
    }

    pub(crate) fn memory(&self) -> u64 {
        self.limits.memory()
    }

    /// The most bytes of input in one document.
    pub(crate) fn document_limit(&self) -> usize {
        (self.memory() / 4).try_into().unwrap_or(usize::MAX)
    }
}
