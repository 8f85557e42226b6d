//! The decoder that tries sets of positions.

mod cover;
mod search;

use cover::{Cover, binomial};
use hensel_code::internal::{Estimate, Progress, Received, domain, list_within, positions};
use hensel_code::{Code, Error, Limits, List, Radius, Reach, Word};
use hensel_poly::internal::product_cost;
use hensel_ring::internal::is_worth_sharing;
use hensel_ring::internal::{Buf, arithmetic};
use rayon::prelude::*;
use search::{Branch, Search};
use std::collections::BTreeSet;
use std::fmt;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

/// A search is cut into about this many parts, for the threads and for reports of progress.
const PARTS: f64 = 256.0;

/// Finds the exact list at any radius that leaves k agreeing symbols, past the Johnson bound too.
///
/// Any ⌈k/m⌉ right blocks fix a message, so it interpolates through enough sets of that size to
/// meet every close codeword. Their number is exponential in ⌈k/m⌉, and a word that would take
/// more than the [`Limits`] is refused before the search. Only a list that outgrows the memory
/// limit can stop it later.
pub struct Exhaustive {
    code: Code,
    radius: Radius,
    limits: Limits,
    progress: Box<dyn Fn(f64) + Send + Sync>,
}

/// The options of an [`Exhaustive`] decoder.
#[derive(Debug)]
#[must_use]
pub struct ExhaustiveBuilder(Exhaustive);

impl ExhaustiveBuilder {
    /// Sets the radius. The named ones are those of the algebraic decoders; a number may go up to
    /// [`Reach::capacity`].
    pub fn radius(mut self, radius: impl Into<Radius>) -> Self {
        self.0.radius = radius.into();
        self
    }

    /// Sets the limits for each word.
    pub fn limits(mut self, limits: Limits) -> Self {
        self.0.limits = limits;
        self
    }

    /// Sets a function that is told, from any thread, the fraction of a call that is done.
    pub fn progress(mut self, progress: impl Fn(f64) + Send + Sync + 'static) -> Self {
        self.0.progress = Box::new(progress);
        self
    }

    /// The decoder, unless its radius is too large for every word.
    pub fn build(self) -> Result<Exhaustive, Error> {
        let code = &self.0.code;
        if let Radius::Errors(radius) = self.0.radius {
            self.0.check(
                &Reach::new(code.blocks(), code.fold(), code.dimension())?,
                radius,
            )?;
        }
        Ok(self.0)
    }
}

impl Exhaustive {
    /// The decoder for this radius, with the default limits.
    pub fn new(code: &Code, radius: impl Into<Radius>) -> Result<Self, Error> {
        Self::builder(code).radius(radius).build()
    }

    /// Starts a decoder with other options.
    pub fn builder(code: &Code) -> ExhaustiveBuilder {
        ExhaustiveBuilder(Self {
            code: code.clone(),
            radius: Radius::Default,
            limits: Limits::default(),
            progress: Box::new(|_| ()),
        })
    }

    /// Exactly the messages within the radius. It runs on the current rayon pool.
    pub fn decode(&self, word: &Word) -> Result<List, Error> {
        self.list(word, &self.progress)
    }

    /// The list of each word, in order.
    pub fn decode_batch(&self, words: &[Word]) -> Vec<Result<List, Error>> {
        let done = AtomicUsize::new(0);
        let lists = words.par_iter().map(|word| self.list(word, &|_| ()));
        let count = || (done.fetch_add(1, Ordering::Relaxed) + 1) as f64;
        lists
            .inspect(|_| (self.progress)(count() / words.len() as f64))
            .collect()
    }

    /// The seconds of one core that the limits charge for a word, unless they refuse it.
    pub fn estimated_seconds(&self, word: &Word) -> Result<f64, Error> {
        let reach = self.code.reach(word)?;
        Ok(self.cost(&reach, self.admit(&reach)?).nanos / 1e9)
    }

    fn list(&self, word: &Word, progress: Progress<'_>) -> Result<List, Error> {
        let (code, received) = (&self.code, Received::new(&self.code, word)?);
        let radius = self.admit(&received.reach)?;

        let message = |agreement: Vec<usize>| -> Buf {
            let blocks: Vec<usize> = agreement.iter().map(|&at| received.alive[at]).collect();
            let mut chosen = positions(code, &blocks);
            chosen.truncate(code.dimension());
            let values = received.symbols().gather(chosen.iter().copied());
            let subset = domain(code)
                .subset(chosen)
                .expect("points are distinct mod p");
            domain(code).interpolate(&subset, values.span())
        };
        let agreements = self.agreements(&received, radius, progress)?;
        Ok(list_within(
            code,
            &received,
            radius,
            agreements.into_iter().map(message),
        ))
    }

