//! Decoding documents.

use anyhow::Result;
use hensel::format::Document;
use hensel::{Decoder, Error, Radius, Word};

use super::found::Found;
use super::job::Decode;
use super::text::summarize;
use crate::batch::{Job, Numbered};
use crate::results::{drop_results, words_of};
use crate::view::{Answer, View};

/// Words are decoded together only while their worst cases add up to no more than this.
const QUICK_SECONDS: f64 = 0.05;

impl Job for Decode {
    fn answer(&self, document: &mut Document, index: u64, view: View) -> Result<Answer> {
        if document.has_soft_values() {
            return self.search_soft(document, index, view);
        }
        if document.has_candidates() {
            return self.recover_list(document, index, view);
        }
        let words = words_of(document)?;
        let decoder = self.decoder(document.code()?, self.radius_of(document)?)?;
        let _held = self.reserve(&decoder, &words);
        let found = if document.is_joint() {
            decoder.decode_joint(&words).map(Found::Joint)
        } else {
            decoder.decode(&words[0]).map(Found::Single)
        };
        self.record(document, index, &words, found, view)
    }

    fn answer_some(&self, documents: &mut [Numbered], view: View) -> Vec<Result<Answer>> {
        let Some((decoder, words)) = self.quick_words(documents) else {
            let (index, document) = &mut documents[0];
            return vec![self.answer(document, *index, view)];
        };
        let lists = decoder.decode_batch(&words);
        let decoded = documents.iter_mut().zip(words.chunks(1)).zip(lists);
        decoded
            .map(|(((index, document), word), list)| {
                self.record(document, *index, word, list.map(Found::Single), view)
            })
            .collect()
    }
}

impl Decode {
    pub(super) fn radius_of(&self, document: &Document) -> Result<Radius> {
        Ok(match self.radius {
            Some(radius) => radius,
            None => document.radius()?.unwrap_or_default(),
        })
    }

    /// The words of the leading documents, if there are several that one decoder is sure to do quickly.
    fn quick_words(&self, documents: &[Numbered]) -> Option<(Decoder, Vec<Word>)> {
        let [(_, first), _, ..] = documents else {
            return None;
        };
        let code = first.code().ok()?;
        let radius = self.radius_of(first).ok()?;
        if first.is_joint() || !self.is_predictable(radius) {
            return None;
        }
        let decoder = self.decoder(code, radius).ok()?;
        let mut words: Vec<Word> = Vec::new();
        let mut each = 0.0;
        let mut seconds = 0.0;
        for (_, document) in documents {
            let is_alike = !document.is_joint()
                && document.code() == Ok(code)
                && self.radius_of(document).is_ok_and(|own| own == radius);
            let Some(Ok(word)) = is_alike.then(|| document.word()) else {
                break;
            };
            if words.last().map(Word::erasures) != Some(word.erasures()) {
                each = decoder.estimated_seconds(&word).unwrap_or(0.0);
            }
            seconds += each;
            if seconds > QUICK_SECONDS {
                break;
            }
            words.push(word);
        }
        (words.len() > 1).then_some((decoder, words))
    }

    fn record(
        &self,
        document: &mut Document,
        index: u64,
        words: &[Word],
        found: Result<Found, Error>,
        view: View,
    ) -> Result<Answer> {
        match found.as_ref().map(Found::len) {
            Ok(0) => self.note_empty(document.code()?, document.is_plain()),
            Ok(_) => self.note_found(),
            Err(_) => {}
        }
        self.count_words(document.code()?, words, found.as_ref().ok());
        if let Some(radius) = found.as_ref().ok().and_then(Found::next_radius) {
            self.note_next_radius(radius);
        }
        if view.is_bytes() {
            return self.answer_in_bytes(document, index, words, found);
        }
        let found = found?;
        let answer = view.answer(found.len() > 0, || {
            summarize(document, words, &found, self.part, view)
        })?;
        let is_joint = document.is_joint();
        drop_results(document);
        found.store(document)?;
        self.complete_list(document, view)?;
        if self.is_brief {
            document.remove_input();
            document.remove(if is_joint { "messages" } else { "message" });
        }
        Ok(answer)
    }
}
