//! The code or ring that a document is set in, built once and shared by a batch.

use std::collections::VecDeque;
use std::sync::{Arc, OnceLock};

use bytes::Bytes;
use hensel_code::Code;
use hensel_ring::GaloisRing;

use crate::code_keys::{CodeKeys, word_length_mismatch};
use crate::json::scan::unquote;
use crate::json::{values, write};
use crate::layout::{Layout, Packed};
use crate::options::{ReadOptions, Subject};
use crate::plain;

#[derive(Debug)]
pub(crate) struct Setting {
    pub ring: GaloisRing,
    /// Absent for a polynomial.
    pub code: Option<Code>,
    pub layout: Layout,
    /// The printed form, in decimal and in hexadecimal.
    json: [OnceLock<Vec<u8>>; 2],
}

impl Setting {
    pub fn new(ring: &GaloisRing, code: Option<Code>) -> Self {
        Self {
            ring: ring.clone(),
            code,
            layout: Layout::new(ring),
            json: Default::default(),
        }
    }

    /// A JSON object with just the keys that state this setting.
    pub fn json(&self, hex: bool) -> &[u8] {
        self.json[usize::from(hex)].get_or_init(|| write::setting(self, hex))
    }

    /// Whether `key` is one of those in [`Self::json`].
    pub fn states(&self, key: &str) -> bool {
        let keys: &[&str] = if self.code.is_some() {
            &["code"]
        } else {
            &["ring", "modulus"]
        };
        keys.iter().any(|name| key.eq_ignore_ascii_case(name))
    }

    /// Bytes in one word.
    pub fn word_size(&self) -> usize {
        self.code
            .as_ref()
            .map_or(0, |code| code.length().saturating_mul(self.layout.size))
    }

    pub fn code(&self) -> Result<&Code, String> {
        self.code
            .as_ref()
            .ok_or_else(|| "the document has no `code`".into())
    }

    pub fn check_word_length(&self, count: usize) -> Result<(), String> {
        let n = self.code()?.length();
        if count == n {
            Ok(())
        } else {
            Err(word_length_mismatch(count, n))
        }
    }

    pub fn check_message_length(&self, key: &str, count: usize) -> Result<(), String> {
        let k = self.code()?.dimension();
        if count <= k {
            Ok(())
        } else {
            Err(format!(
                "{key} has {count} elements, but k = {k} is the most"
            ))
        }
    }

    pub fn padded_message(&self, key: &str, message: Packed) -> Result<Bytes, String> {
        let size = self.code()?.dimension() * self.layout.size;
        let bytes = message.whole(key)?;
        if bytes.len() == size {
            return Ok(bytes);
        }
        self.check_message_length(key, bytes.len() / self.layout.size)?;
        let mut padded = Vec::from(bytes);
        padded.resize(size, 0);
        Ok(padded.into())
    }

    /// Reads `polynomial`: an array of elements, or text such as `x^2 - 1`.
    pub fn polynomial(
        &self,
        json: &str,
        items: Option<usize>,
        memory: u64,
    ) -> Result<Bytes, String> {
        if self.code.is_some() {
            Err("the document was read for its code, not for its polynomial".into())
        } else if json.starts_with('"') {
            plain::expression::polynomial(&unquote(json), &self.layout, memory)
                .map_err(|fault| fault.cause)
        } else {
            values::vector("polynomial", json, items, &self.layout, memory)?.whole("polynomial")
        }
    }
}

/// The settings of one input: which was last, and those recently built.
pub(crate) struct Settings {
    pub options: ReadOptions,
    previous: Previous,
    recent: VecDeque<Built>,
}

/// What a document without a code of its own gets.
enum Previous {
    /// No document has stated a code, so the flags are all there is.
    Flags,
    Ready(Arc<Setting>),
    /// A code that was not built, because its document's word had the wrong length.
    Unbuilt(String),
    Unreadable(u64),
}

