//! Hex text as a stream of bytes.

use std::collections::VecDeque;
use std::fmt;
use std::io::Read;

use bytes::Bytes;
use encoding_rs::Encoding;
use hensel_plain::hex::{Dump, HEAD_LINES, is_punctuation};

use crate::error::{Error, ErrorKind, Place};
use crate::input::lines::line_end;
use crate::input::source::Source;
use crate::options::ReadOptions;
use crate::value::fault::Problem;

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
pub struct HexBytes<'a> {
    state: State<'a>,
    notes: Vec<String>,
}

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
        Self {
            state: State::Unopened(source, options.encoding),
            notes: Vec::new(),
        }
    }

    /// Appends the next bytes, and the indices in `bytes` of those that are erased. A byte with one
    /// unknown digit is erased too. Says whether more may follow. It waits for input only while it
    /// has appended nothing.
    ///
    /// # Errors
    /// If the text is not hex, or cannot be read. The bytes before the fault have been appended.
    pub fn read_into(
        &mut self,
        bytes: &mut Vec<u8>,
        erased: &mut Vec<usize>,
    ) -> Result<bool, Error> {
        let mut unknown = Vec::new();
        let outcome = self.read_partly_known(bytes, &mut unknown);
        for (index, _) in unknown {
            bytes[index] = 0;
            erased.push(index);
        }
        outcome
    }

    /// Like [`read_into`](Self::read_into), but keeps the known digit of a byte such as `6?`. For each
    /// byte with unknown bits, `unknown` gets its index and the mask of those bits: `0xff`, `0xf0` or
    /// `0x0f`. The bits are 0 in `bytes`.
    ///
    /// ```
    /// use hensel_format::{HexBytes, ReadOptions, Subject};
    ///
    /// let mut hex = HexBytes::new(&b"7e 6? ?c ??\n"[..], &ReadOptions::new(Subject::Word));
    /// let (mut bytes, mut unknown) = (Vec::new(), Vec::new());
    /// while hex.read_partly_known(&mut bytes, &mut unknown)? {}
    /// assert_eq!(bytes, [0x7e, 0x60, 0x0c, 0]);
    /// assert_eq!(unknown, [(1, 0x0f), (2, 0xf0), (3, 0xff)]);
    /// # Ok::<(), hensel_format::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for `read_into`.
    pub fn read_partly_known(
        &mut self,
        bytes: &mut Vec<u8>,
        unknown: &mut Vec<(usize, u8)>,
    ) -> Result<bool, Error> {
        let mut stream = match std::mem::replace(&mut self.state, State::Ended) {
            State::Unopened(source, encoding) => Box::new(Stream::new(source, encoding)?),
            State::Open(stream) => stream,
            State::Ended => return Ok(false),
        };
        let outcome = stream.read_into(bytes, unknown);
        self.notes.append(&mut stream.dump.notes);
        if outcome == Ok(true) {
            self.state = State::Open(stream);
        }
        outcome
    }

    /// Takes the remarks gathered so far, each about something that was skipped though it could be
    /// data, such as labels.
    pub fn take_notes(&mut self) -> Vec<String> {
        std::mem::take(&mut self.notes)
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
        let head: Vec<_> = ahead.iter().map(|(_, part)| text(part)).collect();
        let (dump, titles) = Dump::of_stream(&head, privacy);
        ahead.drain(..titles);
        Ok(Self {
            parts,
            ahead,
            dump,
            times: 0,
            is_finished: false,
        })
    }

    fn read_into(
        &mut self,
        bytes: &mut Vec<u8>,
        unknown: &mut Vec<(usize, u8)>,
    ) -> Result<bool, Error> {
        let start = bytes.len();
        while bytes.len() - start < PART {
            if self.times > 0 {
                let ready = &self.dump.ready;
                unknown.extend(
                    ready
                        .unknown
                        .iter()
                        .map(|&(at, mask)| (bytes.len() + at, mask)),
                );
                bytes.extend_from_slice(&ready.bytes);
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

    /// Hands the next line to the dump, and returns how many times its ready bytes come.
    fn advance(&mut self) -> Result<u64, Error> {
        let next = match self.ahead.pop_front() {
            None => self.parts.next()?,
            ahead => ahead,
        };
        self.is_finished = next.is_none();
        let (number, times) = match next {
            Some((number, part)) => (number, self.dump.line(number, text(&part))),
            None => (self.parts.number, self.dump.finish()),
        };
        // A stream has no length that could show whether an oddly labelled row is data.
        let problem = match (times, self.dump.odd_label.take()) {
            (Ok(times), None) => return Ok(times),
            (Ok(_), Some(problem)) => problem,
            (Err(cause), _) => Problem::on_line(number, cause),
        };
        Err(Error::new(
            ErrorKind::Stream,
            problem.line.map(Place::Line),
            problem.cause,
        ))
    }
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
                .rposition(|&byte| byte.is_ascii() && is_punctuation(byte.into()));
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
