//! The settings of one input: which was last, and those recently built.

use std::sync::Arc;

use hensel_code::keys::{CodeKey, Keys, Lengths, Sizes};
use hensel_runtime::Cache;

use super::given::Given;
use super::setting::Setting;
use crate::binary::payload::EvidenceKind;
use crate::json::scan::Value;
use crate::json::values::first_row_length;
use crate::notes::Notes;
use crate::options::ReadOptions;
use crate::subject::Subject;
use crate::value::fault::word_length_mismatch;

/// Enough for a batch that interleaves a few codes.
const KEPT: usize = 16;
/// The kept settings take at most this part of what one document may.
const KEPT_PART: u64 = 16;

pub(crate) struct Settings {
    pub options: ReadOptions,
    pub notes: Notes,
    previous: Previous,
    recent: Cache<Request, Result<Arc<Setting>, String>>,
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

/// What a setting was built from.
#[derive(PartialEq)]
struct Request {
    json: String,
    /// The length of the word, and of the message, where it had a say in the sizes.
    word: Option<Option<usize>>,
    message: Option<Option<usize>>,
}

impl Settings {
    pub fn new(options: ReadOptions) -> Self {
        Self {
            recent: Cache::weighed(KEPT, options.document_limit() as u64 / KEPT_PART),
            options,
            notes: Notes::default(),
            previous: Previous::Flags,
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
        lengths: Lengths,
        line: u64,
    ) -> Result<Arc<Setting>, String> {
        let unbuilt;
        let json = match (json, &self.previous) {
            (Some(json), _) => json,
            (None, Previous::Flags) => {
                return self.find_or_build("{}", lengths).map_err(Failure::cause);
            }
            (None, Previous::Ready(setting)) => return Ok(setting.clone()),
            (None, Previous::Unbuilt(json)) => {
                unbuilt = json.clone();
                &unbuilt
            }
            (None, Previous::Unreadable(before)) => {
                let key = match self.options.subject {
                    Subject::Polynomial => "ring",
                    _ => "code",
                };
                return Err(format!(
                    "the document has no `{key}`, and the one on line {before}, whose {key} it \
                     would take, was unreadable"
                ));
            }
        };
        let outcome = self.find_or_build(json, lengths);
        self.previous = match &outcome {
            Ok(setting) => Previous::Ready(setting.clone()),
            Err(Failure::WordLength(_)) => Previous::Unbuilt(json.to_owned()),
            Err(Failure::Code(_)) => Previous::Unreadable(line),
        };
        outcome.map_err(Failure::cause)
    }

    /// The n that an array of candidates or soft values implies, unless the keys give n.
    pub fn implied_length(
        &self,
        json: Option<&str>,
        kind: EvidenceKind,
        array: Value,
    ) -> Option<usize> {
        let given = Given::new(json.unwrap_or("{}"), &self.options).ok()?;
        if Sizes::given(&given).ok()?.n.is_some() {
            return None;
        }
        let items = array.items?;
        Some(match kind {
            EvidenceKind::Candidates => {
                items.saturating_mul(given.count(CodeKey::Fold).ok()?.unwrap_or(1))
            }
            EvidenceKind::Llr if first_row_length(array).is_some() => items,
            EvidenceKind::Llr => items.div_ceil(match given.ring_size().ok()? {
                Some(size) => size.degree(),
                None => given.ring().ok()?.degree(),
            }),
            EvidenceKind::Scores | EvidenceKind::Reliability => items,
        })
    }

    fn find_or_build(&mut self, json: &str, lengths: Lengths) -> Result<Arc<Setting>, Failure> {
        let serves = |request: &Request, _: &_| {
            request.json == json
                && request.word.is_none_or(|word| word == lengths.word)
                && request
                    .message
                    .is_none_or(|message| message == lengths.message)
        };
        if let Some(outcome) = self.recent.find(serves) {
            return outcome.map_err(Failure::Code);
        }
        let given = Given::new(json, &self.options).map_err(Failure::Code)?;
        let n = Sizes::given(&given).map_err(Failure::Code)?.n;
        // A long code takes time to build, which a word of another length does not deserve.
        if let (Subject::Word, Some(n), Some(count)) = (self.options.subject, n, lengths.word)
            && n != count
        {
            given.ring_size().map_err(Failure::Code)?;
            return Err(Failure::WordLength(word_length_mismatch(count, n)));
        }
        let outcome = given
            .ring()
            .and_then(|ring| given.setting(&ring, lengths).map(Arc::new));
        if let Some(remark) = given.remark().filter(|_| outcome.is_ok()) {
            self.notes.push(remark);
        }
        let without_message = Lengths {
            message: None,
            ..lengths
        };
        let needs_message =
            Sizes::resolve(&given, without_message).is_ok_and(|sizes| sizes.k.is_none());
        let request = Request {
            json: json.to_owned(),
            word: n.is_none().then_some(lengths.word),
            message: needs_message.then_some(lengths.message),
        };
        let weight = json.len() + outcome.as_ref().map_or(0, |setting| setting.word_size());
        self.recent
            .insert_weighing(request, outcome, weight as u64)
            .map_err(Failure::Code)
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
