//! All the error locators that fit the syndromes, from two of them.

use super::ratios::{Degrees, Ratio};
use hensel_arith::{Arithmetic, Buf};
use hensel_code::plan::Syndromes;
use hensel_dense::add_product;
use hensel_lift::key_equation::one_word;

/// A and B, from a minimal basis of the key equation. Each has one term more than the length of its
/// recurrence, so it may end in zeros. Those lengths add up to one more than the syndromes.
///
/// The recurrences of length e are exactly the a·A + b·B in which neither product has more than
/// e + 1 terms. A and B have no common root.
pub(super) struct Locators {
    /// A, which is not the longer.
    pub(super) first: Buf,
    pub(super) second: Buf,
}

impl Locators {
    pub(super) fn new(field: &Arithmetic, syndromes: &Syndromes) -> Self {
        let [first, second] = one_word::basis(field, syndromes);
        Self { first, second }
    }

    /// The largest degrees of a and b for this number of `errors`, unless b must be zero.
    pub(super) fn factor_degrees(&self, errors: usize) -> Option<Degrees> {
        Some(Degrees {
            denominator: (errors + 1).checked_sub(self.second.len())?,
            numerator: errors + 1 - self.first.len(),
        })
    }

    /// a·A + b·B, with one term more than the length of its recurrence. If it has that many roots,
    /// a codeword is wrong exactly there: to be right at one, a and b would have to share it.
    pub(super) fn combine(&self, field: &Arithmetic, ratio: &Ratio) -> Buf {
        let products = [
            (&ratio.numerator, &self.first),
            (&ratio.denominator, &self.second),
        ];
        let products = products
            .into_iter()
            .filter(|(factor, _)| !factor.is_empty());
        let terms = products
            .clone()
            .map(|(factor, locator)| factor.len() + locator.len() - 1);
        let mut sum = field.zeros(terms.max().unwrap_or(0));
        for (factor, locator) in products {
            add_product(field, sum.span_mut(), factor.span(), locator.span(), 0);
        }
        sum
    }
}
