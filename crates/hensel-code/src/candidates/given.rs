//! Candidates as the user gives them.

use super::choices::{Choices, Slot};
use crate::Error;
use crate::code::Code;
use hensel_ring::internal::{Wraps, span};
use hensel_ring::{GaloisRing, Vector};

/// For each position of a word, the symbols that may stand there, perhaps with weights.
///
/// A position without candidates is an erasure. A folded code has candidates for each block, and
/// each is then m symbols.
///
/// The *cost* of a codeword adds up, over the positions, the largest weight there minus the weight
/// of its own symbol, which is 0 if that is no candidate. Without weights, this is the number of
/// positions at which its symbol is no candidate.
///
/// ```
/// use hensel_code::{Candidates, Code, Vector};
///
/// let code = Code::new(&"GF(13)".parse()?, 4, 1)?;
/// let symbols = Vector::from_u64s(code.ring(), &[3, 7, 7, 1, 3])?;
/// let candidates = Candidates::from_counts(&code, symbols, &[2, 0, 1, 2])?;
/// let candidates = candidates.with_weights(&[2, 1, 5, 1, 1])?;
/// assert_eq!(code.candidate_reach(&candidates)?.total_weight(), 2 + 5 + 1);
/// # Ok::<(), hensel_code::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Candidates {
    ring: GaloisRing,
    blocks: usize,
    /// Symbols as the user wrote them, with the code's multipliers and basis.
    symbols: Choices,
}

fn invalid<T>(message: String) -> Result<T, Error> {
    Err(Error::InvalidInput(message))
}

impl Candidates {
    /// From one vector for each position or block, which holds its candidates one after another.
    pub fn new(code: &Code, lists: &[Vector]) -> Result<Self, Error> {
        let fold = code.fold();
        for (block, list) in lists.iter().enumerate() {
            code.ring().require(list.ring())?;
            if !list.len().is_multiple_of(fold) {
                return invalid(format!(
                    "candidates[{block}] has {} symbols, but each candidate of this code has {fold}",
                    list.len()
                ));
            }
        }
        let symbols = (code.ops()).concat(lists.iter().map(|list| span(list.view())));
        let counts = Vec::from_iter(lists.iter().map(|list| list.len() / fold));
        Self::from_counts(code, Vector::wrap(code.ring(), symbols), &counts)
    }

    /// From all candidates in one vector, and the number that each position or block has.
    pub fn from_counts(code: &Code, symbols: Vector, counts: &[usize]) -> Result<Self, Error> {
        code.ring().require(symbols.ring())?;
        code.check_candidate_lists(counts.len())?;
        let fold = code.fold();
        let total = (counts.iter()).fold(0usize, |sum, &count| sum.saturating_add(count));
        if total.saturating_mul(fold) != symbols.len() {
            return invalid(format!(
                "{total} candidates need {} symbols, but there are {}",
                total.saturating_mul(fold),
                symbols.len()
            ));
        }
        let slots = (counts.iter().enumerate())
            .flat_map(|(block, &count)| std::iter::repeat_n(Slot { block, weight: 1 }, count));
        let symbols = Choices {
            slots: slots.collect(),
            values: symbols.into_buf(),
            fold,
        };
        check_distinct(&symbols)?;
        Ok(Self {
            ring: code.ring().clone(),
            blocks: counts.len(),
            symbols,
        })
    }

    /// Gives each candidate a positive weight, in the order of the candidates. A folded code takes
    /// no weights.
    pub fn with_weights(mut self, weights: &[u32]) -> Result<Self, Error> {
        let slots = &mut self.symbols.slots;
        if self.symbols.fold > 1 {
            return invalid("a folded code takes no weights; leave them out".into());
        }
        if weights.len() != slots.len() {
            let (weights, slots) = (weights.len(), slots.len());
            return invalid(format!(
                "there are {weights} weights for {slots} candidates; give one for each"
            ));
        }
        if let Some(index) = weights.iter().position(|&weight| weight == 0) {
            let block = slots[index].block;
            let rank = index - slots.partition_point(|slot| slot.block < block);
            return invalid(format!(
                "weights[{block}][{rank}] is 0, but a weight is at least 1; leave that candidate out"
            ));
        }
        let total: u128 = weights.iter().map(|&weight| u128::from(weight)).sum();
        if total > isize::MAX as u128 {
            let most = isize::MAX;
            return invalid(format!(
                "the weights add up to {total}, but the limit is {most}; scale them down"
            ));
        }
        for (slot, &weight) in slots.iter_mut().zip(weights) {
            slot.weight = weight;
        }
        Ok(self)
    }

