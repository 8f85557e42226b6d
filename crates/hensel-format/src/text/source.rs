//! A read buffer that hands out shared slices, and grows only as bytes arrive.

use std::io::{self, Read};

use bytes::{Buf, Bytes};
use encoding_rs::Encoding;
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::error::Error;

/// Bytes asked of the input at a time: one full pipe, and small enough for the allocator to recycle.
const BLOCK: usize = 64 << 10;

pub(crate) struct Source<'a> {
    input: Box<dyn Read + Send + 'a>,
    unread: Bytes,
    ended: bool,
}

impl<'a> Source<'a> {
    pub fn new(input: impl Read + Send + 'a) -> Self {
        Self {
            input: Box::new(input),
            unread: Bytes::new(),
            ended: false,
        }
    }

    /// The bytes that have arrived and have not been taken.
    pub fn unread(&self) -> &[u8] {
        &self.unread
    }

    pub fn take(&mut self, count: usize) -> Bytes {
        self.unread.split_to(count)
    }

    pub fn skip(&mut self, count: usize) {
        self.unread.advance(count);
    }

    /// Reads until `count` bytes are unread, and says whether the input had that many.
    pub fn fill(&mut self, count: usize) -> Result<bool, Error> {
        if self.unread.len() < count {
            self.fill_until(|bytes| bytes.len() >= count)?;
        }
        Ok(self.unread.len() >= count)
    }

    /// Reads until the unread bytes are `enough`, or the input ends.
    pub fn fill_until(&mut self, mut enough: impl FnMut(&[u8]) -> bool) -> Result<(), Error> {
        if self.ended || enough(&self.unread) {
            return Ok(());
        }
        let mut buffer = Vec::with_capacity(self.unread.len() + BLOCK);
        buffer.extend_from_slice(&self.unread);
        self.unread = Bytes::new();
        let mut filled = buffer.len();
        while !self.ended {
            if filled == buffer.len() {
                buffer
                    .try_reserve(BLOCK)
                    .map_err(|error| Error::io(error.into()))?;
                buffer.resize(filled + BLOCK, 0);
            }
            match self.input.read(&mut buffer[filled..]) {
                Ok(0) => self.ended = true,
                Ok(count) => filled += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Err(error) => return Err(Error::io(error)),
            }
            if enough(&buffer[..filled]) {
                break;
            }
        }
        buffer.truncate(filled);
        self.unread = buffer.into();
        Ok(())
    }

    /// The rest of the input, converted from `encoding` to UTF-8.
    pub fn transcoded(self, encoding: &'static Encoding) -> Self {
        let start = io::Cursor::new(self.unread);
        let rest = self.input.take(if self.ended { 0 } else { u64::MAX });
        let mut builder = DecodeReaderBytesBuilder::new();
        builder
            .encoding(Some(encoding))
            .bom_override(true)
            .strip_bom(true);
        Self::new(builder.build(Read::chain(start, rest)))
    }
}
