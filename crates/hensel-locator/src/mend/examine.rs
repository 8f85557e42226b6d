//! Decides each word of a range, given blocks that are suspected to be wrong.
//!
//! One matrix product from k other symbols gives each word's errors at the suspects, and checks the
//! word on the remaining blocks. Nearly all words need nothing more. The others are of two kinds.
//!
//! - A *miss* fails the check, so it has an error outside the suspects.
//! - A *crowded* word has more errors than the unique radius. They may be a coincidence: fewer errors
//!   in other blocks can leave the same syndromes.
//!
//! Those are decoded alone. A suspect that is wrong on both sides of the word is *dead* there, and
//! is erased first.

use super::corrections::Corrections;
use super::marks::{count, is_zero, marks};
use super::support::Suspects;
use crate::words::{Columns, Residuals, split, tiles};
use hensel_arith::{Buf, Span, overhead};
use hensel_code::plan::{Budget, Estimate, Plan, Positions};
use hensel_code::{Code, Error, Radius, Reach, Vector, Word};
use hensel_ring::internal::Wraps;
use hensel_runtime::share;
use std::borrow::Cow;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The residuals of a tile take about this many bytes, so that they stay near the first-level cache.
const TILE_BYTES: usize = 1 << 15;
/// A tile has a multiple of this many words.
const TILE_STEP: usize = 64;
/// The tiles in one thread's task.
const TASK_TILES: usize = 16;
/// Two errors of one block are near each other if at most this many words apart.
const NEAR: usize = 128;
/// A block is dead at a word if it is wrong in all but one of this many neighbours on each side.
const NEIGHBOURS: usize = 4;

/// What to do about words that the suspects do not explain.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Misses {
    /// Give up at the first.
    Refuse,
    /// Decode each alone, unless they are so frequent that other suspects would be faster.
    DecodeFew,
    /// Decode each alone.
    DecodeAll,
}

/// Some words, and the means to decode them.
pub(super) struct Examiner<'a, C: ?Sized> {
    pub(super) plan: &'a Plan,
    pub(super) columns: &'a C,
    pub(super) alive: &'a Positions,
    pub(super) reach: Reach,
    pub(super) budget: &'a Budget,
    /// Whether supported blocks explain a crowded word only where they have other errors nearby.
    /// That suits shards, whose damage comes in runs.
    pub(super) needs_nearby_support: bool,
}

/// The errors of a range of words. With the corrections made, each word is a codeword outside the
/// suspects.
#[derive(Clone, Debug, Default)]
pub(super) struct Examined {
    pub(super) corrections: Corrections,
    /// The number of wrong symbols at each position.
    pub(super) wrong: Vec<usize>,
    /// The largest chance that a word rests on, beyond that of the supported blocks.
    pub(super) chance: f64,
    /// The most errors in a word that was decoded alone.
    pub(super) most_errors: usize,
}

impl Examined {
    pub(super) fn new(code: &Code) -> Self {
        Self {
            wrong: vec![0; code.length()],
            ..Self::default()
        }
    }

    pub(super) fn merge(&mut self, other: Self) {
        self.corrections.append(other.corrections);
        (self.wrong.iter_mut().zip(other.wrong)).for_each(|(sum, more)| *sum += more);
        self.chance = self.chance.max(other.chance);
        self.most_errors = self.most_errors.max(other.most_errors);
    }

    /// The blocks with a wrong symbol.
    pub(super) fn wrong_blocks(&self, code: &Code) -> Positions {
        let positions = (0..self.wrong.len()).filter(|&position| self.wrong[position] > 0);
        Positions::from_iter(positions).blocks(code.fold())
    }
}

impl<C: Columns + ?Sized> Examiner<'_, C> {
    /// The errors of the words, or `None` if some word cannot be decided.
    pub(super) fn examine(
        &self,
        words: Range<usize>,
        suspects: &Suspects,
        misses: Misses,
    ) -> Result<Option<Examined>, Error> {
        let code = self.plan.code();
        let ops = code.ops();
        let (base, checked) = split(code, &self.alive.difference(&suspects.blocks));
        let targets = [&suspects.blocks.symbols(code.fold())[..], &checked].concat();
        let mut all = Examined::new(code);
        if targets.is_empty() {
            return Ok(Some(all));
        }
        let residuals = Residuals::new(code, self.columns, &base, &targets);
        let len = (TILE_BYTES / (targets.len() * ops.width()) / TILE_STEP).max(1) * TILE_STEP;
        // Each tile is read with the words near it.
        let margin = if suspects.blocks.is_empty() { 0 } else { NEAR };
        let len = len.max(4 * margin);
        let has_failed = AtomicBool::new(false);
        let task = |words: Range<usize>| {
            let mut found = Examined::new(code);
            let mut scratch = ops.zeros(targets.len() * (len.min(words.len()) + 2 * margin));
            for own in tiles(words, len) {
                if has_failed.load(Relaxed) {
                    break;
                }
                let read =
                    own.start.saturating_sub(margin)..self.columns.count().min(own.end + margin);
                let size = targets.len() * read.len();
                residuals.fill(&read, scratch.slice_mut(..size));
                let tile = Tile {
                    examiner: self,
                    suspects,
                    targets: &targets,
                    rows: scratch.slice(..size),
                    own: own.start - read.start..own.end - read.start,
                    read,
                };
                if !tile.decide(misses, &mut found)? {
                    has_failed.store(true, Relaxed);
                }
            }
            Ok(found)
        };
        let nanos = (words.len() * targets.len() * base.len()) as f64 * ops.costs().scaled;
        let parts: Vec<Result<_, Error>> = share(nanos, tiles(words, TASK_TILES * len), task);
        if has_failed.into_inner() {
            return Ok(None);
        }
        for part in parts {
            all.merge(part?);
        }
        Ok(Some(all))
    }
}

