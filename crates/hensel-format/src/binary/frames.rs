//! Cutting a binary stream into checked frames.

use std::sync::{Arc, LazyLock};

use bytes::Bytes;

use super::{DOCUMENT_TAG, MAGIC, Payload, VERSION};
use crate::error::{Error, ErrorKind, Place};
use crate::setting::Setting;
use crate::text::source::Source;

/// The length before a payload and the checksum after it.
const OVERHEAD: usize = 8 + 4;
/// The whole frame of an end record.
const END_FRAME: usize = OVERHEAD + 4 + 8;

pub(super) fn checksum(bytes: &[u8]) -> [u8; 4] {
    // A clone skips the detection of the processor's features, which short records would notice.
    static FRESH: LazyLock<crc32fast::Hasher> = LazyLock::new(crc32fast::Hasher::new);
    let mut hasher = FRESH.clone();
    hasher.update(bytes);
    hasher.finalize().to_le_bytes()
}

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
    /// What the reader made of the last setting in the open stream.
    pub setting: Option<Result<Arc<Setting>, String>>,
}

impl<'a> Frames<'a> {
    pub fn new(source: Source<'a>, limit: usize) -> Self {
        Self {
            source,
            limit,
            count: 0,
            stream_start: None,
            setting: None,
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
                self.open_stream()?;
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
            || (next.get(8..12) == Some(&DOCUMENT_TAG)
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
        let version = u32::from_le_bytes(*version);
        if version != VERSION {
            return Err(self.damage(format_args!(
                "the binary format's version is {version}, but this hensel reads version {VERSION}"
            )));
        }
        self.source.skip(MAGIC.len() + 4);
        (self.stream_start, self.setting) = (Some(self.count), None);
        Ok(())
    }

    /// The next frame, or nothing for an end record.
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
        if payload.starts_with(&DOCUMENT_TAG) {
            return Ok(Some(Frame::Document(payload)));
        }
        match Payload::decode(&payload).map_err(|cause| self.damage(cause))? {
            Payload::Setting(json) => Ok(Some(Frame::Setting(String::from_utf8_lossy(json).into_owned()))),
            Payload::Failure(json) => Ok(Some(Frame::Failure(json.to_owned()))),
            Payload::Document(_) => Ok(Some(Frame::Document(payload.clone()))),
            Payload::End(stated) => match self.count - self.stream_start.take().unwrap_or(0) {
                read if read == stated => Ok(None),
                read => Err(self.damage(format_args!(
                    "the binary input is damaged: its end record counts {stated} documents, but {read} were read"
                ))),
            },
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
