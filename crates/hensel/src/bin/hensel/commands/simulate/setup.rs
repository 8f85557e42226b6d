//! The flags that describe an experiment.

use clap::Args;
use hensel::code::Valuation;

use super::counts::{Counts, Shard};
use crate::arguments::parse_valuation;

#[derive(Args)]
pub struct Setup {
    /// Error counts: 40, 30..45 (inclusive), 0..100:5, or several of these with commas
    /// [default: about 25 counts from 0 to capacity, and both sides of each radius]
    #[arg(long, value_name = "COUNTS", value_delimiter = ',', value_parser = Counts::parse)]
    pub errors: Vec<Counts>,
    /// Decode C words with common errors jointly, and fewer for comparison; or the numbers of words
    /// in a list or a range
    #[arg(long, value_name = "C", value_delimiter = ',', value_parser = Counts::parse)]
    pub joint: Vec<Counts>,
    /// Trials for each error count or signal level, over all shards
    #[arg(long, value_name = "T", default_value_t = 100, value_parser = clap::value_parser!(u32).range(1..))]
    pub trials: u32,
    /// Erase X other blocks in each trial
    #[arg(long, value_name = "X", default_value_t = 0)]
    pub erasures: usize,
    /// Each error is p^V times a unit; layered takes V = j mod a in the j-th bad block
    #[arg(long, value_name = "V|layered", default_value = "uniform", value_parser = parse_valuation)]
    pub valuation: Valuation,
    /// Adversarial errors: bring up to L codewords, the true one among them, as close as it is
    #[arg(long, value_name = "L", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    pub planted: u32,
    /// Run one of N shares of the trials. Both 1..N and 0..N-1 cover them all
    #[arg(long, value_name = "i/N", requires = "seed", value_parser = Shard::parse)]
    pub shard: Option<Shard>,
}

impl Setup {
    pub fn is_joint(&self) -> bool {
        !self.joint.is_empty()
    }

    /// The numbers of this run's trials at one error count.
    pub fn trials_at(&self, errors: usize) -> impl ExactSizeIterator<Item = u32> + Send + use<> {
        self.shard
            .unwrap_or(Shard::WHOLE)
            .trials(errors, self.trials)
    }

    pub fn valuation_name(&self) -> String {
        match self.valuation {
            Valuation::Exactly(power) => power.to_string(),
            Valuation::Layered => "layered".into(),
            _ => "uniform".into(),
        }
    }

    pub fn shard_name(&self) -> Option<String> {
        (self.shard).map(|shard| format!("{}/{}", shard.index, shard.count))
    }
}
