//! What a list claims.

use hensel_code::{Entry, JointEntry, Vector};

/// An entry of a list from any source, which is not trusted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Claim {
    /// One for each word.
    pub(crate) messages: Vec<Vector>,
    pub(crate) errors: Vec<usize>,
}

impl Claim {
    /// That the codeword of `message` differs from the word in exactly these blocks, ascending.
    pub fn new(message: Vector, errors: Vec<usize>) -> Self {
        Self::joint(vec![message], errors)
    }

    /// That exactly these blocks, ascending, are those in which the codeword of any of the messages
    /// differs from its word.
    pub fn joint(messages: Vec<Vector>, errors: Vec<usize>) -> Self {
        Self { messages, errors }
    }
}

impl From<&Entry> for Claim {
    fn from(entry: &Entry) -> Self {
        Self::new(entry.message().clone(), entry.errors().to_vec())
    }
}

impl From<&JointEntry> for Claim {
    fn from(entry: &JointEntry) -> Self {
        Self::joint(entry.messages().to_vec(), entry.errors().to_vec())
    }
}
