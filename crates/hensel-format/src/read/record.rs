//! A document that has been found in the input, and whose elements are still to be read.

use std::fmt;
use std::sync::Arc;

use bytes::Bytes;
use hensel_plain::{Batch, Wanted};

use crate::binary::payload::EvidenceKind;
use crate::code::setting::Setting;
use crate::document::content::Document;
use crate::document::evidence::Evidence;
use crate::document::stored;
use crate::error::{Error, ErrorKind, Place};
use crate::json::split::Outline;
use crate::options::ReadOptions;
use crate::subject::Subject;
use crate::value::packed::Packed;
use crate::value::{line::Line, packed::Packer};

/// One document of an input, with its code resolved. Any thread can [`parse`](Self::parse) it.
#[derive(Clone)]
pub struct Record(Content);

#[derive(Clone)]
enum Content {
    Unread {
        body: Body,
        setting: Arc<Setting>,
        place: Place,
        subject: Subject,
        memory: u64,
    },
    Read(Result<Box<Document>, Error>),
}

#[derive(Clone)]
pub(super) enum Body {
    Json {
        outline: Outline,
        is_joint: bool,
        evidence: Option<EvidenceKind>,
    },
    Binary(Bytes),
    /// A row of a plain table.
    Row(Line, Batch),
    /// The rows of one joint document.
    Rows(Vec<Line>, Batch),
}

impl Record {
    #[inline]
    pub(super) fn unread(
        body: Body,
        setting: Arc<Setting>,
        place: Place,
        options: &ReadOptions,
    ) -> Self {
        Self(Content::Unread {
            body,
            setting,
            place,
            subject: options.subject,
            memory: options.memory(),
        })
    }

    /// The record of a document that the caller has made, or failed to.
    pub fn of(outcome: Result<Document, Error>) -> Self {
        Self(Content::Read(outcome.map(Box::new)))
    }

    /// The error, if one is known before parsing.
    pub fn error(&self) -> Option<&Error> {
        match &self.0 {
            Content::Read(Err(error)) => Some(error),
            _ => None,
        }
    }

    /// Whether reading stopped here.
    pub fn is_last(&self) -> bool {
        self.error()
            .is_some_and(|error| matches!(error.kind(), ErrorKind::Stream | ErrorKind::Io))
    }

    /// The bytes of input that the record holds.
    pub fn input_size(&self) -> usize {
        let Content::Unread { body, .. } = &self.0 else {
            return 0;
        };
        match body {
            Body::Json { outline, .. } => outline.line.bytes().len(),
            Body::Binary(payload) => payload.len(),
            Body::Row(line, _) => line.bytes().len(),
            Body::Rows(lines, _) => lines.iter().map(|line| line.bytes().len()).sum(),
        }
    }

    /// Roughly the bytes that the record, or the output made from it, takes.
    pub fn weight(&self) -> usize {
        self.input_size().max(match &self.0 {
            Content::Unread { setting, .. } => setting.word_size(),
            Content::Read(Ok(document)) => {
                let words = document.word.as_ref().map_or(0, |word| word.bytes.len());
                let messages = document.message.as_ref().map_or(0, Bytes::len);
                document.setting.word_size().max(words + messages)
            }
            Content::Read(Err(error)) => error.cause().len(),
        })
    }

    /// Reads the elements.
    ///
    /// # Errors
    /// If the document is bad, or the record stands for an error.
    pub fn parse(self) -> Result<Document, Error> {
        let (body, mut document, subject, memory) = match self.0 {
            Content::Read(outcome) => return outcome.map(|document| *document),
            Content::Unread {
                body,
                setting,
                place,
                subject,
                memory,
            } => (body, Document::empty(setting, Some(place)), subject, memory),
        };
        match body {
            Body::Json {
                outline,
                is_joint,
                evidence,
            } => {
                document.evidence = evidence.map(Evidence::empty);
                document.is_joint = is_joint;
                document.read_members(outline.object(), memory)?;
            }
            Body::Binary(payload) => {
                let read = stored::read(&payload, &mut document, subject, memory);
                read.map_err(|cause| document.error(cause))?;
            }
            Body::Row(line, batch) => read_rows(&[line], batch, &mut document, subject, memory)?,
            Body::Rows(lines, batch) => {
                document.is_joint = true;
                read_rows(&lines, batch, &mut document, subject, memory)?;
            }
        }
        document.require(subject)?;
        Ok(document)
    }
}

impl fmt::Debug for Record {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Record")
            .field("error", &self.error())
            .finish_non_exhaustive()
    }
}

fn read_rows(
    lines: &[Line],
    batch: Batch,
    document: &mut Document,
    subject: Subject,
    memory: u64,
) -> Result<(), Error> {
    let layout = &document.setting.layout;
    let count = lines.len().saturating_mul(batch.length);
    layout
        .check_memory("the table", count, memory)
        .map_err(|cause| document.error(cause))?;
    let mut packer = Packer::new(layout);
    packer.bytes.with_room(count * layout.size);
    let wanted = Wanted::new(subject.content(), layout, memory);
    lines
        .iter()
        .try_for_each(|line| batch.read_row(line, &wanted, &mut packer))?;
    fill(document, subject, packer.finish())
}

/// Makes what a plain input held the subject of an empty document. If that is joint, `packed` is
/// whole words or whole messages.
pub(super) fn fill(document: &mut Document, subject: Subject, packed: Packed) -> Result<(), Error> {
    document.is_plain = true;
    let key = subject.key();
    let setting = &document.setting;
    let filled = match subject {
        Subject::Message if document.is_joint => setting
            .code()
            .and_then(|code| packed.whole_rows("messages", code.dimension()))
            .map(|messages| document.message = Some(messages)),
        Subject::Message => {
            let padded = setting.padded_message(key, packed);
            padded.map(|message| document.message = Some(message))
        }
        Subject::Polynomial => packed
            .whole(key)
            .map(|bytes| document.polynomial = Some(bytes)),
        Subject::Secrets => packed
            .whole(key)
            .map(|bytes| document.sharing_mut().secrets = Some(bytes)),
        _ => {
            document.word = Some(packed);
            Ok(())
        }
    };
    filled.map_err(|cause| document.error(cause))
}