struct Built {
    json: String,
    /// The length of the word, where that stood in for n.
    word_length: Option<Option<usize>>,
    outcome: Result<Arc<Setting>, String>,
}

impl Settings {
    /// Enough for a batch that interleaves a few codes.
    const KEPT: usize = 16;

    pub fn new(options: ReadOptions) -> Self {
        Self {
            options,
            previous: Previous::Flags,
            recent: VecDeque::new(),
        }
    }

    /// Notes that the document on `line` could not be read, so that no later one takes an older code.
    pub fn lose(&mut self, line: u64, may_name_code: bool) {
        if may_name_code || !matches!(self.previous, Previous::Flags) {
            self.previous = Previous::Unreadable(line);
        }
    }

    /// The setting of the document on `line`. `json` is the object that holds its code's keys.
    pub fn resolve(
        &mut self,
        json: Option<&str>,
        word_length: Option<usize>,
        line: u64,
    ) -> Result<Arc<Setting>, String> {
        let unbuilt;
        let json = match (json, &self.previous) {
            (Some(json), _) => json,
            (None, Previous::Flags) => {
                return self
                    .find_or_build("{}", word_length)
                    .map_err(Failure::cause);
            }
            (None, Previous::Ready(setting)) => return Ok(setting.clone()),
            (None, Previous::Unbuilt(json)) => {
                unbuilt = json.clone();
                &unbuilt
            }
            (None, Previous::Unreadable(before)) => {
                let key = if self.options.subject == Subject::Polynomial {
                    "ring"
                } else {
                    "code"
                };
                return Err(format!(
                    "the document has no `{key}`, and the one on line {before}, whose {key} it would take, was unreadable"
                ));
            }
        };
        let outcome = self.find_or_build(json, word_length);
        self.previous = match &outcome {
            Ok(setting) => Previous::Ready(setting.clone()),
            Err(Failure::WordLength(_)) => Previous::Unbuilt(json.to_owned()),
            Err(Failure::Code(_)) => Previous::Unreadable(line),
        };
        outcome.map_err(Failure::cause)
    }

    fn find_or_build(
        &mut self,
        json: &str,
        word_length: Option<usize>,
    ) -> Result<Arc<Setting>, Failure> {
        let matches = |built: &&Built| {
            built.json == json && built.word_length.is_none_or(|length| length == word_length)
        };
        if let Some(built) = self.recent.iter().find(matches) {
            return built.outcome.clone().map_err(Failure::Code);
        }
        let keys = CodeKeys::new(json, &self.options).map_err(Failure::Code)?;
        let n = keys.length().map_err(Failure::Code)?;
        // A long code takes time to build, which a word of another length does not deserve.
        if let (Subject::Word, Some(n), Some(count)) = (self.options.subject, n, word_length)
            && n != count
        {
            keys.ring_size().map_err(Failure::Code)?;
            return Err(Failure::WordLength(word_length_mismatch(count, n)));
        }
        let outcome = keys
            .ring()
            .and_then(|ring| keys.setting(&ring, word_length))
            .map(Arc::new);
        let word_length = n.is_none().then_some(word_length);
        self.recent.push_front(Built {
            json: json.to_owned(),
            word_length,
            outcome: outcome.clone(),
        });
        let mut held = 0usize;
        let kept = self.recent.iter().take_while(|built| {
            held = held.saturating_add(
                built.json.len()
                    + built
                        .outcome
                        .as_ref()
                        .map_or(0, |setting| setting.word_size()),
            );
            held <= self.options.document_limit() / 16
        });
        let kept = kept.count().clamp(1, Self::KEPT);
        self.recent.truncate(kept);
        outcome.map_err(Failure::Code)
    }
}

enum Failure {
    Code(String),
    WordLength(String),
}

impl Failure {
    fn cause(self) -> String {
        let (Self::Code(cause) | Self::WordLength(cause)) = self;
        cause
    }
}
