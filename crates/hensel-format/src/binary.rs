//! The binary format, version 1.
//!
//! A stream is [`MAGIC`], the version as a little-endian `u32`, and frames. A frame is the length of
//! its payload as a `u64`, the payload, and the CRC-32 of both. A payload is one [`Payload`] in
//! bincode's legacy configuration: little-endian integers of fixed width.
//!
//! The types here are the stored format. Changing one makes a new version.

pub(crate) mod frames;

use std::borrow::Cow;

use bytes::Bytes;
use serde::{Deserialize, Serialize};

use crate::document::Document;
use crate::json::scan::Scanner;
use crate::layout::Packed;
use crate::listing::{Listed, Listing};

/// As in PNG, the bytes around the name show a transfer that took the file for text.
pub(crate) const MAGIC: [u8; 12] = *b"\x89HENSEL\r\n\x1a\n\0";
pub(crate) const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
pub(crate) enum Payload<'a> {
    /// `{"code":…}` or `{"ring":…,"modulus":…}` as JSON, for the documents up to the next setting.
    Setting(#[serde(with = "serde_bytes")] &'a [u8]),
    Document(#[serde(borrow)] Stored<'a>),
    /// An error record as JSON.
    Failure(&'a str),
    /// The number of documents and failures in the stream.
    End(u64),
}

/// The tag that bincode gives [`Payload::Document`].
const DOCUMENT_TAG: [u8; 4] = 1u32.to_le_bytes();

/// A document, with its vectors in the layout of `Vector::to_le_bytes`.
#[derive(Serialize, Deserialize)]
pub(crate) struct Stored<'a> {
    #[serde(borrow, with = "serde_bytes")]
    message: Option<&'a [u8]>,
    #[serde(borrow, with = "serde_bytes")]
    word: Option<&'a [u8]>,
    erasures: Cow<'a, [usize]>,
    #[serde(borrow, with = "serde_bytes")]
    polynomial: Option<&'a [u8]>,
    radius: Option<usize>,
    #[serde(borrow)]
    list: Option<Vec<StoredEntry<'a>>>,
    /// Every other key, as a JSON object, or empty if there are none.
    others: &'a str,
}

#[derive(Serialize, Deserialize)]
struct StoredEntry<'a> {
    #[serde(borrow, with = "serde_bytes")]
    message: Cow<'a, [u8]>,
    errors: Cow<'a, [usize]>,
}

impl<'a> Payload<'a> {
    pub fn decode(bytes: &'a [u8]) -> Result<Self, String> {
        match bincode::serde::borrow_decode_from_slice(bytes, bincode::config::legacy()) {
            Ok((payload, length)) if length == bytes.len() => Ok(payload),
            _ => Err("the record is damaged: its content is not that of format version 1".into()),
        }
    }

    /// Appends this payload's frame.
    pub fn write(&self, out: &mut Vec<u8>) {
        let start = out.len();
        out.extend_from_slice(&[0; 8]);
        let length = bincode::serde::encode_into_std_write(self, out, bincode::config::legacy())
            .expect("a Vec takes every write, and every sequence knows its length");
        out[start..start + 8].copy_from_slice(&(length as u64).to_le_bytes());
        let checksum = frames::checksum(&out[start..]);
        out.extend_from_slice(&checksum);
    }
}

/// Appends a document's frame.
pub(crate) fn write_document(out: &mut Vec<u8>, document: &Document) {
    let mut others = String::new();
    for other in &document.others {
        others.extend([
            if others.is_empty() { "{" } else { "," },
            &other.key,
            ":",
            &other.json,
        ]);
    }
    if !others.is_empty() {
        others.push('}');
    }
    let list = document.list.as_ref().map(|list| {
        list.entries()
            .map(|(message, errors)| StoredEntry {
                message,
                errors: Cow::Borrowed(errors),
            })
            .collect()
    });
    let stored = Stored {
        message: document.message.as_deref(),
        word: document.word.as_ref().map(|word| &*word.bytes),
        erasures: Cow::Borrowed(document.word.as_ref().map_or(&[], |word| &word.erasures)),
        polynomial: document.polynomial.as_deref(),
        radius: document.radius,
        list,
        others: &others,
    };
    Payload::Document(stored).write(out);
}

/// Fills an empty document from a payload, checking everything that a checksum cannot vouch for.
pub(crate) fn read_document(
    payload: &Bytes,
    document: &mut Document,
    memory: u64,
) -> Result<(), String> {
    let Payload::Document(stored) = Payload::decode(payload)? else {
        return Err("the record is not a document".into());
    };
    let setting = &*document.setting;
    let vector = |key: &str, bytes: &[u8]| {
        setting
            .layout
            .check_bytes(key, bytes)
            .map(|()| payload.slice_ref(bytes))
    };
    let message = |key: &str, bytes: &[u8]| {
        if bytes.len() != setting.code()?.dimension() * setting.layout.size {
            return Err(format!("{key} does not have k elements"));
        }
        vector(key, bytes)
    };
    document.message = stored
        .message
        .map(|bytes| message("message", bytes))
        .transpose()?;
    if let Some(bytes) = stored.word {
        let length = bytes.len() / setting.layout.size;
        setting.check_word_length(length)?;
        let erasures = stored.erasures.into_owned();
        if !erasures.is_sorted_by(|a, b| a < b)
            || erasures.last().is_some_and(|&last| last >= length)
        {
            return Err("the erasures are not ascending positions in the word".into());
        }
        document.word = Some(Packed {
            bytes: vector("word", bytes)?,
            erasures,
        });
    }
    if let Some(bytes) = stored.polynomial {
        setting
            .layout
            .check_count("polynomial", bytes.len() / setting.layout.size, memory)?;
        document.polynomial = Some(vector("polynomial", bytes)?);
    }
    document.radius = stored.radius;
    let listed = |entry: StoredEntry| {
        Ok::<_, String>(Listed {
            message: message("a listed message", &entry.message)?,
            errors: entry.errors.into_owned(),
        })
    };
    document.list = stored
        .list
        .map(|list| list.into_iter().map(listed).collect())
        .transpose()?
        .map(Listing::Stated);
    if !stored.others.is_empty() {
        let mut scanner = Scanner::new(stored.others);
        let members = scanner
            .members()
            .and_then(|members| scanner.end().map(|()| members))
            .map_err(|fault| fault.cause)?;
        document
            .read_members(stored.others, &members, memory)
            .map_err(|error| error.cause().to_owned())?;
    }
    Ok(())
}
