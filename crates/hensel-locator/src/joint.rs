//! Decoding words that have their errors at the same positions.

use crate::budget::{Budget, time};
use crate::nearest::{self, Nearest};
use crate::sample::{Sample, largest_radius};
use crate::shards::{self, Shards};
use crate::words::{ByMatrix, ByTransform, Reader, WordReader};
use hensel_code::plan::{Bound, Plan, Positions, Progress};
use hensel_code::{Code, Entry, Error, JointEntry, JointList, List, Radius, Reach};
use hensel_code::{Vector, Word};
use hensel_runtime::shielded;
use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// A decoder for words with common errors. The radius bounds the blocks in which any is wrong.
///
/// A number may be as large as N − k, or `max` for a folded code, and [`Radius::Default`] means
/// [`Radius::Nearest`]. Past the unique radius, liars who collude can make another entry the
/// nearest one; a fixed radius then lists both. The time depends on the errors.
#[derive(Clone, Copy)]
pub struct Joint<'a> {
    plan: &'a Plan,
}

/// The errors of each entry of a joint list, without its messages.
#[derive(Clone, Debug, PartialEq)]
pub struct Located {
    radius: usize,
    chance: f64,
    error_sets: Vec<Positions>,
}

impl Located {
    /// The radius, as [`JointList::radius`] gives it.
    pub fn radius(&self) -> usize {
        self.radius
    }

    /// The [`Reach::chance`] of that radius.
    pub fn chance(&self) -> f64 {
        self.chance
    }

    /// The wrong blocks of each entry: the fewest first, and then in the order of their positions.
    pub fn error_sets(&self) -> &[Positions] {
        &self.error_sets
    }
}

impl<'a> Joint<'a> {
    /// For the code, limits and progress of a plan. Where the words do not settle their list
    /// together, its decoder is used on one of them if that is the cheapest way.
    pub fn new(plan: &'a Plan) -> Self {
        Self { plan }
    }

