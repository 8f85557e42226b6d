//! One document: a code or a ring, with vectors, results and the user's own keys.

use std::fmt;
use std::sync::Arc;

use bytes::Bytes;
use hensel_code::{Code, Word};
use hensel_ring::{GaloisRing, Vector};
use zeroize::Zeroizing;

use super::evidence::{Evidence, Part};
use super::listing::Listing;
use super::recovered::Candidate;
use crate::binary::payload::EvidenceKind;
use crate::code::setting::{Kind, Setting};
use crate::error::{Error, ErrorKind, Place};
use crate::json::scan::unquote;
use crate::shares::found::Provenance;
use crate::value::packed::{Packed, ShareTable};

/// A code or a ring, with the vectors and results that belong to it.
///
/// Keys that this crate does not know are kept as JSON text and written out again. So is a known key
/// whose value is bad, unless it is the reader's [`Subject`](crate::Subject): the error comes from the
/// method that asks for the value. Keys match in any letter case.
///
/// A [joint](Self::is_joint) document has `words` and `messages` in place of `word` and `message`.
/// Others have [candidates](Self::has_candidates) or [soft values](Self::has_soft_values) in place of `word`.
/// `Debug` shows which keys a document has, and no value.
#[derive(Clone)]
pub struct Document {
    pub(crate) setting: Arc<Setting>,
    pub(crate) place: Option<Place>,
    /// In a joint document, one message after another. So too for `word`.
    pub(crate) message: Option<Bytes>,
    pub(crate) word: Option<Packed>,
    pub(crate) polynomial: Option<Bytes>,
    pub(crate) radius: Option<usize>,
    pub(crate) list: Option<Listing>,
    pub(crate) sharing: Option<Box<Sharing>>,
    pub(crate) evidence: Option<Box<Evidence>>,
    pub(crate) others: Vec<Other>,
    pub(crate) is_joint: bool,
    pub(crate) is_plain: bool,
}

/// The keys of a document whose setting is a sharing scheme.
#[derive(Clone, Default)]
pub(crate) struct Sharing {
    pub secrets: Option<Bytes>,
    pub shares: Option<ShareTable>,
    pub list: Option<Vec<Candidate>>,
    pub provenance: Provenance,
}

/// A member that is kept as compact JSON.
#[derive(Clone)]
pub(crate) struct Other {
    /// The key, with its quotes.
    pub key: String,
    /// Wiped, since it may be secrets under a key that could not be read.
    pub json: Zeroizing<String>,
    /// For a known key, why its value could not be read.
    pub fault: Option<String>,
}

impl Other {
    fn is(&self, key: &str) -> bool {
        unquote(&self.key).eq_ignore_ascii_case(key)
    }
}

/// The keys that have a field of their own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Known {
    Message,
    Word,
    Polynomial,
    Radius,
    List,
    Messages,
    Words,
    Secrets,
    Shares,
    Evidence(Part),
}

impl Known {
    const ALL: [(&str, Self); 15] = [
        ("message", Self::Message),
        ("word", Self::Word),
        ("polynomial", Self::Polynomial),
        ("radius", Self::Radius),
        ("list", Self::List),
        ("messages", Self::Messages),
        ("words", Self::Words),
        ("secrets", Self::Secrets),
        ("shares", Self::Shares),
        Self::evidence(Part::Candidates),
        Self::evidence(Part::Weights),
        Self::evidence(Part::Llr),
        Self::evidence(Part::Scores),
        Self::evidence(Part::Hard),
        Self::evidence(Part::Reliability),
    ];

    const fn evidence(part: Part) -> (&'static str, Self) {
        (part.name(), Self::Evidence(part))
    }

    #[inline(always)]
    pub fn named(key: &str) -> Option<Self> {
        let mut names = const { &Self::ALL }.iter();
        let found = names.find(|(name, _)| key.eq_ignore_ascii_case(name));
        found.map(|&(_, known)| known)
    }
}

impl Document {
    /// A document that holds only a code. Clone it for each word of a batch, which is cheaper.
    pub fn new(code: &Code) -> Self {
        let setting = Setting::new(code.ring(), Kind::Code(code.clone()));
        Self::empty(Arc::new(setting), None)
    }

    #[inline]
    pub(crate) fn empty(setting: Arc<Setting>, place: Option<Place>) -> Self {
        Self {
            sharing: matches!(setting.kind, Kind::Sharing(_)).then(Box::default),
            setting,
            place,
            message: None,
            word: None,
            polynomial: None,
            radius: None,
            list: None,
            evidence: None,
            others: Vec::new(),
            is_joint: false,
            is_plain: false,
        }
    }

