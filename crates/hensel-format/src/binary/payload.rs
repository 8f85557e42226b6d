//! The stored types of the binary format, versions 1 and 2.
//!
//! A stream is [`MAGIC`], the version as a little-endian `u32`, and frames. A frame is the length of
//! its payload as a `u64`, the payload, and the CRC-32 of both. A payload is one [`Payload`] in
//! bincode's legacy configuration: little-endian integers of fixed width.
//!
//! Changing a type here makes a new version. Version 2 only adds records and keys of the code.

use std::borrow::Cow;
use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

/// As in PNG, the bytes around the name show a transfer that took the file for text.
pub(crate) const MAGIC: [u8; 12] = *b"\x89HENSEL\r\n\x1a\n\0";
pub(crate) const FIRST_VERSION: u32 = 1;
pub(crate) const LAST_VERSION: u32 = 2;

#[derive(Serialize, Deserialize)]
pub(crate) enum Payload<'a> {
    /// `{"code":…}` or `{"ring":…,"modulus":…}` as JSON, for the documents up to the next setting.
    Setting(#[serde(with = "serde_bytes")] &'a [u8]),
    Document(#[serde(borrow)] Stored<'a>),
    /// An error record as JSON.
    Failure(&'a str),
    /// The number of documents and failures in the stream.
    End(u64),
    /// The version from here on, in a stream that began without needing it.
    Version(u32),
    /// Version 2: a document that is joint or has codewords.
    Extended {
        #[serde(borrow)]
        document: Stored<'a>,
        is_joint: bool,
        /// One for each entry of the list, and empty where it has none.
        #[serde(borrow)]
        codewords: Vec<&'a serde_bytes::Bytes>,
    },
    /// Version 2: a document with secrets or shares.
    Sharing(#[serde(borrow)] StoredSharing<'a>),
}

/// The version that first had the kind of document in this payload, if it holds a document.
#[inline]
pub(super) fn document_version(payload: &[u8]) -> Option<u32> {
    // bincode numbers the variants from 0.
    match u32::from_le_bytes(*payload.first_chunk()?) {
        1 => Some(1),
        5 | 6 => Some(2),
        _ => None,
    }
}

/// A document, with its vectors in the layout of `Vector::to_le_bytes`.
#[derive(Serialize, Deserialize)]
pub(crate) struct Stored<'a> {
    #[serde(borrow, with = "serde_bytes")]
    pub message: Option<&'a [u8]>,
    #[serde(borrow, with = "serde_bytes")]
    pub word: Option<&'a [u8]>,
    pub erasures: Cow<'a, [usize]>,
    #[serde(borrow, with = "serde_bytes")]
    pub polynomial: Option<&'a [u8]>,
    pub radius: Option<usize>,
    #[serde(borrow)]
    pub list: Option<Vec<StoredEntry<'a>>>,
    /// Every other key, as a JSON object, or empty if there are none.
    pub others: &'a str,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct StoredEntry<'a> {
    #[serde(borrow, with = "serde_bytes")]
    pub message: Cow<'a, [u8]>,
    pub errors: Cow<'a, [usize]>,
}

/// A party's x as 64-bit limbs, lowest first.
pub(crate) type StoredParty = Vec<u64>;

#[derive(Serialize, Deserialize)]
pub(crate) struct StoredSharing<'a> {
    #[serde(borrow, with = "serde_bytes")]
    pub secrets: Option<&'a [u8]>,
    #[serde(borrow)]
    pub shares: Option<Parties<'a>>,
    pub radius: Option<usize>,
    #[serde(borrow)]
    pub list: Option<Vec<Parties<'a>>>,
    pub others: &'a str,
}

/// Shares: each party, and one's elements after another's. Or an entry: its liars and its secrets.
#[derive(Serialize, Deserialize)]
pub(crate) struct Parties<'a> {
    pub parties: Vec<StoredParty>,
    #[serde(with = "serde_bytes")]
    pub elements: &'a [u8],
}

impl<'a> Payload<'a> {
    pub fn decode(bytes: &'a [u8]) -> Result<Self, String> {
        match bincode::serde::borrow_decode_from_slice(bytes, bincode::config::legacy()) {
            Ok((payload, length)) if length == bytes.len() => Ok(payload),
            _ => Err("the record is damaged: its content is not that of its format version".into()),
        }
    }

    /// Appends this payload's frame.
    pub fn write(&self, out: &mut Vec<u8>) {
        let start = out.len();
        out.extend_from_slice(&[0; 8]);
        let length = bincode::serde::encode_into_std_write(self, out, bincode::config::legacy())
            .expect("a Vec takes every write, and every sequence knows its length");
        out[start..start + 8].copy_from_slice(&(length as u64).to_le_bytes());
        let checksum = checksum(&out[start..]);
        out.extend_from_slice(&checksum);
    }
}

pub(super) fn checksum(bytes: &[u8]) -> [u8; 4] {
    // A clone skips the detection of the processor's features, which short records would notice.
    static FRESH: LazyLock<crc32fast::Hasher> = LazyLock::new(crc32fast::Hasher::new);
    let mut hasher = FRESH.clone();
    hasher.update(bytes);
    hasher.finalize().to_le_bytes()
}
