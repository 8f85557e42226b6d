//! What the author of a decoder implements for list recovery.

use super::choices::Choices;
use super::reach::CandidateReach;
use crate::Error;
use crate::limits::Estimate;
use hensel_arith::Buf;

/// An algorithm that takes candidates. It is only asked about scores within its bound.
pub trait ListRecovery {
    /// The cost of finding the messages of at least this score.
    fn recovery_cost(&self, reach: &CandidateReach, score: usize) -> Estimate;

    /// Every polynomial whose matching candidates weigh at least `score`. It may give others too,
    /// and the same one twice.
    fn recover(
        &self,
        choices: &Choices,
        reach: &CandidateReach,
        score: usize,
        progress: &(dyn Fn(f64) + Sync),
    ) -> Result<Vec<Buf>, Error>;
}
