//! Lines of text, in any encoding and with any line ends.

use std::collections::VecDeque;

use bytes::Bytes;
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::source::Source;
use crate::error::{Error, ErrorKind, Place};
use crate::integer::MAX_DIGITS;
use crate::json::scan::MAX_DEPTH;
use crate::options::ReadOptions;

/// One line as UTF-8, without its end.
#[derive(Clone)]
pub(crate) struct Line {
    pub number: u64,
    bytes: Bytes,
}

impl Line {
    pub fn new(number: u64, text: String) -> Self {
        Self {
            number,
            bytes: text.into(),
        }
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub fn text(&self) -> &str {
        // Every constructor has checked the bytes.
        std::str::from_utf8(&self.bytes).unwrap_or_default()
    }

    /// Splits off the text before `at`, which is on a character boundary.
    pub fn split_to(&mut self, at: usize) -> Self {
        Self {
            number: self.number,
            bytes: self.bytes.split_to(at),
        }
    }

    pub fn is_blank(&self) -> bool {
        !self.bytes.starts_with(b"{") && self.text().trim().is_empty()
    }
}

pub(crate) struct Lines<'a> {
    source: Source<'a>,
    /// Lines that were looked at and given back.
    returned: VecDeque<Result<Line, Error>>,
    number: u64,
    limit: usize,
    after_return: bool,
    /// The last line was refused before its end, which is still to be passed over.
    unfinished: bool,
    /// Whether the encoding is settled. If not, a line that is not UTF-8 is in some code page.
    declared: bool,
    detector: Option<Box<EncodingDetector>>,
    /// The last line that needed a code page, and the page that was taken.
    pub guess: Option<(u64, &'static Encoding)>,
}

impl<'a> Lines<'a> {
    /// `source` holds its first four bytes, if the input has that many.
    pub fn new(source: Source<'a>, options: &ReadOptions) -> Result<Self, Error> {
        let refuse = |cause| Err(Error::new(ErrorKind::Stream, None, cause));
        let encoding = match source.unread() {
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
            [0xef, 0xbb, 0xbf, ..] => None,
            _ if options.encoding.is_some() => options.encoding,
            start => unmarked_utf16(start),
        };
        Ok(Self {
            source: match encoding {
                Some(encoding) if encoding != UTF_8 => source.transcoded(encoding),
                _ => source,
            },
            returned: VecDeque::new(),
            number: 0,
            limit: options.document_limit(),
            after_return: false,
            unfinished: false,
            declared: encoding.is_some(),
            detector: None,
            guess: None,
        })
    }

    /// Makes `line` the next one.
    pub fn give_back(&mut self, line: Result<Line, Error>) {
        self.returned.push_front(line);
    }

    /// Whether a line that is not blank can be had without waiting for input.
    pub fn is_ready(&self) -> bool {
        !self.returned.is_empty() || line_end(self.source.unread().trim_ascii_start()).is_some()
    }

    pub fn next_filled(&mut self) -> Option<Result<Line, Error>> {
        self.find(|line| !line.as_ref().is_ok_and(Line::is_blank))
    }

    fn read(&mut self) -> Result<Option<Line>, Error> {
        if std::mem::take(&mut self.unfinished) {
            self.pass_over_line()?;
        }
        if std::mem::take(&mut self.after_return) {
            self.pass_over_line_feed()?;
        }
        if !self.source.fill(1)? {
            return Ok(None);
        }
        self.number += 1;
        let place = Place::Line(self.number);
        let (mut searched, mut end, mut refusal) = (0, None, None);
        let mut guard = Guard::default();
        self.source.fill_until(|bytes| {
            end = line_end(&bytes[searched..]).map(|offset| searched + offset);
            searched = end.unwrap_or(bytes.len());
            refusal = guard.check(&bytes[..searched], self.limit);
            end.is_some() || refusal.is_some()
        })?;
        if let Some(cause) = refusal {
            self.unfinished = true;
            return Err(Error::at(place, cause));
        }
        let bytes = self.source.take(end.unwrap_or(self.source.unread().len()));
        self.pass_over_end();
        self.decode(bytes)
            .map(Some)
            .map_err(|cause| Error::at(place, cause))
    }

    fn pass_over_end(&mut self) {
        if let Some(&end) = self.source.unread().first() {
            self.after_return = end == b'\r';
            self.source.skip(1);
        }
    }

    /// Completes CR LF, and the CR CR LF that text-mode output on Windows makes of it.
    fn pass_over_line_feed(&mut self) -> Result<(), Error> {
        self.source
            .fill_until(|bytes| !matches!(bytes, [] | [b'\r']))?;
        match self.source.unread() {
            [b'\n', ..] => self.source.skip(1),
            [b'\r', b'\n', ..] => self.source.skip(2),
            _ => {}
        }
        Ok(())
    }