    fn code(&self) -> &'a Code {
        self.plan.code()
    }

    /// Exactly the tuples of messages within the radius. A block erased in one word is erased in all.
    pub fn decode(&self, words: &[Word], radius: Radius) -> Result<JointList, Error> {
        let code = self.code();
        let (reader, alive) = self.reader(words)?;
        let nanos = reader.message_nanos();
        let budget = Budget::new(self.plan.settings().limits);
        budget.admit_entries(code, 1, words.len(), nanos)?;
        self.reporting(|progress| {
            let located = self.find(&*reader, &alive, radius, progress)?;
            budget.admit_entries(code, located.error_sets.len(), words.len(), nanos)?;
            let entry = |errors: Positions| {
                JointEntry::new(reader.messages(&alive.difference(&errors)), errors)
            };
            let entries = located.error_sets.into_iter().map(entry).collect();
            Ok(JointList::new(located.radius, located.chance, entries))
        })
    }

    /// The seconds of one core that the limits charge for [`decode`](Self::decode), unless they
    /// refuse it. It reads the words to learn that, but makes no long search.
    pub fn estimated_seconds(&self, words: &[Word], radius: usize) -> Result<f64, Error> {
        let (reader, alive) = self.reader(words)?;
        check_radius(&self.code().reach_on(alive.len())?, radius)?;
        let budget = self.budget(&*reader)?;
        let learn = || self.sample(&*reader, &alive)?.search_cost(radius, &budget);
        let search = self.plan.settings().cancellable(learn)?;
        budget.admit(search)?;
        Ok((budget.spent() + search).nanos / 1e9)
    }

    /// The messages with the fewest errors in one word, as [`Radius::Nearest`] defines them.
    pub fn nearest(&self, word: &Word) -> Result<List, Error> {
        let code = self.code();
        let reach = code.reach(word)?;
        let list = self.reporting(|progress| {
            let unique = self.plan.decode_step(word, Radius::Unique)?;
            if let Some(errors) = unique.first().map(|entry| entry.errors().len()) {
                return Ok(List::new(errors, unique.into_iter().collect()));
            }
            let alive = &code.surviving_blocks([word])?;
            let reader = ByTransform::new(code, std::slice::from_ref(word));
            let mut sample = self.sample(&reader, alive)?;
            let (radius, sets) =
                nearest::past_unique(&mut sample, self.plan.settings().limits, progress)?;
            let entry = |errors: Positions| {
                Entry::new(
                    reader.messages(&alive.difference(&errors)).remove(0),
                    errors,
                )
            };
            Ok(List::new(radius, sets.into_iter().map(entry).collect()))
        })?;
        let chance = reach.chance(code.ring(), 1, list.radius());
        Ok(list.with_chance(chance))
    }

    /// The error sets of the words that hold `columns[i]` at position i.
    ///
    /// It builds no message, and what it leaves on the heap depends on the errors alone.
    pub fn locate(&self, columns: &[&Vector], radius: Radius) -> Result<Located, Error> {
        let code = self.code();
        let n = code.length();
        if columns.len() != n {
            let message = format!("there are {} columns, but n is {n}", columns.len());
            return Err(Error::InvalidInput(message));
        }
        for (index, column) in columns.iter().enumerate() {
            code.ring().require(column.ring())?;
            let (len, first) = (column.len(), columns[0].len());
            if len != first {
                let message =
                    format!("column {index} has {len} elements, but column 0 has {first}");
                return Err(Error::InvalidInput(message));
            }
        }
        let reader = ByMatrix::new(code, columns);
        let alive = Positions::all(code.blocks());
        self.reporting(|progress| self.find(&reader, &alive, radius, progress))
    }

    /// Finds the wrong shards, and rewrites those and the `missing` ones. Returns the wrong blocks.
    ///
    /// Shard i holds symbol i of each word, as [`Vector::to_bytes`] lays them out. All have the same
    /// length, and the contents of a missing one do not matter. Unless exactly one entry has the
    /// fewest errors, it writes nothing and returns [`Error::Undecodable`].
    pub fn repair(
        &self,
        shards: &mut [&mut [u8]],
        missing: &[usize],
        radius: Radius,
    ) -> Result<Vec<usize>, Error> {
        let code = self.code();
        self.reporting(|progress| {
            let (columns, alive) = Shards::new(code, shards, missing)?;
            let located = self.find(&ByMatrix::new(code, &columns), &alive, radius, progress)?;
            let (_, mut sets) = nearest::fewest(located.radius, located.error_sets);
            if sets.len() != 1 {
                return Err(Error::undecodable(located.radius, sets.len()));
            }
            let errors = sets.remove(0);
            // Once writing has begun it is not cancelled.
            shielded(|| shards::rebuild(code, shards, &alive.difference(&errors)));
            Ok(errors.into_vec())
        })
    }

    fn find(
        &self,
        words: &dyn Reader,
        alive: &Positions,
        radius: Radius,
        progress: Progress<'_>,
    ) -> Result<Located, Error> {
        let limits = self.plan.settings().limits;
        let reach = self.code().reach_on(alive.len())?;
        let fixed = match radius {
            Radius::Nearest | Radius::Default => None,
            radius => Some(check_radius(&reach, reach.resolve(radius))?),
        };
        let budget = self.budget(words)?;
        let mut sample = self.sample(words, alive)?;
        let (radius, error_sets): Nearest = match fixed {
            Some(radius) => (radius, sample.error_sets(radius, &budget, progress)?),
            None => match sample.error_sets(reach.unique(), &budget, &|_| {})? {
                sets if sets.is_empty() => nearest::past_unique(&mut sample, limits, progress)?,
                sets => nearest::fewest(reach.unique(), sets),
            },
        };
        Ok(Located {
            radius,
            chance: reach.chance(self.code().ring(), words.count(), radius),
            error_sets,
        })
    }

    /// The cheaper way to read the words, and their blocks that are not erased.
    fn reader<'b>(&self, words: &'b [Word]) -> Result<(Box<dyn WordReader + 'b>, Positions), Error>
    where
        'a: 'b,
    {
        if words.is_empty() {
            return Err(Error::InvalidInput("there are no words to decode".into()));
        }
        let alive = self.code().surviving_blocks(words)?;
        let by_matrix = ByMatrix::new(self.code(), words);
        let by_transform = ByTransform::new(self.code(), words);
        match by_matrix.fits() && by_matrix.message_nanos() < by_transform.message_nanos() {
            true => Ok((Box::new(by_matrix), alive)),
            false => Ok((Box::new(by_transform), alive)),
        }
    }

    /// The limits, less the reading of the words.
    fn budget(&self, words: &dyn Reader) -> Result<Budget, Error> {
        let limits = self.plan.settings().limits;
        let reading = time(words.count() as f64 * words.nanos());
        limits.admit("reading the words", reading)?;
        let budget = Budget::new(limits);
        budget.spend(reading)?;
        Ok(budget)
    }

    fn sample<'b>(&self, words: &'b dyn Reader, alive: &'b Positions) -> Result<Sample<'b>, Error>
    where
        'a: 'b,
    {
        // A strategy that goes past `max` is a search too, and may not know its cost beforehand.
        let strategy = self.plan.strategy();
        let helps = strategy.bound() == Bound::Max || self.code().fold() > 1;
        let list_decoder = helps.then_some(strategy);
        Sample::new(self.code(), list_decoder, words, alive)
    }

    /// Runs a job that the user may cancel. It may search several times, but the user's callback
    /// only sees it advance.
    fn reporting<R>(&self, job: impl FnOnce(Progress<'_>) -> Result<R, Error>) -> Result<R, Error> {
        let settings = self.plan.settings();
        // Positive numbers have the order of their bits.
        let highest = AtomicU64::new(0);
        let advance = |done: f64| {
            if done < 1.0 && highest.fetch_max(done.to_bits(), Relaxed) < done.to_bits() {
                settings.report(done);
            }
        };
        let result = settings.cancellable(|| job(&advance))?;
        settings.report(1.0);
        Ok(result)
    }
}

/// Refuses a radius that no joint decode reaches.
fn check_radius(reach: &Reach, radius: usize) -> Result<usize, Error> {
    let largest = largest_radius(reach);
    if reach.fold() > 1 && radius > largest {
        let blocks = reach.blocks();
        let message = format!(
            "radius {radius} is beyond the reach of every window on {blocks} blocks; the largest is {largest}"
        );
        return Err(Error::radius_too_large(message, largest));
    }
    reach.check_capacity(radius).map(|()| radius)
}

impl fmt::Debug for Joint<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut joint = f.debug_struct("Joint");
        joint.field("code", self.code()).finish_non_exhaustive()
    }
}
