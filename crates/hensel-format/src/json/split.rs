//! Cutting text into JSON documents, so that a broken one costs no other.

use super::scan::{MAX_DEPTH, Scanner, Span, unquote};
use crate::error::{Error, ErrorKind, Fault, Place};
use crate::text::lines::{Line, Lines, too_long};

/// The text of one document whose syntax is valid, and where its members lie.
#[derive(Clone)]
pub(crate) struct Outline {
    pub line: Line,
    pub members: Vec<Span>,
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

/// Whether a line is a whole document. An inner object of one that spans lines is not.
pub(crate) fn is_document(line: &Line, is_first: bool) -> bool {
    let text = line.text();
    let mut scanner = Scanner::new(text);
    let Ok(members) = scanner.members() else {
        return false;
    };
    let is_top_level = |span: &Span| {
        let key = unquote(&text[span.key.clone()]);
        ["code", "word", "message", "polynomial", "error"]
            .iter()
            .any(|name| key.eq_ignore_ascii_case(name))
    };
    scanner.end().is_ok() && (is_first || members.iter().any(is_top_level))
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
pub(crate) fn next_spanning(lines: &mut Lines, limit: usize) -> Option<Result<Outline, Broken>> {
    Some(
        gather(lines, limit)
            .transpose()?
            .map_err(Broken::from)
            .and_then(|line| outline(line, lines)),
    )
}

fn outline(mut line: Line, lines: &mut Lines) -> Result<Outline, Broken> {
    let text = line.text();
    let broken = |fault: Fault| {
        let lower = text.to_ascii_lowercase();
        let error = fault.locate(text, line.number);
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
            may_name_code: lower.contains("code") || lower.contains("ring"),
        }
    };
    let mut scanner = Scanner::new(text);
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
fn gather(lines: &mut Lines, limit: usize) -> Result<Option<Line>, Error> {
    let Some(first) = lines.next_filled().transpose()? else {
        return Ok(None);
    };
    let mut nesting = Nesting::default();
    nesting.pass(first.bytes());
    if nesting.is_closed() {
        return Ok(Some(first));
    }
    let mut text = first.text().to_owned();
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
            text.push('\n');
            text.push_str(line.text());
            if nesting.depth > MAX_DEPTH {
                failure = Scanner::new(&text)
                    .members()
                    .err()
                    .map(|fault| fault.locate(&text, first.number));
            }
        }
    }
    failure.map_or(Ok(Some(Line::new(first.number, text))), Err)
}

/// Follows brackets through text that need not be valid.
#[derive(Default)]
struct Nesting {
    depth: usize,
    /// A bit for each open bracket, innermost lowest: set for an array.
    arrays: u64,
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
                    self.arrays = self.arrays << 1 | u64::from(byte == b'[');
                }
                b'}' | b']' => {
                    self.depth = self.depth.saturating_sub(1);
                    self.arrays >>= 1;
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
            && (matches!(self.last, b':' | b'[') || (self.last == b',' && self.arrays & 1 == 1))
    }
}
