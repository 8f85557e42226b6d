//! Decoding documents that have candidates in place of a word.

use anyhow::Result;
use hensel::format::Document;
use hensel::{Algorithm, CandidateReach, Code, CostList};

use super::job::Decode;
use super::text::show_messages;
use crate::results::drop_results;
use crate::stream::{Block, Part};
use crate::summary::{MAX_ENTRIES, Summary, counted, unit};
use crate::view::{Answer, View};

impl Decode {
    pub(super) fn recover_list(
        &self,
        document: &mut Document,
        index: u64,
        view: View,
    ) -> Result<Answer> {
        let (code, candidates) = (document.code()?, document.candidates()?);
        let reach = code.candidate_reach(&candidates)?;
        let decoder = self.decoder(code, self.radius_of(document)?)?;
        let _held = self.reserve_bytes(decoder.estimate_recovery(&reach)?.bytes as u64);
        let list = decoder.recover_list(&candidates)?;
        if view.is_bytes() {
            return self.cheapest_in_bytes(code, index, &list);
        }
        let largest = match decoder.algorithm() {
            Algorithm::Exhaustive => Some(reach.capacity()),
            _ => reach.max(),
        };
        let answer = view.answer(!list.is_empty(), || {
            let mut summary = Summary::of(document, view.hex);
            summarize(&mut summary, code, &reach, &list, largest);
            self.show_entries(&mut summary, document, &list)?;
            Ok(summary.finish())
        })?;
        drop_results(document);
        document.set_cost_list(&list)?;
        self.complete_list(document, view)?;
        if self.is_brief {
            document.remove_input();
            document.remove("message");
        }
        Ok(answer)
    }

    /// The entry of least cost. If there is none or two tie, zeros keep its place.
    fn cheapest_in_bytes(&self, code: &Code, index: u64, list: &CostList) -> Result<Answer> {
        let (bytes, loss) = match (list.nearest(), self.part) {
            (Ok(entry), Part::Message) => (entry.message().to_bytes(), None),
            (Ok(entry), Part::Word) => (entry.codeword(code)?.symbols().to_bytes(), None),
            (Err(_), part) => {
                let cause = match list.first() {
                    Some(entry) => {
                        format!("several codewords have the least cost, {}", entry.cost())
                    }
                    None => format!("no codeword costs {} or less", list.radius()),
                };
                let note = format!(
                    "block {}: {cause}; zeros are written in its place",
                    index + 1
                );
                (vec![0; part.bytes(code)], Some(note))
            }
        };
        let mut answer = Answer::of_blocks(loss.is_none(), vec![Block::new(code, bytes)]);
        answer.loss = loss;
        Ok(answer)
    }

    fn show_entries(
        &self,
        summary: &mut Summary,
        document: &Document,
        list: &CostList,
    ) -> Result<()> {
        let sent = document.message().ok();
        for (index, entry) in list.iter().enumerate().take(MAX_ENTRIES) {
            let remark = match sent.as_ref() == Some(entry.message()) {
                true => "; this is the document's message",
                false => "",
            };
            let errors = counted(entry.errors().len(), "error");
            summary.plain("");
            summary.line(
                &format!("list[{index}]"),
                format_args!("cost {}, {errors}{remark}", entry.cost()),
            );
            let message = std::slice::from_ref(entry.message());
            show_messages(summary, document.code()?, message, self.part)?;
            summary.positions("errors", entry.errors());
        }
        summary.more_entries(list.len());
        Ok(())
    }
}

fn summarize(
    summary: &mut Summary,
    code: &Code,
    reach: &CandidateReach,
    list: &CostList,
    largest: Option<usize>,
) {
    let (candidates, blocks) = (reach.candidates(), reach.blocks());
    summary.line(
        "input",
        format_args!(
            "{} for {}",
            counted(candidates, "candidate"),
            counted(blocks, unit(code))
        ),
    );
    summary.line(
        "radius",
        format_args!(
            "a cost of {}, out of {}",
            list.radius(),
            reach.total_weight()
        ),
    );
    let advice = match largest.filter(|&largest| largest > list.radius()) {
        Some(largest) => format!("; --radius goes up to {largest}"),
        None => String::new(),
    };
    match list.len() {
        0 => summary.line(
            "list",
            format_args!("empty: no message is that cheap{advice}"),
        ),
        size => summary.line("list", counted(size, "message")),
    }
}
