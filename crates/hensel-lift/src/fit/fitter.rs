//! Fitting words of one code, with the tables and plans that are worth keeping.

use super::newton::Newton;
use super::outcome::{Fit, Miss};
use hensel_arith::{Buf, Span};
use hensel_code::Code;
use hensel_code::plan::Positions;
use hensel_dense::{Subset, evaluate_at};
use hensel_runtime::{Cache, cached};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

/// Interpolation plans that are kept, since the same parties tend to lie in word after word.
const KEPT_PLANS: usize = 4;
/// Blocks that are tried before all are compared.
const PROBES: usize = 4;

pub(crate) struct Fitter {
    code: Code,
    plans: Cache<Positions, Arc<Subset>>,
    /// After so many fits, Newton's table repays its cost. `None` if it never does.
    break_even: OnceLock<Option<usize>>,
    fits: AtomicUsize,
    newton: OnceLock<Newton>,
}

impl Fitter {
    pub(crate) fn new(code: &Code) -> Self {
        Self {
            code: code.clone(),
            plans: Cache::new(KEPT_PLANS),
            break_even: OnceLock::new(),
            fits: AtomicUsize::new(0),
            newton: OnceLock::new(),
        }
    }

    /// The table for so many more fits, if the code is short and they make it worth building.
    #[inline]
    pub(crate) fn newton(&self, fits: usize) -> Option<&Newton> {
        self.newton.get().or_else(|| {
            let break_even = (*cached(&self.break_even, || Newton::break_even(&self.code)))?;
            let asked = self.fits.fetch_add(fits, Ordering::Relaxed) + fits;
            (asked >= break_even).then(|| cached(&self.newton, || Newton::new(&self.code)))
        })
    }

    /// Compares the word on `blocks` with the polynomial through k symbols of the `trusted` ones.
    pub(crate) fn fit(&self, word: Span<'_>, blocks: &Positions, trusted: &Positions) -> Fit {
        let (polynomial, plan) = self.by_plan(word, trusted);
        self.compare(word, polynomial, &plan, blocks)
    }

    /// `fit`, unless the polynomial misses each of a few other blocks. It is then most likely
    /// wrong, and not worth comparing with the rest.
    pub(crate) fn likely_fit(
        &self,
        word: Span<'_>,
        blocks: &Positions,
        trusted: &Positions,
    ) -> Option<Fit> {
        let domain = self.code.domain();
        let (polynomial, plan) = self.by_plan(word, trusted);
        let agrees = |&block: &usize| {
            let at = block * self.code.fold();
            evaluate_at(domain.ops(), &polynomial, domain.points().at(at)).span() == word.at(at)
        };
        // Over a field, comparing costs little more than the probes.
        let is_likely = self.code.ring().is_field() || blocks.iter().rev().take(PROBES).any(agrees);
        is_likely.then(|| self.compare(word, polynomial, &plan, blocks))
    }

    /// The polynomial through k symbols of these blocks.
    pub(crate) fn interpolate(&self, word: Span<'_>, blocks: &Positions) -> Buf {
        match self.newton(1) {
            Some(newton) => {
                newton
                    .fit(&self.code, word, blocks.first(self.code.dimension()))
                    .polynomial
            }
            None => self.by_plan(word, blocks).0,
        }
    }

    /// n values, which on the blocks of the fit are the word less its polynomial.
    pub(crate) fn gap(&self, word: Span<'_>, fit: &Fit) -> Buf {
        self.errors(word, &fit.polynomial, &fit.blocks.symbols(self.code.fold()))
    }

    fn compare(&self, word: Span<'_>, polynomial: Buf, plan: &Subset, blocks: &Positions) -> Fit {
        let fold = self.code.fold();
        let open = blocks
            .symbols(fold)
            .difference(&plan.positions.clone().into());
        let errors = self.errors(word, &polynomial, &open);
        let missed = blocks.difference(&errors.span().zero_runs(fold).into());
        let measure = |&block: &usize| Miss {
            block,
            valuation: self
                .code
                .ops()
                .valuation(errors.slice(block * fold..(block + 1) * fold)),
        };
        Fit {
            polynomial,
            blocks: blocks.clone(),
            misses: missed.iter().map(measure).collect(),
        }
    }

    /// The word less the polynomial at these positions, and zero at the others.
    fn errors(&self, word: Span<'_>, polynomial: &Buf, positions: &Positions) -> Buf {
        let ops = self.code.ops();
        let mut gaps = word.gather(positions.iter().copied());
        ops.sub_assign(
            &mut gaps,
            &self.code.domain().evaluate_on(polynomial.span(), positions),
        );
        let mut errors = ops.zeros(word.len());
        errors
            .span_mut()
            .scatter(positions.iter().copied(), gaps.span());
        errors
    }

    fn by_plan(&self, word: Span<'_>, blocks: &Positions) -> (Buf, Arc<Subset>) {
        let plan = self.plan(&blocks.symbols(self.code.fold()));
        let values = word.gather(plan.positions.iter().copied());
        (self.code.domain().interpolate(&plan, values.span()), plan)
    }

    /// A plan for k of these positions.
    fn plan(&self, usable: &Positions) -> Arc<Subset> {
        let serves = |planned: &Positions, _: &_| planned.iter().all(|&at| usable.contains(at));
        self.plans.find(serves).unwrap_or_else(|| {
            let first = usable.first(self.code.dimension());
            let plan = self.code.domain().subset(first.to_vec());
            self.plans
                .insert(first, Arc::new(plan.expect("points are distinct mod p")))
        })
    }
}
