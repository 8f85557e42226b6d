//! Finds the damage in shards, window by window.
//!
//! A window is a range of words. The first explanation that decides all of its words is taken:
//!
//! 1. Nothing is wrong.
//! 2. The wrong shards are those of a *probe*, a few words at the window's edge that are decoded jointly.
//! 3. They are those of the whole window, decoded jointly.
//! 4. They are those of a probe, and the words with further errors are decoded alone.
//!
//! Otherwise the window is halved. So a dead disk costs one pass over the shards, and scattered
//! damage costs time only where it is.

use super::damage::Damage;
use super::examine::{Examined, Examiner, Misses};
use super::shards::Shards;
use super::support::Suspects;
use crate::locate::{Located, fixed_radius, locate};
use crate::words::{ByMatrix, Columns, Part};
use hensel_arith::overhead;
use hensel_code::plan::{Budget, Estimate, Plan, Progress};
use hensel_code::{Error, Radius};
use std::ops::Range;

/// A probe has this many words beside one for each parity symbol. If that fails, one of only
/// `SHORT_PROBE` words is tried, since it is less likely to hold other damage.
const PROBE: usize = 16;
const SHORT_PROBE: usize = 6;
/// A shorter window is not decoded jointly: the probes beside it know more than it does.
const MIN_JOINT: usize = 16;
/// In a longer window, frequent misses are taken for a run, and halving is faster than decoding them.
const MAX_DENSE: usize = 2048;
/// The estimated seconds that the joint decode of a probe or of a halved window may take.
const PART_SECONDS: f64 = 0.02;
/// A failed window is not halved if it is this many times shorter than all that is unsettled.
const PRECISION: usize = 16;

/// Checks the `words` of the shards. Their other words serve only as evidence.
pub(crate) fn inspect(
    plan: &Plan,
    shards: &Shards<'_>,
    words: Range<usize>,
    radius: Radius,
    budget: &Budget,
    progress: Progress<'_>,
) -> Result<Damage, Error> {
    let code = plan.code();
    let reach = code.reach_on(shards.alive.len())?;
    let mut inspection = Inspection {
        examiner: Examiner {
            plan,
            columns: shards,
            alive: &shards.alive,
            reach,
            budget,
            needs_nearby_support: true,
        },
        all: words.clone(),
        progress,
        unsettled_words: 0,
        damage: Damage {
            code: code.clone(),
            words: shards.count(),
            missing: shards.alive.complement(code.blocks()).symbols(code.fold()),
            segments: Vec::new(),
            errors: Examined::new(code),
            unsettled: Vec::new(),
            joint: (0, 0),
            next_radius: None,
        },
    };
    match fixed_radius(&reach, radius)? {
        _ if words.is_empty() => {}
        Some(radius) => inspection.at_radius(radius)?,
        None => inspection.settle(words, &Suspects::default())?,
    }
    Ok(inspection.damage)
}

struct Inspection<'a> {
    examiner: Examiner<'a, Shards<'a>>,
    /// The window that was asked for.
    all: Range<usize>,
    progress: Progress<'a>,
    unsettled_words: usize,
    damage: Damage,
}

