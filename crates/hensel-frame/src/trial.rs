//! Decoding a frame on trial, to learn whether there is one at a position.

use std::ops::Range;

use hensel_code::Error;

use crate::decoders::{Decoders, chance};
use crate::reader::{Reader, Spot};
use crate::shape::Part;

/// A frame whose words were decoded to the unique radius, as far as they allow it.
pub(crate) struct Trial {
    pub spot: Spot,
    pub received: Vec<u8>,
    pub corrected: Vec<u8>,
    /// For each byte, 1 if it belongs to a word that decoded, and otherwise 0.
    marks: Vec<u8>,
    pub decoded_words: usize,
    pub failed_words: usize,
    /// −log₂ of the probability that noise decodes as well as the decoded words did.
    pub evidence: f64,
}

impl Trial {
    pub fn new(reader: Reader<'_>, decoders: &Decoders, spot: Spot) -> Result<Self, Error> {
        let shape = reader.shape;
        let mut received = vec![0; shape.bytes];
        reader.frame(spot, &mut received);
        let mut trial = Self {
            spot,
            corrected: received.clone(),
            received,
            marks: vec![0; shape.bytes],
            decoded_words: 0,
            failed_words: shape.words(),
            evidence: 0.0,
        };
        let (unknown, silence) = (reader.unknown(spot.start, shape.bytes), reader.silence());
        for group in &shape.groups {
            let (code, decoder) = (&group.code, decoders.unique(&group.code)?);
            let mut block = vec![0; Part::Word.bytes(code)];
            let mut other = block.clone();
            for word in group.words.clone() {
                shape.gather(word, &trial.received, &mut block);
                let erasures = reader.gaps(&unknown, word, code).erasures;
                let Ok(errors) = decoder.correct_with_erasures(&mut block, &erasures) else {
                    continue;
                };
                trial.decoded_words += 1;
                trial.failed_words -= 1;
                shape.scatter(word, &block, &mut trial.corrected);
                // Silence can be a codeword, and is no evidence of a frame.
                shape.gather(word, &silence, &mut other);
                if !reader.is_constant(&block, &other) {
                    trial.evidence -= chance(code, erasures.len(), errors).log2();
                }
                other.fill(1);
                shape.scatter(word, &other, &mut trial.marks);
            }
        }
        Ok(trial)
    }

    /// Whether byte `at` belongs to a word that decoded.
    pub fn is_decoded(&self, at: usize) -> bool {
        self.marks[at] == 1
    }

    /// For each of these bytes that belongs to a decoded word, whether decoding changed it.
    pub fn changes(&self, bytes: Range<usize>) -> impl DoubleEndedIterator<Item = bool> {
        let decoded = bytes.filter(|&at| self.is_decoded(at));
        decoded.map(|at| self.received[at] != self.corrected[at])
    }

    /// The same for the whole frame.
    pub fn all_changes(&self) -> impl DoubleEndedIterator<Item = bool> {
        self.changes(0..self.received.len())
    }
}
