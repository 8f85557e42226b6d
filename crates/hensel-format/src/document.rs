//! One document: a code or a ring, with vectors, results and the user's own keys.

use std::fmt;
use std::sync::Arc;

use bytes::Bytes;
use hensel_code::{Code, List, Radius, Word};
use hensel_ring::{GaloisRing, Vector};

use crate::error::{Error, ErrorKind, Place};
use crate::json::scan::{Scanner, Span, compact, quote, unquote};
use crate::json::values;
use crate::layout::Packed;
use crate::listing::Listing;
use crate::setting::Setting;

/// A code or a ring, with the vectors and results that belong to it.
///
/// Keys that this crate does not know are kept as JSON text and written out again. So is a known key
/// whose value is bad, unless it is the reader's [`Subject`](crate::Subject): the error comes from the
/// method that asks for the value. Keys match in any letter case.
#[derive(Clone, Debug)]
pub struct Document {
    pub(crate) setting: Arc<Setting>,
    pub(crate) place: Option<Place>,
    pub(crate) message: Option<Bytes>,
    pub(crate) word: Option<Packed>,
    pub(crate) polynomial: Option<Bytes>,
    pub(crate) radius: Option<usize>,
    pub(crate) list: Option<Listing>,
    pub(crate) others: Vec<Other>,
}

/// A member that is kept as compact JSON.
#[derive(Clone, Debug)]
pub(crate) struct Other {
    /// The key, with its quotes.
    pub key: String,
    pub json: String,
    /// For a known key, why its value could not be read.
    fault: Option<String>,
}

impl Other {
    fn is(&self, key: &str) -> bool {
        unquote(&self.key).eq_ignore_ascii_case(key)
    }
}

impl Document {
    /// A document that holds only a code. Clone it for each word of a batch, which is cheaper.
    pub fn new(code: &Code) -> Self {
        Self::empty(
            Arc::new(Setting::new(code.ring(), Some(code.clone()))),
            None,
        )
    }

    pub(crate) fn empty(setting: Arc<Setting>, place: Option<Place>) -> Self {
        Self {
            setting,
            place,
            message: None,
            word: None,
            polynomial: None,
            radius: None,
            list: None,
            others: Vec::new(),
        }
    }

