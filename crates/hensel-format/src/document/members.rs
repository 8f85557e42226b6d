//! Filling a document from the members of a JSON object.

use bytes::Bytes;
use hensel_code::Word;

use super::content::{Document, Known, Other};
use super::listing::{Listed, Listing};
use super::recovered::Candidate;
use crate::binary::payload::{Cost, EvidenceKind};
use crate::code::setting::{Kind, Setting};
use crate::error::Error;
use crate::json::nested;
use crate::json::scan::{Object, Scanner, Value, compact, quote, unquote};
use crate::json::values::{self, Item};
use crate::printed;
use crate::shares::found::Provenance;
use crate::shares::objects;
use crate::subject::Subject;
use crate::value::packed::{Packed, ShareTable};

/// Whether an object that is read for `subject` is a joint document.
pub(crate) fn is_joint(object: Object, subject: Subject) -> bool {
    subject.is_repeatable()
        && !object.has_any(&["word", "message"])
        && object.has_any(&["words", "messages"])
}

impl Document {
    /// Sets a key to a value given as JSON text.
    ///
    /// # Errors
    /// If the text is not JSON, or the key is one that states the code or the ring.
    pub fn insert(&mut self, key: &str, json: &str) -> Result<(), Error> {
        if self.setting.states(key) {
            return Err(self.error(format_args!(
                "`{key}` cannot be changed; make a new document"
            )));
        }
        let text = &zeroize::Zeroizing::new(["{", &quote(key), ":", json, "}"].concat());
        match Scanner::with_privacy(text, self.setting.layout.privacy).only_members() {
            Ok(members) if members.len() == 1 => {
                self.remove(key);
                let members = &members;
                self.read_members(Object { text, members }, u64::MAX)
            }
            Ok(_) => Err(self.error(format_args!("`{key}` must be one JSON value"))),
            Err(fault) => Err(self.error(format_args!("`{key}`: {}", fault.cause))),
        }
    }

    /// Adds the members of an object, other than those that state the code or the ring.
    pub(crate) fn read_members(&mut self, object: Object, memory: u64) -> Result<(), Error> {
        for (quoted, value) in object.iter() {
            let key = unquote(quoted);
            if self.setting.states(&key) {
                continue;
            }
            let fault = match Known::named(&key).filter(|&known| self.reads(known)) {
                Some(known) if self.has(known) || self.get(&key).is_some() => {
                    return Err(self.error(format_args!("the document has `{key}` twice")));
                }
                Some(known) => match self.read_known(known, value, memory) {
                    Ok(()) => continue,
                    Err(cause) => Some(cause),
                },
                None => None,
            };
            self.others.push(Other {
                key: compact(quoted),
                json: compact(value.json).into(),
                fault,
            });
        }
        Ok(())
    }

    /// Fails unless the document holds a good value for `subject`.
    #[inline]
    pub(crate) fn require(&self, subject: Subject) -> Result<(), Error> {
        let key = match subject {
            Subject::Word if let Some(evidence) = &self.evidence => {
                return self.require_evidence(evidence);
            }
            Subject::Word if self.is_joint => "words",
            Subject::Message if self.is_joint => "messages",
            _ => subject.key(),
        };
        match Known::named(key).is_none_or(|known| self.has(known)) {
            true => Ok(()),
            false => Err(self.lacks(key)),
        }
    }

    fn read_known(&mut self, key: Known, value: Value, memory: u64) -> Result<(), String> {
        let reading = Reading {
            setting: &self.setting,
            evidence: self.evidence_kind(),
            memory,
        };
        match (key, &mut self.sharing) {
            (Known::Message, _) => self.message = Some(reading.message("message", value)?),
            (Known::Word, _) => self.word = Some(reading.word("word", value)?),
            (Known::Messages, _) => self.message = Some(reading.messages("messages", value)?),
            (Known::Words, _) => self.word = Some(reading.words("words", value)?),
            (Known::Polynomial, _) => self.polynomial = Some(reading.polynomial(value)?),
            (Known::Radius, _) => self.radius = Some(values::count("radius", value.json)?),
            (Known::List, None) => self.list = Some(reading.list(value, self.is_joint)?),
            (Known::List, Some(sharing)) => {
                sharing.list = Some(Candidate::read_all(value, &self.setting.layout, memory)?)
            }
            (Known::Secrets, Some(sharing)) => {
                sharing.secrets = Some(reading.secrets("secrets", value)?)
            }
            (Known::Shares, Some(sharing)) => {
                let (table, provenance) = reading.shares(value)?;
                (sharing.shares, sharing.provenance) = (Some(table), provenance);
            }
            (Known::Secrets | Known::Shares, None) => self.setting.scheme().map(drop)?,
            (Known::Evidence(part), _) => {
                if let Some(evidence) = &mut self.evidence {
                    evidence.read(part, value, &self.setting, memory)?;
                }
            }
        }
        Ok(())
    }
}

/// Refuses `count` words or messages if the vectors made from them would pass the memory limit.
pub(crate) fn check_rows(key: &str, count: usize, memory: u64) -> Result<(), String> {
    match (count as u64).saturating_mul(size_of::<Word>() as u64) <= memory / 2 {
        true => Ok(()),
        false => Err(format!(
            "{key} has {count} rows, which take more than half of the memory limit (--max-memory)"
        )),
    }
}