    /// For each close codeword, the surviving blocks on which it agrees, by their rank among those.
    fn agreements(
        &self,
        received: &Received<'_>,
        radius: usize,
        progress: Progress<'_>,
    ) -> Result<BTreeSet<Vec<usize>>, Error> {
        let (code, reach) = (&self.code, &received.reach);
        let alive = positions(code, &received.alive);
        let [points, symbols] = [domain(code).points(), received.symbols()]
            .map(|all| all.gather(alive.iter().copied()));
        let search = Search {
            ops: arithmetic(code.ring()),
            points: points.span(),
            symbols: symbols.span(),
            fold: code.fold(),
            dimension: code.dimension(),
        };
        let (cover, found, done) = (
            cover(reach, radius),
            Mutex::new(BTreeSet::new()),
            Mutex::new(0.0),
        );
        let room = self.limits.memory() as f64 / self.entry_cost(reach).bytes;
        let explore = |branch: Branch| -> Result<(), Error> {
            let sets = search.sets(&branch);
            for agreement in search.agreements(branch) {
                if agreement.len() + radius >= reach.blocks() {
                    let mut found = found.lock().unwrap_or_else(PoisonError::into_inner);
                    found.insert(agreement);
                    if found.len() as f64 > room {
                        let message = format!(
                            "the list at radius {radius} outgrows the limit on memory (max-memory)"
                        );
                        return Err(Error::too_costly(message, None));
                    }
                }
            }
            let fraction = {
                let mut done = done.lock().unwrap_or_else(PoisonError::into_inner);
                *done += sets;
                *done / cover.sets()
            };
            progress(fraction.min(1.0));
            Ok(())
        };
        let mut branches = search.branches(cover, (cover.sets() / PARTS).max(1.0));
        match is_worth_sharing(self.cost(reach, radius).nanos) {
            true => branches.par_bridge().try_for_each(explore)?,
            false => branches.try_for_each(explore)?,
        }
        Ok(found.into_inner().unwrap_or_else(PoisonError::into_inner))
    }

    /// The radius as a number, if it can be searched within the limits.
    fn admit(&self, reach: &Reach) -> Result<usize, Error> {
        let radius = reach.resolve(self.radius);
        self.check(reach, radius)?;
        self.limits
            .admit_radius(radius, &|radius| self.cost(reach, radius))?;
        Ok(radius)
    }

    fn check(&self, reach: &Reach, radius: usize) -> Result<(), Error> {
        let (max, blocks, k) = (reach.capacity(), reach.blocks(), reach.dimension());
        if radius <= max {
            return Ok(());
        }
        let mut message = format!(
            "radius {radius} leaves fewer than k = {k} agreeing symbols on {blocks} surviving blocks; the largest is {max}"
        );
        let admitted = self
            .limits
            .admit_radius(max, &|radius| self.cost(reach, radius));
        if let Err(Error::TooCostly {
            affordable: Some(radius),
            ..
        }) = admitted
        {
            message += &format!(", or {radius} within the limits on work and memory");
        }
        Err(Error::radius_too_large(message, max))
    }

    fn cost(&self, reach: &Reach, radius: usize) -> Estimate {
        let (ops, cover) = (arithmetic(self.code.ring()), cover(reach, radius));
        let (costs, symbols) = (ops.costs(), (reach.blocks() * reach.fold()) as f64);
        let vector = symbols * ops.width() as f64;
        let each_symbol = 100.0
            + 4.0 * costs.call
            + symbols * (3.0 * costs.scaled + costs.pointwise)
            + vector / 8.0;
        let each_block = reach.fold().min(reach.dimension()) as f64 * each_symbol;
        // With exactly k agreeing symbols, every set is apt to give an entry of its own.
        let agreement = reach.blocks() - radius;
        let entries = match agreement * reach.fold() == reach.dimension() {
            true => binomial(reach.blocks(), agreement),
            false => 1.0,
        };
        let entry = self.entry_cost(reach);
        Estimate {
            nanos: cover.prefixes() * (each_block + 2.0 * reach.blocks() as f64)
                + entries * entry.nanos,
            bytes: 4.0 * vector * (cover.sets().log2() + 2.0) + entries * entry.bytes,
        }
    }

    /// To interpolate, measure and keep one entry.
    fn entry_cost(&self, reach: &Reach) -> Estimate {
        let (code, ops) = (&self.code, arithmetic(self.code.ring()));
        let products = 6.0 + f64::from(code.dimension().ilog2());
        Estimate {
            nanos: 2000.0 + products * product_cost(ops, code.dimension(), code.length()),
            bytes: (300 + 16 * reach.blocks() + code.dimension() * ops.width()) as f64,
        }
    }
}

fn cover(reach: &Reach, radius: usize) -> Cover {
    let size = reach.dimension().div_ceil(reach.fold());
    Cover::new(reach.blocks(), reach.blocks() - radius, size)
}

impl fmt::Debug for Exhaustive {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut decoder = f.debug_struct("Exhaustive");
        decoder
            .field("code", &self.code)
            .field("radius", &self.radius);
        decoder.finish_non_exhaustive()
    }
}
