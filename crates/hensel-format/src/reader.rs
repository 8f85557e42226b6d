//! Telling the formats apart, and walking through the documents of one input.

use std::borrow::Cow;
use std::io::Read;
use std::sync::Arc;

use crate::binary::frames::{self, Frame, Frames};
use crate::document::Document;
use crate::error::{Error, ErrorKind, Place};
use crate::json::scan::{Scanner, Span, compact, unquote};
use crate::json::split::{self, Broken, Outline};
use crate::json::values;
use crate::options::{ReadOptions, Subject};
use crate::plain;
use crate::record::{Body, Record};
use crate::setting::{Setting, Settings};
use crate::text::lines::{Line, Lines};
use crate::text::source::Source;

/// An iterator over the documents of an input in any format.
///
/// It holds one document at a time and buffers its own reads. After an error of kind
/// [`Document`](ErrorKind::Document) or [`Upstream`](ErrorKind::Upstream) it goes on with the next
/// document; after any other it ends. Text that holds no document is an error.
pub struct Reader<'a>(Records<'a>);

impl<'a> Reader<'a> {
    /// A reader of `input`. Nothing is read until the first document is asked for.
    pub fn new(input: impl Read + Send + 'a, options: ReadOptions) -> Self {
        Self(Records::new(input, options))
    }

    /// Takes the remarks gathered so far: a code page that was detected, or the rows that were skipped
    /// in a table whose length nothing confirms.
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

impl std::fmt::Debug for Reader<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Reader")
            .field("options", &self.0.settings.options)
            .finish_non_exhaustive()
    }
}

/// The part of reading that must go in order: finding each document and its code.
pub struct Records<'a> {
    state: State<'a>,
    settings: Settings,
    notes: Vec<String>,
    /// The line of the last code page that was noted.
    noted: u64,
}