    /// The line on which the document starts, or its number in binary input.
    pub fn line(&self) -> Option<u64> {
        self.place.map(Place::number)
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
    /// If the document was read as a polynomial.
    pub fn code(&self) -> Result<&Code, Error> {
        self.setting.code.as_ref().ok_or_else(|| self.lacks("code"))
    }

    /// The message, padded to k elements.
    ///
    /// # Errors
    /// If it is missing or bad.
    pub fn message(&self) -> Result<Vector, Error> {
        self.unpack(self.message.as_ref().ok_or_else(|| self.lacks("message"))?)
    }

    /// The word, with its erasures.
    ///
    /// # Errors
    /// If it is missing or bad.
    pub fn word(&self) -> Result<Word, Error> {
        let word = self.word.as_ref().ok_or_else(|| self.lacks("word"))?;
        Word::with_erasures(self.unpack(&word.bytes)?, &word.erasures)
            .map_err(|error| self.error(error))
    }

    /// The coefficients of the polynomial, constant term first.
    ///
    /// # Errors
    /// If the document was not read as a polynomial.
    pub fn polynomial(&self) -> Result<Vector, Error> {
        self.unpack(
            self.polynomial
                .as_ref()
                .ok_or_else(|| self.lacks("polynomial"))?,
        )
    }

    /// The radius, if the document has one.
    ///
    /// # Errors
    /// If it is neither a count nor the name of a radius.
    pub fn radius(&self) -> Result<Option<Radius>, Error> {
        match (self.radius, self.get("radius")) {
            (Some(errors), _) => Ok(Some(Radius::Errors(errors))),
            (None, None | Some("null")) => Ok(None),
            (None, Some(json)) => values::radius(json)
                .map(Some)
                .map_err(|cause| self.error(cause)),
        }
    }

    /// Each message of the list with the positions of its errors, as stated: nothing is verified.
    ///
    /// # Errors
    /// If the list is missing or bad.
    pub fn list(&self) -> Result<Vec<(Vector, Vec<usize>)>, Error> {
        let list = self.list.as_ref().ok_or_else(|| self.lacks("list"))?;
        list.entries()
            .map(|(message, errors)| Ok((self.unpack(&message)?, errors.to_vec())))
            .collect()
    }

    /// Sets the message.
    ///
    /// # Errors
    /// If it is over another ring, or has more than k elements.
    pub fn set_message(&mut self, message: &Vector) -> Result<(), Error> {
        let packed = Packed {
            bytes: self.pack(message)?,
            erasures: Vec::new(),
        };
        let bytes = self
            .setting
            .padded_message("message", packed)
            .map_err(|cause| self.error(cause))?;
        self.remove("message");
        self.message = Some(bytes);
        Ok(())
    }

    /// Sets the word.
    ///
    /// # Errors
    /// If it is over another ring, or does not have n symbols.
    pub fn set_word(&mut self, word: &Word) -> Result<(), Error> {
        self.setting
            .check_word_length(word.symbols().len())
            .map_err(|cause| self.error(cause))?;
        let erasures = word.erasures().to_vec();
        let packed = Packed {
            bytes: self.pack(word.symbols())?,
            erasures,
        };
        self.remove("word");
        self.word = Some(packed);
        Ok(())
    }

    /// Sets `list` and `radius` from a decoder's answer.
    ///
    /// # Errors
    /// If the messages are not those of this code.
    pub fn set_list(&mut self, list: List) -> Result<(), Error> {
        for entry in list.entries() {
            self.check_ring(entry.message())?;
            if entry.message().len() != self.code()?.dimension() {
                return Err(self.error("a listed message does not have k elements"));
            }
        }
        self.others
            .retain(|other| !other.is("radius") && !other.is("list"));
        (self.radius, self.list) = (Some(list.radius()), Some(Listing::Decoded(list)));
        Ok(())
    }

    /// The JSON text of a key that has no method of its own, such as a user's `id`.
    pub fn get(&self, key: &str) -> Option<&str> {
        self.others
            .iter()
            .find(|other| other.is(key))
            .map(|other| other.json.as_str())
    }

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
        let text = format!("{{{}:{json}}}", quote(key));
        let mut scanner = Scanner::new(&text);
        match scanner
            .members()
            .and_then(|members| scanner.end().map(|()| members))
        {
            Ok(members) if members.len() == 1 => {
                self.remove(key);
                self.read_members(&text, &members, u64::MAX)
            }
            Ok(_) => Err(self.error(format_args!("`{key}` must be one JSON value"))),
            Err(fault) => Err(self.error(format_args!("`{key}`: {}", fault.cause))),
        }
    }

    /// Removes a key, if the document has it. The code and the ring stay.
    #[inline]
    pub fn remove(&mut self, key: &str) {
        match Known::named(key) {
            Some(Known::Message) => self.message = None,
            Some(Known::Word) => self.word = None,
            Some(Known::Polynomial) => self.polynomial = None,
            Some(Known::Radius) => self.radius = None,
            Some(Known::List) => self.list = None,
            None => {}
        }
        if !self.others.is_empty() {
            self.others.retain(|other| !other.is(key));
        }
    }

    /// Adds the members of a JSON object, other than those that state the code or the ring.
    pub(crate) fn read_members(
        &mut self,
        text: &str,
        members: &[Span],
        memory: u64,
    ) -> Result<(), Error> {
        for span in members {
            let (quoted, json) = (&text[span.key.clone()], &text[span.value.clone()]);
            let key = unquote(quoted);
            if self.setting.states(&key) {
                continue;
            }
            let fault = match Known::named(&key) {
                Some(known) if self.has(known) || self.get(&key).is_some() => {
                    return Err(self.error(format_args!("the document has `{key}` twice")));
                }
                Some(known) => match self.read_known(known, json, span.items, memory) {
                    Ok(()) => continue,
                    Err(cause) => Some(cause),
                },
                None => None,
            };
            self.others.push(Other {
                key: compact(quoted),
                json: compact(json),
                fault,
            });
        }
        Ok(())
    }

