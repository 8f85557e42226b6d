//! What the lifting asks of a list decoder over the residue field.

use hensel_code::internal::{Estimate, Progress};
use hensel_code::{Code, Error, Reach};
use hensel_ring::internal::{Buf, Span};

/// A word over the residue field whose list unique decoding has not settled.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Instance<'a> {
    /// The code mod p, without multipliers.
    pub code: &'a Code,
    /// n symbols, of which only those in the `alive` blocks count.
    pub symbols: Span<'a>,
    /// Ascending.
    pub alive: &'a [usize],
    /// All the syndromes on the alive blocks.
    pub syndromes: Span<'a>,
    /// The radii on the alive blocks.
    pub reach: Reach,
    /// Above the unique radius.
    pub radius: usize,
    /// Is told the fraction of this problem that is done.
    pub progress: Progress<'a>,
}

/// A codeword that may be on the list, in the form in which a decoder finds it.
#[derive(Clone, Debug)]
pub enum Candidate {
    /// A polynomial of at most k terms. The lifting checks whether it is close.
    Message(Buf),
    /// Exactly the wrong blocks of a codeword within the radius, ascending. This is not checked.
    Errors(Vec<usize>),
}

/// The worst case of one [`Instance`].
#[derive(Clone, Copy, Debug)]
pub struct Cost {
    /// Time and memory.
    pub estimate: Estimate,
    /// A bound on the list.
    pub entries: usize,
}

impl Cost {
    /// For a radius that the decoder does not reach.
    pub const ENDLESS: Self = Self {
        estimate: Estimate::ENDLESS,
        entries: 1,
    };
}

/// A list decoder over the residue field.
pub trait FieldDecoder: Send + Sync {
    /// The cost at a radius above the unique one.
    fn cost(&self, reach: &Reach, radius: usize) -> Cost;
    /// Every close codeword, perhaps more than once.
    fn candidates(&self, instance: &Instance<'_>) -> Result<Vec<Candidate>, Error>;
}
