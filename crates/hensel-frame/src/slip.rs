//! Choosing between two readings of a frame in which the stream slipped.
//!
//! If bits are inserted, deleted or inverted inside a frame, its start lines up with its own marker
//! and its end with the next one. Either alignment may decode, and in a cyclic code both may: a
//! codeword that is rotated by whole symbols is another codeword, and often so is its complement.
//! Only one of the two answers fits the input on both sides of the slip.

use crate::reader::Reader;
use crate::trial::Trial;

/// A frame read twice: `early` starts at its marker, and `late` ends at the next marker.
pub(crate) struct Readings<'a> {
    pub reader: Reader<'a>,
    pub early: &'a Trial,
    pub late: &'a Trial,
}

impl Readings<'_> {
    /// The bits that were inserted, or minus those that were deleted.
    pub fn shift(&self) -> i64 {
        self.late.spot.start - self.early.spot.start
    }

    /// The number of wrong bytes that `early` and `late` each imply, with the slip where it suits
    /// that reading best. A word that did not decode counts one error more than it could correct.
    pub fn costs(&self) -> (usize, usize) {
        (self.cost(self.early), self.cost(self.late))
    }

    fn cost(&self, trial: &Trial) -> usize {
        let shape = self.reader.shape;
        let deleted = (-self.shift()).max(0) as usize / self.reader.symbol_bits * shape.width;
        let differs = |reading: &Trial, at: usize| {
            usize::from(trial.is_decoded(at) && trial.corrected[at] != reading.received[at])
        };
        // The slip starts before byte 0, and moves on by one byte in each step.
        let mut cost: usize = (deleted..shape.bytes)
            .map(|at| differs(self.late, at))
            .sum();
        let mut least = cost;
        for at in deleted..shape.bytes {
            cost = cost + differs(self.early, at - deleted) - differs(self.late, at);
            least = least.min(cost);
        }
        least + trial.failed_words * (shape.code().parity() / 2 + 1) * shape.width
    }
}
