//! List recovery: decoding from several candidates at each position, which may have weights.
//!
//! A codeword's *score* is the total weight of the candidates that it matches. Its *cost* is the
//! highest possible score minus its own. Users give a radius, which bounds the cost, and decoders
//! work with the least score that this leaves.

mod choices;
mod given;
mod list;
mod multiplicities;
mod reach;
mod recovery;

pub use choices::{Choices, Slot};
pub use given::Candidates;
pub use list::{CostEntry, CostList};
pub use multiplicities::Multiplicities;
pub use reach::CandidateReach;
pub use recovery::ListRecovery;
