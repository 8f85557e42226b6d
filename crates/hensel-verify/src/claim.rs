//! The entries of a list that is to be verified.

use hensel_code::{CostEntry, Entry, JointEntry, Vector};

/// An entry of a list from any source, which is not trusted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Claim {
    /// One message for each word.
    pub(crate) messages: Vec<Vector>,
    pub(crate) errors: Vec<usize>,
    pub(crate) cost: Option<usize>,
}

impl Claim {
    /// Claims that the codeword of `message` differs from the word in exactly these blocks, ascending.
    pub fn new(message: Vector, errors: Vec<usize>) -> Self {
        Self::joint(vec![message], errors)
    }

    /// Claims that `errors`, ascending, are exactly the blocks in which the codeword of any of the
    /// messages differs from its word.
    pub fn joint(messages: Vec<Vector>, errors: Vec<usize>) -> Self {
        Self {
            messages,
            errors,
            cost: None,
        }
    }

    /// Also claims this cost against the candidates, for [`verify_candidates`](crate::verify_candidates).
    #[must_use]
    pub fn with_cost(self, cost: usize) -> Self {
        let cost = Some(cost);
        Self { cost, ..self }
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

impl From<&CostEntry> for Claim {
    fn from(entry: &CostEntry) -> Self {
        Self::from(&**entry).with_cost(entry.cost())
    }
}
