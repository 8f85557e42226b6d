//! Lifting with a field decoder that the user brings, or with none.

use crate::field::{Candidate, Cost, FieldDecoder, Instance};
use crate::strategy::Lift;
use hensel_code::plan::{Estimate, Received, Strategy};
use hensel_code::{Code, Error, Limits, List, Reach, Vector, Word};

/// The one message within half the minimum distance of the word, or an empty list.
///
/// It refuses a word that takes more than the default [`Limits`]. A `Decoder` takes other limits,
/// and for many words it is faster, since it keeps its plans.
pub fn decode_unique(code: &Code, word: &Word) -> Result<List, Error> {
    decode_with(code, word, code.reach(word)?.unique(), |_, _, _| {
        Ok(Vec::new())
    })
}

/// Exactly the messages within `radius`, given a list decoder for the residue field.
///
/// `field_decoder` gets the [`Code::residue_code`], a word of it, and a radius. It must return every
/// message within that radius, and may return others. Its words may have more erasures than this
/// one, but it is always asked for the same number of agreeing blocks. It is not called where unique
/// decoding settles the answer. The radius must be below the distance.
///
/// The default [`Limits`] apply to all the work but that of `field_decoder`.
pub fn decode_with(
    code: &Code,
    word: &Word,
    radius: usize,
    field_decoder: impl Fn(&Code, &Word, usize) -> Result<Vec<Vector>, Error> + Send + Sync,
) -> Result<List, Error> {
    decode_with_limits(code, word, radius, Limits::default(), field_decoder)
}

/// [`decode_with`] under other limits.
pub fn decode_with_limits(
    code: &Code,
    word: &Word,
    radius: usize,
    limits: Limits,
    field_decoder: impl Fn(&Code, &Word, usize) -> Result<Vec<Vector>, Error> + Send + Sync,
) -> Result<List, Error> {
    let word = Received::new(code, word)?;
    let lift = Lift::new(code, Custom(field_decoder));
    word.reach().check_capacity(radius)?;
    limits.admit_radius(radius, &|radius| lift.estimate(word.reach(), radius))?;
    lift.decode(&word, radius, &|_| {})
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
        let messages = (self.0)(instance.code, &instance.word(), instance.radius)?;
        messages
            .into_iter()
            .map(|message| instance.candidate(message))
            .collect()
    }
}