/// Reads the values of one document.
struct Reading<'a> {
    setting: &'a Setting,
    evidence: Option<EvidenceKind>,
    memory: u64,
}

impl Reading<'_> {
    #[inline]
    fn vector(&self, key: &str, value: Value) -> Result<Packed, String> {
        values::vector(key, value, &self.setting.layout, self.memory)
    }

    fn message(&self, key: &str, value: Value) -> Result<Bytes, String> {
        self.setting.code()?;
        value
            .items
            .map(|count| self.setting.check_message_length(key, count))
            .transpose()?;
        self.setting.padded_message(key, self.vector(key, value)?)
    }

    #[inline]
    fn word(&self, key: &str, value: Value) -> Result<Packed, String> {
        value
            .items
            .map(|count| self.setting.check_word_length(count))
            .transpose()?;
        self.vector(key, value)
    }

    fn rows(
        &self,
        key: &str,
        value: Value,
        length: usize,
        check: impl Fn(usize) -> Result<(), String>,
    ) -> Result<Packed, String> {
        check_rows(key, value.items.unwrap_or(0), self.memory)?;
        values::rows(key, value, &self.setting.layout, length, self.memory, check)
    }

    fn messages(&self, key: &str, value: Value) -> Result<Bytes, String> {
        let k = self.setting.code()?.dimension();
        let check = |count| self.setting.check_message_length("the message", count);
        self.rows(key, value, k, check)?.whole_rows(key, k)
    }

    fn words(&self, key: &str, value: Value) -> Result<Packed, String> {
        let n = self.setting.code()?.length();
        self.rows(key, value, n, |count| self.setting.check_word_length(count))
    }

    /// An array of elements, or text such as `x^2 - 1`.
    fn polynomial(&self, value: Value) -> Result<Bytes, String> {
        if !matches!(self.setting.kind, Kind::Ring) {
            Err("the document was read for its code, not for its polynomial".into())
        } else if value.json.starts_with('"') {
            printed::polynomial(&unquote(value.json), &self.setting.layout, self.memory)
        } else {
            self.vector("polynomial", value)?.whole("polynomial")
        }
    }

    fn list(&self, value: Value, is_joint: bool) -> Result<Listing, String> {
        let layout = &self.setting.layout;
        let each = self.setting.code()?.dimension();
        layout.check_count(
            "list",
            value.items.unwrap_or(0).saturating_mul(each),
            self.memory,
        )?;
        let mut held = 0;
        let entries = values::objects(
            "list",
            value,
            "a message and errors",
            layout.privacy,
            |item| {
                let entry = self.entry(&item, is_joint)?;
                held += entry.message.len() + entry.codeword.as_ref().map_or(0, Bytes::len);
                layout
                    .check_memory("list", held / layout.size, self.memory)
                    .map(|()| entry)
            },
        );
        entries.map(Listing::Stated)
    }

    fn entry(&self, item: &Item, is_joint: bool) -> Result<Listed, String> {
        let n = self.setting.code()?.length();
        let message = match is_joint {
            true => item
                .require("messages")
                .and_then(|(name, value)| self.messages(&name, value))?,
            false => item
                .require("message")
                .and_then(|(name, value)| self.message(&name, value))?,
        };
        let codeword = match item.get(if is_joint { "codewords" } else { "codeword" })? {
            Some((name, value)) if is_joint => {
                Some(self.words(&name, value)?.whole_rows(&name, n)?)
            }
            Some((name, value)) => Some(self.word(&name, value)?.whole(&name)?),
            None => None,
        };
        Ok(Listed {
            message,
            errors: item.numbers("errors", values::count)?,
            codeword,
            cost: self.cost(item)?,
        })
    }

    /// The cost of an entry, in a document that has candidates or soft values.
    fn cost(&self, item: &Item) -> Result<Option<Cost>, String> {
        let Some(kind) = self.evidence else {
            return Ok(None);
        };
        let Some((name, cost)) = item.get("cost")? else {
            return Ok(None);
        };
        Ok(Some(match kind {
            EvidenceKind::Candidates => Cost::Candidates(values::count(&name, cost.json)?),
            _ => Cost::Soft {
                cost: nested::real(cost.json).map_err(|cause| format!("{name}{cause}"))?,
                proved: (item.get("proved")?).is_some_and(|(_, value)| value.json == "true"),
            },
        }))
    }

    fn secrets(&self, key: &str, value: Value) -> Result<Bytes, String> {
        self.vector(key, value)?.whole(key)
    }

    /// An array of objects, or pairs or a dictionary as a plain input may have them.
    fn shares(&self, value: Value) -> Result<(ShareTable, Provenance), String> {
        let (layout, k) = (
            &self.setting.layout,
            self.setting.scheme()?.rules.threshold(),
        );
        let inside = value.json.get(1..).unwrap_or_default().trim_start();
        let is_objects = value.items.is_some() && inside.starts_with(['{', ']']);
        if is_objects || !value.json.starts_with(['[', '{']) {
            return objects::read(value, layout, k, self.memory);
        }
        // Shares that are pairs or a dictionary are read as printed text.
        let read = crate::shares::text::read(
            value.json,
            self.setting,
            (false, self.memory),
            &mut Vec::new(),
        );
        let findings = read.map_err(|error| error.cause().to_owned())?;
        findings
            .settle(layout, k)
            .map_err(|error| error.cause().into())
    }
}
