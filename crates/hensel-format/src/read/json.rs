//! The records of a JSON input, and the code of each.

use std::borrow::Cow;

use hensel_code::keys::Lengths;

use super::record::{Body, Record};
use crate::binary::payload::EvidenceKind;
use crate::code::settings::Settings;
use crate::document::members::is_joint;
use crate::error::{Error, Place};
use crate::input::lines::Lines;
use crate::json::scan::{Object, compact, unquote};
use crate::json::split::{self, Broken, DATA_KEYS, Outline};
use crate::json::values;
use crate::subject::Subject;

pub(super) struct JsonRecords<'a> {
    lines: Lines<'a>,
    is_spanning: bool,
    /// A document that has already been taken from the lines.
    first: Option<Outline>,
    /// The line of the last code page that was noted.
    noted: u64,
}

impl<'a> JsonRecords<'a> {
    pub fn lines(lines: Lines<'a>, first: Option<Outline>) -> Self {
        Self {
            lines,
            is_spanning: false,
            first,
            noted: 0,
        }
    }

    pub fn spanning(lines: Lines<'a>) -> Self {
        Self {
            is_spanning: true,
            ..Self::lines(lines, None)
        }
    }

    pub fn is_ready(&self) -> bool {
        self.first.is_some() || self.lines.is_ready()
    }

    pub fn next(&mut self, settings: &mut Settings) -> Result<Option<Record>, Error> {
        let next = match self.first.take() {
            Some(first) => Some(Ok(first)),
            None if self.is_spanning => split::next_spanning(&mut self.lines),
            None => split::next_line(&mut self.lines),
        };
        if let Some((line, encoding)) = self.lines.guess.filter(|&(line, _)| line > self.noted) {
            self.noted = line;
            settings.notes.push(format!(
                "line {line} is not UTF-8 and was read as {}; --encoding names another",
                encoding.name()
            ));
        }
        next.map(|next| record(next, settings)).transpose()
    }
}

fn record(next: Result<Outline, Broken>, settings: &mut Settings) -> Result<Record, Error> {
    let outline = next.map_err(|broken| {
        settings.lose(broken.error.line().unwrap_or(0), broken.may_name_code);
        broken.error
    })?;
    let object = outline.object();
    let line = outline.line.number;
    if let Some(error) = error_record(object) {
        settings.lose(line, false);
        return Err(error);
    }
    let subject = settings.options.subject;
    let keys = stated(object, subject).map_err(|cause| {
        settings.lose(line, true);
        Error::on_line(line, cause)
    })?;
    let (mut lengths, is_joint) = lengths(object, subject);
    let evidence = match lengths.word.is_some() || is_joint {
        true => Ok(None),
        false if subject == Subject::Code && !settings.options.will_encode => {
            Ok(EvidenceKind::for_parameters(object))
        }
        false => EvidenceKind::of(object, subject),
    };
    if let Ok(Some(kind)) = evidence {
        let value = object.first(kind.parts()[0].name());
        lengths.word =
            value.and_then(|value| settings.implied_length(keys.as_deref(), kind, value));
    }
    let setting = settings
        .resolve(keys.as_deref(), lengths, line)
        .map_err(|cause| {
            let error = Error::on_line(line, cause);
            match keys.is_none() && object.has_any(&["ring"]) {
                true => error.advising("`ring`, `n` and `k` go inside `code`"),
                false => error,
            }
        })?;
    if subject == Subject::Shares
        && let Some(keys) = super::shares::vault_keys(object, &setting)
    {
        let keys = keys.map_err(|cause| Error::on_line(line, cause))?;
        let Settings { options, notes, .. } = settings;
        let read = super::shares::of_text(keys.text(), setting, options, notes);
        return Ok(Record::of(
            read.map_err(|error| Error::on_line(line, error.cause())),
        ));
    }
    let body = Body::Json {
        outline,
        is_joint,
        evidence: evidence.map_err(|cause| Error::on_line(line, cause))?,
    };
    Ok(Record::unread(
        body,
        setting,
        Place::Line(line),
        &settings.options,
    ))
}

/// The lengths that can stand in for sizes, and whether the document is joint.
#[inline]
fn lengths(object: Object, subject: Subject) -> (Lengths, bool) {
    let word = object.first("word");
    let is_joint = word.is_none() && is_joint(object, subject);
    let row = |key| object.first(key).and_then(values::first_row_length);
    let message = || match is_joint {
        true => row("messages"),
        false => object.first("message")?.items,
    };
    let lengths = Lengths {
        word: if is_joint {
            row("words")
        } else {
            word.and_then(|word| word.items)
        },
        message: (subject == Subject::Message).then(message).flatten(),
    };
    (lengths, is_joint)
}

/// The error that `{"line": L, "error": "…"}` stands for.
#[inline]
pub(super) fn error_record(object: Object) -> Option<Error> {
    let cause = object
        .first("error")
        .filter(|value| value.json.starts_with('"'))?;
    let line = values::count("line", object.first("line")?.json).ok()?;
    (!object.has_any(&DATA_KEYS)).then(|| {
        Error::upstream(
            line as u64,
            unquote(cause.json).into_owned(),
            compact(object.text),
        )
    })
}

/// The object that holds the keys of a document's code or ring, if the document has its own.
#[inline]
pub(super) fn stated(object: Object<'_>, subject: Subject) -> Result<Option<Cow<'_, str>>, String> {
    let json = |name| {
        let value = object
            .get(name)
            .map_err(|cause| format!("the document{cause}"))?;
        Ok::<_, String>(value.map(|value| value.json))
    };
    if subject != Subject::Polynomial {
        return Ok(json("code")?.map(Cow::Borrowed));
    }
    let ring = json("ring")?;
    let modulus = json("modulus")?;
    Ok(ring.or(modulus).map(|_| {
        let [ring, modulus] = [ring, modulus].map(|json| json.unwrap_or("null"));
        format!("{{\"ring\":{ring},\"modulus\":{modulus}}}").into()
    }))
}
