//! Decoding documents that have soft values in place of a word.

use std::sync::Once;

use anyhow::Result;
use hensel::format::{Document, SoftValues};
use hensel::{Code, List, SoftDecoder, SoftList, SoftWord};

use super::found::Found;
use super::job::Decode;
use super::text::show_messages;
use crate::results::drop_results;
use crate::status::say;
use crate::summary::{Summary, counted};
use crate::view::{Answer, View};

/// The search holds this many bytes for each soft value: the value, two costs and a rank.
const VALUE_BYTES: u64 = 40;

impl Decode {
    fn soft_decoder(&self, code: &Code) -> Result<SoftDecoder> {
        if let Some(known) = self.soft_decoders.get(code) {
            return Ok(known);
        }
        let decoder = self.search.decoder(code, self.limits)?;
        Ok(self.soft_decoders.insert(code.clone(), decoder))
    }

    pub(super) fn search_soft(
        &self,
        document: &mut Document,
        index: u64,
        view: View,
    ) -> Result<Answer> {
        static RADIUS_NOTE: Once = Once::new();
        if self.radius.is_some() {
            let note = "note: --radius does not apply to soft values; --trials sets their effort";
            RADIUS_NOTE.call_once(|| say(note));
        }
        let (code, values) = (document.code()?, document.soft_values()?);
        let (word, count) = match &values {
            SoftValues::Llr(llr) => (SoftWord::llr(llr), llr.len()),
            SoftValues::Scores(scores) => (SoftWord::scores(scores), scores.len()),
            SoftValues::Reliability { hard, reliability } => {
                (SoftWord::reliability(hard, reliability), reliability.len())
            }
        };
        let decoder = self.soft_decoder(code)?;
        let _held = self.reserve_bytes(VALUE_BYTES * count as u64);
        let list = decoder.decode(word)?;
        if self.is_stream || view.is_bytes() {
            let hard = [word.hard_decisions(code)?];
            let entries = Vec::from_iter(list.entry().map(|entry| entry.as_entry().clone()));
            let found = Found::Single(List::new(code.parity() / 2, entries));
            self.count_words(code, &hard, Some(&found));
            if view.is_bytes() {
                return self.answer_in_bytes(document, index, &hard, Ok(found));
            }
        }
        let answer = view.answer(list.entry().is_some(), || {
            self.summarize_soft(document, &decoder, &list, view)
        })?;
        drop_results(document);
        let found = (list.entry()).map(|entry| (entry.as_entry(), entry.cost(), entry.is_proved()));
        document.set_soft_list(found, list.chance())?;
        self.complete_list(document, view)?;
        if self.is_brief {
            document.remove_input();
            document.remove("message");
        }
        Ok(answer)
    }

    fn summarize_soft(
        &self,
        document: &Document,
        decoder: &SoftDecoder,
        list: &SoftList,
        view: View,
    ) -> Result<String> {
        let mut summary = Summary::of(document, view.hex);
        let Some(entry) = list.entry() else {
            summary.line(
                "list",
                format_args!(
                    "empty: the search found no codeword with a chance of at most {:e}",
                    decoder.chance()
                ),
            );
            summary.line("", "--trials sets its effort, and --chance that limit");
            return Ok(summary.finish());
        };
        summary.line(
            "list",
            match entry.is_proved() {
                true => "1 message, and no other can cost less",
                false => "1 message, the cheapest that the search found",
            },
        );
        summary.chance(list.chance());
        let remark = match document.message().ok().as_ref() == Some(entry.message()) {
            true => "; this is the document's message",
            false => "",
        };
        let errors = counted(entry.errors().len(), "error");
        // Six digits hide the rounding of the sum.
        let cost: f64 = format!("{:.5e}", entry.cost()).parse()?;
        summary.plain("");
        summary.line("list[0]", format_args!("cost {cost:?}, {errors}{remark}"));
        let message = std::slice::from_ref(entry.message());
        show_messages(&mut summary, document.code()?, message, self.part)?;
        summary.positions("errors", entry.errors());
        Ok(summary.finish())
    }
}
