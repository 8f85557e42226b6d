//! The steps in a row, as a decoder.

use super::constraints::{Monomials, Samples};
use super::resolve::candidates;
use crate::johnson::check_johnson;
use crate::vote::frequent;
use hensel_code::plan::{Estimate, Progress, Received, Strategy};
use hensel_code::{Code, Error, List, Reach};
use hensel_dense::product_cost;

/// Copies of the word that are held at once.
const WORD_COPIES: f64 = 4.0;
/// Products that each root takes for each digit.
const DIGIT_PRODUCTS: f64 = 8.0;
/// No product is estimated for longer factors. A Q that has them is beyond every limit anyway.
const MAX_TERMS: usize = 1 << 30;

/// Decodes any code as if it were not folded, up to its Johnson radius, over the ring itself.
pub struct Direct(Code);

impl Direct {
    /// For a code of any fold.
    pub fn new(code: &Code) -> Self {
        Self(code.clone())
    }
}

impl Strategy for Direct {
    fn decode(&self, word: &Received<'_>, radius: usize, _: Progress<'_>) -> Result<List, Error> {
        let code = &self.0;
        check_johnson(word.reach(), radius)?;
        let agreement = (word.alive().len() - radius) * code.fold();
        let samples = Samples::new(code, word);
        let candidates = match code.dimension() {
            1 => frequent(samples.symbols.span().iter(), agreement),
            dimension => candidates(&samples, dimension, agreement)?,
        };
        Ok(List::within(code, word, radius, candidates))
    }

    fn estimate(&self, reach: &Reach, radius: usize) -> Estimate {
        let ops = self.0.ops();
        let n = self.0.length();
        let k = reach.dimension();
        let Some(monomials) = Monomials::new(reach, radius) else {
            return Estimate::ENDLESS;
        };
        let roots = monomials.y_degree as f64;
        let word = (n * (ops.width() + size_of::<usize>())) as f64;
        let listing = Estimate {
            nanos: roots * (word + product_cost(ops, k, n)),
            bytes: WORD_COPIES * word + roots * (size_of::<usize>() * reach.blocks()) as f64,
        };
        if k == 1 {
            return listing;
        }
        // A multiple root is known to only a share of the digits, and the rest is decoded again.
        let digits = f64::from(ops.size().precision());
        let once = monomials.estimate(ops, reach.blocks() * reach.fold());
        let product = product_cost(ops, k, monomials.weighted_degree.min(MAX_TERMS));
        let substitutions = roots * (roots * roots + DIGIT_PRODUCTS * digits) * product;
        let nanos = (1.0 + digits.log2()) * once.nanos + substitutions;
        listing + Estimate { nanos, ..once }
    }
}