    /// The line on which the document starts, or its number in binary input.
    pub fn line(&self) -> Option<u64> {
        self.place.map(Place::number)
    }

    /// The same document, with `line` as the place that its errors give.
    #[must_use]
    pub fn at_line(mut self, line: u64) -> Self {
        self.place = Some(Place::Line(line));
        self
    }

    /// Whether it was read from a plain list, table or dump, rather than from JSON or binary records.
    pub fn is_plain(&self) -> bool {
        self.is_plain
    }

    /// Whether it holds several words or messages, whose errors are at the same positions.
    pub fn is_joint(&self) -> bool {
        self.is_joint
    }

    /// An error that places `cause` at this document, for [`Writer::write_error`](crate::Writer::write_error).
    pub fn error(&self, cause: impl fmt::Display) -> Error {
        Error::new(ErrorKind::Document, self.place, cause)
    }

    /// The ring of every element in the document.
    pub fn ring(&self) -> &GaloisRing {
        &self.setting.ring
    }

    /// The code. Documents that a reader found to have the same code share its plans.
    ///
    /// # Errors
    /// If the document was read for a polynomial, secrets or shares.
    #[inline]
    pub fn code(&self) -> Result<&Code, Error> {
        self.setting.code().map_err(|cause| self.error(cause))
    }

    /// The JSON text of a key that has no method of its own, such as a user's `id`.
    pub fn get(&self, key: &str) -> Option<&str> {
        let other = self.others.iter().find(|other| other.is(key));
        other.map(|other| other.json.as_str())
    }

    /// Removes a key, if the document has it. The code and the ring stay, and `chance` goes with
    /// the list that it belongs to.
    #[inline(always)]
    pub fn remove(&mut self, key: &str) {
        if let Some(known) = Known::named(key).filter(|&known| self.has(known)) {
            self.clear(known);
        }
        if !self.others.is_empty() {
            self.remove_other(key);
        }
    }

    /// Removes what a decoder reads: the word or words, or the keys that stand in their place.
    pub fn remove_input(&mut self) {
        self.remove(if self.is_joint { "words" } else { "word" });
        self.remove_evidence();
    }

    #[inline]
    pub(super) fn remove_evidence(&mut self) {
        if let Some(evidence) = self.evidence.take() {
            (evidence.kind.parts().iter()).for_each(|part| self.remove_other(part.name()));
        }
    }

    /// Puts evidence in place of the word, and drops the list and any other evidence.
    pub(super) fn set_evidence(&mut self, evidence: Box<Evidence>) {
        self.set_joint(false);
        let keys = Part::ALL.map(Part::name);
        for key in keys.into_iter().chain(["word", "words", "list"]) {
            self.remove(key);
        }
        self.evidence = Some(evidence);
    }

    #[inline]
    pub(super) fn evidence_kind(&self) -> Option<EvidenceKind> {
        self.evidence.as_ref().map(|evidence| evidence.kind)
    }

    /// Fails unless every key that this kind of evidence needs has a good value.
    pub(super) fn require_evidence(&self, evidence: &Evidence) -> Result<(), Error> {
        let missing = evidence.kind.required().find(|&part| !evidence.has(part));
        missing.map_or(Ok(()), |part| Err(self.lacks(part.name())))
    }

    fn remove_other(&mut self, key: &str) {
        self.others.retain(|other| !other.is(key));
    }

    fn clear(&mut self, key: Known) {
        match (key, &mut self.sharing) {
            (Known::Message | Known::Messages, _) => self.message = None,
            (Known::Word | Known::Words, _) => self.word = None,
            (Known::Polynomial, _) => self.polynomial = None,
            (Known::Radius, _) => self.radius = None,
            (Known::List, None) => self.list = None,
            (Known::List, Some(sharing)) => sharing.list = None,
            (Known::Secrets, Some(sharing)) => sharing.secrets = None,
            (Known::Shares, Some(sharing)) => {
                sharing.shares = None;
                sharing.provenance.labels.clear();
                sharing.provenance.left_out.clear();
            }
            (Known::Secrets | Known::Shares, None) => {}
            (Known::Evidence(part), _) => self.evidence.iter_mut().for_each(|own| own.clear(part)),
        }
        if key == Known::List {
            self.remove_other("chance");
        }
    }

    /// Whether a document of this kind reads the key, rather than passing it on.
    #[inline]
    pub(super) fn reads(&self, key: Known) -> bool {
        match key {
            Known::Message | Known::Word => !self.is_joint,
            Known::Messages | Known::Words => self.is_joint,
            Known::Secrets | Known::Shares => self.sharing.is_some(),
            Known::Polynomial | Known::Radius | Known::List => true,
            Known::Evidence(part) => {
                (self.evidence_kind()).is_some_and(|kind| kind.parts().contains(&part))
            }
        }
    }

