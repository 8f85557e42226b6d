//! Cutting a binary stream into checked frames.

use bytes::Bytes;

use super::payload::{
    FIRST_VERSION, LAST_VERSION, MAGIC, Payload, checksum, document_version, header,
};
use crate::error::{Error, ErrorKind, Place};
use crate::input::source::Source;

/// The length before a payload and the checksum after it.
const OVERHEAD: usize = 8 + 4;
/// The whole frame of an end record.
const END_FRAME: usize = OVERHEAD + 4 + 8;

/// Whether an input that starts so is meant to be binary, even if its magic number is harmed.
pub(crate) fn is_binary(start: &[u8]) -> bool {
    let intact = start
        .iter()
        .zip(MAGIC)
        .filter(|&(&byte, expected)| byte == expected)
        .count();
    intact + 1 >= MAGIC.len()
        || start.starts_with(&MAGIC[..4])
        || (!start.is_empty() && MAGIC.starts_with(start))
}

pub(crate) enum Frame {
    /// The header of a stream.
    Start,
    Setting(String),
    Document(Bytes),
    Failure(String),
}

pub(crate) struct Frames<'a> {
    source: Source<'a>,
    limit: usize,
    /// Documents and failures so far, in the whole input.
    pub count: u64,
    /// The count at the start of the open stream. Several streams may follow each other.
    stream_start: Option<u64>,
    version: u32,
}

impl<'a> Frames<'a> {
    pub fn new(source: Source<'a>, limit: usize) -> Self {
        Self {
            source,
            limit,
            count: 0,
            stream_start: None,
            version: FIRST_VERSION,
        }
    }

    /// Whether the next document can be had without waiting for input.
    pub fn is_ready(&self) -> bool {
        let unread = self.source.unread();
        unread.first_chunk().is_some_and(|length| {
            u64::from_le_bytes(*length).saturating_add(OVERHEAD as u64) <= unread.len() as u64
        })
    }

    pub fn next(&mut self) -> Result<Option<Frame>, Error> {
        loop {
            if self.stream_start.is_none() {
                if !self.source.fill(1)? {
                    return Ok(None);
                }
                return self.open_stream().map(|()| Some(Frame::Start));
            }
            let Some(frame) = self.frame()? else { continue };
            if !matches!(frame, Frame::Setting(_)) {
                self.count += 1;
                // A single document gives no answer unless its stream ends properly.
                if self.count == 1 && !self.has_second_document()? {
                    self.frame()?;
                }
            }
            return Ok(Some(frame));
        }
    }

    /// Whether what follows is longer than an end record, or at least starts like a document.
    fn has_second_document(&mut self) -> Result<bool, Error> {
        let is_longer = self.source.fill(END_FRAME + 1)?;
        let next = self.source.unread();
        Ok(is_longer
            || (next.get(8..).and_then(document_version).is_some()
                && next[..8] != ((END_FRAME - OVERHEAD) as u64).to_le_bytes()))
    }

    fn open_stream(&mut self) -> Result<(), Error> {
        self.source.fill(MAGIC.len() + 4)?;
        let unread = self.source.unread();
        let Some(version) = unread.strip_prefix(&MAGIC).and_then(<[u8]>::first_chunk) else {
            return Err(self.damage(
                if MAGIC.starts_with(&unread[..unread.len().min(MAGIC.len())]) {
                    "the binary input is cut short in its header"
                } else if self.count > 0 {
                    "the binary input goes on after its end record"
                } else {
                    "the magic number is damaged; was the binary file copied as text?"
                },
            ));
        };
        self.set_version(u32::from_le_bytes(*version))?;
        let header = header(self.version);
        self.source.fill(header.len())?;
        if !self.source.unread().starts_with(&header) {
            return Err(self.damage("the header of the binary input is damaged or cut short"));
        }
        self.source.skip(header.len());
        self.stream_start = Some(self.count);
        Ok(())
    }

    fn set_version(&mut self, version: u32) -> Result<(), Error> {
        if !(FIRST_VERSION..=LAST_VERSION).contains(&version) {
            return Err(self.damage(format_args!(
                "the binary format's version is {version}, but this hensel reads versions \
                 {FIRST_VERSION} to {LAST_VERSION}"
            )));
        }
        self.version = version;
        Ok(())
    }

    /// The next frame, or nothing for an end record or a version record.
    fn frame(&mut self) -> Result<Option<Frame>, Error> {
        self.source.fill(8)?;
        let length = match self.source.unread().first_chunk() {
            Some(length) => u64::from_le_bytes(*length),
            None if self.source.unread().is_empty() => {
                return Err(self.damage("the binary input is cut short: its end record is missing"));
            }
            None => return Err(self.damage("the binary input is cut short inside a record")),
        };
        let Some(length) = usize::try_from(length)
            .ok()
            .filter(|&length| length <= self.limit)
        else {
            return Err(self.damage(format_args!(
                "the record is damaged or too large: it claims {length} bytes, and the limit is {}, a quarter of \
                 --max-memory",
                self.limit
            )));
        };
        if !self.source.fill(length.saturating_add(OVERHEAD))? {
            return Err(self.damage(
                "the binary input is cut short inside a record, or the record's length is damaged",
            ));
        }
        let (covered, rest) = self.source.unread().split_at(8 + length);
        if checksum(covered) != rest[..4] {
            return Err(self.damage("the record is damaged: its checksum does not match"));
        }
        self.source.skip(8);
        let payload = self.source.take(length);
        self.source.skip(4);
        if document_version(&payload).is_some_and(|version| version <= self.version) {
            return Ok(Some(Frame::Document(payload)));
        }
        match Payload::decode(&payload).map_err(|cause| self.damage(cause))? {
            Payload::Setting(json) => {
                Ok(Some(Frame::Setting(String::from_utf8_lossy(json).into())))
            }
            Payload::Failure(json) => Ok(Some(Frame::Failure(json.to_owned()))),
            Payload::Version(version) => self.set_version(version).map(|()| None),
            Payload::End(stated) => self.end_stream(stated).map(|()| None),
            _ => Err(self.damage("the record is damaged: its format version has no such record")),
        }
    }

    fn end_stream(&mut self, stated: u64) -> Result<(), Error> {
        match self.count - self.stream_start.take().unwrap_or(0) {
            read if read == stated => Ok(()),
            read => Err(self.damage(format_args!(
                "the binary input is damaged: its end record counts {stated} documents, but {read} \
                 were read"
            ))),
        }
    }

    pub fn damage(&self, cause: impl std::fmt::Display) -> Error {
        Error::new(
            ErrorKind::Stream,
            Some(Place::Record(self.count + 1)),
            cause,
        )
    }
}
