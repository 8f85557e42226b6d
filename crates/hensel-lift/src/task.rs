//! What stays the same, and what changes, on one word's way through the lifting.

use crate::field::FieldDecoder;
use crate::fit::Fitter;
use hensel_arith::{Buf, Span};
use hensel_code::Code;
use hensel_code::plan::{Positions, Progress};

/// To find the polynomials that agree with a word on enough blocks.
pub(crate) struct Task<'a> {
    pub(crate) code: &'a Code,
    pub(crate) agreement: usize,
    pub(crate) field_decoder: &'a dyn FieldDecoder,
    pub(crate) fitter: &'a Fitter,
    pub(crate) progress: Progress<'a>,
}

/// What is left of a word once its lower digits are accounted for.
pub(crate) struct Layer<'a> {
    /// n values, which are multiples of p^place on the alive blocks.
    pub(crate) values: Span<'a>,
    pub(crate) alive: &'a Positions,
    pub(crate) place: u32,
}

/// A close codeword over the residue field, and so a class of codewords over the ring.
pub(crate) struct Class {
    /// Exactly the alive blocks on which it agrees.
    pub(crate) blocks: Positions,
    /// Its polynomial, if the field decoder gave one.
    pub(crate) residue: Option<Buf>,
}
