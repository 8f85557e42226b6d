//! The steps of the lifting for a word, which has one symbol at each position.

use crate::fit::{Close, Fit};
use crate::residue_list::residue_list;
use crate::shortcuts::alone::is_alone;
use crate::shortcuts::peel::best_fit;
use crate::task::{Class, Layer, Problem, Task};
use hensel_arith::{Arithmetic, Buf};
use hensel_code::Error;

impl Problem for Task<'_> {
    #[inline]
    fn ops(&self) -> &Arithmetic {
        self.code.ops()
    }

    #[inline]
    fn residue_list(&self, layer: &Layer<'_>) -> Result<Vec<Class>, Error> {
        residue_list(self, layer)
    }

    #[inline]
    fn fit(&self, layer: &Layer<'_>, class: Class) -> Option<Fit> {
        best_fit(self, layer, class)
    }

    #[inline]
    fn is_alone(&self, fit: &Fit) -> bool {
        is_alone(self.code, &fit.misses, self.agreement)
    }

    #[inline]
    fn close(&self, fit: Fit) -> Option<Close> {
        fit.into_close(self.agreement)
    }

    #[inline]
    fn gap(&self, layer: &Layer<'_>, fit: &Fit) -> Buf {
        self.fitter.gap(layer.values, fit)
    }
}
