//! Checks on lists that are independent of the algebraic decoders: an exhaustive decoder, and the
//! list-size theorems evaluated in exact fractions.
//!
//! ```
//! use hensel_verify::{Claim, Code, Exhaustive, Limits, Vector, Word, verify};
//!
//! // Radius 4 is past the Johnson bound of this code, which is 3.
//! let code = Code::new(&"Z/7^2".parse()?, 6, 2)?;
//! let word = Word::new(Vector::from_u64s(code.ring(), &[0, 0, 0, 7, 7, 7])?);
//! let list = Exhaustive::new(&code, 4)?.decode(&word)?;
//! assert_eq!(list.len(), 11);
//!
//! let claims: Vec<Claim> = list.entries().iter().map(Claim::from).collect();
//! assert!(verify(&code, &word, 4, &claims, Limits::default())?.is_valid());
//! assert!(!verify(&code, &word, 3, &claims, Limits::default())?.is_valid());
//! # Ok::<(), hensel_verify::Error>(())
//! ```

pub mod bounds;
mod candidates;
mod check;
mod claim;
mod exhaustive;
mod folding;
mod fraction;
mod free_module;
mod joint;
mod plurality;
mod report;
mod steps;
mod tree;

pub use bounds::list_bound;
pub use candidates::verify_candidates;
pub use check::Check;
pub use claim::Claim;
pub use exhaustive::{Exhaustive, ExhaustiveBuilder, strategy};
pub use folding::{Folding, least_degree};
pub use fraction::Fraction;
pub use free_module::{block_ranks, rank_inequality, wronskian};
pub use hensel_code::{
    CandidateReach, Candidates, Code, CostEntry, Entry, Error, GaloisRing, JointEntry, JointList,
    Limits, List, Radius, Reach, Vector, Word,
};
pub use hensel_poly::Polynomial;
pub use plurality::{average_radius, plurality_word};
pub use report::{Report, verify, verify_joint};
pub use steps::{Step, candidate_steps, steps};
pub use tree::Node;
