//! The steps in a row, as a decoder.

use super::interpolation::{self, coefficients, least_window};
use super::{Equation, Pruner, free_module};
use hensel_code::plan::{Estimate, Progress, Received, Strategy};
use hensel_code::{Code, Error, Limits, List, Reach};

/// The share of the progress that finding Q stands for.
const INTERPOLATION_SHARE: f64 = 0.8;

pub(crate) struct Direct {
    code: Code,
    limits: Limits,
    unfolded: hensel_rs::direct::Direct,
}

impl Direct {
    pub(crate) fn new(code: &Code, limits: Limits) -> Self {
        Self {
            code: code.clone(),
            limits,
            unfolded: hensel_rs::direct::Direct::new(code),
        }
    }

    /// `None` if the code is to be decoded as if it were not folded. For k = 1 that is a vote.
    fn window(&self, reach: &Reach, radius: usize) -> Option<usize> {
        let is_folded = self.code.fold() > 1 && self.code.dimension() > 1;
        is_folded.then(|| least_window(reach, radius))?
    }
}

impl Strategy for Direct {
    fn estimate(&self, reach: &Reach, radius: usize) -> Estimate {
        let Some(window) = self.window(reach, radius) else {
            return self.unfolded.estimate(reach, radius);
        };
        let code = &self.code;
        let ops = self.code.ops();
        // Up to s candidates in each layer, each with one pass over s codewords. A deeper search
        // depends on the word, and the pruner counts it as it goes.
        let passes = f64::from(ops.size().precision()) * (window as f64).powi(2);
        let each = ops.costs().scaled + window as f64 * (ops.field().costs().pointwise + 1.0);
        let pruning = Estimate {
            nanos: passes * code.length() as f64 * each,
            bytes: 0.0,
        };
        interpolation::estimate(code, reach, radius)
            + free_module::estimate(code, window, code.length() / window)
            + pruning
    }

    fn decode(
        &self,
        word: &Received<'_>,
        radius: usize,
        progress: Progress<'_>,
    ) -> Result<List, Error> {
        let Some(window) = self.window(word.reach(), radius) else {
            return self.unfolded.decode(word, radius, progress);
        };
        let q = Equation::new(
            &self.code,
            coefficients(&self.code, word, radius, window),
            self.limits,
        )?;
        progress(INTERPOLATION_SHARE);
        let module = q
            .polynomials()?
            .expect("interpolation puts a unit in one of A_1, …, A_s");
        let pruner = Pruner::new(&self.code).limits(self.limits);
        Ok(pruner.prune_polynomials(module, word, radius)?.into_list())
    }
}