    fn read_known(
        &mut self,
        key: Known,
        json: &str,
        items: Option<usize>,
        memory: u64,
    ) -> Result<(), String> {
        let setting = &*self.setting;
        let vector = |key: &str, json: &str, items| {
            values::vector(key, json, items, &setting.layout, memory)
        };
        let message = |key: &str, json: &str, items: Option<usize>| {
            setting.check_message_length(key, items.unwrap_or(0))?;
            setting.padded_message(key, vector(key, json, items)?)
        };
        match key {
            Known::Message => self.message = Some(message("message", json, items)?),
            Known::Word => {
                items
                    .map(|count| setting.check_word_length(count))
                    .transpose()?;
                self.word = Some(vector("word", json, items)?);
            }
            Known::Polynomial => self.polynomial = Some(setting.polynomial(json, items, memory)?),
            Known::Radius => self.radius = Some(values::count("radius", json)?),
            Known::List => {
                let each = setting.code()?.dimension();
                setting.layout.check_count(
                    "list",
                    items.unwrap_or(0).saturating_mul(each),
                    memory,
                )?;
                self.list = Some(Listing::Stated(values::list(json, message)?));
            }
        }
        Ok(())
    }

    fn has(&self, key: Known) -> bool {
        match key {
            Known::Message => self.message.is_some(),
            Known::Word => self.word.is_some(),
            Known::Polynomial => self.polynomial.is_some(),
            Known::Radius => self.radius.is_some(),
            Known::List => self.list.is_some(),
        }
    }

    /// Fails unless the document holds a good value for `key`.
    pub(crate) fn require(&self, key: &str) -> Result<(), Error> {
        if Known::named(key).is_none_or(|known| self.has(known)) {
            Ok(())
        } else {
            Err(self.lacks(key))
        }
    }

    fn lacks(&self, key: &str) -> Error {
        let fault = self
            .others
            .iter()
            .find(|other| other.is(key))
            .and_then(|other| other.fault.as_ref());
        let near = |other: &&Other| {
            strsim::damerau_levenshtein(&unquote(&other.key).to_ascii_lowercase(), key) <= 1
        };
        match (
            fault,
            self.others
                .iter()
                .filter(|other| other.key.len() < 16 && !other.is(key))
                .find(near),
        ) {
            (Some(cause), _) => self.error(cause),
            (None, Some(other)) => self.error(format_args!(
                "the document has no `{key}`; is {} meant?",
                other.key
            )),
            (None, None) => self.error(format_args!("the document has no `{key}`")),
        }
    }

    fn unpack(&self, bytes: &[u8]) -> Result<Vector, Error> {
        Vector::from_le_bytes(self.ring(), bytes).map_err(|error| self.error(error))
    }

    fn pack(&self, vector: &Vector) -> Result<Bytes, Error> {
        self.check_ring(vector)?;
        Ok(vector.to_le_bytes().into())
    }

    fn check_ring(&self, vector: &Vector) -> Result<(), Error> {
        if vector.ring() != self.ring() {
            let cause = format!(
                "a vector over {} is not over the document's {} and modulus",
                vector.ring(),
                self.ring()
            );
            return Err(self.error(cause));
        }
        Ok(())
    }
}

/// The keys that have a field of their own.
#[derive(Clone, Copy)]
enum Known {
    Message,
    Word,
    Polynomial,
    Radius,
    List,
}

impl Known {
    #[inline(always)]
    fn named(key: &str) -> Option<Self> {
        let names = [
            ("message", Self::Message),
            ("word", Self::Word),
            ("polynomial", Self::Polynomial),
            ("radius", Self::Radius),
            ("list", Self::List),
        ];
        names
            .into_iter()
            .find(|(name, _)| key.eq_ignore_ascii_case(name))
            .map(|(_, known)| known)
    }
}
