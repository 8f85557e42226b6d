//! The answer that secrets are recovered from.

use super::corrections::Corrections;
use super::examine::{Examiner, Misses};
use super::support::Suspects;
use crate::locate::Located;
use hensel_code::plan::{Budget, Plan, Positions};
use hensel_code::{Code, Error, Vector};
use hensel_ring::internal::span_mut;
use std::ops::Deref;

/// The wrong blocks of some words, checked so that a caller can act on them. It dereferences to a
/// [`Located`], whose chance is the largest that the answer rests on.
#[derive(Clone, Debug)]
pub struct Settled {
    located: Located,
    code: Code,
    is_separate: bool,
    /// If words were decided one by one: the blocks that are right once the corrections are made.
    mended: Option<(Positions, Corrections)>,
}

impl Deref for Settled {
    type Target = Located;

    fn deref(&self) -> &Located {
        &self.located
    }
}

impl Settled {
    /// An answer that is taken as it is.
    pub(crate) fn plain(code: &Code, located: Located) -> Self {
        Self {
            located,
            code: code.clone(),
            is_separate: false,
            mended: None,
        }
    }

    /// Whether the words have no entry together, and each was decoded alone. The error set then has
    /// the blocks that are wrong in any word, and the radius is the most errors in one word.
    pub fn is_separate(&self) -> bool {
        self.is_separate
    }

    /// Blocks that determine the messages of an entry, after [`corrected`](Self::corrected).
    ///
    /// # Panics
    /// If there is no entry with this index.
    pub fn trusted(&self, entry: usize) -> Positions {
        match &self.mended {
            Some((trusted, _)) => trusted.clone(),
            None => self.error_sets()[entry].complement(self.code.blocks()),
        }
    }

    /// A copy of the column at a trusted position with its errors removed, or `None` if it has none.
    ///
    /// # Panics
    /// If `column` is not the one that was decoded.
    pub fn corrected(&self, position: usize, column: &Vector) -> Option<Vector> {
        let ops = self.code.ops();
        let mut copy = None;
        for (word, at, error) in self.mended.as_ref()?.1.iter(ops) {
            if at == position {
                let copy = copy.get_or_insert_with(|| column.clone());
                ops.sub_assign(span_mut(copy).into_slice(word..=word), &error);
            }
        }
        copy
    }
}

/// Applies two rules to the nearest entries of the words in `columns`.
///
/// 1. If there is none, each word is decoded alone.
/// 2. If there is one past the unique radius, each of its wrong blocks must stand on its own.
pub(crate) fn settle(
    plan: &Plan,
    columns: &[&Vector],
    located: Located,
    budget: &Budget,
) -> Result<Settled, Error> {
    let code = plan.code();
    let (alive, words) = (&Positions::all(code.blocks()), 0..columns[0].len());
    let reach = code.reach_on(alive.len())?;
    let mut answer = Settled::plain(code, located);
    let located = &mut answer.located;
    let suspects = match &located.error_sets[..] {
        [] if words.len() > 1 => Suspects::default(),
        [blocks] if blocks.len() > reach.unique() => {
            let (blocks, chance) = (blocks.clone(), located.chance);
            Suspects::weighed(
                code,
                columns,
                words.clone(),
                (alive, &reach),
                blocks,
                chance,
            )
        }
        _ => return Ok(answer),
    };
    let is_separate = located.error_sets.is_empty();
    if !is_separate && suspects.are_supported() {
        located.chance = suspects.chance;
        return Ok(answer);
    }
    let examiner = Examiner {
        plan,
        columns,
        alive,
        reach,
        budget,
        needs_nearby_support: false,
    };
    match examiner.examine(words, &suspects, Misses::DecodeAll)? {
        Some(examined) => {
            let wrong = examined.wrong_blocks(code);
            *located = Located {
                radius: if is_separate {
                    examined.most_errors
                } else {
                    wrong.len()
                },
                chance: suspects.chance.max(examined.chance),
                next_radius: None,
                error_sets: vec![wrong],
            };
            answer.is_separate = is_separate;
            answer.mended = Some((alive.difference(&suspects.blocks), examined.corrections));
        }
        None if is_separate => {}
        None => {
            // The entry is withheld, and a fixed radius would list it.
            *located = Located {
                radius: located.radius - 1,
                chance: suspects.weak_chance,
                next_radius: Some(located.radius),
                error_sets: Vec::new(),
            };
        }
    }
    Ok(answer)
}
