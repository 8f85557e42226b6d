//! The word that is nearest on average to given codewords.

use crate::bounds::folded_radius;
use crate::check::{Check, Relation};
use crate::fraction::exact;
use hensel_code::{Code, Error, Reach, Vector, Word};
use hensel_ring::internal::Wraps;
use std::collections::HashMap;

/// The word that has, in each block, the commonest value among the codewords of these messages. A tie
/// goes to the value that reaches that count first. No word has a smaller sum of distances to them.
pub fn plurality_word(code: &Code, messages: &[Vector]) -> Result<Word, Error> {
    Ok(vote(code, messages)?.0)
}

/// Checks average-radius list-decodability: L + 1 distinct codewords have a mean distance above ρ_L·N
/// from every word, and so from the nearest, their [`plurality_word`]. It is `None` unless 1 ≤ L ≤ m.
pub fn average_radius(code: &Code, messages: &[Vector]) -> Result<Option<Check>, Error> {
    let reach = Reach::new(code.blocks(), code.fold(), code.dimension())?;
    let excess = messages.len().saturating_sub(1);
    let Some(radius) = folded_radius(&reach, excess) else {
        return Ok(None);
    };
    let mean = exact(vote(code, messages)?.1) / exact(messages.len());
    Ok(Some(Check::new(
        "average-radius",
        (mean, Relation::Above, radius.0),
        format!("the mean distance to the plurality word, and ρ_L·N for L = {excess}"),
    )))
}

/// The plurality word, and the sum of its distances to the codewords.
fn vote(code: &Code, messages: &[Vector]) -> Result<(Word, u64), Error> {
    let codewords = messages.iter().map(|message| code.encode(message));
    let codewords = codewords.collect::<Result<Vec<_>, _>>()?;
    let mut symbols = code.ops().zeros(code.length());
    let mut distances = 0;
    let mut votes = HashMap::new();
    for start in (0..code.length()).step_by(code.fold()) {
        let mut most = 0;
        votes.clear();
        for codeword in &codewords {
            let block = codeword.symbols().buf().slice(start..start + code.fold());
            let count = votes.entry(block.bytes()).or_insert(0);
            *count += 1;
            if *count > most {
                most = *count;
                symbols.set(start, block);
            }
        }
        distances += codewords.len() as u64 - most;
    }
    Ok((Word::new(Vector::wrap(code.ring(), symbols)), distances))
}
