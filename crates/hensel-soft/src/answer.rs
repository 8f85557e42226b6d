//! The answer of a soft search.

use hensel_code::{Entry, Vector, Word};

/// The codeword that a search accepted, or none. An empty list does not prove that none exists.
#[derive(Clone, Debug, PartialEq)]
pub struct SoftList {
    pub(crate) entry: Option<SoftEntry>,
    pub(crate) chance: f64,
}

/// The codeword of a [`SoftList`].
#[derive(Clone, Debug, PartialEq)]
pub struct SoftEntry {
    pub(crate) entry: Entry,
    pub(crate) codeword: Word,
    pub(crate) cost: f64,
    pub(crate) is_proved: bool,
}

impl SoftList {
    /// The codeword, if one was accepted.
    pub fn entry(&self) -> Option<&SoftEntry> {
        self.entry.as_ref()
    }

    /// A bound on the probability that noise alone gives any codeword as cheap as the entry. It is 1
    /// if there is no entry.
    pub fn chance(&self) -> f64 {
        self.chance
    }
}

impl SoftEntry {
    /// The message, as in an [`Entry`].
    pub fn message(&self) -> &Vector {
        self.entry.message()
    }

    /// The positions at which the codeword differs from the hard decisions, ascending.
    pub fn errors(&self) -> &[usize] {
        self.entry.errors()
    }

    /// The message with its errors.
    pub fn as_entry(&self) -> &Entry {
        &self.entry
    }

    /// The codeword.
    pub fn codeword(&self) -> &Word {
        &self.codeword
    }

    /// The sum of the costs of its symbols, in the units of the soft values.
    pub fn cost(&self) -> f64 {
        self.cost
    }

    /// True only if no other codeword can cost less. A right answer is often not proved.
    pub fn is_proved(&self) -> bool {
        self.is_proved
    }
}
