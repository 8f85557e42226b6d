//! Documents as records of the binary format.

use std::borrow::Cow;

use bytes::Bytes;
use hensel_ring::Natural;
use zeroize::Zeroizing;

use super::content::{Document, Sharing};
use super::evidence::{Evidence, Part, check_reals};
use super::listing::{Listed, Listing};
use super::members::{check_rows, is_joint};
use super::recovered::{Candidate, Details};
use crate::binary::payload::{
    Cost, EvidenceKind, Parties, Payload, Stored, StoredEntry, StoredEvidence, StoredSharing,
};
use crate::code::setting::Setting;
use crate::json::scan::{Object, Scanner};
use crate::subject::Subject;
use crate::value::packed::{Packed, ShareTable};

/// The first version of the binary format that can hold the document.
#[inline]
pub(crate) fn version(document: &Document) -> u32 {
    let own = match is_costed(document) {
        true => 3,
        false => 1 + u32::from(is_extended(document)),
    };
    own.max(document.setting.version)
}

#[inline]
fn is_costed(document: &Document) -> bool {
    document.evidence.is_some() || document.list.as_ref().is_some_and(Listing::has_costs)
}

#[inline]
fn is_extended(document: &Document) -> bool {
    document.is_joint || document.list.as_ref().is_some_and(Listing::has_codewords)
}

/// Appends a document's frame.
pub(crate) fn write(out: &mut Vec<u8>, document: &Document) {
    let detailed = document
        .sharing
        .as_ref()
        .and_then(|_| document.with_details_as_a_key());
    let document = detailed.as_ref().unwrap_or(document);
    let others = others(document);
    let others = others.as_ref().map_or("", |others| others.as_str());
    if let Some(sharing) = &document.sharing {
        return Payload::Sharing(stored_sharing(sharing, document.radius, others)).write(out);
    }
    let entries = document.list.as_ref().map(Listing::entries);
    let stored = Stored {
        message: document.message.as_deref(),
        word: document.word.as_ref().map(|word| &*word.bytes),
        erasures: Cow::Borrowed(document.word.as_ref().map_or(&[], |word| &word.erasures)),
        polynomial: document.polynomial.as_deref(),
        radius: document.radius,
        list: entries.map(|entries| {
            let stored = entries.map(|entry| StoredEntry {
                message: entry.message,
                errors: entry.errors.into(),
            });
            stored.collect()
        }),
        others,
    };
    if !is_extended(document) && !is_costed(document) {
        return Payload::Document(stored).write(out);
    }
    let entries = || document.list.iter().flat_map(Listing::entries);
    let codewords =
        entries().map(|entry| serde_bytes::Bytes::new(entry.codeword.unwrap_or_default()));
    let payload = match is_costed(document) {
        true => Payload::Costed {
            document: stored,
            codewords: codewords.collect(),
            costs: entries().map(|entry| entry.cost).collect(),
            evidence: document.evidence.as_deref().map(stored_evidence),
        },
        false => Payload::Extended {
            document: stored,
            is_joint: document.is_joint,
            codewords: codewords.collect(),
        },
    };
    payload.write(out);
}

fn stored_evidence(evidence: &Evidence) -> StoredEvidence<'_> {
    let bytes = serde_bytes::Bytes::new;
    StoredEvidence {
        kind: evidence.kind,
        candidates: (evidence.candidates.as_ref())
            .map(|(counts, symbols)| (counts.into(), bytes(symbols))),
        weights: evidence.weights.as_ref().map(Cow::Borrowed),
        hard: (evidence.hard.as_ref()).map(|hard| (bytes(&hard.bytes), (&hard.erasures).into())),
        reals: evidence.reals.as_deref().map(Cow::Borrowed),
    }
}

/// The keys that have no field, as a JSON object, if there are any.
#[inline]
fn others(document: &Document) -> Option<Zeroizing<String>> {
    document.others.first()?;
    let lengths = document
        .others
        .iter()
        .map(|other| other.key.len() + other.json.len() + 2);
    let mut json = Zeroizing::new(String::with_capacity(lengths.sum::<usize>() + 1));
    for other in &document.others {
        let mark = if json.is_empty() { "{" } else { "," };
        json.extend([mark, &other.key, ":", &other.json]);
    }
    json.push('}');
    Some(json)
}

fn stored_sharing<'a>(
    sharing: &'a Sharing,
    radius: Option<usize>,
    others: &'a str,
) -> StoredSharing<'a> {
    let stored = |parties: &[Natural], elements: &'a [u8]| Parties {
        parties: parties.iter().map(|x| x.limbs().to_vec()).collect(),
        elements,
    };
    let entries = |list: &'a Vec<Candidate>| {
        list.iter()
            .map(|candidate| stored(&candidate.liars, &candidate.secrets))
            .collect()
    };
    StoredSharing {
        secrets: sharing.secrets.as_deref(),
        shares: sharing
            .shares
            .as_ref()
            .map(|table| stored(&table.parties, &table.values)),
        radius,
        list: sharing.list.as_ref().map(entries),
        others,
    }
}

