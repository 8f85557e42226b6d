//! The documents of an input, one after another.

use std::fmt;
use std::io::Read;

use super::record::Record;
use super::records::Records;
use crate::document::content::Document;
use crate::error::Error;
use crate::options::ReadOptions;

/// An iterator over the documents of an input in any format.
///
/// It holds one document at a time and buffers its own reads. After an error of kind
/// [`Document`](crate::ErrorKind::Document) or [`Upstream`](crate::ErrorKind::Upstream) it goes on
/// with the next document; after any other it ends. Text that holds no document is an error.
pub struct Reader<'a>(Records<'a>);

impl<'a> Reader<'a> {
    /// A reader of `input`. Nothing is read until the first document is asked for.
    pub fn new(input: impl Read + Send + 'a, options: ReadOptions) -> Self {
        Self(Records::new(input, options))
    }

    /// Takes the remarks gathered so far, each about a way in which the input may not be what it
    /// was read as: a code page that was detected, skipped rows, leading zeros, a column that counts
    /// parties, or a default modulus that other software does not share.
    pub fn take_notes(&mut self) -> Vec<String> {
        self.0.take_notes()
    }
}

impl Iterator for Reader<'_> {
    type Item = Result<Document, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.0.next().map(Record::parse)
    }
}

impl fmt::Debug for Reader<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Reader").field(&self.0).finish()
    }
}
