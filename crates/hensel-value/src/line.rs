//! One line of an input.

use bytes::Bytes;

use crate::buffer::Buffer;

/// The cause for input that is not text.
pub const HOLDS_NUL: &str = "the input holds NUL bytes, so it is neither text nor hensel's \
    binary format; --input bytes reads raw bytes";

/// One line as UTF-8, without its line end.
#[derive(Clone)]
pub struct Line {
    /// The line's number, counted from 1.
    pub number: u64,
    bytes: Bytes,
}

impl Line {
    /// A line that owns `text`, which the caller has checked to be UTF-8.
    pub fn new(number: u64, text: Buffer) -> Self {
        Self::shared(number, text.freeze())
    }

    /// The same for a slice of a read buffer.
    #[inline]
    pub fn shared(number: u64, bytes: Bytes) -> Self {
        Self { number, bytes }
    }

    /// The bytes of the text.
    #[inline]
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The text. Each call checks the bytes again.
    #[inline]
    pub fn text(&self) -> &str {
        std::str::from_utf8(&self.bytes).unwrap_or_default()
    }

    /// A copy to keep for long. A shared line keeps its whole read buffer alive.
    #[must_use]
    pub fn detached(&self) -> Self {
        Self::shared(self.number, Bytes::copy_from_slice(&self.bytes))
    }

    /// Removes and returns the text before `at`, which is on a character boundary.
    #[inline]
    pub fn split_to(&mut self, at: usize) -> Self {
        Self::shared(self.number, self.bytes.split_to(at))
    }

    /// Whether the line has only white space.
    #[inline]
    pub fn is_blank(&self) -> bool {
        // A line of JSON may be long, and need not be checked as UTF-8 for this.
        !self.bytes.starts_with(b"{") && self.text().trim().is_empty()
    }
}