/// Fills an empty document from a payload, checking everything that a checksum cannot vouch for.
pub(crate) fn read(
    payload: &Bytes,
    document: &mut Document,
    subject: Subject,
    memory: u64,
) -> Result<(), String> {
    let text = match Payload::decode(payload)? {
        Payload::Document(stored) => read_vectors(payload, stored, &[], document, memory)?,
        Payload::Extended {
            document: stored,
            is_joint,
            codewords,
        } => {
            document.is_joint = is_joint;
            read_vectors(payload, stored, &codewords, document, memory)?
        }
        Payload::Costed {
            document: stored,
            codewords,
            costs,
            evidence,
        } => {
            let others = read_vectors(payload, stored, &codewords, document, memory)?;
            read_costed(payload, &costs, evidence, document, memory)?;
            others
        }
        Payload::Sharing(stored) => read_sharing(payload, stored, document)?,
        _ => return Err("the record is not a document".into()),
    };
    if text.is_empty() {
        return Ok(());
    }
    let scanner = Scanner::with_privacy(text, subject.privacy());
    let members = &scanner.only_members().map_err(|fault| fault.cause)?;
    let object = Object { text, members };
    // A command that read only the code has passed `words` on as text.
    let is_empty = document.word.is_none() && document.message.is_none() && document.list.is_none();
    document.is_joint |= is_empty && document.evidence.is_none() && is_joint(object, subject);
    if document.word.is_none() && document.evidence.is_none() && !document.is_joint {
        document.evidence = EvidenceKind::of(object, subject)?.map(Evidence::empty);
    }
    document
        .read_members(object, memory)
        .map_err(|error| error.cause().to_owned())?;
    document.take_details_from_their_key(memory)
}

/// Vectors inside one payload.
struct Slices<'a> {
    payload: &'a Bytes,
    setting: &'a Setting,
    is_joint: bool,
    memory: u64,
}

impl Slices<'_> {
    #[inline]
    fn vector(&self, key: &str, bytes: &[u8]) -> Result<Bytes, String> {
        self.setting.layout.check_bytes(key, bytes)?;
        Ok(self.payload.slice_ref(bytes))
    }

    /// One vector of `length` elements, or in a joint document any number of them.
    #[inline]
    fn rows(&self, key: &str, bytes: &[u8], length: usize) -> Result<Bytes, String> {
        let size = length * self.setting.layout.size;
        if self.is_joint && !bytes.is_empty() && bytes.len().is_multiple_of(size) {
            check_rows(key, bytes.len() / size, self.memory)?;
        } else if bytes.len() != size {
            let count = bytes.len() / self.setting.layout.size;
            return Err(format!(
                "{key} has {count} elements, but the code takes {length}"
            ));
        }
        self.vector(key, bytes)
    }

    fn message(&self, key: &str, bytes: &[u8]) -> Result<Bytes, String> {
        self.rows(key, bytes, self.setting.code()?.dimension())
    }

    fn word(&self, key: &str, bytes: &[u8]) -> Result<Bytes, String> {
        self.rows(key, bytes, self.setting.code()?.length())
    }

    /// A word with its erasures.
    #[inline]
    fn received(&self, key: &str, bytes: &[u8], erasures: Vec<usize>) -> Result<Packed, String> {
        let bytes = self.word(key, bytes)?;
        let symbols = bytes.len() / self.setting.layout.size;
        let is_inside = erasures.last().is_none_or(|&last| last < symbols);
        match erasures.is_sorted_by(|a, b| a < b) && is_inside {
            true => Ok(Packed { bytes, erasures }),
            false => Err("the erasures are not ascending positions in the word".into()),
        }
    }

    fn evidence(&self, stored: StoredEvidence) -> Result<Box<Evidence>, String> {
        let (code, kind) = (self.setting.code()?, stored.kind);
        let check_total = |counts: &[usize], each: usize, total: usize| {
            let sum = (counts.iter()).fold(0usize, |sum, &count| sum.saturating_add(count));
            let fits = sum.saturating_mul(each) == total;
            (fits.then_some(())).ok_or("the counts of candidates or weights do not add up")
        };
        let mut evidence = Evidence::empty(kind);
        if let Some((counts, symbols)) = stored.candidates {
            (code.check_candidate_lists(counts.len())).map_err(|error| error.to_string())?;
            check_total(
                &counts,
                code.fold() * self.setting.layout.size,
                symbols.len(),
            )?;
            evidence.candidates = Some((counts.into_owned(), self.vector("candidates", symbols)?));
        }
        if let Some(weights) = stored.weights {
            check_total(&weights.counts, 1, weights.values.len())?;
            evidence.weights = Some(weights.into_owned());
        }
        if let Some((hard, erasures)) = stored.hard {
            evidence.hard = Some(self.received("hard", hard, erasures.into_owned())?);
        }
        if let Some(reals) = stored.reals {
            check_reals(kind, &reals, self.setting)?;
            evidence.reals = Some(reals.into_owned());
        }
        let is_foreign = |part: &Part| evidence.has(*part) && !kind.parts().contains(part);
        match [Part::Candidates, Part::Weights, Part::Hard]
            .iter()
            .any(is_foreign)
        {
            true => Err("the record mixes candidates and soft values".into()),
            false => Ok(evidence),
        }
    }
}