enum State<'a> {
    Unopened(Source<'a>),
    JsonLines(Lines<'a>),
    Spanning(Lines<'a>),
    Plain(Lines<'a>),
    Binary(Frames<'a>),
    Ended,
}

impl<'a> Records<'a> {
    /// The records of `input`.
    pub fn new(input: impl Read + Send + 'a, options: ReadOptions) -> Self {
        Self {
            state: State::Unopened(Source::new(input)),
            settings: Settings::new(options),
            notes: Vec::new(),
            noted: 0,
        }
    }

    /// Whether the next record has arrived. If not, asking for it may wait for input.
    pub fn is_ready(&self) -> bool {
        match &self.state {
            State::JsonLines(lines) | State::Spanning(lines) => lines.is_ready(),
            State::Binary(frames) => frames.is_ready(),
            State::Unopened(_) | State::Plain(_) | State::Ended => false,
        }
    }

    /// See [`Reader::take_notes`].
    pub fn take_notes(&mut self) -> Vec<String> {
        std::mem::take(&mut self.notes)
    }

    fn advance(&mut self) -> Result<Option<Record>, Error> {
        /// A caller that never takes the notes must not make them grow with the input.
        const MAX_NOTES: usize = 8;
        let settings = &mut self.settings;
        let (record, guess) = match &mut self.state {
            State::Ended => return Ok(None),
            State::Binary(frames) => return next_binary(frames, settings),
            State::Unopened(_) => {
                if let State::Unopened(source) = std::mem::replace(&mut self.state, State::Ended) {
                    self.state = open(source, &settings.options)?;
                }
                return self.advance();
            }
            State::JsonLines(lines) => (
                split::next_line(lines).map(|next| json_record(next, settings)),
                lines.guess,
            ),
            State::Spanning(lines) => {
                let next = split::next_spanning(lines, settings.options.document_limit());
                (next.map(|next| json_record(next, settings)), lines.guess)
            }
            State::Plain(lines) => {
                // The data of a plain file are ASCII, so its code page is not worth a note.
                let document = plain::read(lines, &settings.options, &mut self.notes);
                self.state = State::Ended;
                return Ok(Some(Record::read(document)));
            }
        };
        if let Some((line, encoding)) = guess
            && line > self.noted
            && self.notes.len() < MAX_NOTES
        {
            self.noted = line;
            self.notes.push(format!(
                "line {line} is not UTF-8 and was read as {}; --encoding names another",
                encoding.name()
            ));
        }
        record.transpose()
    }
}

impl Iterator for Records<'_> {
    type Item = Record;

    fn next(&mut self) -> Option<Record> {
        let record = self
            .advance()
            .unwrap_or_else(|error| Some(Record::read(Err(error))));
        if record.as_ref().is_none_or(Record::is_last) {
            self.state = State::Ended;
        }
        record
    }
}

/// Looks at the start of the input to learn its format.
fn open<'a>(mut source: Source<'a>, options: &ReadOptions) -> Result<State<'a>, Error> {
    source.fill(4)?;
    if frames::is_binary(source.unread()) {
        return Ok(State::Binary(Frames::new(source, options.document_limit())));
    }
    let mut lines = Lines::new(source, options)?;
    let first = match lines.next_filled() {
        None => return Err(Error::new(ErrorKind::Stream, None, "the input is empty")),
        Some(Err(error))
            if error.kind() != ErrorKind::Document || error.cause().contains("NUL") =>
        {
            return Err(Error::new(
                ErrorKind::Stream,
                error.line().map(Place::Line),
                error.cause(),
            ));
        }
        Some(first) => first,
    };
    if first
        .as_ref()
        .is_ok_and(|line| split::is_document(line, true))
    {
        lines.give_back(first);
        return Ok(State::JsonLines(lines));
    }
    let second = lines.next_filled();
    let start = |line: &Result<Line, Error>| -> String {
        line.as_ref().map_or(String::new(), |line| {
            line.text()
                .chars()
                .filter(|c| !c.is_whitespace())
                .take(2)
                .collect()
        })
    };
    let opening = start(&first) + &second.as_ref().map_or(String::new(), start);
    let is_lines = matches!(&second, Some(Ok(line)) if split::is_document(line, false));
    if opening.starts_with("[{") && (!is_lines || start(&first) == "[") {
        let cause = "the input is a JSON array of documents; give one document a line, as `jq -c '.[]'` does";
        return Err(Error::new(
            ErrorKind::Stream,
            first.ok().map(|line| Place::Line(line.number)),
            cause,
        ));
    }
    let is_json = opening.starts_with('{')
        || (first.is_ok()
            && second
                .as_ref()
                .is_some_and(|line| start(line).starts_with('{')));
    second
        .into_iter()
        .chain([first])
        .for_each(|line| lines.give_back(line));
    Ok(match (is_lines, is_json) {
        (true, _) => State::JsonLines(lines),
        (false, true) => State::Spanning(lines),
        (false, false) => State::Plain(lines),
    })
}

fn json_record(next: Result<Outline, Broken>, settings: &mut Settings) -> Result<Record, Error> {
    let outline = next.map_err(
        |Broken {
             error,
             may_name_code,
         }| {
            settings.lose(error.line().unwrap_or(0), may_name_code);
            error
        },
    )?;
    let (text, line) = (outline.line.text(), outline.line.number);
    if let Some(error) = error_record(text, &outline.members) {
        settings.lose(line, false);
        return Err(error);
    }
    let place = Place::Line(line);
    let setting =
        resolve(text, &outline.members, line, settings).map_err(|cause| Error::at(place, cause))?;
    Ok(Record::unread(
        Body::Json(outline),
        setting,
        place,
        &settings.options,
    ))
}

fn next_binary(frames: &mut Frames, settings: &mut Settings) -> Result<Option<Record>, Error> {
    loop {
        let Some(frame) = frames.next()? else {
            return Ok(None);
        };
        let place = Place::Record(frames.count);
        let members = |json: &str| {
            let mut scanner = Scanner::new(json);
            let members = scanner
                .members()
                .and_then(|members| scanner.end().map(|()| members));
            members.map_err(|fault| {
                frames.damage(format_args!("the record is damaged: {}", fault.cause))
            })
        };
        match frame {
            Frame::Setting(json) => {
                let outcome = match stated(&json, &members(&json)?, settings.options.subject) {
                    Ok(Some(keys)) => settings.resolve(Some(&keys), None, frames.count + 1),
                    Ok(None) => Err(format!(
                        "the document has no `{}`",
                        settings.options.subject.key()
                    )),
                    Err(cause) => Err(cause),
                };
                frames.setting = Some(outcome);
            }
            Frame::Failure(json) => {
                let error = error_record(&json, &members(&json)?);
                return Err(error.unwrap_or_else(|| {
                    frames.damage("the record is damaged: it is not an error record")
                }));
            }
            Frame::Document(payload) => {
                let setting = frames.setting.clone().ok_or_else(|| {
                    frames.damage("the binary input is damaged: no code comes before its documents")
                })?;
                let setting = setting.map_err(|cause| Error::at(place, cause))?;
                return Ok(Some(Record::unread(
                    Body::Binary(payload),
                    setting,
                    place,
                    &settings.options,
                )));
            }
        }
    }
}

/// The members whose key is `name` in any letter case.
fn named<'a>(text: &'a str, members: &'a [Span], name: &'a str) -> impl Iterator<Item = &'a Span> {
    members
        .iter()
        .filter(move |span| unquote(&text[span.key.clone()]).eq_ignore_ascii_case(name))
}

