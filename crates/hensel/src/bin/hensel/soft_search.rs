//! The flags of the soft search.

use clap::Args;
use hensel::{Code, Error, Limits, SoftDecoder};

#[derive(Args, Clone, Copy, Default)]
pub struct SoftSearch {
    /// For soft values: the effort, in flips or information sets; 0 decodes only hard decisions and
    /// unknown bits [default: 1e6 for a code of high rate, 3e5 for one of low rate]
    #[arg(long, value_name = "T", allow_negative_numbers = true, value_parser = parse_trials)]
    pub trials: Option<u64>,
    /// For soft values: accept a codeword if noise alone gives one as cheap with at most this
    /// probability [default: 1e-6]
    #[arg(long, value_name = "P", allow_negative_numbers = true, value_parser = parse_chance)]
    pub chance: Option<f64>,
}

impl SoftSearch {
    pub fn decoder(self, code: &Code, limits: Limits) -> Result<SoftDecoder, Error> {
        let mut builder = SoftDecoder::builder(code).limits(limits);
        if let Some(trials) = self.trials {
            builder = builder.trials(trials);
        }
        if let Some(chance) = self.chance {
            builder = builder.chance(chance);
        }
        builder.build()
    }
}

pub fn parse_trials(text: &str) -> Result<u64, &'static str> {
    let number = text.trim().parse::<f64>().ok();
    let number = number.filter(|number| (0.0..=1e15).contains(number) && number.fract() == 0.0);
    let advice = "give a whole number from 0 to 1e15, such as 50000 or 1e7";
    number.map(|number| number as u64).ok_or(advice)
}

pub fn parse_chance(text: &str) -> Result<f64, &'static str> {
    let number = text.trim().parse::<f64>().ok();
    let number = number.filter(|&number| number > 0.0 && number <= 1.0);
    number.ok_or("give a probability above 0 and at most 1, such as 1e-6")
}
