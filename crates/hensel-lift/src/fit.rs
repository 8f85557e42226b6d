//! The codeword over the ring through k symbols of a word, and how well it fits the others.

use crate::newton::Newton;
use hensel_code::Code;
use hensel_code::internal::{difference, domain, positions};
use hensel_poly::internal::{Subset, cached, evaluate_at};
use hensel_ring::internal::{Buf, Span};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// Interpolation plans that are kept, since the same parties tend to lie in word after word.
const KEPT_PLANS: usize = 4;
/// Blocks that are tried before all are compared.
const PROBES: usize = 4;

pub(crate) struct Fit {
    pub(crate) message: Buf,
    /// The blocks that it misses, in the order that they were given, each with the least valuation of its errors.
    pub(crate) misses: Vec<(usize, u32)>,
}

impl Fit {
    /// Whether no other message can be close. One that differs by p^v times a non-multiple of p
    /// agrees only on misses of valuation exactly v, and on the few blocks where that factor
    /// vanishes mod p.
    pub(crate) fn is_alone(&self, code: &Code, agreement: usize) -> bool {
        let room = agreement - (code.dimension() - 1) / code.fold();
        if self.misses.len() < room {
            return true;
        }
        let mut counts = [0; 128];
        self.misses
            .iter()
            .for_each(|&(_, valuation)| counts[valuation as usize] += 1);
        counts.iter().all(|&count| count < room)
    }
}

pub(crate) struct Fitter {
    code: Code,
    short: OnceLock<Option<Newton>>,
    plans: Mutex<Vec<Arc<Subset>>>,
}

impl Fitter {
    pub(crate) fn new(code: &Code) -> Self {
        Self {
            code: code.clone(),
            short: OnceLock::new(),
            plans: Mutex::default(),
        }
    }

    /// Fits the word on these blocks, which hold at least k symbols.
    pub(crate) fn fit(&self, word: Span<'_>, blocks: &[usize]) -> Fit {
        if let Some(newton) = self.short() {
            return newton.fit(&self.code, word, blocks);
        }
        self.fit_through(word, blocks, blocks)
    }

    /// `fit`, unless a long code's message misses each of the last few blocks. It is then most likely
    /// wrong, and not worth comparing with the others.
    pub(crate) fn likely_fit(&self, word: Span<'_>, blocks: &[usize]) -> Option<Fit> {
        if self.is_cheap() {
            return Some(self.fit(word, blocks));
        }
        let (domain, message) = (domain(&self.code), self.interpolate(word, blocks));
        let mut probes = blocks
            .iter()
            .rev()
            .take(PROBES)
            .map(|block| block * self.code.fold());
        probes
            .any(|at| {
                evaluate_at(domain.ops(), &message, domain.points().at(at)).span() == word.at(at)
            })
            .then(|| self.compare(word, message, blocks))
    }

    /// Fits the word on `blocks`, with the codeword through k symbols of the `trusted` ones.
    pub(crate) fn fit_through(&self, word: Span<'_>, blocks: &[usize], trusted: &[usize]) -> Fit {
        self.compare(word, self.interpolate(word, trusted), blocks)
    }

    fn compare(&self, word: Span<'_>, message: Buf, blocks: &[usize]) -> Fit {
        let fold = self.code.fold();
        let (ops, gap) = (domain(&self.code).ops(), self.gap(word, &message, blocks));
        let missed = difference(blocks, &gap.span().zero_runs(fold));
        let measure = |block: usize| {
            (
                block,
                ops.valuation(gap.slice(block * fold..(block + 1) * fold)),
            )
        };
        Fit {
            misses: missed.into_iter().map(measure).collect(),
            message,
        }
    }

    /// The message of a word that is known to be a codeword on these blocks.
    pub(crate) fn message(&self, word: Span<'_>, blocks: &[usize]) -> Buf {
        match self.short() {
            Some(newton) => {
                newton
                    .fit(&self.code, word, &blocks[..self.code.dimension()])
                    .message
            }
            None => self.interpolate(word, blocks),
        }
    }

    /// The word minus the codeword of the message, up to the last of the blocks.
    pub(crate) fn gap(&self, word: Span<'_>, message: &Buf, blocks: &[usize]) -> Buf {
        let (domain, count) = (
            domain(&self.code),
            blocks
                .last()
                .map_or(0, |last| (last + 1) * self.code.fold()),
        );
        let mut gap = domain.evaluate(domain.ops().neg(message).span(), count);
        domain.ops().add_assign(&mut gap, word.slice(..count));
        gap
    }

    /// Whether another fit costs no more than the syndromes of the word would.
    pub(crate) fn is_cheap(&self) -> bool {
        self.short().is_some()
    }

    /// The tables of a short code.
    pub(crate) fn short(&self) -> Option<&Newton> {
        cached(&self.short, || Newton::new(&self.code)).as_ref()
    }

    fn interpolate(&self, word: Span<'_>, blocks: &[usize]) -> Buf {
        let plan = self.plan(positions(&self.code, blocks));
        domain(&self.code).interpolate(&plan, word.gather(plan.positions.iter().copied()).span())
    }

    /// A plan for k of these positions.
    fn plan(&self, mut usable: Vec<usize>) -> Arc<Subset> {
        let plans = || self.plans.lock().unwrap_or_else(PoisonError::into_inner);
        let serves = |plan: &&Arc<Subset>| {
            plan.positions
                .iter()
                .all(|position| usable.binary_search(position).is_ok())
        };
        if let Some(plan) = plans().iter().find(serves) {
            return Arc::clone(plan);
        }
        usable.truncate(self.code.dimension());
        let plan = Arc::new(
            domain(&self.code)
                .subset(usable)
                .expect("points are distinct mod p"),
        );
        let mut plans = plans();
        plans.truncate(KEPT_PLANS - 1);
        plans.insert(0, Arc::clone(&plan));
        plan
    }
}
