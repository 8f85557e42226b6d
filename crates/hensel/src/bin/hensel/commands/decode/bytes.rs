//! Decoding to bytes, where a block that is lost keeps its place.

use anyhow::Result;
use hensel::format::Document;
use hensel::{Code, Decoder, Error, Vector, Word};

use super::found::Found;
use super::job::Decode;
use crate::in_place::{BlockJob, Loss, Outcome, Slot};
use crate::stream::{Block, Part};
use crate::view::Answer;

impl BlockJob for Decode {
    fn writes(&self) -> Part {
        self.part
    }

    fn worker(&self, code: &Code) -> Result<impl FnMut(Slot<'_>) -> Result<Outcome>> {
        let decoder = self.decoder(code, self.radius.unwrap_or_default())?;
        let blank = Word::new(Vector::zeros(code.ring(), code.length()));
        // What is refused for every word is refused once.
        decoder.estimated_seconds(&blank)?;
        let memory = self.reserve(&decoder, &[blank]);
        let is_received_kept = self.is_received_kept(code);
        Ok(move |mut slot: Slot<'_>| {
            let _held = &memory;
            let decoded = if is_received_kept {
                correct(&decoder, &mut slot)
            } else {
                self.decode_slot(&decoder, &mut slot)
            };
            Ok(match decoded {
                Ok(unchanged) => {
                    self.note_found();
                    Outcome::Done { unchanged }
                }
                Err(cause) => self.lose(decoder.code(), slot, cause),
            })
        })
    }
}

/// Corrects a word in place, and gives the number of symbols that are sure to be unchanged.
#[inline]
fn correct(decoder: &Decoder, slot: &mut Slot<'_>) -> Result<usize, Error> {
    let errors = decoder.correct_with_erasures(slot.bytes, slot.erasures)?;
    Ok(match errors + slot.erasures.len() {
        0 => decoder.code().length(),
        _ => 0,
    })
}

impl Decode {
    /// Whether the output for a block is the start of its word.
    fn is_received_kept(&self, code: &Code) -> bool {
        code.is_systematic() || self.part == Part::Word
    }

    fn decode_slot(&self, decoder: &Decoder, slot: &mut Slot<'_>) -> Result<usize, Error> {
        let code = decoder.code();
        let list = decoder.decode(&slot.word(code)?)?;
        slot.fill(&self.output(code, list.nearest()?.message())?);
        Ok(0)
    }

    fn output(&self, code: &Code, message: &Vector) -> Result<Vector, Error> {
        Ok(match self.part {
            Part::Message => message.clone(),
            Part::Word => code.encode(message)?.symbols().clone(),
        })
    }

    #[cold]
    fn lose(&self, code: &Code, slot: Slot<'_>, cause: Error) -> Outcome {
        if !self.is_received_kept(code) {
            slot.bytes.fill(0);
        }
        if matches!(cause, Error::Undecodable { entries: 0, .. }) {
            self.note_empty(code, true);
        }
        let note = self.loss_note(code, "block", slot.index, &cause);
        Outcome::Lost(Box::new(Loss { cause, note }))
    }

    fn loss_note(&self, code: &Code, unit: &str, index: u64, cause: &Error) -> String {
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
            bytes.truncate(self.part.bytes(code));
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
