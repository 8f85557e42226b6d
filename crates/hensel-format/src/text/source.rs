//! A read buffer that hands out shared slices, and grows only as bytes arrive.

use std::collections::VecDeque;
use std::io::{self, Read};

use bytes::{Buf, Bytes};
use encoding_rs::Encoding;
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::error::Error;

/// Bytes asked of the input at a time: enough short words to decode side by side.
const BLOCK: usize = 256 << 10;
/// Buffers kept for reuse, which saves allocating and clearing them.
const SPARES: usize = 16;

pub(crate) struct Source<'a> {
    input: Box<dyn Read + Send + 'a>,
    unread: Bytes,
    /// Whole buffers, oldest first. One is free again when every slice of it has been dropped.
    spent: VecDeque<Bytes>,
    ended: bool,
}

impl<'a> Source<'a> {
    pub fn new(input: impl Read + Send + 'a) -> Self {
        Self {
            input: Box::new(input),
            unread: Bytes::new(),
            spent: VecDeque::new(),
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
        let mut buffer = self
            .spent
            .pop_front_if(|oldest| oldest.is_unique())
            .map_or_else(Vec::new, Vec::from);
        let mut filled = self.unread.len();
        buffer.resize(buffer.len().max(filled + BLOCK), 0);
        buffer[..filled].copy_from_slice(&std::mem::take(&mut self.unread));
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
        let whole = Bytes::from(buffer);
        self.unread = whole.slice(..filled);
        if whole.len() <= 2 * BLOCK && self.spent.len() < SPARES {
            self.spent.push_back(whole);
        }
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
