//! Cutting text into JSON documents, so that a broken one costs no other.

use super::scan::{Object, Scanner, Span};
use crate::buffer::Buffer;
use crate::error::{Error, ErrorKind, Fault, Place};
use crate::input::lines::{Line, Lines};
use crate::limits::{MAX_TREE_DEPTH, too_long};
use crate::quoting::Privacy;

/// The keys that hold a document's data. No object inside a document has them.
pub(crate) const DATA_KEYS: [&str; 8] = [
    "code",
    "word",
    "message",
    "polynomial",
    "words",
    "messages",
    "secrets",
    "shares",
];

/// The text of one document whose syntax is valid, and where its members lie.
#[derive(Clone)]
pub(crate) struct Outline {
    pub line: Line,
    pub members: Vec<Span>,
}

impl Outline {
    /// The outline of a line that is exactly one object.
    pub fn of(line: &Line) -> Option<Self> {
        // The fault is dropped, so it must not quote a line that may hold a secret.
        let members = Scanner::with_privacy(line.text(), Privacy::Secret)
            .only_members()
            .ok()?;
        let line = line.clone();
        Some(Self { line, members })
    }

    pub fn object(&self) -> Object<'_> {
        Object {
            text: self.line.text(),
            members: &self.members,
        }
    }

    /// Whether this is a document, rather than an inner object of one that spans lines.
    pub fn is_top_level(&self) -> bool {
        self.object().has_any(&DATA_KEYS) || self.object().has_any(&["error"])
    }
}

/// A document that could not be outlined.
pub(crate) struct Broken {
    pub error: Error,
    /// False only if the text is known not to name a code or a ring.
    pub may_name_code: bool,
}

impl From<Error> for Broken {
    fn from(error: Error) -> Self {
        Self {
            error,
            may_name_code: true,
        }
    }
}

/// The next document of JSON Lines.
pub(crate) fn next_line(lines: &mut Lines) -> Option<Result<Outline, Broken>> {
    Some(
        lines
            .next_filled()?
            .map_err(Broken::from)
            .and_then(|line| outline(line, lines)),
    )
}

/// The next document of an input whose documents may span lines.
pub(crate) fn next_spanning(lines: &mut Lines) -> Option<Result<Outline, Broken>> {
    Some(
        gather(lines)
            .transpose()?
            .map_err(Broken::from)
            .and_then(|line| outline(line, lines)),
    )
}

fn outline(mut line: Line, lines: &mut Lines) -> Result<Outline, Broken> {
    let text = line.text();
    let broken = |fault: Fault| {
        let has = |name: &[u8; 4]| {
            let mut windows = text.as_bytes().windows(name.len());
            windows.any(|window| window.eq_ignore_ascii_case(name))
        };
        let error = fault.locate::<Error>(text, line.number);
        // The error record gives the line where the document starts.
        let error = match error.line() {
            Some(at) if at != line.number => Error::at(
                Place::Line(line.number),
                format_args!("at line {at}: {}", error.cause()),
            ),
            _ => error,
        };
        Broken {
            error,
            may_name_code: has(b"code") || has(b"ring"),
        }
    };
    let mut scanner = Scanner::with_privacy(text, lines.privacy());
    let members = scanner.members().map_err(broken)?;
    if scanner.peek() == Some(b'{') {
        // Files without a final line end were joined.
        let first = line.split_to(scanner.at);
        line.number += first.text().matches('\n').count() as u64;
        lines.give_back(Ok(line));
        return Ok(Outline {
            line: first,
            members,
        });
    }
    scanner.end().map_err(broken)?;
    Ok(Outline { line, members })
}

/// Joins lines until the brackets close, or until a line must be the start of another document.
fn gather(lines: &mut Lines) -> Result<Option<Line>, Error> {
    let limit = lines.limit;
    let Some(first) = lines.next_filled().transpose()? else {
        return Ok(None);
    };
    let mut nesting = Nesting::default();
    nesting.pass(first.bytes());
    if nesting.is_closed() {
        return Ok(Some(first));
    }
    let mut text = Buffer::new(lines.privacy());
    text.extend(first.bytes());
    let mut failure = None;
    let mut passed = 0usize;
    while !nesting.is_closed()
        && let Some(line) = lines.next()
    {
        let line = match line {
            Ok(line) => line,
            Err(error) if error.kind() == ErrorKind::Document => {
                failure.get_or_insert(error);
                continue;
            }
            Err(error) => return Err(error),
        };
        if line.bytes().starts_with(b"{") && !nesting.expects_value() {
            lines.give_back(Ok(line));
            break;
        }
        nesting.pass(line.bytes());
        passed = passed.saturating_add(line.bytes().len() + 1);
        let place = Place::Line(first.number);
        if passed > limit.saturating_mul(4).max(1 << 28) {
            return Err(Error::new(
                ErrorKind::Stream,
                Some(place),
                too_long("document", limit),
            ));
        } else if text.len() + line.bytes().len() > limit {
            failure.get_or_insert_with(|| Error::at(place, too_long("document", limit)));
        } else if failure.is_none() {
            text.extend(b"\n");
            text.extend(line.bytes());
            if nesting.depth > MAX_TREE_DEPTH {
                failure = Scanner::with_privacy(text.text(), lines.privacy())
                    .members()
                    .err()
                    .map(|fault| fault.locate(text.text(), first.number));
            }
        }
    }
    failure.map_or(Ok(Some(Line::new(first.number, text))), Err)
}

/// Follows brackets through text that need not be valid.
#[derive(Default)]
struct Nesting {
    depth: usize,
    /// For each open bracket up to the deepest that is allowed, whether it is an array's.
    arrays: Vec<bool>,
    last: u8,
    started: bool,
}

impl Nesting {
    fn pass(&mut self, line: &[u8]) {
        let (mut quoted, mut escaped) = (false, false);
        for &byte in line {
            quoted ^= byte == b'"' && !escaped;
            escaped = byte == b'\\' && !escaped;
            match byte {
                _ if quoted => {}
                b'{' | b'[' => {
                    self.started |= byte == b'{';
                    self.depth += 1;
                    if self.depth <= MAX_TREE_DEPTH {
                        self.arrays.push(byte == b'[');
                    }
                }
                b'}' | b']' => {
                    self.depth = self.depth.saturating_sub(1);
                    self.arrays.truncate(self.depth);
                }
                _ => {}
            }
            if !byte.is_ascii_whitespace() {
                self.last = byte;
            }
        }
    }

    /// Stray text between documents never closes, so all of it makes one error.
    fn is_closed(&self) -> bool {
        self.started && self.depth == 0
    }

    fn expects_value(&self) -> bool {
        self.started
            && (matches!(self.last, b':' | b'[')
                || (self.last == b',' && self.arrays.last() == Some(&true)))
    }
}