/// The error that `{"line": L, "error": "…"}` stands for.
fn error_record(text: &str, members: &[Span]) -> Option<Error> {
    let value = |name| {
        named(text, members, name)
            .next()
            .map(|span| &text[span.value.clone()])
    };
    let cause = value("error").filter(|json| json.starts_with('"'))?;
    let line = values::count("line", value("line")?).ok()?;
    let has_data = ["code", "word", "message", "polynomial"]
        .into_iter()
        .any(|name| value(name).is_some());
    (!has_data).then(|| Error::upstream(line as u64, unquote(cause).into_owned(), compact(text)))
}

/// The object that holds the keys of a document's code or ring, if the document has its own.
fn stated<'a>(
    text: &'a str,
    members: &[Span],
    subject: Subject,
) -> Result<Option<Cow<'a, str>>, String> {
    let value = |name| {
        let mut found = named(text, members, name).map(|span| span.value.clone());
        match (found.next(), found.next()) {
            (first, None) => Ok(first.map(|range| &text[range])),
            _ => Err(format!("the document has `{name}` twice")),
        }
    };
    if subject != Subject::Polynomial {
        return Ok(value("code")?.map(Cow::Borrowed));
    }
    Ok(match (value("ring")?, value("modulus")?) {
        (None, None) => None,
        (ring, modulus) => Some(
            format!(
                "{{\"ring\":{},\"modulus\":{}}}",
                ring.unwrap_or("null"),
                modulus.unwrap_or("null")
            )
            .into(),
        ),
    })
}

fn resolve(
    text: &str,
    members: &[Span],
    line: u64,
    settings: &mut Settings,
) -> Result<Arc<Setting>, String> {
    let keys = stated(text, members, settings.options.subject)
        .inspect_err(|_| settings.lose(line, true))?;
    let word_length = named(text, members, "word")
        .next()
        .and_then(|span| span.items);
    settings
        .resolve(keys.as_deref(), word_length, line)
        .map_err(|cause| {
            let is_misplaced = keys.is_none() && named(text, members, "ring").next().is_some();
            if is_misplaced {
                cause + "; `ring`, `n` and `k` go inside `code`"
            } else {
                cause
            }
        })
}
