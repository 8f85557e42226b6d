//! Lines of text, in any encoding and with any line ends.

use std::collections::VecDeque;

use bytes::Bytes;
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::Encoding;

use super::source::Source;
use crate::buffer::Buffer;
use crate::error::{Error, ErrorKind, Place};
use crate::limits::{MAX_DEPTH, MAX_DIGITS, too_long};
use crate::quoting::Privacy;
use crate::value::line::HOLDS_NUL;
pub(crate) use crate::value::line::Line;

/// An iterator over the lines of an input, as UTF-8.
pub(crate) struct Lines<'a> {
    source: Source<'a>,
    /// Lines that were looked at and given back.
    returned: VecDeque<Result<Line, Error>>,
    number: u64,
    pub limit: usize,
    /// Whether a line has held anything yet.
    has_begun: bool,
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
    /// The lines of `source`, each of at most `limit` bytes.
    pub fn new(
        source: Source<'a>,
        encoding: Option<&'static Encoding>,
        limit: usize,
    ) -> Result<Self, Error> {
        let (source, declared) = source.into_text(encoding)?;
        Ok(Self {
            source,
            returned: VecDeque::new(),
            number: 0,
            limit,
            has_begun: false,
            after_return: false,
            unfinished: false,
            declared,
            detector: None,
            guess: None,
        })
    }

    pub fn privacy(&self) -> Privacy {
        self.source.privacy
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
        if let Some(refusal) = refusal {
            self.unfinished = true;
            return Err(match refusal {
                Refusal::NotText if !self.has_begun => {
                    Error::new(ErrorKind::Stream, Some(place), HOLDS_NUL)
                }
                Refusal::NotText => Error::at(place, HOLDS_NUL),
                Refusal::PastLimit(cause) => Error::at(place, cause),
            });
        }
        let bytes = self.source.take(end.unwrap_or(self.source.unread().len()));
        self.pass_over_end();
        self.has_begun |= !bytes.is_empty();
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
            return Ok(Line::shared(self.number, bytes));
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
        let text = Buffer::from_vec(text.into_owned().into_bytes(), self.privacy());
        Ok(Line::new(self.number, text))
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

impl hensel_plain::Source for Lines<'_> {
    type Error = Error;

    fn is_ready(&self) -> bool {
        Lines::is_ready(self)
    }
}

pub(crate) fn line_end(bytes: &[u8]) -> Option<usize> {
    memchr::memchr2(b'\n', b'\r', bytes)
}

enum Refusal {
    NotText,
    PastLimit(String),
}

/// Watches a long line as it arrives, so that one past a limit is refused before it fills memory.
#[derive(Default)]
struct Guard {
    checked: usize,
}

impl Guard {
    /// Shorter lines are left to the parsers, whose messages are more exact.
    const LONG: usize = 4 << 20;

    fn check(&mut self, line: &[u8], limit: usize) -> Option<Refusal> {
        if line.len() > limit {
            return Some(Refusal::PastLimit(too_long("line", limit)));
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
            return Some(Refusal::NotText);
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
        (!quoted).then_some(Refusal::PastLimit(cause))
    }
}
