//! Fitting words of one code, with the tables and plans that are worth keeping.

use super::newton::Newton;
use super::outcome::{Fit, Miss};
use crate::cost::TablePayoff;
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
    /// What Newton's table is good for, if anything.
    payoff: OnceLock<Option<TablePayoff>>,
    fits: AtomicUsize,
    newton: OnceLock<Newton>,
}

/// A polynomial, and the k symbols that it was made to go through.
pub(crate) struct Interpolant {
    pub(crate) polynomial: Buf,
    symbols: Positions,
}

impl Fitter {
    pub(crate) fn new(code: &Code) -> Self {
        Self {
            code: code.clone(),
            plans: Cache::new(KEPT_PLANS),
            payoff: OnceLock::new(),
            fits: AtomicUsize::new(0),
            newton: OnceLock::new(),
        }
    }

    /// A fitter that takes this verdict on Newton's table in place of the estimate.
    pub(crate) fn forced(code: &Code, payoff: Option<TablePayoff>) -> Self {
        Self {
            payoff: payoff.into(),
            ..Self::new(code)
        }
    }

    #[inline]
    fn payoff(&self) -> Option<TablePayoff> {
        *cached(&self.payoff, || TablePayoff::new(&self.code))
    }

    /// Newton's table, if the code is short and `fits` more fits make it worth building.
    #[inline]
    pub(crate) fn table(&self, fits: usize) -> Option<&Newton> {
        self.newton.get().or_else(|| {
            let break_even = self.payoff()?.break_even;
            let asked = self.fits.fetch_add(fits, Ordering::Relaxed) + fits;
            (asked >= break_even).then(|| cached(&self.newton, || Newton::new(&self.code)))
        })
    }

    /// The table for one more fit, if it is also the best way to compare.
    #[inline]
    pub(crate) fn comparing_table(&self) -> Option<&Newton> {
        self.payoff()?.compares.then(|| self.table(1))?
    }

    /// The polynomial through k symbols of these blocks.
    pub(crate) fn interpolate(&self, word: Span<'_>, blocks: &Positions) -> Interpolant {
        let Some(newton) = self.table(1) else {
            return self.interpolate_again(word, blocks);
        };
        let fit = newton.fit(&self.code, word, blocks.first(self.code.dimension()));
        Interpolant {
            polynomial: fit.polynomial,
            symbols: fit.blocks,
        }
    }

    /// `interpolate` by a plan that is kept, for blocks that are likely to come again.
    pub(crate) fn interpolate_again(&self, word: Span<'_>, blocks: &Positions) -> Interpolant {
        let plan = self.plan(&blocks.symbols(self.code.fold()));
        let values = word.gather(plan.positions.iter().copied());
        Interpolant {
            polynomial: self.code.domain().interpolate(&plan, values.span()),
            symbols: plan.positions.clone().into(),
        }
    }

    /// Compares the word on `blocks` with the polynomial through k symbols of the `trusted` ones.
    pub(crate) fn fit(&self, word: Span<'_>, blocks: &Positions, trusted: &Positions) -> Fit {
        self.compare(word, self.interpolate(word, trusted), blocks)
    }

    /// Compares the word on `blocks`, unless the polynomial misses each of a few. It is then most
    /// likely wrong, and not worth comparing with the rest.
    pub(crate) fn likely_fit(
        &self,
        word: Span<'_>,
        blocks: &Positions,
        through: Interpolant,
    ) -> Option<Fit> {
        let domain = self.code.domain();
        let agrees = |&block: &usize| {
            let at = block * self.code.fold();
            let value = evaluate_at(domain.ops(), &through.polynomial, domain.points().at(at));
            value.span() == word.at(at)
        };
        // Over a field, comparing costs little more than the probes.
        let is_likely = self.code.ring().is_field() || blocks.iter().rev().take(PROBES).any(agrees);
        is_likely.then(|| self.compare(word, through, blocks))
    }

    /// n values, which on the blocks of the fit are the word less its polynomial.
    pub(crate) fn gap(&self, word: Span<'_>, fit: &Fit) -> Buf {
        self.errors(word, &fit.polynomial, &fit.blocks.symbols(self.code.fold()))
    }

    fn compare(&self, word: Span<'_>, through: Interpolant, blocks: &Positions) -> Fit {
        let (polynomial, fold) = (through.polynomial, self.code.fold());
        let open = blocks.symbols(fold).difference(&through.symbols);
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
