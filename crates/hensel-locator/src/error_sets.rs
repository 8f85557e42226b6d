//! The recursion over the ring: from syndromes to the error sets of the list.
//!
//! The lowest digit of any combination of the syndromes belongs to a word over the residue field,
//! whose errors lie among the true ones. So each error set holds exactly one minimal cover of some
//! such words. Dropping that cover leaves an easier problem, with the same agreement.

use crate::covers::{FieldWords, Side, word_with};
use hensel_arith::{overhead, threshold};
use hensel_code::plan::{
    Budget, Echelon, Estimate, Positions, Progress, Received, Strategy, Values,
};
use hensel_code::{Code, Error, Reach};
use hensel_dense::{product_cost, product_window};
use hensel_lift::key_equation::LocatorSpace;
use hensel_runtime::checkpoint;

/// Why there is no answer.
pub(crate) enum Stop {
    Refused(Error),
    /// A search would cost this much, which is more than the patience.
    Impatient(Estimate),
}

impl Stop {
    /// The refusal of a run whose patience was endless.
    pub(crate) fn refusal(self) -> Error {
        match self {
            Self::Refused(error) => error,
            Self::Impatient(_) => unreachable!("no cost is above an endless patience"),
        }
    }
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Refused(error)
    }
}

/// The means for one run of the recursion.
pub(crate) struct Finder<'a> {
    code: &'a Code,
    budget: &'a Budget,
    progress: Progress<'a>,
    /// Decodes one word within `max`. A folded code needs it.
    list_decoder: Option<&'a dyn Strategy>,
    /// The time that searches and list decodes may still take, if more syndromes could spare them.
    patience: f64,
    has_searched: bool,
}

/// The syndromes that are left after some blocks were dropped.
struct Problem<'a> {
    syndromes: &'a Echelon,
    alive: &'a Positions,
    reach: Reach,
    radius: usize,
    is_root: bool,
}

impl<'a> Finder<'a> {
    pub(crate) fn new(code: &'a Code, budget: &'a Budget, progress: Progress<'a>) -> Self {
        Self {
            code,
            budget,
            progress,
            list_decoder: None,
            patience: f64::INFINITY,
            has_searched: false,
        }
    }

    pub(crate) fn with_list_decoder(self, list_decoder: Option<&'a dyn Strategy>) -> Self {
        Self {
            list_decoder,
            ..self
        }
    }

    pub(crate) fn with_patience(self, patience: f64) -> Self {
        Self { patience, ..self }
    }

    /// Each minimal set of at most `radius` blocks without which all the syndromes vanish, the
    /// smallest first. The radius leaves at least k symbols.
    pub(crate) fn error_sets(
        mut self,
        syndromes: &Echelon,
        alive: &Positions,
        radius: usize,
    ) -> Result<Vec<Positions>, Stop> {
        let mut sets = Vec::new();
        let mut pending = vec![Positions::default()];
        while let Some(dropped) = pending.pop() {
            checkpoint();
            let left = self.without(syndromes, &dropped)?;
            if left.rows().is_empty() {
                sets.push(dropped);
                continue;
            }
            let problem = Problem {
                syndromes: &left,
                alive: &alive.difference(&dropped),
                reach: self.code.reach_on(alive.len() - dropped.len())?,
                radius: radius - dropped.len(),
                is_root: dropped.is_empty(),
            };
            let parts = self.next_errors(&problem)?;
            pending.extend(parts.iter().map(|part| part.union(&dropped)));
        }
        sets.sort_unstable_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        Ok(sets)
    }

    /// Sets of blocks, none empty or above the radius, of which each error set holds exactly one.
    fn next_errors(&mut self, problem: &Problem<'_>) -> Result<Vec<Positions>, Stop> {
        let code = self.code.residue_code();
        let degree = problem.radius * code.fold();
        let syndromes = problem.syndromes.lowest_digits(self.code.ops());
        if syndromes.len() > degree {
            return Ok(Vec::new());
        }
        let nanos = LocatorSpace::nanos(code.ops(), syndromes.len(), syndromes[0].len(), degree);
        if nanos > threshold::CHEAP_SEARCH && self.listing(problem, problem.radius).nanos < nanos {
            return Ok(self.list_decode(problem)?);
        }
        self.budget.spend(Estimate::time(nanos))?;
        let Some(space) = LocatorSpace::new(code.ops(), &syndromes, degree) else {
            return Ok(Vec::new());
        };
        let words = FieldWords {
            code,
            alive: problem.alive,
            syndromes: &syndromes,
            space: &space,
        };
        // The certificate: if the space is the multiples of one polynomial, only its roots count.
        let forced = words.forced(degree);
        if space.generators(degree).count() == 1 && forced.len() < space.least_degree() {
            return Ok(Vec::new());
        }
        match forced.blocks(code.fold()) {
            forced if forced.is_empty() => self.cheapest_search(problem, &words),
            forced if forced.len() <= problem.radius => Ok(vec![forced]),
            _ => Ok(Vec::new()),
        }
    }

