//! Decoding to bytes, where a block that is lost keeps its place.

use std::fmt::Display;

use anyhow::Result;
use hensel::format::Document;
use hensel::frame::{Cause, Chunk, Loss, Stats, StreamBuilder};
use hensel::{Code, Error, Vector, Word};

use super::found::Found;
use super::job::Decode;
use crate::in_place::StreamJob;
use crate::lock::lock;
use crate::outlet::Output;
use crate::progress;
use crate::stream::{Block, Part};
use crate::view::Answer;

impl StreamJob for Decode {
    const DECODES: bool = true;

    fn writes(&self) -> Part {
        self.part
    }

    fn configure(&self, mut builder: StreamBuilder) -> StreamBuilder {
        if let Some(trials) = self.search.trials {
            builder = builder.trials(trials);
        }
        if let Some(chance) = self.search.chance {
            builder = builder.chance(chance);
        }
        builder
            .radius(self.radius.unwrap_or_default())
            .algorithm(self.algorithm)
            .progress(progress::set_fraction)
            .codeword(self.part == Part::Word)
    }

    fn convert(
        &self,
        chunk: &Chunk,
        bytes: &mut Vec<u8>,
        output: &mut Output,
    ) -> Result<(), Error> {
        let _held = self.budget.reserve(chunk.estimated_memory()?);
        let report = chunk.decode(bytes)?;
        let found = chunk.words() - report.losses.len();
        if found > 0 {
            self.note_found();
        }
        output.tally.count_found(found);
        *lock(&self.counts) += report.stats;
        for loss in report.losses {
            self.count_loss(chunk.code(), loss, output);
        }
        Ok(())
    }

    fn counts(&self) -> Stats {
        *lock(&self.counts)
    }
}

impl Decode {
    /// Whether a lost block can be written as it was received.
    fn is_received_kept(&self, code: &Code) -> bool {
        code.is_systematic() || self.part == Part::Word
    }

    fn output(&self, code: &Code, message: &Vector) -> Result<Vector, Error> {
        Ok(match self.part {
            Part::Message => message.clone(),
            Part::Word => code.encode(message)?.symbols().clone(),
        })
    }

    /// Counts the words of a document that was made from a stream, given what they gave.
    pub fn count_words(&self, code: &Code, words: &[Word], found: Option<&Found>) {
        if !self.is_stream {
            return;
        }
        let nearest = found.filter(|found| found.nearest().is_ok());
        let nearest = nearest.map(|found| found.entry(0));
        let mut counts = lock(&self.counts);
        for (index, word) in words.iter().enumerate() {
            let errors = nearest.map(|(messages, errors)| match words.len() {
                1 => errors.len(),
                // Joint words list the positions at which any of them is wrong.
                _ => (code
                    .encode(&messages[index])
                    .and_then(|sent| code.differences(&sent, word)))
                .map_or(errors.len(), |own| own.len()),
            });
            counts.count_word(errors.map(|errors| errors + word.erasures().len()));
        }
    }

    fn count_loss(&self, code: &Code, loss: Loss, output: &mut Output) {
        if matches!(
            loss.cause,
            Cause::Undecodable(Error::Undecodable { entries: 0, .. })
        ) {
            self.note_empty(code, true);
        }
        (output.losses).push(self.loss_note(code, "block", loss.word, &loss.cause));
        match loss.cause {
            Cause::Refused(cause) => {
                let block = Document::new(code).at_line(loss.word + 1);
                output.tally.count_error(block.error(cause));
            }
            _ => output.tally.count(false),
        }
    }

    fn loss_note(&self, code: &Code, unit: &str, index: u64, cause: &dyn Display) -> String {
        let stand_in = if self.is_received_kept(code) {
            "it is written as received"
        } else {
            "zeros are written in its place"
        };
        format!("{unit} {}: {cause}; {stand_in}", index + 1)
    }

    /// The answer to a document, whose words gave `found`.
    pub fn answer_in_bytes(
        &self,
        document: &Document,
        index: u64,
        words: &[Word],
        found: Result<Found, Error>,
    ) -> Result<Answer> {
        let code = document.code()?;
        let nearest = found
            .as_ref()
            .map_err(Error::clone)
            .and_then(Found::nearest);
        let cause = match nearest {
            Ok(messages) => {
                let block = |message| Ok(Block::new(code, self.output(code, message)?.to_bytes()));
                let blocks = messages.iter().map(block).collect::<Result<_>>()?;
                return Ok(Answer::of_blocks(true, blocks));
            }
            // That would be so for every word of the code.
            Err(cause @ Error::RadiusTooLarge { .. })
                if words.iter().all(|word| word.erasures().is_empty()) =>
            {
                return Err(cause.into());
            }
            Err(cause) => cause,
        };
        let stand_in = |word: &Word| {
            let mut bytes = word.symbols().to_bytes();
            if self.part == Part::Message {
                bytes.drain(..code.message_positions().start * code.ring().element_bytes());
                bytes.truncate(self.part.bytes(code));
            }
            if !self.is_received_kept(code) {
                bytes.fill(0);
            }
            Block::new(code, bytes)
        };
        let mut answer = Answer::of_blocks(false, words.iter().map(stand_in).collect());
        let unit = if document.is_joint() {
            "document"
        } else {
            "block"
        };
        answer.loss = Some(self.loss_note(code, unit, index, &cause));
        if !matches!(cause, Error::Undecodable { .. }) {
            answer.refusal = Some(document.error(cause));
        }
        Ok(answer)
    }
}