    #[inline]
    pub(super) fn has(&self, key: Known) -> bool {
        let sharing = self.sharing.as_deref();
        self.reads(key)
            && match key {
                Known::Message | Known::Messages => self.message.is_some(),
                Known::Word | Known::Words => self.word.is_some(),
                Known::Polynomial => self.polynomial.is_some(),
                Known::Radius => self.radius.is_some(),
                Known::List => {
                    sharing.map_or(self.list.is_some(), |sharing| sharing.list.is_some())
                }
                Known::Secrets => sharing.is_some_and(|sharing| sharing.secrets.is_some()),
                Known::Shares => sharing.is_some_and(|sharing| sharing.shares.is_some()),
                Known::Evidence(part) => self.evidence.as_ref().is_some_and(|own| own.has(part)),
            }
    }

    /// Makes the document joint or not. If that is a change, its vectors and its list go.
    #[inline]
    pub(super) fn set_joint(&mut self, is_joint: bool) {
        if self.is_joint != is_joint {
            ["message", "word", "list"]
                .iter()
                .for_each(|key| self.remove(key));
            self.message = None;
            self.word = None;
            self.remove_evidence();
            self.is_joint = is_joint;
        }
    }

    /// Sets the keys that come with a new list, and drops the old list.
    #[inline]
    pub(super) fn set_outcome(&mut self, radius: usize, chance: Option<f64>) {
        self.remove("list");
        self.remove("radius");
        self.radius = Some(radius);
        if let Some(chance) = chance {
            self.set_chance(chance);
        }
    }

    pub(super) fn set_chance(&mut self, chance: f64) {
        self.remove("chance");
        self.others.push(Other {
            key: "\"chance\"".into(),
            json: serde_json::Value::from(chance).to_string().into(),
            fault: None,
        });
    }

    pub(super) fn lacks(&self, key: &str) -> Error {
        let own = self.others.iter().find(|other| other.is(key));
        if let Some(cause) = own.and_then(|other| other.fault.as_ref()) {
            return self.error(cause);
        }
        let is_near = |other: &&Other| {
            other.key.len() < 16
                && strsim::damerau_levenshtein(&unquote(&other.key).to_ascii_lowercase(), key) == 1
        };
        let hint = match self.others.iter().find(is_near) {
            _ if self.is_joint && ["word", "message"].contains(&key) => {
                format!("; it has `{key}s`")
            }
            _ if let Some(kind) = self.evidence_kind().filter(|_| key.starts_with("word")) => {
                let stand_in = kind.parts()[0].name();
                format!("; it has `{stand_in}`, which this command does not take")
            }
            Some(other) => format!("; is {} meant?", other.key),
            None if key == "word" && self.get("shares").is_some() => {
                "; for its `shares`, `hensel recover` may be meant".into()
            }
            None => String::new(),
        };
        self.error(format_args!("the document has no `{key}`{hint}"))
    }

    #[inline]
    pub(super) fn unpack(&self, bytes: &[u8]) -> Result<Vector, Error> {
        Vector::from_le_bytes(self.ring(), bytes).map_err(|error| self.error(error))
    }

    #[inline]
    pub(super) fn unpack_word(&self, bytes: &[u8], erasures: &[usize]) -> Result<Word, Error> {
        Word::with_erasures(self.unpack(bytes)?, erasures).map_err(|error| self.error(error))
    }

    #[inline]
    pub(super) fn check_listed(&self, message: &Vector) -> Result<(), Error> {
        self.check_ring(message)?;
        match message.len() == self.code()?.dimension() {
            true => Ok(()),
            false => Err(self.error("a listed message does not have k elements")),
        }
    }

    #[inline]
    pub(super) fn check_ring(&self, vector: &Vector) -> Result<(), Error> {
        if vector.ring() == self.ring() {
            return Ok(());
        }
        Err(self.error(format_args!(
            "a vector over {} is not over the document's {} and modulus",
            vector.ring(),
            self.ring()
        )))
    }
}

impl fmt::Debug for Document {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let known = Known::ALL.iter().filter(|&&(_, key)| self.has(key));
        let others = self.others.iter().map(|other| unquote(&other.key));
        let keys: Vec<_> = known.map(|&(name, _)| name.into()).chain(others).collect();
        f.debug_struct("Document")
            .field("line", &self.line())
            .field("ring", self.ring())
            .field("keys", &keys)
            .finish_non_exhaustive()
    }
}