    /// [`with_weights`](Self::with_weights) for weights that were given in lists of `counts` each.
    /// It refuses lists of another shape than the candidates'.
    pub fn with_weights_by_counts(self, weights: &[u32], counts: &[usize]) -> Result<Self, Error> {
        let own = self.counts();
        match own.iter().zip(counts).position(|(own, given)| own != given) {
            _ if self.symbols.fold > 1 => self.with_weights(weights),
            _ if counts.len() != own.len() => invalid(format!(
                "weights has {} lists, but candidates has {}; give one weight for each candidate",
                counts.len(),
                own.len()
            )),
            Some(at) => invalid(format!(
                "weights[{at}] has length {}, but candidates[{at}] has length {}; give one weight \
                 for each candidate",
                counts[at], own[at]
            )),
            None => self.with_weights(weights),
        }
    }

    /// All candidates, one after another.
    pub fn symbols(&self) -> Vector {
        Vector::wrap(&self.ring, self.symbols.values.clone())
    }

    /// The number of candidates of each position or block.
    pub fn counts(&self) -> Vec<usize> {
        let mut counts = vec![0; self.blocks];
        for slot in &self.symbols.slots {
            counts[slot.block] += 1;
        }
        counts
    }

    /// The weight of each candidate.
    pub fn weights(&self) -> Vec<u32> {
        self.symbols.slots.iter().map(|slot| slot.weight).collect()
    }
}

fn check_distinct(symbols: &Choices) -> Result<(), Error> {
    let key = |index: usize| (symbols.slots[index].block, symbols.value(index).bytes());
    let mut order = Vec::from_iter(0..symbols.slots.len());
    order.sort_by_key(|&index| key(index));
    let Some(pair) = order.windows(2).find(|pair| key(pair[0]) == key(pair[1])) else {
        return Ok(());
    };
    let block = symbols.slots[pair[0]].block;
    let start = symbols.slots.partition_point(|slot| slot.block < block);
    invalid(format!(
        "candidates[{block}] has the same candidate twice, at {} and {}; list each once",
        pair[0] - start,
        pair[1] - start
    ))
}

impl Code {
    /// Checks that there is one list of candidates for each block.
    #[doc(hidden)]
    pub fn check_candidate_lists(&self, given: usize) -> Result<(), Error> {
        let (blocks, fold) = (self.blocks(), self.fold());
        match fold {
            _ if given == blocks => Ok(()),
            1 => invalid(format!(
                "candidates has {given} lists, but n is {blocks}; give an empty list for an erasure"
            )),
            _ => invalid(format!(
                "candidates has {given} lists, but the code has {blocks} blocks of {fold} symbols; \
                 give one list for each block"
            )),
        }
    }

    /// The candidates as they were given, if they fit the code.
    pub(crate) fn fitting<'a>(&self, candidates: &'a Candidates) -> Result<&'a Choices, Error> {
        self.ring().require(&candidates.ring)?;
        self.check_candidate_lists(candidates.blocks)?;
        match (candidates.symbols.fold, self.fold()) {
            (theirs, ours) if theirs != ours => invalid(format!(
                "each candidate has {theirs} symbols, but the code's fold is {ours}"
            )),
            _ => Ok(&candidates.symbols),
        }
    }

    /// The candidates as values of polynomials, without the code's basis and multipliers.
    #[doc(hidden)]
    pub fn choices(&self, candidates: &Candidates) -> Result<Choices, Error> {
        let mut choices = self.fitting(candidates)?.clone();
        if let Some(elements) = self.elements_of(choices.values.span()) {
            choices.values = elements;
        }
        if let Some(inverses) = self.inverse_multipliers() {
            let inverses = inverses.span().gather(choices.positions());
            choices.values = self.ops().mul(&inverses, &choices.values);
        }
        Ok(choices)
    }
}
