//! List recovery: decoding from several candidates at each position.

use crate::decoder::Decoder;
use hensel_code::plan::Estimate;
use hensel_code::{CandidateReach, Candidates, CostList, Error};

impl Decoder {
    /// Exactly the messages whose [cost](Candidates) is within the radius, which may be none.
    ///
    /// [`Code::candidate_reach`](crate::Code::candidate_reach) gives the radii that are in reach.
    /// The algorithm must be `Lift` or `Exhaustive`, and the radius a number, `Default` or `Max`.
    ///
    /// ```
    /// use hensel_decoder::{Candidates, Code, Decoder, Points, Vector};
    ///
    /// let ring = "GF(101)".parse()?;
    /// let code = Code::builder(&ring, 5, 2).points(Points::Parties).build()?;
    /// let symbols = Vector::from_u64s(&ring, &[11, 50, 12, 40, 13, 30, 14, 20, 99, 10])?;
    /// let candidates = Candidates::from_counts(&code, symbols, &[2; 5])?;
    /// let list = Decoder::new(&code, 1)?.recover_list(&candidates)?;
    /// assert_eq!((list[0].message().coefficients(), list[0].cost()), (vec![60, 91], 0));
    /// assert_eq!((list[1].message().coefficients(), list[1].errors()), (vec![10, 1], &[4][..]));
    /// # Ok::<(), hensel_decoder::Error>(())
    /// ```
    pub fn recover_list(&self, candidates: &Candidates) -> Result<CostList, Error> {
        self.plan().recover_list(candidates, self.radius())
    }

    /// The time and memory that the limits charge for list recovery, unless they refuse it.
    pub fn estimate_recovery(&self, reach: &CandidateReach) -> Result<Estimate, Error> {
        Ok(self.plan().admit_candidates(reach, self.radius())?.estimate)
    }
}