/// The residuals of consecutive words.
struct Tile<'a, C: ?Sized> {
    examiner: &'a Examiner<'a, C>,
    suspects: &'a Suspects,
    /// The position of each row: first the symbols of the suspects, and then those that check.
    targets: &'a [usize],
    rows: Span<'a>,
    /// The words that the rows have an entry for.
    read: Range<usize>,
    /// The entries of the words that are to be decided.
    own: Range<usize>,
}

/// Which words of a tile are wrong where.
struct Marks<'a> {
    /// For each suspect, the words in which it is wrong.
    suspects: Vec<Cow<'a, [u8]>>,
    misses: Cow<'a, [u8]>,
}

impl<'a, C: Columns + ?Sized> Tile<'a, C> {
    fn code(&self) -> &Code {
        self.examiner.plan.code()
    }

    fn rows(&self, rows: Range<usize>) -> Span<'a> {
        (self.rows).slice(rows.start * self.read.len()..rows.end * self.read.len())
    }

    /// Adds the errors of the tile's own words to `found`. Returns whether all could be decided.
    fn decide(&self, misses: Misses, found: &mut Examined) -> Result<bool, Error> {
        let (ops, fold, words) = (self.code().ops(), self.code().fold(), self.read.len());
        let suspect_rows = self.suspects.blocks.len() * fold;
        let mut counts = vec![0; self.suspects.blocks.len()];
        for row in 0..suspect_rows {
            let wrong = count(
                ops,
                &marks(self.rows(row..row + 1), words)[self.own.clone()],
            );
            found.wrong[self.targets[row]] += wrong;
            counts[row / fold] = wrong.max(counts[row / fold]);
        }
        let checks = self.rows(suspect_rows..self.targets.len());
        let may_doubt = self.may_have_doubts(&counts);
        if !may_doubt && is_zero(ops, checks) {
            return Ok(true);
        }
        let block_marks = |index| marks(self.rows(index * fold..(index + 1) * fold), words);
        let marks = Marks {
            suspects: (0..counts.len()).map(block_marks).collect(),
            misses: marks(checks, words),
        };
        let allowed = match misses {
            Misses::Refuse => 0,
            Misses::DecodeFew => self.own.len() / 8 + 1,
            Misses::DecodeAll => self.own.len(),
        };
        if count(ops, &marks.misses[self.own.clone()]) > allowed {
            return Ok(false);
        }
        for word in self.own.clone() {
            let is_decided = match marks.misses[word] {
                0 => !may_doubt || self.weigh(word, &marks, found)?,
                _ => self.decode_alone(word, &self.dead_at(word, &marks), found)?,
            };
            if !is_decided {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether a word that passes the check may need a closer look, given the errors of each suspect.
    fn may_have_doubts(&self, counts: &[usize]) -> bool {
        let Suspects {
            blocks, supported, ..
        } = self.suspects;
        let wrong = || blocks.iter().zip(counts).filter(|&(_, &count)| count > 0);
        // With fewer right words than this, every error has another near it.
        let is_dense = |count: usize| count > 1 && self.own.len() - count < NEAR;
        wrong().any(|(&block, _)| !supported.contains(block))
            || (self.examiner.needs_nearby_support
                && wrong().count() > self.examiner.reach.unique()
                && !wrong().all(|(_, &count)| is_dense(count)))
    }

    /// Decides a word that passes the check.
    fn weigh(&self, word: usize, marks: &Marks<'_>, found: &mut Examined) -> Result<bool, Error> {
        let (suspects, reach) = (self.suspects, &self.examiner.reach);
        let wrong =
            || (suspects.blocks.iter().zip(&marks.suspects)).filter(|(_, at)| at[word] != 0);
        let outside = |set: &Positions| wrong().filter(|&(&block, _)| !set.contains(block)).count();
        let (errors, weak) = (wrong().count(), outside(&suspects.supported));
        if errors <= reach.unique() {
            if weak > 0 {
                found.chance = found.chance.max(self.one_word_chance(0, errors)?);
            }
            return Ok(true);
        }
        let near = word.saturating_sub(NEAR)..self.read.len().min(word + NEAR + 1);
        let has_company = |at: &[u8]| {
            (near.clone()).any(|other| other != word && at[other] != 0 && marks.misses[other] == 0)
        };
        if weak == 0
            && (!self.examiner.needs_nearby_support || wrong().all(|(_, at)| has_company(at)))
        {
            return Ok(true);
        }
        let fits = |erased: &Positions| 2 * outside(erased) + erased.len() <= reach.capacity();
        let dead = self.dead_at(word, marks);
        let chance = match fits(&dead) {
            true => self.one_word_chance(dead.len(), outside(&dead))?,
            false if self.decode_alone(word, &dead, found)? => return Ok(true),
            false if !fits(&suspects.supported) => return Ok(false),
            false if weak > 0 => suspects.weak_chance,
            false => self.one_word_chance(errors, 0)?,
        };
        found.chance = found.chance.max(chance);
        Ok(true)
    }

    /// The supported blocks that are dead at a word. Misses tell nothing of that, so they are skipped.
    fn dead_at(&self, word: usize, marks: &Marks<'_>) -> Positions {
        if self.suspects.supported.is_empty() {
            return Positions::default();
        }
        let near = word.saturating_sub(NEAR)..self.read.len().min(word + NEAR + 1);
        let passes = |&other: &usize| marks.misses[other] == 0;
        let before = Vec::from_iter((near.start..word).rev().filter(passes).take(NEIGHBOURS));
        let after = Vec::from_iter((word + 1..near.end).filter(passes).take(NEIGHBOURS));
        let is_wrong_in = |side: &[usize], is_cut_off: bool, at: &[u8]| {
            let right = side.iter().filter(|&&other| at[other] == 0).count();
            match side.len() {
                NEIGHBOURS => right <= 1,
                _ => is_cut_off && right == 0,
            }
        };
        let is_first = self.read.start + word < NEAR;
        let is_last = self.read.start + word + NEAR >= self.examiner.columns.count();
        let is_dead = |&(&block, at): &(&usize, &Cow<'_, [u8]>)| {
            self.suspects.supported.contains(block)
                && before.len() + after.len() >= NEIGHBOURS
                && is_wrong_in(&before, is_first, at)
                && is_wrong_in(&after, is_last, at)
        };
        let suspects = self.suspects.blocks.iter().zip(&marks.suspects);
        suspects.filter(is_dead).map(|(&block, _)| block).collect()
    }

    /// Decodes a word to the unique radius that is left without the `dead` blocks. Returns whether
    /// it has an entry there.
    fn decode_alone(
        &self,
        word: usize,
        dead: &Positions,
        found: &mut Examined,
    ) -> Result<bool, Error> {
        let Examiner {
            plan,
            alive,
            budget,
            ..
        } = self.examiner;
        let code = self.code();
        let ops = code.ops();
        // The residuals are the word minus a codeword, so they have its errors and not its message.
        let residuals = (self.rows).gather((word..self.rows.len()).step_by(self.read.len()));
        let mut elements = ops.zeros(code.length());
        (elements.span_mut()).scatter(self.targets.iter().copied(), residuals.span());
        let symbols: Buf = code.in_basis(elements);

        let left = alive.difference(dead);
        let erasures = left.complement(code.blocks()).symbols(code.fold());
        let received = Word::with_erasures(Vector::wrap(code.ring(), symbols.clone()), &erasures)?;
        let cost = plan.admit(&code.reach_on(left.len())?, Radius::Unique)?;
        budget.spend(Estimate::time(
            overhead::JOINT_TRANSFORM_WORD + cost.estimate.nanos,
        ))?;
        let list = plan.decode_step(&received, Radius::Unique)?;
        let Some(entry) = list.first() else {
            return Ok(false);
        };
        let errors = ops.sub(&symbols, entry.codeword(code)?.symbols().buf());
        for position in 0..code.length() {
            let (block, error) = (position / code.fold(), errors.at(position));
            if self.suspects.blocks.contains(block) {
                // The tile has counted this symbol as wrong if its residual is not zero.
                found.wrong[position] += usize::from(!error.is_zero());
                found.wrong[position] -= usize::from(!symbols.at(position).is_zero());
            } else if !error.is_zero() && alive.contains(block) {
                found.wrong[position] += 1;
                (found.corrections).push(self.read.start + word, position, error);
            }
        }
        let errors = entry.errors().len();
        found.most_errors = found.most_errors.max(errors);
        found.chance = found.chance.max(self.one_word_chance(dead.len(), errors)?);
        Ok(true)
    }

    /// The chance of one word that has `errors` wrong blocks once `erased` others are left out.
    fn one_word_chance(&self, erased: usize, errors: usize) -> Result<f64, Error> {
        let reach = self.code().reach_on(self.examiner.alive.len() - erased)?;
        Ok(reach.chance(self.code().ring(), 1, errors))
    }
}
