//! Lifting with a field decoder that the user brings, or with none.

use crate::field::{Candidate, Cost, FieldDecoder, Instance};
use crate::lift::Lift;
use crate::{Code, Error, List, Vector, Word};
use hensel_code::Reach;
use hensel_code::internal::{Estimate, Received, Strategy, difference, positions};
use hensel_ring::internal::Wraps;

/// The one message within half the minimum distance of the word, or an empty list.
///
/// For many words, a `Decoder` of `hensel-rs` or `hensel-frs` keeps its plans and is faster.
pub fn decode_unique(code: &Code, word: &Word) -> Result<List, Error> {
    decode_with(code, word, code.reach(word)?.unique(), |_, _, _| {
        Ok(Vec::new())
    })
}

/// Exactly the messages within `radius`, given a list decoder for the residue field.
///
/// `field_decoder` gets the code mod p without multipliers, a word of it, and a radius. It must
/// return every message within that radius, and may return others. Its words may have more
/// erasures than this one, but it is always asked for the same number of agreeing blocks. It is not
/// called where unique decoding settles the answer. The radius must be below the distance.
pub fn decode_with(
    code: &Code,
    word: &Word,
    radius: usize,
    field_decoder: impl Fn(&Code, &Word, usize) -> Result<Vec<Vector>, Error> + Send + Sync,
) -> Result<List, Error> {
    let word = Received::new(code, word)?;
    let max = word.reach.capacity();
    if radius > max {
        let message =
            format!("radius {radius} leaves fewer than k agreeing symbols; the largest is {max}");
        return Err(Error::radius_too_large(message, max));
    }
    Lift::new(code, Custom(field_decoder)).decode(&word, radius, &|_| {})
}

struct Custom<F>(F);

impl<F: Fn(&Code, &Word, usize) -> Result<Vec<Vector>, Error> + Send + Sync> FieldDecoder
    for Custom<F>
{
    fn cost(&self, _: &Reach, _: usize) -> Cost {
        Cost {
            estimate: Estimate::default(),
            entries: 1,
        }
    }

    fn candidates(&self, instance: &Instance<'_>) -> Result<Vec<Candidate>, Error> {
        let Instance {
            code,
            symbols,
            alive,
            radius,
            ..
        } = *instance;
        let erased = positions(code, &difference(&Vec::from_iter(0..code.blocks()), alive));
        let word = Word::with_erasures(Vector::wrap(code.ring(), symbols.to_buf()), &erased)?;
        let checked = |message: Vector| {
            code.encode(&message)
                .map(|_| Candidate::Message(message.into_buf()))
        };
        (self.0)(code, &word, radius)?
            .into_iter()
            .map(checked)
            .collect()
    }
}
