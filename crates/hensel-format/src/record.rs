//! A document that has been found in the input, and whose elements are still to be read.

use std::sync::Arc;

use bytes::Bytes;

use crate::binary;
use crate::code_keys::CodeKeys;
use crate::document::Document;
use crate::error::{Error, ErrorKind, Place};
use crate::json::split::Outline;
use crate::options::{ReadOptions, Subject};
use crate::setting::Setting;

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
pub(crate) enum Body {
    Json(Outline),
    Binary(Bytes),
}

impl Record {
    pub(crate) fn unread(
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

    pub(crate) fn read(outcome: Result<Document, Error>) -> Self {
        Self(Content::Read(outcome.map(Box::new)))
    }

    /// The document that holds just the code that the options give.
    pub fn from_options(options: &ReadOptions) -> Self {
        let setting =
            CodeKeys::new("{}", options).and_then(|keys| keys.setting(&keys.ring()?, None));
        Self::read(
            setting
                .map(|setting| Document::empty(Arc::new(setting), None))
                .map_err(Error::unplaced),
        )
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
        match &self.0 {
            Content::Unread {
                body: Body::Json(outline),
                ..
            } => outline.line.bytes().len(),
            Content::Unread {
                body: Body::Binary(payload),
                ..
            } => payload.len(),
            Content::Read(_) => 0,
        }
    }

    /// Roughly the bytes that the record, or the output made from it, takes.
    pub fn weight(&self) -> usize {
        self.input_size().max(match &self.0 {
            Content::Unread { setting, .. } => setting.word_size(),
            Content::Read(Ok(document)) => document.setting.word_size(),
            Content::Read(Err(error)) => error.cause().len(),
        })
    }

    /// Reads the elements.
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
            Body::Json(outline) => {
                document.read_members(outline.line.text(), &outline.members, memory)?
            }
            Body::Binary(payload) => {
                binary::read_document(&payload, &mut document, memory)
                    .map_err(|cause| document.error(cause))?;
            }
        }
        document.require(subject.key())?;
        Ok(document)
    }
}
