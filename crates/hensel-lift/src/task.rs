//! What stays the same, and what changes, on one word's way through the lifting.

use crate::field::FieldDecoder;
use crate::fit::{Close, Fit, Fitter};
use hensel_arith::{Arithmetic, Buf, Span};
use hensel_code::plan::{Positions, Progress};
use hensel_code::{Code, Error};

/// The steps of the lifting that differ between a word and candidates.
pub(crate) trait Problem {
    /// The arithmetic of the ring.
    fn ops(&self) -> &Arithmetic;
    /// Each close class of the layer's lowest digit, once.
    fn residue_list(&self, layer: &Layer<'_>) -> Result<Vec<Class>, Error>;
    /// A polynomial through k symbols of a class, or `None` if the class has no close member.
    fn fit(&self, layer: &Layer<'_>, class: Class) -> Option<Fit>;
    /// Whether no other polynomial can be close on the blocks of the fit.
    fn is_alone(&self, fit: &Fit) -> bool;
    /// The polynomial of the fit, if it is close.
    fn close(&self, fit: Fit) -> Option<Close>;
    /// The values of the layer minus those of the fit, on the blocks of the fit.
    fn gap(&self, layer: &Layer<'_>, fit: &Fit) -> Buf;
}

/// To find the polynomials that agree with a word on enough blocks.
pub(crate) struct Task<'a> {
    pub(crate) code: &'a Code,
    pub(crate) agreement: usize,
    pub(crate) field_decoder: &'a dyn FieldDecoder,
    pub(crate) fitter: &'a Fitter,
    /// Whether errors are located with the tables of the residue code, if it has them.
    pub(crate) uses_tables: bool,
    pub(crate) progress: Progress<'a>,
}

/// What is left of a word once its lower digits are accounted for.
pub(crate) struct Layer<'a> {
    /// m values for each block, which are multiples of p^place on the alive blocks.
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
