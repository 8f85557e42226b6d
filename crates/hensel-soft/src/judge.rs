//! Keeps the cheapest codeword that the searches find, and decides whether it may be given.

use crate::chance::Chance;
use crate::costs::Costs;
use crate::plan::{CONVINCING, Plan};
use hensel_arith::Buf;
use hensel_code::plan::{Positions, Syndromes, Values};
use hensel_code::{Error, Vector};
use hensel_ring::internal::Wraps;

/// A codeword with at most this chance is very likely the right one. The search stops at it if the
/// user's limit allows that. If not, it still shows that a dearer result of hard decoding is wrong.
const CREDIBLE: f64 = 1e-3;

/// The state of the search for one word.
pub(crate) struct Judge<'a> {
    pub(crate) plan: &'a Plan,
    pub(crate) costs: &'a Costs,
    pub(crate) chance: Chance<'a>,
    /// The codeword that would be given now.
    best: Option<Vec<u8>>,
    /// The least relative cost of any codeword so far.
    least: f64,
    is_done: bool,
    failure: Option<Error>,
}

impl<'a> Judge<'a> {
    pub(crate) fn new(plan: &'a Plan, costs: &'a Costs) -> Self {
        Self {
            plan,
            costs,
            chance: Chance::new(&plan.code, costs),
            best: None,
            least: f64::INFINITY,
            is_done: false,
            failure: None,
        }
    }

    /// Whether the search should stop.
    #[inline]
    pub(crate) fn is_done(&self) -> bool {
        self.is_done
    }

    /// Whether there is a codeword to give.
    pub(crate) fn has_answer(&self) -> bool {
        self.best.is_some()
    }

    /// The largest chance at which a new codeword would change the answer.
    pub(crate) fn relevant_chance(&self) -> f64 {
        match self.has_answer() {
            true => self.plan.chance.max(CREDIBLE),
            false => self.plan.chance,
        }
    }

    /// The codeword to give.
    pub(crate) fn verdict(self) -> Result<Option<Vec<u8>>, Error> {
        self.failure.map_or(Ok(self.best), Err)
    }

    /// Ends the search with this answer.
    pub(crate) fn conclude(&mut self, codeword: Option<Vec<u8>>) {
        (self.best, self.is_done) = (codeword, true);
    }

    /// Ends the search with an error.
    pub(crate) fn fail(&mut self, error: Error) {
        (self.failure, self.is_done) = (Some(error), true);
    }

    /// Takes a codeword if it is the cheapest so far and its chance is within the limit.
    pub(crate) fn offer(&mut self, codeword: Vec<u8>) {
        let cost = self.costs.of(&codeword);
        if cost >= self.least || self.is_done {
            return;
        }
        self.least = cost;
        if self.chance.is_at_most(cost, self.plan.chance) {
            self.is_done = self.plan.chance <= CREDIBLE || self.is_final(&codeword, cost, CREDIBLE);
            self.best = Some(codeword);
        } else if self.has_answer() && self.chance.is_at_most(cost, CREDIBLE) {
            self.best = None;
        }
    }

    /// Takes the first codeword of the search whatever its chance, until a better one turns up.
    pub(crate) fn presume(&mut self, codeword: Vec<u8>) {
        self.least = self.costs.of(&codeword);
        self.is_done = self.is_final(&codeword, self.least, CONVINCING);
        self.best = Some(codeword);
    }

    fn is_final(&self, codeword: &[u8], cost: f64, enough: f64) -> bool {
        self.costs.is_proved(codeword, self.plan.code.distance())
            || self.chance.is_at_most(cost, enough)
    }

    /// The codeword within the unique radius of a block with at most n − k `erasures`.
    pub(crate) fn decode(&mut self, mut block: Vec<u8>, erasures: &Positions) -> Option<Vec<u8>> {
        match self.plan.hard.correct_with_erasures(&mut block, erasures) {
            Ok(_) => return Some(block),
            Err(Error::Undecodable { .. }) => {}
            Err(error) => self.fail(error),
        }
        None
    }

    /// Offers what [`decode`](Self::decode) finds. Returns whether that was a codeword.
    pub(crate) fn attempt(&mut self, block: Vec<u8>, erasures: &Positions) -> bool {
        let found = self.decode(block, erasures);
        found.map(|codeword| self.offer(codeword)).is_some()
    }

    /// What the symbols in `bytes` at these `positions` are as values of a polynomial, without the
    /// code's basis and multipliers.
    pub(crate) fn values(&self, bytes: &[u8], positions: &[usize]) -> Buf {
        let code = &self.plan.code;
        let symbols = Vector::from_bytes(code.ring(), bytes).expect("symbols are in the field");
        let symbols = symbols.into_buf();
        let elements = code.elements_of(symbols.span()).unwrap_or(symbols);
        match code.inverse_multipliers() {
            Some(all) => (code.ops()).mul(&all.span().gather(positions.iter().copied()), &elements),
            None => elements,
        }
    }

    /// The syndromes of the hard decisions, without the `erasures`.
    pub(crate) fn syndromes(&self, erasures: &Positions) -> Syndromes {
        let (code, n) = (&self.plan.code, self.costs.length());
        let values = self.values(&self.costs.hard, &Positions::all(n));
        Syndromes::new(code, Values(values.span()), &erasures.complement(n))
    }

    /// The hard decisions over GF(2^ℓ), with these bits flipped.
    pub(crate) fn flipped(&self, bits: impl IntoIterator<Item = usize>) -> Vec<u8> {
        let (mut block, degree) = (self.costs.hard.clone(), self.plan.code.ring().degree());
        for at in bits {
            let (byte, mask) = self.costs.alphabet.locate_bit(degree, at);
            block[byte] ^= mask;
        }
        block
    }
}
