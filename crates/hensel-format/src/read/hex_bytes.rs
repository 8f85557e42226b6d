//! Hex text as a stream of bytes.

use std::collections::VecDeque;
use std::fmt;
use std::io::Read;

use bytes::Bytes;
use encoding_rs::Encoding;

use crate::error::{Error, ErrorKind, Place};
use crate::input::lines::line_end;
use crate::input::source::Source;
use crate::options::ReadOptions;
use crate::plain::hex::dump::Dump;
use crate::plain::hex::groups::is_separator;
use crate::plain::hex::offsets::{HEAD_LINES, Offsets};

/// A line longer than this is read in parts, and one call gives about this many bytes.
const PART: usize = 1 << 16;

/// The bytes that hex text spells, in constant memory.
///
/// It takes bare digits in any grouping, with or without `0x`, and the output of `xxd`, `hexdump`
/// and `od`, in any text encoding. `??` is an erased byte.
///
/// ```
/// use hensel_format::{HexBytes, ReadOptions, Subject};
///
/// let mut hex = HexBytes::new(&b"00d2 ?? 47\n"[..], &ReadOptions::new(Subject::Word));
/// let (mut bytes, mut erased) = (Vec::new(), Vec::new());
/// while hex.read_into(&mut bytes, &mut erased)? {}
/// assert_eq!((bytes, erased), (vec![0, 0xd2, 0, 0x47], vec![2]));
/// # Ok::<(), hensel_format::Error>(())
/// ```
pub struct HexBytes<'a>(State<'a>);

enum State<'a> {
    Unopened(Source<'a>, Option<&'static Encoding>),
    Open(Box<Stream<'a>>),
    Ended,
}

struct Stream<'a> {
    parts: Parts<'a>,
    /// Lines that were read ahead, with their numbers.
    ahead: VecDeque<(u64, Bytes)>,
    dump: Dump,
    /// How many more times the dump's ready bytes come.
    times: u64,
    is_finished: bool,
}

impl<'a> HexBytes<'a> {
    /// A reader of `input`. Of the options it takes the encoding.
    pub fn new(input: impl Read + Send + 'a, options: &ReadOptions) -> Self {
        let source = Source::new(input, options.subject.privacy());
        Self(State::Unopened(source, options.encoding))
    }

    /// Appends the next bytes, and the indices in `bytes` of those that are erased. Says whether
    /// more may follow. It waits for input only while it has appended nothing.
    ///
    /// # Errors
    /// If the text is not hex, or cannot be read. The bytes before the fault have been appended.
    pub fn read_into(
        &mut self,
        bytes: &mut Vec<u8>,
        erased: &mut Vec<usize>,
    ) -> Result<bool, Error> {
        let mut stream = match std::mem::replace(&mut self.0, State::Ended) {
            State::Unopened(source, encoding) => Box::new(Stream::new(source, encoding)?),
            State::Open(stream) => stream,
            State::Ended => return Ok(false),
        };
        let has_more = stream.read_into(bytes, erased)?;
        if has_more {
            self.0 = State::Open(stream);
        }
        Ok(has_more)
    }
}

impl fmt::Debug for HexBytes<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("HexBytes").finish_non_exhaustive()
    }
}

impl<'a> Stream<'a> {
    fn new(source: Source<'a>, encoding: Option<&'static Encoding>) -> Result<Self, Error> {
        let privacy = source.privacy;
        let mut parts = Parts {
            source: source.into_text(encoding)?.0,
            number: 1,
            after_return: false,
        };
        // Titles and rulers above a dump show as such only when its first offset comes.
        let mut ahead = VecDeque::new();
        while ahead.len() < HEAD_LINES
            && (ahead.is_empty() || parts.is_ready())
            && let Some(part) = parts.next()?
        {
            ahead.push_back(part);
        }
        let offsets = Offsets::find(ahead.iter().map(|(_, part)| text(part)));
        let titles = match offsets {
            Some(offsets) => offsets.start,
            None => ahead
                .iter()
                .take_while(|(_, part)| is_declaration(text(part)))
                .count(),
        };
        ahead.drain(..titles);
        Ok(Self {
            parts,
            ahead,
            dump: Dump::new(offsets, privacy),
            times: 0,
            is_finished: false,
        })
    }

    fn read_into(&mut self, bytes: &mut Vec<u8>, erased: &mut Vec<usize>) -> Result<bool, Error> {
        let start = bytes.len();
        while bytes.len() - start < PART {
            if self.times > 0 {
                erased.extend(self.dump.ready.erasures.iter().map(|at| bytes.len() + at));
                bytes.extend_from_slice(&self.dump.ready.bytes);
                self.times -= 1;
            } else if self.is_finished {
                return Ok(false);
            } else if bytes.len() > start && self.ahead.is_empty() && !self.parts.is_ready() {
                break;
            } else {
                self.times = self.advance()?;
            }
        }
        Ok(true)
    }

    fn advance(&mut self) -> Result<u64, Error> {
        let next = match self.ahead.pop_front() {
            None => self.parts.next()?,
            ahead => ahead,
        };
        self.is_finished = next.is_none();
        let (number, times) = match next {
            Some((_, part)) if text(&part).starts_with("unsigned int ") => return Ok(0),
            Some((number, part)) => (number, self.dump.line(text(&part))),
            None => (self.parts.number, self.dump.finish()),
        };
        times.map_err(|cause| Error::new(ErrorKind::Stream, Some(Place::Line(number)), cause))
    }
}

/// Whether a line declares the C array whose bytes follow.
fn is_declaration(line: &str) -> bool {
    line.contains('=') && line.trim_end().ends_with(['{', '='])
}

/// A line without the marks that editors add. Only a comment can be in a code page, so a line that
/// is not UTF-8 is cut at its `#`, or else stands as one character that is no digit.
fn text(line: &[u8]) -> &str {
    let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line);
    let line = line.strip_suffix(b"\x1a").unwrap_or(line);
    let before_comment = || str::from_utf8(&line[..memchr::memchr(b'#', line)?]).ok();
    str::from_utf8(line)
        .ok()
        .or_else(before_comment)
        .unwrap_or("\u{fffd}")
}

/// Lines, of which a long one is cut between two bytes.
struct Parts<'a> {
    source: Source<'a>,
    number: u64,
    after_return: bool,
}

impl Parts<'_> {
    fn is_ready(&self) -> bool {
        is_whole(self.source.unread())
    }

    fn next(&mut self) -> Result<Option<(u64, Bytes)>, Error> {
        self.source.fill_until(is_whole)?;
        let unread = self.source.unread();
        let window = &unread[..unread.len().min(PART)];
        let number = self.number;
        let Some(end) = line_end(window) else {
            let last_gap = window
                .iter()
                .rposition(|&byte| byte.is_ascii() && is_separator(byte.into()));
            let end = last_gap
                .filter(|&gap| gap > 0 && window.len() == PART)
                .unwrap_or(window.len());
            // A part that starts with a separator has an odd number of digits.
            let is_odd = end == PART && last_gap == Some(0);
            self.after_return = false;
            return Ok((end > 0).then(|| (number, self.source.take(end - usize::from(is_odd)))));
        };
        let is_return = window[end] == b'\r';
        let completes_return =
            std::mem::replace(&mut self.after_return, is_return) && end == 0 && !is_return;
        self.number += u64::from(!completes_return);
        let line = self.source.take(end);
        self.source.skip(1);
        Ok(Some((number, line)))
    }
}

fn is_whole(bytes: &[u8]) -> bool {
    bytes.len() >= PART || line_end(bytes).is_some()
}
