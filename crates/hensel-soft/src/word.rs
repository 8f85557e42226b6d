//! What a receiver knows about one word.

use crate::numbers::Numbers;
use hensel_code::Word;

/// The soft values of one word. They give each symbol a cost, and the hard decisions cost nothing.
///
/// Multiplying all the values by a positive constant changes nothing in the answer but its cost.
#[derive(Clone, Copy, Debug)]
pub struct SoftWord<'a> {
    pub(crate) form: Form<'a>,
    pub(crate) values: Numbers<'a>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Form<'a> {
    Llr,
    Scores,
    Reliability(&'a Word),
}

impl<'a> SoftWord<'a> {
    /// n·ℓ log-likelihood ratios for a code over GF(2^ℓ): each symbol's bits, highest first.
    ///
    /// Positive means 0, negative means 1, and zero is an unknown bit. A symbol costs the sum of
    /// the magnitudes of its bits that go against their sign.
    pub fn llr(values: impl Into<Numbers<'a>>) -> Self {
        Self::new(Form::Llr, values.into())
    }

    /// n rows of q numbers, larger for a likelier symbol, such as the amplitudes of FSK tones.
    ///
    /// Column y is for the element whose coefficients are the digits of y in base p. A symbol costs
    /// its row's largest score minus its own.
    pub fn scores(values: impl Into<Numbers<'a>>) -> Self {
        Self::new(Form::Scores, values.into())
    }

    /// Hard decisions, and for each a number that is not negative and is larger where the receiver
    /// is surer. Any other symbol costs that number, or nothing at an erased position.
    pub fn reliability(hard: &'a Word, values: impl Into<Numbers<'a>>) -> Self {
        Self::new(Form::Reliability(hard), values.into())
    }

    fn new(form: Form<'a>, values: Numbers<'a>) -> Self {
        Self { form, values }
    }
}
