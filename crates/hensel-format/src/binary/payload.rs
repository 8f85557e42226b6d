//! The stored types of the binary format, versions 1 to 3.
//!
//! A stream is [`MAGIC`], the version as a little-endian `u32`, and frames. A frame is the length of
//! its payload as a `u64`, the payload, and the CRC-32 of both. A payload is one [`Payload`] in
//! bincode's legacy configuration: little-endian integers of fixed width.
//!
//! Changing a type here makes a new version. Versions 2 and 3 only add records and keys of the code.

use std::borrow::Cow;
use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

/// As in PNG, the bytes around the name show a transfer that took the file for text.
pub(crate) const MAGIC: [u8; 12] = *b"\x89HENSEL\r\n\x1a\n\0";
pub(crate) const FIRST_VERSION: u32 = 1;
pub(crate) const LAST_VERSION: u32 = 3;

/// The header has no checksum, and 3 is one bit away from 1 and from 2. So from this version on, a
/// version record repeats the header's version as the first record.
const FIRST_REPEATED_VERSION: u32 = 3;

/// The start of a stream of this version.
pub(crate) fn header(version: u32) -> Vec<u8> {
    let mut header = [&MAGIC[..], &version.to_le_bytes()].concat();
    if version >= FIRST_REPEATED_VERSION {
        Payload::Version(version).write(&mut header);
    }
    header
}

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
    /// Version 3: a document with candidates or soft values, or whose entries have costs.
    Costed {
        #[serde(borrow)]
        document: Stored<'a>,
        /// As in an extended document.
        #[serde(borrow)]
        codewords: Vec<&'a serde_bytes::Bytes>,
        /// One for each entry of the list.
        costs: Vec<Option<Cost>>,
        #[serde(borrow)]
        evidence: Option<StoredEvidence<'a>>,
    },
}

/// The version that first had the kind of document in this payload, if it holds a document.
#[inline]
pub(super) fn document_version(payload: &[u8]) -> Option<u32> {
    // bincode numbers the variants from 0.
    match u32::from_le_bytes(*payload.first_chunk()?) {
        1 => Some(1),
        5 | 6 => Some(2),
        7 => Some(3),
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

/// The cost of an entry.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) enum Cost {
    Candidates(usize),
    Soft { cost: f64, proved: bool },
}

/// What a document has in place of a word.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum EvidenceKind {
    Candidates,
    Llr,
    Scores,
    Reliability,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct StoredEvidence<'a> {
    pub kind: EvidenceKind,
    /// The number of candidates in each block, and the symbols of all candidates.
    #[serde(borrow)]
    pub candidates: Option<(Cow<'a, [usize]>, &'a serde_bytes::Bytes)>,
    pub weights: Option<Cow<'a, Weights>>,
    /// The hard decisions, and their erased positions.
    #[serde(borrow)]
    pub hard: Option<(&'a serde_bytes::Bytes, Cow<'a, [usize]>)>,
    pub reals: Option<Cow<'a, [f64]>>,
}

/// The number of weights at each position, and all the weights.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Weights {
    pub counts: Vec<usize>,
    pub values: Vec<u32>,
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