impl Inspection<'_> {
    /// Takes the nearest entry within a fixed radius, for all the words.
    fn at_radius(&mut self, radius: usize) -> Result<(), Error> {
        let words = self.all.clone();
        let located = self.locate(&words, radius.into(), self.examiner.budget)?;
        self.examiner.needs_nearby_support = false;
        let sets = &located.error_sets;
        let nearest = sets.chunk_by(|a, b| a.len() == b.len()).next();
        self.damage.joint = (radius, sets.len());
        match nearest.unwrap_or_default() {
            [blocks] => {
                let suspects = Suspects::certain(blocks.clone(), located.chance);
                if self.try_with(&words, &suspects, Misses::Refuse)? {
                    return Ok(());
                }
            }
            ties => self.damage.joint = (radius, ties.len()),
        }
        self.give_up(words);
        Ok(())
    }

    /// Decides the words of a window, or records them as unsettled. `inherited` are the suspects of
    /// the window that it is half of.
    fn settle(&mut self, words: Range<usize>, inherited: &Suspects) -> Result<(), Error> {
        let (reach, count) = (self.examiner.reach, self.examiner.columns.count());
        let clean_chance = reach.chance(self.damage.code.ring(), count, 0);
        let none = Suspects::certain(Default::default(), clean_chance);
        if self.try_with(&words, &none, Misses::Refuse)? {
            return Ok(());
        }
        let before = self.probe(|len| words.start.saturating_sub(len))?;
        if let Some(suspects) = &before
            && !suspects.blocks.is_empty()
            && suspects.chance <= Radius::NEAREST_CHANCE
            && self.try_with(&words, suspects, Misses::Refuse)?
        {
            return Ok(());
        }
        if words.len() >= MIN_JOINT || words.len() == count {
            match self.jointly(&words)? {
                Ok(suspects) if self.try_with(&words, &suspects, Misses::Refuse)? => return Ok(()),
                Err(ties) if ties > 0 => {
                    self.give_up(words);
                    return Ok(());
                }
                _ => {}
            }
        }
        // The larger set goes first: a dead shard that is not erased can make a word decode wrongly.
        let after = self.probe(|len| words.end.min(count.saturating_sub(len)))?;
        let mut probed = Vec::from_iter(before.into_iter().chain(after));
        probed.sort_by_key(|suspects| std::cmp::Reverse(suspects.blocks.len()));
        probed.dedup_by(|a, b| a.blocks == b.blocks);
        if probed.is_empty() {
            probed.push(inherited.clone());
        }
        let misses = match words.len() > MAX_DENSE {
            true => Misses::DecodeFew,
            false => Misses::DecodeAll,
        };
        for suspects in &probed {
            if self.try_with(&words, suspects, misses)? {
                return Ok(());
            }
        }
        if words.len() <= (self.unsettled_words / PRECISION).max(1) {
            self.give_up(words);
            return Ok(());
        }
        let middle = words.start.midpoint(words.end);
        self.settle(words.start..middle, &probed[0])?;
        self.settle(middle..words.end, &probed[0])
    }

    /// Examines a window, and records the result if every word is decided.
    fn try_with(
        &mut self,
        words: &Range<usize>,
        suspects: &Suspects,
        misses: Misses,
    ) -> Result<bool, Error> {
        let Some(mut found) = self.examiner.examine(words.clone(), suspects, misses)? else {
            return Ok(false);
        };
        found.chance = found.chance.max(suspects.chance);
        self.damage.errors.merge(found);
        let good = self.examiner.alive.difference(&suspects.blocks);
        match self.damage.segments.last_mut() {
            Some(last) if last.0.end == words.start && last.1 == good => last.0.end = words.end,
            _ => self.damage.segments.push((words.clone(), good)),
        }
        (self.progress)((words.end - self.all.start) as f64 / self.all.len() as f64);
        Ok(true)
    }

    fn give_up(&mut self, words: Range<usize>) {
        self.unsettled_words += words.len();
        match self.damage.unsettled.last_mut() {
            Some(last) if last.end == words.start => last.end = words.end,
            _ => self.damage.unsettled.push(words),
        }
    }

    /// The supported wrong blocks of a few words. `start` gives the first, from their number.
    fn probe(&mut self, start: impl Fn(usize) -> usize) -> Result<Option<Suspects>, Error> {
        let count = self.examiner.columns.count();
        for len in [PROBE + self.examiner.reach.capacity(), SHORT_PROBE] {
            let words = start(len)..count.min(start(len) + len);
            if let Ok(suspects) = self.weighed(&words, self.locate_briefly(&words)?) {
                return Ok(Some(suspects.only_supported()));
            }
        }
        Ok(None)
    }

    /// The wrong blocks of the one nearest entry of a window, or else the number of such entries.
    fn jointly(&mut self, words: &Range<usize>) -> Result<Result<Suspects, usize>, Error> {
        if *words != self.all {
            return Ok(self.weighed(words, self.locate_briefly(words)?));
        }
        let located = self.locate(words, Radius::Nearest, self.examiner.budget)?;
        let ties = Some(located.error_sets.len()).filter(|&ties| ties > 1);
        self.damage.joint = (located.radius, ties.unwrap_or(0));
        self.damage.next_radius = located.next_radius;
        Ok(self.weighed(words, Some(located)))
    }

    fn weighed(&self, words: &Range<usize>, located: Option<Located>) -> Result<Suspects, usize> {
        let mut located = located.ok_or(0usize)?;
        if located.error_sets.len() != 1 {
            return Err(located.error_sets.len());
        }
        let examiner = &self.examiner;
        Ok(Suspects::weighed(
            &self.damage.code,
            examiner.columns,
            words.clone(),
            (examiner.alive, &examiner.reach),
            located.error_sets.remove(0),
            located.chance,
        ))
    }

    /// The nearest entries of some words, unless finding them takes long.
    fn locate_briefly(&self, words: &Range<usize>) -> Result<Option<Located>, Error> {
        let whole = self.examiner.budget;
        let limits = whole.limits();
        let own = Budget::new(limits.max_work(limits.work().min(PART_SECONDS)));
        let located = self.locate(words, Radius::Nearest, &own);
        whole.spend(Estimate::time(overhead::JOINT_ROUND + own.spent().nanos))?;
        match located {
            Err(Error::TooCostly { .. }) => Ok(None),
            located => located.map(Some),
        }
    }

    fn locate(
        &self,
        words: &Range<usize>,
        radius: Radius,
        budget: &Budget,
    ) -> Result<Located, Error> {
        let Examiner {
            plan,
            columns,
            alive,
            ..
        } = self.examiner;
        let part = Part::new(columns, words.clone());
        let reader = ByMatrix::new(plan.code(), &part);
        locate(plan, &reader, alive, radius, budget, &|_| {})
    }
}