    /// Searches the space, or list-decodes one word if that is cheaper.
    fn cheapest_search(
        &mut self,
        problem: &Problem<'_>,
        words: &FieldWords<'_>,
    ) -> Result<Vec<Positions>, Stop> {
        let set_nanos = self.cover_nanos(problem.syndromes, problem.radius);
        // The side is `None` for the list decoder.
        let cheapest = |radius: usize| {
            let listing = (None, self.listing(problem, radius));
            if self.code.fold() > 1 {
                return listing;
            }
            let field = words.code.ops();
            let dimension = words.space.dimension(radius);
            match Side::cheaper(field, &problem.reach, dimension, radius, set_nanos) {
                (side, cost) if cost.nanos <= listing.1.nanos => (Some(side), cost),
                _ => listing,
            }
        };
        let (side, cost) = cheapest(problem.radius);
        if cost.nanos > self.patience {
            return Err(Stop::Impatient(cost));
        }
        if problem.is_root && !self.budget.allows(cost) {
            let is_settled = |radius| words.space.generators(radius * self.code.fold()).count() < 2;
            let cost = |radius| match is_settled(radius) {
                true => Estimate::default(),
                false => cheapest(radius).1,
            };
            self.budget.admit_radius(problem.radius, &cost)?;
        }
        self.budget.admit(cost)?;
        self.patience -= cost.nanos;
        Ok(match side {
            Some(side) => words.search(side, problem.radius, self.budget, self.first_progress())?,
            None => self.list_decode(problem)?,
        })
    }

    /// The cost of [`list_decode`](Self::list_decode).
    fn listing(&self, problem: &Problem<'_>, radius: usize) -> Estimate {
        match self.list_decoder {
            Some(decoder) if radius <= problem.reach.max() => {
                decoder.estimate(&problem.reach, radius)
            }
            _ => Estimate::ENDLESS,
        }
    }

    /// The errors of the entries for the sum of the words.
    fn list_decode(&mut self, problem: &Problem<'_>) -> Result<Vec<Positions>, Error> {
        let cost = self.listing(problem, problem.radius);
        self.budget.admit(cost)?;
        // A later one has fewer errors left. If unique decoding settles it, it costs only that.
        let unique = self.listing(problem, problem.radius.min(problem.reach.unique()));
        let is_first = !self.has_searched;
        (self.budget).spend(Estimate::time(if is_first { cost } else { unique }.nanos))?;
        let (first, others) = problem.syndromes.rows().split_at(1);
        let add = |sum, row| self.code.ops().add(&sum, row);
        let sum = others.iter().fold(first[0].clone(), add);
        let values = word_with(self.code, problem.alive, &sum);
        let word = Received::from_values(self.code, Values(values.span()), problem.alive)?;
        let decoder = self.list_decoder.expect("its cost was finite");
        let list = decoder.decode(&word, problem.radius, self.first_progress())?;
        let fewest = list.first().map(|entry| entry.errors().len());
        if !is_first
            && fewest.is_none_or(|errors| errors + problem.radius > problem.reach.capacity())
        {
            self.budget.spend(Estimate::time(cost.nanos))?;
        }
        let errors = list.entries().iter().map(|entry| entry.errors().to_vec());
        Ok(errors.map(Positions::from).collect())
    }

    /// The first search is nearly all of the work, so only that one reports.
    fn first_progress(&mut self) -> Progress<'a> {
        match std::mem::replace(&mut self.has_searched, true) {
            false => self.progress,
            true => &|_| {},
        }
    }

    /// The syndromes of the same words without these blocks.
    fn without(&self, syndromes: &Echelon, blocks: &Positions) -> Result<Echelon, Error> {
        if blocks.is_empty() {
            return Ok(syndromes.clone());
        }
        let ops = self.code.ops();
        let symbols = blocks.symbols(self.code.fold());
        let nanos = self.cover_nanos(syndromes, symbols.len());
        self.budget.spend(Estimate::time(nanos))?;
        let locator = self.code.domain().vanishing(&symbols).span().reversed();
        let dropped = symbols.len();
        let rows = syndromes.rows().iter();
        let rows = rows.map(|row| product_window(ops, &locator, row, dropped, row.len() - dropped));
        Ok(Echelon::new(ops, rows.collect()))
    }

    /// The time of [`without`](Self::without) for `symbols` symbols.
    fn cover_nanos(&self, syndromes: &Echelon, symbols: usize) -> f64 {
        let (ops, rank, len) = (
            self.code.ops(),
            syndromes.rows().len(),
            syndromes.rows()[0].len(),
        );
        let products = (rank + 2) as f64 * product_cost(ops, symbols + 1, len);
        let eliminating = Echelon::nanos(ops, rank, rank - 1, len.saturating_sub(symbols));
        overhead::LOCATOR_COVER + products + eliminating
    }
}
