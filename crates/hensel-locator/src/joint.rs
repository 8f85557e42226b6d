//! Decoding words that have their errors at the same positions.

use crate::locate::{Located, fixed_radius, locate, sample};
use crate::mend::{self, Damage, Settled, Shards};
use crate::words::{ByMatrix, ByTransform, Columns, Reader, WordReader, admit_entries};
use hensel_code::plan::{Budget, Estimate, Plan, Positions, Progress, RadiusSearch};
use hensel_code::{Code, Entry, Error, JointEntry, JointList, List, Radius, Vector, Word};
use hensel_ring::internal::Wraps;
use hensel_runtime::shielded;
use std::fmt;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// Columns of up to this many positions are always read by a matrix, which copies no symbol.
const MAX_UNCOPIED: usize = 256;

/// A decoder for words with common errors. The radius bounds the blocks in which any is wrong.
///
/// A number may be as large as N − k, or `max` for a folded code, and [`Radius::Default`] means
/// [`Radius::Nearest`]. Past the unique radius, liars who collude can make another entry the
/// nearest one; a fixed radius then lists both. The time depends on the errors.
#[derive(Clone, Copy)]
pub struct Joint<'a> {
    plan: &'a Plan,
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
        admit_entries(
            &Budget::new(self.plan.settings().limits),
            code,
            1,
            words.len(),
            nanos,
        )?;
        self.reporting(|progress| {
            let budget = self.budget(&*reader, &alive, radius)?;
            let located = locate(self.plan, &*reader, &alive, radius, &budget, progress)?;
            admit_entries(&budget, code, located.error_sets.len(), words.len(), nanos)?;
            let entry = |errors: Positions| {
                JointEntry::new(reader.messages(&alive.difference(&errors)), errors)
            };
            let entries = located.error_sets.into_iter().map(entry).collect();
            let list = JointList::new(located.radius, located.chance, entries);
            Ok(list.with_next_radius(located.next_radius))
        })
    }

    /// The seconds of one core that the limits charge for [`decode`](Self::decode), unless they
    /// refuse it. It reads the words to learn that, but makes no long search.
    pub fn estimated_seconds(&self, words: &[Word], radius: usize) -> Result<f64, Error> {
        let (reader, alive) = self.reader(words)?;
        let budget = self.budget(&*reader, &alive, radius.into())?;
        let learn = || sample(self.plan, &*reader, &alive, &budget)?.search_cost(radius, &budget);
        let search = self.plan.settings().cancellable(learn)?;
        budget.admit(search)?;
        Ok((budget.spent() + search).nanos / 1e9)
    }

    /// The messages with the fewest errors in one word, as [`Radius::Nearest`] defines them.
    pub fn nearest(&self, word: &Word) -> Result<List, Error> {
        self.reporting(|progress| {
            let unique = self.plan.decode_step(word, Radius::Unique)?;
            (self.plan).nearest_from(word.view(), unique, Self::past_unique, progress)
        })
    }

    /// The nearest entries of a word that has none within the unique radius.
    #[doc(hidden)]
    pub fn past_unique(plan: &Plan, word: &Word, progress: Progress<'_>) -> Result<List, Error> {
        let alive = &plan.code().surviving_blocks([word])?;
        let reader = ByTransform::new(plan.code(), std::slice::from_ref(word));
        let budget = &Budget::new(plan.settings().limits);
        let mut sample = sample(plan, &reader, alive, budget)?.of_single_word();
        let found = sample.past_unique(budget, progress)?;
        let entry = |errors: Positions| {
            let message = reader.messages(&alive.difference(&errors)).remove(0);
            Entry::new(message, errors)
        };
        let entries = found.entries.into_iter().map(entry).collect();
        Ok(List::new(found.radius, entries).with_next_radius(found.next_radius))
    }

    /// The error sets of the words that hold `columns[i]` at position i.
    ///
    /// It builds no message. With at most 256 columns, what it leaves on the heap depends on the
    /// errors alone.
    pub fn locate(&self, columns: &[&Vector], radius: Radius) -> Result<Located, Error> {
        self.reporting(|progress| Ok(self.locate_in(columns, radius, progress)?.0))
    }

    /// Like [`locate`](Self::locate), for a caller that acts on the answer. Under
    /// [`Radius::Nearest`] it follows two more rules.
    ///
    /// - If the words have no entry together, each is decoded alone, to its unique radius.
    /// - Past the unique radius, each wrong position needs evidence of its own. The words that are
    ///   wrong at a position which lacks it are decoded alone. If that fails, they are corrected only
    ///   within the unique radius that is left once the other positions are erased.
    pub fn settle(&self, columns: &[&Vector], radius: Radius) -> Result<Settled, Error> {
        self.reporting(|progress| {
            let (located, budget) = self.locate_in(columns, radius, progress)?;
            match radius {
                Radius::Nearest | Radius::Default => {
                    mend::settle(self.plan, columns, located, &budget)
                }
                _ => Ok(Settled::plain(self.code(), located)),
            }
        })
    }

    /// Finds what is wrong with some shards, and changes nothing.
    ///
    /// Shard i holds symbol i of each word, as [`Vector::to_bytes`] lays them out. All have the same
    /// length, and the contents of a missing one do not matter. A fixed radius bounds the number of
    /// damaged shards. Under [`Radius::Nearest`] every shard may be damaged somewhere: the rules of
    /// [`settle`](Self::settle) are applied to shorter and shorter ranges of words.
    pub fn check(
        &self,
        shards: &[&[u8]],
        missing: &[usize],
        radius: Radius,
    ) -> Result<Damage, Error> {
        let len = shards.first().map_or(0, |shard| shard.len());
        let words = 0..len / self.code().ring().element_bytes();
        self.check_words(shards, missing, words, radius)
    }

    /// The same for a range of the words. Those beside it serve as evidence.
    #[doc(hidden)]
    pub fn check_words(
        &self,
        shards: &[&[u8]],
        missing: &[usize],
        words: Range<usize>,
        radius: Radius,
    ) -> Result<Damage, Error> {
        self.reporting(|progress| {
            let shards = Shards::new(self.code(), shards, missing)?;
            let budget =
                self.budget(&ByMatrix::new(self.code(), &shards), &shards.alive, radius)?;
            mend::inspect(self.plan, &shards, words, radius, &budget, progress)
        })
    }

    /// [Checks](Self::check) the shards, and rewrites the wrong symbols and the `missing` shards.
    /// Returns the wrong blocks. If any word cannot be settled, it writes nothing and returns
    /// [`Error::Undecodable`].
    pub fn repair(
        &self,
        shards: &mut [&mut [u8]],
        missing: &[usize],
        radius: Radius,
    ) -> Result<Vec<usize>, Error> {
        let views = Vec::from_iter(shards.iter().map(|shard| &**shard));
        let damage = self.check(&views, missing, radius)?;
        // Once writing has begun it is not cancelled.
        shielded(|| damage.write(shards))?;
        Ok(damage.damaged())
    }

    /// The error sets of the words in some columns, and what is left of the budget.
    fn locate_in(
        &self,
        columns: &[&Vector],
        radius: Radius,
        progress: Progress<'_>,
    ) -> Result<(Located, Budget), Error> {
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
        let alive = &Positions::all(code.blocks());
        let find = |reader: &dyn Reader| {
            let budget = self.budget(reader, alive, radius)?;
            Ok((
                locate(self.plan, reader, alive, radius, &budget, progress)?,
                budget,
            ))
        };
        let by_matrix = ByMatrix::new(code, columns);
        if n <= MAX_UNCOPIED || by_matrix.nanos() < ByTransform::new(code, &[]).nanos() {
            return find(&by_matrix);
        }
        let word = |index| {
            let mut symbols = code.ops().zeros(n);
            (symbols.span_mut()).pick_from(columns.iter().map(|all| (all.buf().span(), index)));
            Word::new(Vector::wrap(code.ring(), symbols))
        };
        let words = Vec::from_iter((0..Columns::count(columns)).map(word));
        let found = find(&ByTransform::new(code, &words));
        words
            .into_iter()
            .for_each(|word| word.into_symbols().wipe());
        found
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

    /// The budget of a job, with the reading of the words counted. It refuses a radius out of reach.
    fn budget(
        &self,
        words: &dyn Reader,
        alive: &Positions,
        radius: Radius,
    ) -> Result<Budget, Error> {
        fixed_radius(&self.code().reach_on(alive.len())?, radius)?;
        let budget = Budget::new(self.plan.settings().limits);
        let reading = Estimate::time(words.count() as f64 * words.nanos());
        budget.admit_as("reading the words", reading)?;
        budget.record(reading);
        Ok(budget)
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

impl fmt::Debug for Joint<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut joint = f.debug_struct("Joint");
        joint.field("code", self.code()).finish_non_exhaustive()
    }
}