/// Reads the vectors and the list of a record, and returns its other keys as JSON text.
#[inline]
fn read_vectors<'a>(
    payload: &Bytes,
    stored: Stored<'a>,
    codewords: &[&serde_bytes::Bytes],
    document: &mut Document,
    memory: u64,
) -> Result<&'a str, String> {
    let layout = &document.setting.layout;
    let slices = Slices {
        payload,
        setting: &document.setting,
        is_joint: document.is_joint,
        memory,
    };
    document.message = stored
        .message
        .map(|bytes| slices.message("message", bytes))
        .transpose()?;
    if let Some(bytes) = stored.word {
        document.word = Some(slices.received("word", bytes, stored.erasures.into_owned())?);
    }
    if let Some(bytes) = stored.polynomial {
        layout.check_count("polynomial", bytes.len() / layout.size, memory)?;
        document.polynomial = Some(slices.vector("polynomial", bytes)?);
    }
    document.radius = stored.radius;
    let listed = |(index, entry): (usize, StoredEntry)| {
        let codeword = codewords.get(index).filter(|codeword| !codeword.is_empty());
        Ok::<_, String>(Listed {
            message: slices.message("a listed message", &entry.message)?,
            errors: entry.errors.into_owned(),
            codeword: codeword
                .map(|bytes| slices.word("a listed codeword", bytes))
                .transpose()?,
            cost: None,
        })
    };
    let list = stored
        .list
        .map(|list| list.into_iter().enumerate().map(listed).collect());
    document.list = list.transpose()?.map(Listing::Stated);
    Ok(stored.others)
}

/// Adds what only version 3 has to a document whose vectors have been read.
fn read_costed(
    payload: &Bytes,
    costs: &[Option<Cost>],
    evidence: Option<StoredEvidence>,
    document: &mut Document,
    memory: u64,
) -> Result<(), String> {
    let slices = Slices {
        payload,
        setting: &document.setting,
        is_joint: false,
        memory,
    };
    document.evidence = evidence.map(|stored| slices.evidence(stored)).transpose()?;
    if document.evidence.is_some() && document.word.is_some() {
        return Err("the record has a word beside its candidates or soft values".into());
    }
    if let Some(Listing::Stated(entries)) = &mut document.list {
        for (entry, &cost) in entries.iter_mut().zip(costs) {
            if matches!(cost, Some(Cost::Soft { cost, .. }) if !cost.is_finite()) {
                return Err("the cost of an entry is not finite".into());
            }
            entry.cost = cost;
        }
    }
    Ok(())
}

/// Returns the other keys.
fn read_sharing<'a>(
    payload: &Bytes,
    stored: StoredSharing<'a>,
    document: &mut Document,
) -> Result<&'a str, String> {
    let layout = &document.setting.layout;
    let Some(sharing) = &mut document.sharing else {
        return Err("the document holds secrets or shares, which `hensel recover` reads".into());
    };
    let vector = |key, bytes: &[u8]| {
        layout
            .check_bytes(key, bytes)
            .map(|()| payload.slice_ref(bytes))
    };
    let parties = |stored: &Parties| {
        let parties = stored
            .parties
            .iter()
            .map(|limbs| Natural::from_limbs(limbs));
        parties
            .collect::<Result<Vec<_>, _>>()
            .map_err(|error| error.to_string())
    };
    sharing.secrets = stored
        .secrets
        .map(|bytes| vector("secrets", bytes))
        .transpose()?;
    if let Some(shares) = stored.shares {
        let count = shares.elements.len() / layout.size;
        if !count.is_multiple_of(shares.parties.len()) || count < shares.parties.len() {
            return Err("the shares do not have equally many elements".into());
        }
        sharing.shares = Some(ShareTable {
            parties: parties(&shares)?,
            values: vector("shares", shares.elements)?,
        });
    }
    let candidate = |entry: &Parties| {
        Ok::<_, String>(Candidate {
            secrets: vector("a listed entry", entry.elements)?,
            liars: parties(entry)?,
            details: Details::default(),
        })
    };
    sharing.list = stored
        .list
        .map(|list| list.iter().map(candidate).collect())
        .transpose()?;
    document.radius = stored.radius;
    Ok(stored.others)
}