    fn pass_over_line(&mut self) -> Result<(), Error> {
        let mut passed = 0usize;
        while self.source.fill(1)? {
            let unread = self.source.unread();
            if let Some(end) = line_end(unread) {
                self.source.skip(end);
                self.pass_over_end();
                break;
            }
            passed = passed.saturating_add(unread.len());
            self.source.skip(unread.len());
            if passed > self.limit.saturating_mul(4).max(1 << 28) {
                let cause =
                    format!("the line has not ended after {passed} bytes, which is past the limit");
                return Err(Error::new(
                    ErrorKind::Stream,
                    Some(Place::Line(self.number)),
                    cause,
                ));
            }
        }
        Ok(())
    }

    fn decode(&mut self, mut bytes: Bytes) -> Result<Line, &'static str> {
        // Joining files leaves byte-order marks inside the input, and DOS ends a file with 0x1A.
        if bytes.starts_with("\u{feff}".as_bytes()) {
            bytes = bytes.slice(3..);
        }
        if bytes.ends_with(b"\x1a") {
            bytes.truncate(bytes.len() - 1);
        }
        if Encoding::utf8_valid_up_to(&bytes) == bytes.len() {
            return Ok(Line {
                number: self.number,
                bytes,
            });
        }
        if self.declared {
            return Err("the line is not valid UTF-8");
        }
        let (valid, invalid) = bytes.utf8_chunks().fold((0, 0), |(valid, invalid), chunk| {
            (
                valid + chunk.valid().chars().filter(|c| !c.is_ascii()).count(),
                invalid + chunk.invalid().len(),
            )
        });
        if valid > 2 * invalid {
            return Err(
                "the line mixes UTF-8 with stray bytes; mend it, or name its code page with --encoding",
            );
        }
        let detector = self
            .detector
            .get_or_insert_with(|| Box::new(EncodingDetector::new(Iso2022JpDetection::Deny)));
        let start = Encoding::ascii_valid_up_to(&bytes).saturating_sub(64);
        detector.feed(&bytes[start..bytes.len().min(start + (1 << 16))], false);
        detector.feed(b"\n", false);
        let encoding = detector.guess(None, Utf8Detection::Deny);
        let Some(text) = encoding.decode_without_bom_handling_and_without_replacement(&bytes)
        else {
            self.detector = None;
            return Err("the line is neither UTF-8 nor in the code page of the text before it");
        };
        if self.guess.is_none_or(|(_, last)| last != encoding) {
            self.guess = Some((self.number, encoding));
        }
        Ok(Line::new(self.number, text.into_owned()))
    }
}

impl Iterator for Lines<'_> {
    type Item = Result<Line, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.returned
            .pop_front()
            .or_else(|| self.read().transpose())
    }
}

fn line_end(bytes: &[u8]) -> Option<usize> {
    memchr::memchr2(b'\n', b'\r', bytes)
}

/// UTF-16 without a mark shows in its ASCII characters, whose zero bytes are all on one side.
fn unmarked_utf16(start: &[u8]) -> Option<&'static Encoding> {
    let pairs = || start.chunks_exact(2).take(512);
    let little = pairs().filter(|pair| pair[0] != 0 && pair[1] == 0).count();
    let big = pairs().filter(|pair| pair[0] == 0 && pair[1] != 0).count();
    (4 * little.max(big) > pairs().count()).then_some(if little >= big {
        UTF_16LE
    } else {
        UTF_16BE
    })
}

/// Watches a long line as it arrives, so that one past a limit is refused before it fills memory.
#[derive(Default)]
struct Guard {
    checked: usize,
}

impl Guard {
    /// Shorter lines are left to the parsers, whose messages are more exact.
    const LONG: usize = 4 << 20;

    fn check(&mut self, line: &[u8], limit: usize) -> Option<String> {
        if line.len() > limit {
            return Some(too_long("line", limit));
        }
        if line.len() < self.checked + Self::LONG {
            return None;
        }
        self.checked = line.len();
        // Whatever makes a line endless shows in its last stretch, unless that is inside a string.
        let stretch = &line[line.len() - 2 * MAX_DIGITS..];
        let cause = if stretch.iter().all(u8::is_ascii_digit) {
            format!("a number is past the limit of {MAX_DIGITS} digits")
        } else if stretch.iter().all(|byte| b"[( ".contains(byte))
            && stretch.iter().any(|&byte| byte != b' ')
        {
            format!("nesting is past the limit of {MAX_DEPTH} levels")
        } else if stretch.contains(&0) {
            return Some(
                "the input holds NUL bytes, so it is neither text nor hensel's binary format"
                    .into(),
            );
        } else {
            return None;
        };
        let (mut quoted, mut escaped) = (false, false);
        for &byte in line {
            quoted ^= byte == b'"' && !escaped;
            escaped = byte == b'\\' && !escaped;
        }
        if quoted {
            self.checked = 2 * line.len();
        }
        (!quoted).then_some(cause)
    }
}

pub(crate) fn too_long(what: &str, limit: usize) -> String {
    format!("the {what} is longer than {limit} bytes, a quarter of the memory limit (--max-memory)")
}
