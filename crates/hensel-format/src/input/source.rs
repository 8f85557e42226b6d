//! A read buffer that hands out shared slices, and grows only as bytes arrive.

use std::collections::VecDeque;
use std::io::{self, Read};

use bytes::{Buf, Bytes};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::buffer::Buffer;
use crate::error::Error;
use crate::quoting::Privacy;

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
    pub privacy: Privacy,
}

impl<'a> Source<'a> {
    pub fn new(input: impl Read + Send + 'a, privacy: Privacy) -> Self {
        Self {
            input: Box::new(input),
            unread: Bytes::new(),
            spent: VecDeque::new(),
            ended: false,
            privacy,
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
        // An empty slice would keep its buffer, which may be that of a long document.
        if self.unread.is_empty() {
            self.unread = Bytes::new();
        }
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
        let spare = self
            .spent
            .pop_front_if(|oldest| oldest.is_unique())
            .map_or_else(Vec::new, Vec::from);
        let mut buffer = Buffer::from_vec(spare, self.privacy);
        let mut filled = self.unread.len();
        buffer.grow((filled + BLOCK).saturating_sub(buffer.len()));
        buffer[..filled].copy_from_slice(&std::mem::take(&mut self.unread));
        while !self.ended {
            if filled == buffer.len() {
                buffer.try_reserve(BLOCK).map_err(Error::io)?;
                buffer.grow(BLOCK);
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
        let whole = buffer.freeze();
        self.unread = whole.slice(..filled);
        if self.privacy == Privacy::Open && whole.len() <= 2 * BLOCK && self.spent.len() < SPARES {
            self.spent.push_back(whole);
        }
        Ok(())
    }

    /// The input as text, and whether its encoding is settled. If so the text is UTF-8; if not, it
    /// is UTF-8 or in some code page. `named` is the encoding of text without a byte-order mark.
    pub fn into_text(mut self, named: Option<&'static Encoding>) -> Result<(Self, bool), Error> {
        self.fill(4)?;
        let refuse = |cause| Err(Error::stream(cause));
        let encoding = match self.unread() {
            [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
                return refuse("the input is UTF-32; save it as UTF-8 or UTF-16");
            }
            [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => {
                return refuse("the input is a workbook or an archive; save the table as CSV");
            }
            [0x1f, 0x8b, ..] => {
                return refuse("the input is compressed with gzip; unpack it first");
            }
            [0xff, 0xfe, ..] => Some(UTF_16LE),
            [0xfe, 0xff, ..] => Some(UTF_16BE),
            [0xef, 0xbb, 0xbf, ..] => {
                self.skip(3);
                None
            }
            start => named.or_else(|| unmarked_utf16(start)),
        };
        Ok(match encoding {
            Some(encoding) if encoding != UTF_8 => (self.transcoded(encoding), true),
            _ => (self, encoding.is_some()),
        })
    }

    fn transcoded(self, encoding: &'static Encoding) -> Self {
        let start = io::Cursor::new(self.unread);
        let rest = self.input.take(if self.ended { 0 } else { u64::MAX });
        let mut builder = DecodeReaderBytesBuilder::new();
        builder
            .encoding(Some(encoding))
            .bom_override(true)
            .strip_bom(true);
        Self::new(builder.build(Read::chain(start, rest)), self.privacy)
    }
}

/// UTF-16 without a mark shows in its ASCII characters, whose zero bytes are all on one side.
fn unmarked_utf16(start: &[u8]) -> Option<&'static Encoding> {
    let pairs = || start.chunks_exact(2).take(512);
    let little = pairs().filter(|pair| pair[0] != 0 && pair[1] == 0).count();
    let big = pairs().filter(|pair| pair[0] == 0 && pair[1] != 0).count();
    let encoding = if little >= big { UTF_16LE } else { UTF_16BE };
    (4 * little.max(big) > pairs().count()).then_some(encoding)
}
